//! One round of a paper's experiments: every cell once, with a seed of the round's own.

use std::collections::HashSet;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail, ensure};
use pes_lab::race::{self, Effort, Outcome, Script};

use crate::estimate::Rounds;
use crate::measurements::Measurements;
use crate::queue::Queue;

/// No run has more rounds, so two runs with different seeds share none.
const SEEDS_PER_RUN: u64 = 1000;
/// A cell that takes longer than this in the first round is slow.
const SLOW: Duration = Duration::from_millis(500);
/// A slow cell takes part in one round out of this many.
const SLOW_PERIOD: usize = 3;
/// The papers' slow cases are the point, so they get some seconds to finish.
const EFFORT: Effort = Effort {
    rounds: 1,
    patience: 20.0,
    latency: false,
};

pub struct Round {
    pub seed: u64,
    pub measurements: Measurements,
    index: usize,
    slow: HashSet<String>,
    over_budget: HashSet<String>,
}

impl Round {
    pub fn first(paper: &str, conditions: String, seed: u64) -> Self {
        Self {
            seed: seed.wrapping_mul(SEEDS_PER_RUN),
            measurements: Measurements {
                paper: paper.to_owned(),
                conditions,
                cells: Vec::new(),
            },
            index: 0,
            slow: HashSet::new(),
            over_budget: HashSet::new(),
        }
    }

    pub fn advance(&mut self) {
        self.index += 1;
        self.seed = self.seed.wrapping_add(1);
    }

    /// Times each of `queues` on `script`, in ns per two operations, as the cell `load/queue`.
    pub fn race(&mut self, load: &str, queues: &[Queue], script: &Script) -> Result<()> {
        for queue in queues {
            let path = format!("{load}/{}", queue.name());
            let rests = self.slow.contains(&path) && !self.index.is_multiple_of(SLOW_PERIOD);
            if rests || self.over_budget.contains(&path) {
                self.time(&path, f64::NAN)?;
                continue;
            }
            let began = Instant::now();
            let outcome = race::race([&queue.contender], script, &EFFORT)?.remove(0);
            if self.index == 0 && began.elapsed() > SLOW {
                self.slow.insert(path.clone());
            }
            self.outcome(&path, &outcome)?;
        }
        Ok(())
    }

    /// A wrong order is an error, not a timing.
    pub fn outcome(&mut self, path: &str, outcome: &Outcome) -> Result<()> {
        match outcome {
            Outcome::Measured(_) if self.over_budget.contains(path) => self.time(path, f64::NAN),
            Outcome::Measured(measurement) => self.time(path, measurement.ns[0]),
            Outcome::OverBudget => {
                // Leaving out only the seed that a queue cannot finish would flatter it.
                self.over_budget.insert(path.to_owned());
                self.record(path, true, f64::NAN)?.values.fill(f64::NAN);
                Ok(())
            }
            _ => bail!("{path}: {outcome}"),
        }
    }

    pub fn time(&mut self, path: &str, ns: f64) -> Result<()> {
        self.record(path, true, ns).map(drop)
    }

    /// Records a figure that depends on the seed alone.
    pub fn count(&mut self, path: &str, value: f64) -> Result<()> {
        self.record(path, false, value).map(drop)
    }

    /// Gives a measured cell a second path, for another table that needs it.
    pub fn share(&mut self, path: &str, alias: &str) -> Result<()> {
        let cell = self.measurements.cells.iter().find(|cell| cell.0 == path);
        let (_, rounds) = cell.with_context(|| format!("{path} is not measured"))?;
        let rounds = rounds.clone();
        let copy = self.record(alias, rounds.is_timed, f64::NAN)?;
        *copy = rounds;
        Ok(())
    }

    fn record(&mut self, path: &str, is_timed: bool, value: f64) -> Result<&mut Rounds> {
        let cells = &mut self.measurements.cells;
        let place = cells.iter().position(|cell| cell.0 == path);
        let place = place.unwrap_or_else(|| {
            let values = Vec::new();
            cells.push((path.to_owned(), Rounds { values, is_timed }));
            cells.len() - 1
        });
        let rounds = &mut cells[place].1;
        let is_due = rounds.values.len() == self.index;
        ensure!(is_due, "{path} must be measured once in each round");
        rounds.values.push(value);
        Ok(rounds)
    }
}

#[cfg(test)]
mod tests {
    use pes_lab::race::Measurement;

    use super::*;

    #[test]
    fn a_cell_cannot_be_measured_twice_in_a_round_but_can_be_shared() {
        let mut round = Round::first("test", String::new(), 1);
        for ns in [5.0, 6.0] {
            round.time("a", ns).unwrap();
            assert!(round.time("a", ns).is_err());
            round.share("a", "b").unwrap();
            round.advance();
        }
        assert_eq!(round.measurements.cells[1].1.values, [5.0, 6.0]);
    }

    #[test]
    fn one_round_over_budget_voids_the_cell_and_a_wrong_order_is_an_error() {
        let mut round = Round::first("test", String::new(), 1);
        let mut measurement = Measurement::default();
        measurement.ns.push(5.0);
        let measured = Outcome::Measured(measurement);
        for outcome in [&measured, &Outcome::OverBudget, &measured] {
            round.outcome("a", outcome).unwrap();
            round.advance();
        }
        assert!(!round.measurements.cells[0].1.estimate().is_measured());
        assert!(round.outcome("a", &Outcome::WrongOrder).is_err());
    }
}
