//! The options of `bench-all`, and what they select.

use std::collections::BTreeSet;
use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::builder::RangedU64ValueParser;

use super::Field;
use super::catalogue::{Depth, Workload};
use crate::names;
use crate::parallel_hold::{self, Setting};
use crate::race::{Effort, WITH_PREVIEW};

/// Where single operations are timed without being asked for.
const LATENCY_CELLS: [(&str, usize); 2] = [("hold/exponential", 30_000), ("up-down", 30_000)];

#[derive(clap::Args)]
pub struct Args {
    /// Small sizes only, in under a minute
    #[arg(long, conflicts_with = "full")]
    quick: bool,
    /// More rounds, sizes up to 10,000,000, and every queue in every cell
    #[arg(long)]
    full: bool,
    /// Only these queues. The peers join them, unless you name a peer or ring-buffer
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    pub queue: Vec<String>,
    /// Only these workloads. `hold` stands for every `hold/...`, and so on
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    workload: Vec<String>,
    /// These numbers of pending events, in place of the usual ones
    #[arg(long, value_name = "N", value_delimiter = ',',
        value_parser = RangedU64ValueParser::<usize>::new().range(1..=10_000_000))]
    size: Vec<usize>,
    /// Run hold on the delays listed in FILE, and on other workloads only if they are named
    #[arg(long, value_name = "FILE")]
    pub increments: Option<PathBuf>,
    /// The seed of every random number
    #[arg(long, value_name = "N", default_value_t = 1)]
    pub seed: u64,
    /// The most rounds per cell [default: 3; 2 with --quick, 7 with --full]
    #[arg(long, value_name = "N", value_parser = rounds())]
    rounds: Option<usize>,
    /// Multiply each cell's time budget by this [default: 1; 0.3 with --quick, 4 with --full]
    #[arg(long, value_name = "FACTOR", value_parser = positive)]
    patience: Option<f64>,
    /// Time single operations in every cell
    #[arg(long)]
    latency: bool,
    /// Print every queue's time in every cell, as a run with filters does
    #[arg(long)]
    details: bool,
    /// The folder for results.csv, report.html and the charts [default: target/bench]
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
    #[command(flatten)]
    parallel: parallel_hold::Args,
}

pub fn rounds() -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(1..=1000)
}

pub fn positive(text: &str) -> Result<f64> {
    let number: f64 = text.parse()?;
    ensure!(number > 0.0 && number.is_finite(), "it must be above 0");
    Ok(number)
}

impl Args {
    /// Those of the `known` queues that are named, or all if none is. A name brings the queue's form
    /// with `preview` along.
    pub fn named(&self, known: Vec<String>) -> Result<Vec<String>> {
        let mut named = names::select("queue", &self.queue, known, String::as_str)?;
        named.extend(Vec::from_iter(
            named.iter().map(|name| format!("{name}{WITH_PREVIEW}")),
        ));
        Ok(named)
    }

    /// Leaves in `field` only the queues that are to run.
    pub fn choose(&self, field: &mut Field) -> Result<()> {
        let known = (field.contenders.iter().map(|own| &own.name))
            .chain(field.simulators.iter().map(|own| &own.queue.name))
            .chain(field.racers.iter().map(|own| &own.queue.name));
        let named = self.named(known.cloned().collect())?;
        keep_named(&named, &mut field.contenders, |queue| {
            (&queue.name, queue.family.is_yardstick())
        });
        keep_named(&named, &mut field.simulators, |own| {
            (&own.queue.name, own.queue.family.is_yardstick())
        });
        keep_named(&named, &mut field.racers, |racer| {
            (&racer.queue.name, racer.is_baseline)
        });
        Ok(())
    }

    pub fn workloads(&self, mut workloads: Vec<Workload>) -> Result<Vec<Workload>> {
        for wanted in &self.workload {
            let known = workloads
                .iter()
                .flat_map(|workload| [&workload.name, workload.kind()]);
            names::require("workload", wanted, known.chain([parallel_hold::WORKLOAD]))?;
        }
        workloads.retain(|workload| match self.workload.as_slice() {
            [] if self.increments.is_some() => false,
            [] => self.size.is_empty() || !workload.sizes.is_empty(),
            wanted => wanted.iter().any(|wanted| {
                names::same(wanted, &workload.name) || names::same(wanted, workload.kind())
            }),
        });
        Ok(workloads)
    }

    /// The cells of the parallel hold.
    pub fn settings(&self) -> Vec<Setting> {
        let wanted = match self.workload.as_slice() {
            [] => self.increments.is_none(),
            wanted => names::is_wanted(wanted, parallel_hold::WORKLOAD),
        };
        let mut settings = self.parallel.settings(&self.size, self.quick, self.seed);
        settings.retain(|_| wanted);
        settings
    }

    /// A workload with a size of its own gets one `None`.
    pub fn sizes(&self, workload: &Workload) -> BTreeSet<Option<usize>> {
        let usual = workload.sizes.iter().take(self.depth() as usize + 1);
        match self.size.as_slice() {
            _ if workload.sizes.is_empty() => [None].into(),
            [] => usual.copied().flatten().copied().map(Some).collect(),
            given => given.iter().copied().map(Some).collect(),
        }
    }

    pub fn wants_details(&self) -> bool {
        self.details
            || self.increments.is_some()
            || !self.queue.is_empty()
            || !self.workload.is_empty()
    }

    /// Whether every chosen queue runs the narrow cells too.
    pub fn wants_everyone(&self) -> bool {
        self.full || !self.queue.is_empty()
    }

    fn depth(&self) -> Depth {
        match (self.quick, self.full) {
            (true, _) => Depth::Quick,
            (_, true) => Depth::Full,
            _ => Depth::Default,
        }
    }

    pub fn effort(&self, workload: &str, size: usize) -> Effort {
        let (rounds, patience) = match self.depth() {
            Depth::Quick => (2, 0.3),
            Depth::Default => (3, 1.0),
            Depth::Full => (7, 4.0),
        };
        Effort {
            rounds: self.rounds.unwrap_or(rounds),
            patience: self.patience.unwrap_or(patience),
            latency: self.latency || LATENCY_CELLS.contains(&(workload, size)),
        }
    }
}

/// `describe` gives a queue's name and whether it is a yardstick. Those join any queue that is
/// named, unless one of them is named too.
fn keep_named<Q>(named: &[String], queues: &mut Vec<Q>, describe: fn(&Q) -> (&String, bool)) {
    let is_named = |queue: &Q| named.contains(describe(queue).0);
    let chosen = queues.iter().filter(|queue| is_named(queue));
    let yardsticks_join = chosen.map(|queue| describe(queue).1).max() == Some(false);
    queues.retain(|queue| is_named(queue) || yardsticks_join && describe(queue).1);
}
