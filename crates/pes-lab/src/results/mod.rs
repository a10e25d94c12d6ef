//! What a benchmark run measured, and the comparisons drawn from it.

mod file;
#[cfg(test)]
mod tests;
pub mod topic;

use std::fmt;
use std::fs::File;
use std::path::Path;

use anyhow::{Context, Result};
use indicatif::HumanCount;
use serde::{Deserialize, Serialize};

use crate::race::peers::STD_HEAP;
use crate::race::{Contender, Measurement, Outcome, median};
pub use crate::race::{Family, Queue};

/// What it takes to repeat a run.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Conditions {
    pub seed: u64,
    pub cpu: String,
    pub compiler: String,
    pub flags: String,
    pub commit: String,
    /// How many cells were raced without a core to themselves.
    pub busy_cells: usize,
}

impl fmt::Display for Conditions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            seed,
            cpu,
            compiler,
            flags,
            commit,
            ..
        } = self;
        write!(
            f,
            "{cpu}; {compiler}; {flags}; commit {commit}; seed {seed}"
        )
    }
}

/// Workloads that are summed up together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Group {
    Core,
    Models,
    Hostile,
    WideKeys,
    LargeEvents,
    Timers,
    WholeModels,
    Parallel,
    Custom,
}

impl Group {
    pub fn title(self) -> &'static str {
        match self {
            Self::Core => "hold, Up/Down and traces",
            Self::Models => "models",
            Self::Hostile => "hostile patterns",
            Self::WideKeys => "wide keys",
            Self::LargeEvents => "64-byte events",
            Self::Timers => "timers",
            Self::WholeModels => "whole models",
            Self::Parallel => "parallel hold",
            Self::Custom => "your own",
        }
    }
}

#[derive(Debug, Default, PartialEq)]
pub struct Results {
    pub conditions: Conditions,
    pub cells: Vec<Cell>,
}

/// One workload at one size, on every queue.
#[derive(Debug, PartialEq)]
pub struct Cell {
    pub workload: String,
    pub group: Group,
    pub size: usize,
    pub threads: usize,
    pub entries: Vec<Entry>,
}

#[derive(Debug, PartialEq)]
pub struct Entry {
    pub queue: Queue,
    pub outcome: Outcome,
}

impl Results {
    /// Writes `results.csv` into `folder`.
    pub fn save_in(&self, folder: &Path) -> Result<()> {
        let file = folder.join("results.csv");
        let save = || self.write_csv(File::create(&file)?);
        save().with_context(|| format!("cannot write {}", file.display()))
    }

    /// Every queue once, by family.
    pub fn queues(&self) -> Vec<&Queue> {
        let mut queues: Vec<&Queue> = Vec::new();
        for entry in self.cells.iter().flat_map(|cell| &cell.entries) {
            if !queues.iter().any(|queue| queue.name == entry.queue.name) {
                queues.push(&entry.queue);
            }
        }
        queues.sort_by_key(|queue| queue.family);
        queues
    }

    /// The runs of cells that share a [`Cell::series`].
    pub fn series(&self) -> impl Iterator<Item = &[Cell]> {
        self.cells.chunk_by(|a, b| a.series() == b.series())
    }
}

impl Cell {
    pub fn outcome(&self, queue: &str) -> Option<&Outcome> {
        let entry = self
            .entries
            .iter()
            .find(|entry| entry.queue.name == queue)?;
        Some(&entry.outcome)
    }

    /// Whether `queue` was entered and could run the cell.
    pub fn was_run_by(&self, queue: &str) -> bool {
        self.outcome(queue)
            .is_some_and(|outcome| *outcome != Outcome::Unsupported)
    }

    pub fn bytes(&self, queue: &str) -> Option<f64> {
        self.measurement(queue)?.peak_bytes_per_event
    }

    pub fn measurement(&self, queue: &str) -> Option<&Measurement> {
        self.outcome(queue)?.measurement()
    }

    /// The median over the rounds.
    pub fn ns(&self, queue: &str) -> Option<f64> {
        Some(median(&self.measurement(queue)?.ns))
    }

    /// The name and time of the fastest queue that `eligible` accepts.
    pub fn fastest(&self, eligible: impl Fn(&Queue) -> bool) -> Option<(&str, f64)> {
        let queues = self.entries.iter().map(|entry| &entry.queue);
        queues
            .filter(|queue| eligible(queue))
            .filter_map(|queue| Some((queue.name.as_str(), self.ns(&queue.name)?)))
            .min_by(|a, b| a.1.total_cmp(&b.1))
    }

    /// The fastest real priority queue.
    pub fn winner(&self) -> Option<(&str, f64)> {
        self.fastest(|queue| queue.family != Family::Floor)
    }

    pub fn best_peer(&self) -> Option<(&str, f64)> {
        self.fastest(|queue| queue.family == Family::Peer)
    }

    pub fn std_heap(&self) -> Option<(&str, f64)> {
        self.fastest(|queue| queue.name == STD_HEAP)
    }

    /// The name of the cells that differ from this one only in their [`setting`](Self::setting).
    pub fn series(&self) -> String {
        match self.group {
            Group::Parallel => format!("{}, size {}", self.workload, HumanCount(self.size as u64)),
            _ => self.workload.clone(),
        }
    }

    /// The size, or in the parallel hold the threads.
    pub fn setting(&self) -> String {
        match (self.group, self.threads) {
            (Group::Parallel, 1) => "1 thread".to_owned(),
            (Group::Parallel, threads) => format!("{threads} threads"),
            _ => HumanCount(self.size as u64).to_string(),
        }
    }

    /// What a time is the time of.
    pub fn unit(&self) -> &'static str {
        match self.group {
            Group::WholeModels => "event, handler included",
            _ => "push and pop",
        }
    }

    pub fn label(&self) -> String {
        format!("{} at {}", self.series(), self.setting())
    }
}

impl Entry {
    /// Pairs the outcomes of a race with its contenders.
    pub fn of_race<'a>(
        contenders: impl IntoIterator<Item = &'a Contender>,
        outcomes: Vec<Outcome>,
    ) -> Vec<Self> {
        let entry = |(contender, outcome): (&Contender, _)| Self {
            queue: contender.describe(),
            outcome,
        };
        contenders.into_iter().zip(outcomes).map(entry).collect()
    }
}

/// How many times as fast one queue is as its rival in each of some cells.
pub struct Speedup<'a> {
    pub geometric_mean: f64,
    pub cells: usize,
    pub weakest: f64,
    pub weakest_cell: &'a Cell,
}

impl<'a> Speedup<'a> {
    /// Over those of `cells` in which both `queue` and a rival were measured.
    pub fn of(
        queue: &str,
        cells: impl IntoIterator<Item = &'a Cell>,
        rival: impl Fn(&Cell) -> Option<(&str, f64)>,
    ) -> Option<Self> {
        Self::over(cells, |cell| Some(rival(cell)?.1 / cell.ns(queue)?))
    }

    /// Over those of `cells` that have a `ratio`.
    pub fn over(
        cells: impl IntoIterator<Item = &'a Cell>,
        ratio: impl Fn(&Cell) -> Option<f64>,
    ) -> Option<Self> {
        let ratio = |cell| Some((ratio(cell)?, cell));
        let ratios: Vec<_> = cells.into_iter().filter_map(ratio).collect();
        let &(weakest, weakest_cell) = ratios.iter().min_by(|a, b| a.0.total_cmp(&b.0))?;
        let log_sum: f64 = ratios.iter().map(|(ratio, _)| ratio.ln()).sum();
        Some(Self {
            geometric_mean: (log_sum / ratios.len() as f64).exp(),
            cells: ratios.len(),
            weakest,
            weakest_cell,
        })
    }
}
