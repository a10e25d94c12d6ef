//! Rönngren and Ayani's parallel hold: each thread pops an event and pushes it back later, with
//! some work of its own after each operation.

mod racers;
mod run;

use std::thread;

use anyhow::Result;
use clap::builder::RangedU64ValueParser;

use crate::race::{Effort, Measurement, Outcome, check_interrupt, seconds};
use crate::results::{Cell, Entry, Group};
pub use racers::{PEER, Racer, peer};
use run::Plan;

pub const WORKLOAD: &str = "parallel-hold";
pub const ABOUT: &str = "hold on one shared queue, by 1, 2, 4... threads; see --work and --threads";

/// `bench-all`'s options for this workload.
#[derive(clap::Args)]
#[group(skip)]
pub struct Args {
    /// In parallel-hold, steps of work after each operation, about a nanosecond each
    #[arg(long, value_name = "STEPS", value_delimiter = ',', default_values_t = [0, 500],
        value_parser = RangedU64ValueParser::<u32>::new().range(0..=1_000_000))]
    work: Vec<u32>,
    /// In parallel-hold, these numbers of threads, but never more than there are events
    /// [default: 1, 2, 4... up to the number of cores]
    #[arg(long, value_name = "N", value_delimiter = ',',
        value_parser = RangedU64ValueParser::<usize>::new().range(1..=1024))]
    threads: Vec<usize>,
}

/// One cell of the experiment.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Setting {
    /// Steps of computation after each pop and each push.
    pub work: u32,
    pub size: usize,
    /// From 1 to `size`.
    pub threads: usize,
    pub seed: u64,
}

impl Args {
    /// The cells to run at `sizes`, or if there are none at sizes from the study.
    pub fn settings(&self, sizes: &[usize], quick: bool, seed: u64) -> Vec<Setting> {
        let sizes = match sizes {
            [] if quick => &[500],
            [] => &[50, 500, 30_000][..],
            given => given,
        };
        let counts = match self.threads.as_slice() {
            [] => thread_counts(),
            given => given.to_vec(),
        };
        let mut settings = Vec::new();
        for &work in &self.work {
            for &size in sizes {
                let counts = counts.iter().map(|&threads| threads.min(size));
                settings.extend(counts.map(|threads| Setting {
                    work,
                    size,
                    threads,
                    seed,
                }));
            }
        }
        settings.sort();
        settings.dedup();
        settings
    }
}

/// 1, 2, 4... and the number of cores.
pub fn thread_counts() -> Vec<usize> {
    counts_up_to(thread::available_parallelism().map_or(1, usize::from))
}

fn counts_up_to(cores: usize) -> Vec<usize> {
    let powers = (0..).map(|power| 1 << power);
    powers
        .take_while(|&count| count < cores)
        .chain([cores])
        .collect()
}

/// Races in interleaved rounds. A time is wall-clock nanoseconds per hold over all threads, work
/// included, so perfect scaling divides it by the number of threads. It fails only on Ctrl-C.
pub fn measure(racers: &[Racer], setting: Setting, effort: &Effort) -> Result<Cell> {
    let setup_budget = seconds(effort.patience * (0.25 + 6e-6 * setting.size as f64));
    let plan = Plan::new(
        setting,
        setup_budget,
        seconds(effort.patience.min(10.0) * 0.04),
    );
    let unmeasured = |racer: &Racer| Entry {
        queue: racer.queue.clone(),
        outcome: Outcome::Measured(Measurement::default()),
    };
    let mut entries: Vec<_> = racers.iter().map(unmeasured).collect();
    for _ in 0..effort.rounds {
        for (racer, Entry { outcome, .. }) in racers.iter().zip(&mut entries) {
            let Outcome::Measured(rounds) = outcome else {
                continue;
            };
            match (racer.run)(&plan) {
                Ok(ns) => rounds.ns.push(ns),
                // One slow set-up after a good one is the machine's doing.
                Err(Outcome::OverBudget) if !rounds.ns.is_empty() => {}
                Err(failure) => *outcome = failure,
            }
            check_interrupt()?;
        }
    }
    Ok(Cell {
        workload: format!("{WORKLOAD}/work-{}", setting.work),
        group: Group::Parallel,
        size: setting.size,
        threads: setting.threads,
        entries,
    })
}

#[cfg(test)]
mod tests {
    use std::sync::Mutex;

    use pes_core::SharedEventSet;

    use super::*;
    use crate::race::Family;

    fn outcomes(racers: &[Racer], threads: usize, patience: f64) -> Vec<Outcome> {
        let setting = Setting {
            work: 3,
            size: 20,
            threads,
            seed: 1,
        };
        let effort = Effort {
            rounds: 1,
            patience,
            latency: false,
        };
        let entries = measure(racers, setting, &effort).unwrap().entries;
        entries.into_iter().map(|entry| entry.outcome).collect()
    }

    #[derive(Default)]
    struct Stack(Mutex<Vec<(u64, u64)>>);

    impl SharedEventSet for Stack {
        type Time = u64;
        type Event = u64;

        fn push(&self, time: u64, event: u64) {
            self.0.lock().unwrap().push((time, event));
        }

        fn pop(&self) -> Option<(u64, u64)> {
            self.0.lock().unwrap().pop()
        }

        fn len(&self) -> usize {
            self.0.lock().unwrap().len()
        }
    }

    #[test]
    fn a_right_queue_is_measured_and_a_wrong_one_is_not() {
        let mut racers = vec![peer()];
        racers.push(Racer::of::<Stack>("stack", Family::Peer, true));
        for threads in [1, 3] {
            let mut outcomes = outcomes(&racers, threads, 1.0);
            assert_eq!(outcomes.pop(), Some(Outcome::WrongOrder));
            assert!(
                outcomes.iter().all(|own| own.measurement().is_some()),
                "{outcomes:?}"
            );
        }
    }

    #[test]
    fn a_slow_set_up_is_over_budget() {
        assert_eq!(outcomes(&[peer()], 1, 0.0), [Outcome::OverBudget]);
    }

    #[test]
    fn thread_counts_double_and_end_at_the_cores() {
        assert_eq!(counts_up_to(1), [1]);
        assert_eq!(counts_up_to(8), [1, 2, 4, 8]);
        assert_eq!(counts_up_to(6), [1, 2, 4, 6]);
    }
}
