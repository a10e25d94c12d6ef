//! The access patterns that several papers use.

use anyhow::Result;
use indicatif::HumanCount;
use pes_lab::race::Script;
use pes_workloads::{self as workloads, Increment, Step, build_up, fill, hold, settled};

/// Each round draws new times, so a branch predictor has nothing to learn from a short run.
pub const FEWEST_TIMED_PUSHES: usize = 50_000;

/// The steps before the clock starts, and those on it.
pub struct Load {
    pub setup: Vec<Step>,
    pub timed: Vec<Step>,
}

impl Load {
    pub fn new(setup: impl IntoIterator<Item = Step>, timed: impl Iterator<Item = Step>) -> Self {
        Self {
            setup: setup.into_iter().collect(),
            timed: timed.collect(),
        }
    }

    /// Classic Hold after a random build-up.
    pub fn built_up(
        size: usize,
        holds: usize,
        mut delays: impl Iterator<Item = f64>,
        seed: u64,
    ) -> Self {
        let setup = Vec::from_iter(build_up(size, delays.by_ref(), seed));
        Self::new(setup, hold(delays.take(holds)))
    }

    /// A plain fill and just five holds per event, so that the clock sees a Change's first switches.
    pub fn plain_hold(size: usize, mut delays: impl Iterator<Item = f64>) -> Self {
        let setup = Vec::from_iter(fill(size, delays.by_ref()));
        Self::new(setup, hold(delays.take(5 * size)))
    }

    /// An exponential hold in its steady state.
    pub fn settled_hold(size: usize, holds: usize, seed: u64) -> Self {
        let mut delays = Increment::EXPONENTIAL.draws(seed);
        let filling = settled(size, Increment::EXPONENTIAL, seed);
        let setup = Vec::from_iter(filling.chain(hold(delays.by_ref().take(size))));
        Self::new(setup, hold(delays.take(holds)))
    }

    pub fn up_down(size: usize, delays: impl Iterator<Item = f64>) -> Self {
        let steps = 2 * FEWEST_TIMED_PUSHES.next_multiple_of(size);
        Self::new([], workloads::up_down(size, delays).take(steps))
    }

    pub fn script(&self) -> Script {
        Script::from_steps(self.setup.iter().copied(), self.timed.iter().copied())
    }
}

/// The papers' Change(first, second, period).
pub fn change(
    [first, second]: [Increment; 2],
    period: usize,
    seed: u64,
) -> Result<impl Iterator<Item = f64>> {
    let (first, second) = (first.draws(seed), second.draws(!seed));
    Ok(workloads::change(first, second, period)?)
}

/// A number as the page writes it.
pub fn label(number: usize) -> String {
    HumanCount(number as u64).to_string()
}
