//! Random mixtures of kinds of event, for finding the loads on which a queue is slow.
//!
//! A real model has a few clocks, many packets on a handful of fixed delays, and a crowd that waits
//! for one far deadline. A [`Mixture`] draws two to four such kinds. Each has its own count, scale
//! of delay and law, and may set off bursts, change from phase to phase, or move and cancel the
//! timers of another kind.
//!
//! ```
//! use pes_workloads::mixture::{Form, Mixture, Operation};
//! use radix_wheel::{PendingEventSet, RadixWheel};
//!
//! let mixture = Mixture::new(1, 17, Form::Plain);
//! let mut queue = RadixWheel::new();
//! for operation in mixture.operations() {
//!     match operation {
//!         Operation::Push { timer, time, .. } => queue.push(time, timer),
//!         Operation::Pop { timer, time } => assert_eq!(queue.pop(), Some((time, timer)), "{mixture}"),
//!         _ => unreachable!("only a mixture with handles cancels and reschedules"),
//!     }
//! }
//! ```

mod agenda;
mod kind;
mod simulation;

use std::fmt;

use pes_core::ConfigError;
use rand::RngExt;

use crate::increment::{Random, Stream, random};
pub use agenda::Operation;
use kind::{FAR, Kind, log_uniform, one_of};

/// The pops of a mixture: this many, and [`POPS_PER_EVENT`] for each event that it starts with.
const LEAST_POPS: usize = 20_000;
const POPS_PER_EVENT: usize = 3;

/// What a mixture asks of its queue.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form {
    /// Pushes and pops.
    Plain,
    /// Pushes and pops, with a rank that orders equal times.
    Ranked,
    /// Pushes, pops, cancels and reschedules.
    Handles,
}

/// Where the rank of a push comes from.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Ranks {
    Equal,
    ByKind,
    ByTimer,
    Random,
}

/// A small random simulation. It prints as one line that describes it.
#[derive(Clone, Debug, PartialEq)]
pub struct Mixture {
    /// The first always has an event pending, and not a far one.
    kinds: Vec<Kind>,
    /// The length of a tick. With `None` it is 1, and all times are whole.
    tick: Option<f64>,
    /// In ticks, the spacing of the grid and of the deadlines that the kinds share.
    grid: f64,
    deadline: f64,
    ranks: Ranks,
    pops: usize,
    /// Kinds that change do so in every second one.
    phases: usize,
    ends_empty: bool,
    seed: u64,
}

impl Mixture {
    /// The mixture with this `number` in the endless series of `seed`. Its kinds are the same in
    /// every `form`.
    pub fn new(seed: u64, number: u64, form: Form) -> Self {
        let series: u64 = random(seed, Stream::Choices).random();
        let random = &mut random(series.wrapping_add(number), Stream::Choices);
        let (count, phases) = (
            random.random_range(2..=4),
            one_of(random, [1, 1, 1, 1, 1, 2, 4, 16]),
        );
        let mut kinds = Vec::new();
        for _ in 0..count {
            kinds.push(Kind::random(random, kinds.first(), count, phases > 1));
        }
        let pace = kinds[0].delay.scale;
        let events: usize = kinds.iter().map(|kind| kind.count).sum();
        let mut mixture = Self {
            tick: one_of(random, [None, None, None, Some(1e-9), Some(0.1), Some(1.0)]),
            grid: (pace * log_uniform(random, 0.01, 4.0)).ceil(),
            deadline: random_deadline(random, pace),
            ranks: one_of(
                random,
                [Ranks::Equal, Ranks::ByKind, Ranks::ByTimer, Ranks::Random],
            ),
            pops: LEAST_POPS + POPS_PER_EVENT * events,
            phases,
            ends_empty: random.random_bool(0.25),
            seed: random.random(),
            kinds,
        };
        if form != Form::Ranked {
            mixture.ranks = Ranks::Equal;
        }
        if form != Form::Handles {
            (mixture.kinds.iter_mut()).for_each(|kind| kind.action = None);
        }
        mixture
    }

    /// The same mixture with `factor` times the events of each kind, the events of each burst and
    /// the pops. At least one of each remains. The factor must be above 0 and at most 1,000.
    pub fn scaled(mut self, factor: f64) -> Result<Self, ConfigError> {
        let valid = factor > 0.0 && factor <= 1000.0;
        ConfigError::check(valid, "factor", "above 0 and at most 1,000")?;
        let scale = |count: &mut usize| *count = (*count as f64 * factor).ceil() as usize;
        scale(&mut self.pops);
        for kind in &mut self.kinds {
            scale(&mut kind.count);
            if let Some(burst) = &mut kind.burst {
                scale(&mut burst.size);
            }
        }
        Ok(self)
    }

    /// Whether the mixture is meant for integer times. `time as i64` then keeps the order and the
    /// ties, and turns infinity into `i64::MAX`.
    pub fn has_whole_times(&self) -> bool {
        self.tick.is_none()
    }

    /// Runs the simulation, and returns all that it asked of its queue, from empty. That is about
    /// 50,000 operations, or more with handles. No push is before the time last popped.
    pub fn operations(&self) -> Vec<Operation> {
        simulation::run(self)
    }
}

/// Half the deadlines are never reached.
fn random_deadline(random: &mut Random, pace: f64) -> f64 {
    match random.random() {
        true => FAR,
        false => (pace * log_uniform(random, 2.0, 2000.0)).ceil(),
    }
}

impl fmt::Display for Mixture {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.tick {
            None => f.write_str("integers")?,
            Some(tick) => write!(f, "floats with ticks of {tick:?}")?,
        }
        f.write_str(match self.ranks {
            Ranks::Equal => "",
            Ranks::ByKind => ", ranks by kind",
            Ranks::ByTimer => ", ranks by timer",
            Ranks::Random => ", random ranks",
        })?;
        if self.kinds.iter().any(|kind| kind.change.is_some()) {
            write!(f, ", {} phases", self.phases)?;
        }
        if self.ends_empty {
            f.write_str(", emptied at the end")?;
        }
        for (index, kind) in self.kinds.iter().enumerate() {
            write!(f, "; {}: ", kind::letter(index))?;
            kind.describe(f, self.grid, self.deadline)?;
        }
        Ok(())
    }
}
