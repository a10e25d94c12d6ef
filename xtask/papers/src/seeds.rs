//! Experiments in which each round has its own seed, so that a range covers the luck of the draw.

use std::time::{Duration, Instant};

use anyhow::Result;
use pes_lab::race::{self, Contender, Effort, Measurement, Outcome, Script};

use crate::grid::{Grid, Lab};

/// A queue sits out the further rounds of a case once it has run for this long.
const ALLOWANCE: Duration = Duration::from_millis(700);
/// Lets a run take about four seconds.
const PATIENCE: f64 = 12.0;

impl Lab {
    /// The settings of each round.
    pub fn seeds(self) -> impl Iterator<Item = Self> {
        (0..self.rounds as u64).map(move |round| Self {
            seed: self.seed.wrapping_add(round),
            rounds: 1,
        })
    }

    /// Races `queues` on each labelled case. `script` makes a case's script for one round.
    pub fn race_seeds<Case>(
        &self,
        queues: &[Contender],
        cases: impl IntoIterator<Item = (impl Into<String>, Case)>,
        script: impl Fn(&Self, &Case) -> Result<Script>,
    ) -> Result<Grid> {
        let mut grid = Grid::new(queues.iter().map(|queue| queue.name.clone()));
        for (label, case) in cases {
            let mut lanes =
                vec![(Outcome::Measured(Measurement::default()), Duration::ZERO); queues.len()];
            for round in self.seeds() {
                let (script, effort) = (
                    script(&round, &case)?,
                    Effort {
                        patience: PATIENCE,
                        ..round.effort()
                    },
                );
                for (queue, (so_far, spent)) in queues.iter().zip(&mut lanes) {
                    if so_far.measurement().is_some() && *spent < ALLOWANCE {
                        let began = Instant::now();
                        add_round(so_far, race::race([queue], &script, &effort)?.remove(0));
                        *spent += began.elapsed();
                    }
                }
            }
            grid.add(
                label.into(),
                lanes.into_iter().map(|(outcome, _)| outcome).collect(),
            )?;
        }
        Ok(grid)
    }
}

/// One failure fails them all: leaving out the seed that a queue cannot finish would flatter it.
fn add_round(so_far: &mut Outcome, round: Outcome) {
    match (so_far, round) {
        (Outcome::Measured(all), Outcome::Measured(one)) => all.ns.extend(one.ns),
        (so_far, failure) => *so_far = failure,
    }
}
