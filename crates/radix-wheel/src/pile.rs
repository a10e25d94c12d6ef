//! The pushes that do not belong in the front, unsorted, with ties in push order.
//!
//! Without a wheel it refills the front, by splitting off its earliest entries. With one it is the
//! wheel's inbox. Its size is bounded, and so is the cost of anything that it does.
#![allow(unsafe_code)]

use alloc::vec::Vec;
use core::array;
use core::hint::select_unpredictable;
use core::mem::MaybeUninit;

use pes_core::{KeyOf, Time, Violation};

use crate::Entry;
use crate::front::{Batch, Front, MAX_BATCH};
use crate::items::Items;

const SAMPLES: usize = 8;
const SCRATCH_BYTES: usize = 8 << 10;

#[derive(Clone)]
pub(crate) struct Pile<T: Time, E> {
    entries: Vec<Entry<T, E>>,
    layer: Option<Layer<KeyOf<T>>>,
}

/// What an earlier split has found out, so that the next few need scan only the end of the pile.
/// Forgetting it is always allowed.
#[derive(Clone, Copy)]
struct Layer<K> {
    start: usize,
    /// No entry under `start` is before this.
    limit: K,
}

impl<T: Time, E> Pile<T, E> {
    pub const fn new() -> Self {
        Self {
            entries: Vec::new(),
            layer: None,
        }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    #[inline]
    pub fn has_room(&self) -> bool {
        self.entries.len() < self.entries.capacity()
    }

    #[inline]
    pub fn entries(&self) -> &Vec<Entry<T, E>> {
        &self.entries
    }

    /// For any change but a push.
    #[inline]
    pub fn edit(&mut self) -> &mut Vec<Entry<T, E>> {
        self.layer = None;
        &mut self.entries
    }

    #[inline]
    pub fn push(&mut self, entry: Entry<T, E>) {
        self.entries.push(entry);
    }

    #[inline]
    pub fn take_all(&mut self) -> Items<'_, Entry<T, E>> {
        Items::from_end_of(self.edit(), 0)
    }

    /// Moves the earliest of more than a batch of entries into the empty `front`. Returns a key that
    /// none of them is after, and none of the others before.
    pub fn advance(&mut self, front: &mut Front<T, E>) -> KeyOf<T> {
        loop {
            let start = self.layer.map_or(0, |layer| layer.start);
            let pivot = choose_pivot(&self.entries[start..]);
            let pivot =
                pivot.filter(|time| self.layer.is_none_or(|layer| time.key() < layer.limit));
            let Some(pivot) = pivot else {
                assert!(self.layer.take().is_some(), "{}", crate::INCONSISTENT);
                continue;
            };
            let mut risen = self.split(start, |time| time.precedes(pivot));
            assert!(risen > start, "{}", crate::INCONSISTENT);
            if risen == self.len() {
                // The pivot is the earliest time, so its oldest entries are next.
                risen = self.split(start, |time| !pivot.precedes(time));
                let surplus = (self.len() - risen).saturating_sub(MAX_BATCH);
                self.entries[risen..].rotate_right(surplus);
                risen += surplus;
            }
            if self.len() - risen <= MAX_BATCH {
                Batch::new(front).sort_all(Items::from_end_of(&mut self.entries, risen));
                return pivot.key();
            }
            let limit = pivot.key();
            self.layer = Some(Layer {
                start: risen,
                limit,
            });
        }
    }

    pub fn check_invariants(&self, bound: KeyOf<T>) -> Result<(), Violation> {
        let none_before = |entries: &[Entry<T, E>], key| entries.iter().all(|own| own.key() >= key);
        Violation::check(
            none_before(&self.entries, bound),
            "the pile starts at the bound",
        )?;
        let holds = |Layer { start, limit }| none_before(&self.entries[..start], limit);
        Violation::check(self.layer.is_none_or(holds), "all under a layer is later")
    }

    /// Of the entries from `start` on, moves those that `rise` to the end, and returns where they
    /// start. Both kinds keep their order.
    #[inline]
    fn split(&mut self, start: usize, rises: impl Fn(T) -> bool) -> usize {
        let (len, count) = (self.len(), self.entries[start..].len());
        // The risen entries wait on the stack if they fit, which halves a small queue's memory.
        let mut stack = MaybeUninit::<[u128; SCRATCH_BYTES / 16]>::uninit();
        let fits = count * size_of::<Entry<T, E>>() <= SCRATCH_BYTES
            && align_of::<Entry<T, E>>() <= align_of::<u128>();
        if !fits && self.entries.capacity() < len + count {
            self.entries.reserve_exact(count + count / 4);
        }
        // SAFETY: before each step, the entries seen are in `first..stayed` and `aside..risen`, and
        // there is room for all in either. Meanwhile the pile does not count them, so a panic in
        // `rises` can only leak.
        unsafe {
            self.entries.set_len(start);
            let first = self.entries.as_mut_ptr().add(start);
            let aside = if fits {
                stack.as_mut_ptr().cast()
            } else {
                first.add(count)
            };
            let (mut next, mut stayed, mut risen) = (first, first, aside);
            let mut step = || {
                let rises = rises((*next).time);
                select_unpredictable(rises, risen, stayed).copy_from(next, 1);
                stayed = select_unpredictable(rises, stayed, stayed.add(1));
                risen = select_unpredictable(rises, risen.add(1), risen);
                next = next.add(1);
            };
            // The compiler does not unroll this by itself.
            (0..count / 4).for_each(|_| (0..4).for_each(|_| step()));
            (0..count % 4).for_each(|_| step());
            stayed.copy_from_nonoverlapping(aside, risen.offset_from_unsigned(aside));
            self.entries.set_len(len);
            start + stayed.offset_from_unsigned(first)
        }
    }
}

/// The time of one of `entries` that somewhat less than a batch of them are likely to be before.
/// None if they are too few to sample.
#[inline]
fn choose_pivot<T: Time, E>(entries: &[Entry<T, E>]) -> Option<T> {
    if entries.len() < SAMPLES {
        return None;
    }
    let mut samples: [T; SAMPLES] =
        array::from_fn(|i| entries[(2 * i + 1) * entries.len() / (2 * SAMPLES)].time);
    macro_rules! sorting_network {
        ($($low:literal $high:literal),*) => {$(
            let (a, b) = (samples[$low], samples[$high]);
            let swap = b.precedes(a);
            samples[$low] = select_unpredictable(swap, b, a);
            samples[$high] = select_unpredictable(swap, a, b);
        )*};
    }
    sorting_network!(
        0 2, 1 3, 4 6, 5 7, 0 4, 1 5, 2 6, 3 7, 0 1, 2 3, 4 5, 6 7, 2 4, 3 5, 1 4, 3 6, 1 2, 3 4, 5 6
    );
    // The k-th sample has about k ninths of the entries before it. Aim a little under a batch, or
    // if that is too far for one split, at a third.
    let ninths = (MAX_BATCH * 7) as u32 / entries.len() as u32;
    Some(
        samples[if ninths < 2 {
            2
        } else {
            ninths.min(6) as usize - 1
        }],
    )
}
