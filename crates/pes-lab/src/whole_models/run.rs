//! The main loop that all models share.

use std::time::Instant;

use rand::rngs::Xoshiro128PlusPlus;
use rand::{RngExt, SeedableRng};
use rand_distr::Exp1;

use super::{Agenda, Prefetch, Setting};

/// The fewest events on the clock.
const TIMED_EVENTS: usize = if cfg!(test) { 20_000 } else { 300_000 };

pub trait Model<A: Agenda>: Sized {
    /// The events on the clock, for each entity. A warm-up of half an event for each comes first.
    fn events_per_entity(_: Setting) -> usize {
        2
    }

    /// The model near its steady state, and a queue with its first events.
    fn start(setting: Setting) -> (Self, A);

    /// Asks for the state that handling `event` will need.
    fn prefetch<P: Prefetch>(&self, event: u64);

    /// Returns `false`, and changes nothing, if the event was cancelled.
    fn handle(&mut self, now: f64, event: u64, agenda: &mut A) -> bool;

    fn add_state_to(&self, digest: &mut Digest);
}

pub struct Finish {
    /// Per event handled.
    pub ns: f64,
    /// Of the times of all events handled, in order, and of the final state.
    pub digest: Digest,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Digest(u64);

impl Digest {
    #[inline]
    pub fn add(&mut self, word: u64) {
        self.0 = (self.0.rotate_left(23) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    }
}

pub fn run<A: Agenda, P: Prefetch, M: Model<A>>(setting: Setting) -> Finish {
    let (mut model, mut agenda) = M::start(setting);
    let timed = TIMED_EVENTS.max(M::events_per_entity(setting) * setting.entities);
    let mut digest = Digest::default();
    advance::<A, P, M>(&mut model, &mut agenda, setting.entities / 2, &mut digest);
    let began = Instant::now();
    advance::<A, P, M>(&mut model, &mut agenda, timed, &mut digest);
    let ns = began.elapsed().as_nanos() as f64 / timed as f64;
    model.add_state_to(&mut digest);
    Finish { ns, digest }
}

#[inline(never)]
fn advance<A: Agenda, P: Prefetch, M: Model<A>>(
    model: &mut M,
    agenda: &mut A,
    mut events: usize,
    digest: &mut Digest,
) {
    while events > 0
        && let Some((now, event)) = agenda.next()
    {
        agenda.look_ahead(|next| model.prefetch::<P>(next));
        if model.handle(now, event, agenda) {
            digest.add(now.to_bits());
            events -= 1;
        }
    }
}

/// An entity's own random numbers. With them, the order of two tied events of different entities
/// makes no difference, so a queue that is not FIFO reaches the same state too.
pub struct Dice(Xoshiro128PlusPlus);

impl Dice {
    #[inline]
    pub fn new(seed: u64, entity: usize) -> Self {
        Self(Xoshiro128PlusPlus::seed_from_u64(
            seed.rotate_left(32) ^ entity as u64,
        ))
    }

    #[inline]
    pub fn exponential(&mut self, mean: f64) -> f64 {
        mean * self.0.sample::<f64, _>(Exp1)
    }

    /// From 0 up to 1.
    #[inline]
    pub fn uniform(&mut self) -> f64 {
        self.0.random()
    }

    #[inline]
    pub fn below(&mut self, count: usize) -> usize {
        self.0.random_range(..count as u32) as usize
    }
}
