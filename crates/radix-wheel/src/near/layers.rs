//! What earlier splits have found out about the pile, so that the next need scan only its top.
//!
//! ```text
//! pile  | all after 90 ········| all after 30 ·····| any ····· ◄── pushes
//!                              ^ layer up to 90    ^ layer up to 30
//! ```
//!
//! A layer starts with the entries that a split moved up. Later pushes join the top layer whatever
//! their time. Forgetting a layer is always allowed, and joins it to the one below.

use core::num::NonZeroU16;

use pes_core::{Time, Violation};

use crate::Entry;

const MAX_LAYERS: usize = 3;

#[derive(Clone, Copy)]
struct Layer<T> {
    start: NonZeroU16,
    /// Every entry under `start` is later than this.
    up_to: T,
}

/// A stack, with its top first.
#[derive(Clone)]
pub(super) struct Layers<T>([Option<Layer<T>>; MAX_LAYERS]);

impl<T: Time> Layers<T> {
    pub const NONE: Self = Self([None; _]);

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.0[0].is_none()
    }

    /// Whether every entry up to `time` is in the top layer.
    #[inline(always)]
    pub fn top_covers(&self, time: T) -> bool {
        self.0[0].is_none_or(|layer| !layer.up_to.precedes(time))
    }

    #[inline(always)]
    pub fn top_start(&self) -> usize {
        self.0[0].map_or(0, |layer| layer.start.get().into())
    }

    /// A full stack forgets its lowest layer.
    #[inline(always)]
    pub fn add(&mut self, start: usize, up_to: T) {
        let start = u16::try_from(start).ok().and_then(NonZeroU16::new);
        let start = start.expect("a split leaves some of a short pile");
        self.0 = [Some(Layer { start, up_to }), self.0[0], self.0[1]];
    }

    #[inline(always)]
    pub fn join_top(&mut self) {
        self.0 = [self.0[1], self.0[2], None];
    }

    #[inline(always)]
    pub fn join_all(&mut self) {
        if !self.is_empty() {
            *self = Self::NONE;
        }
    }

    pub fn check_invariants<E>(&self, pile: &[Entry<T, E>]) -> Result<(), Violation> {
        let holds = |layer: &Layer<T>| {
            let below = pile.get(..usize::from(layer.start.get()));
            below.is_some_and(|below| below.iter().all(|entry| layer.up_to.precedes(entry.time)))
        };
        Violation::check(
            self.0.iter().flatten().all(holds),
            "all under a layer is later",
        )
    }
}
