//! `cargo xtask bench-all`.

pub mod catalogue;
mod hostile;
mod scripts;

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use clap::builder::RangedU64ValueParser;
use indicatif::{ProgressBar, ProgressStyle};

use crate::parallel_hold::{self, Racer, Setting};
use crate::race::{self, Contender, Effort, Outcome, contenders};
use crate::results::{Cell, Entry, Results};
use crate::{build_info, names, report};
use catalogue::{Depth, Workload};

/// Where single operations are timed without being asked for.
const LATENCY_CELLS: [(&str, usize); 2] = [("hold/exponential", 30_000), ("up-down", 30_000)];

#[derive(clap::Args)]
pub struct Args {
    /// Small sizes only, in under a minute
    #[arg(long, conflicts_with = "full")]
    quick: bool,
    /// More rounds, and sizes up to 10,000,000
    #[arg(long)]
    full: bool,
    /// Only these queues. The peers join them, unless you name a peer or ring-buffer
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    queue: Vec<String>,
    /// Only these workloads. `hold` stands for every `hold/...`, and so on
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    workload: Vec<String>,
    /// These numbers of pending events, in place of the usual ones
    #[arg(long, value_name = "N", value_delimiter = ',',
        value_parser = RangedU64ValueParser::<usize>::new().range(1..=10_000_000))]
    size: Vec<usize>,
    /// The seed of every random number
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// The most rounds per cell [default: 3, or 7 with --full]
    #[arg(long, value_name = "N",
        value_parser = RangedU64ValueParser::<usize>::new().range(1..=1000))]
    rounds: Option<usize>,
    /// Multiply each cell's time budget by this [default: 1, or 4 with --full]
    #[arg(long, value_name = "FACTOR", value_parser = positive)]
    patience: Option<f64>,
    /// Time single operations in every cell
    #[arg(long)]
    latency: bool,
    /// Print every queue's time in every cell, as a run with filters does
    #[arg(long)]
    details: bool,
    /// Measure this build, without rebuilding for this CPU. quickheap then cannot take part
    #[arg(long)]
    no_native: bool,
    /// The folder for results.csv, report.html and the charts [default: target/bench]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    #[command(flatten)]
    parallel: parallel_hold::Args,
}

fn positive(text: &str) -> Result<f64> {
    let number: f64 = text.parse()?;
    ensure!(number > 0.0 && number.is_finite(), "it must be above 0");
    Ok(number)
}

/// A cell yet to be measured. A workload with a size of its own has `None`.
type Job<'a> = (&'a Workload, Option<usize>);

pub fn run(args: Args) -> Result<()> {
    let (contenders, racers) = args.contenders()?;
    let mut workloads = args.workloads()?;
    workloads.retain(|_| !contenders.is_empty());
    let mut settings = args.parallel.settings(&args.size, args.quick, args.seed);
    settings.retain(|_| {
        !racers.is_empty() && names::is_wanted(&args.workload, parallel_hold::WORKLOAD)
    });
    ensure!(
        !(workloads.is_empty() && settings.is_empty()),
        "nothing to run: shared queues run only {}, and only they run it",
        parallel_hold::WORKLOAD
    );
    let out = args
        .out
        .clone()
        .unwrap_or_else(|| build_info::workspace().join("target/bench"));
    report::create_folder(&out)?;
    if !args.no_native {
        build_info::go_native()?;
    }

    let jobs: Vec<Job> = workloads
        .iter()
        .flat_map(|workload| args.jobs(workload))
        .collect();
    let mut results = Results {
        conditions: build_info::conditions(args.seed),
        cells: Vec::new(),
    };
    race::catch_ctrl_c()?;
    let finished = measure(
        &args,
        (&contenders, &jobs),
        (&racers, &settings),
        &mut results.cells,
    );

    if !results.cells.is_empty() {
        let file = out.join("results.csv");
        let write = || results.write_csv(std::fs::File::create(&file)?);
        write().with_context(|| format!("cannot write {}", file.display()))?;
        let filtered = !(args.queue.is_empty() && args.workload.is_empty());
        report::publish(&results, &out, args.details || filtered)?;
    }
    finished.with_context(|| format!("stopped after {} cells", results.cells.len()))?;
    refuse_wrong_order(&results)
}

fn measure(
    args: &Args,
    (contenders, jobs): (&[Contender], &[Job]),
    (racers, settings): (&[Racer], &[Setting]),
    cells: &mut Vec<Cell>,
) -> Result<()> {
    let style = ProgressStyle::with_template("{bar:30} {percent:>3}%, about {eta} left: {msg}")?;
    let bar = ProgressBar::new(jobs.iter().map(weight).sum()).with_style(style);
    bar.inc_length(SETTING_WEIGHT * settings.len() as u64);
    for job @ &(workload, size) in jobs {
        bar.set_message(workload.name.clone());
        let script = (workload.script)(size.unwrap_or_default(), args.seed)?;
        let size = size.unwrap_or(script.peak_pending());
        let outcomes = race::race(contenders, &script, &args.effort(&workload.name, size))?;
        cells.push(Cell {
            workload: workload.name.clone(),
            group: workload.group,
            size,
            threads: 1,
            entries: Entry::of_race(contenders, outcomes),
        });
        bar.inc(weight(job));
    }
    bar.set_message(parallel_hold::WORKLOAD);
    for &setting in settings {
        let effort = args.effort(parallel_hold::WORKLOAD, setting.size);
        cells.push(parallel_hold::measure(racers, setting, &effort)?);
        bar.inc(SETTING_WEIGHT);
    }
    bar.finish_and_clear();
    Ok(())
}

/// In proportion to the time that a cell takes, roughly.
fn weight(&(_, size): &Job) -> u64 {
    100_000 + size.unwrap_or_default() as u64
}

/// The same for a cell of the parallel hold, which runs for a fixed time.
const SETTING_WEIGHT: u64 = 100_000;

fn refuse_wrong_order(results: &Results) -> Result<()> {
    let mut wrong = Vec::new();
    for cell in &results.cells {
        let entries = cell
            .entries
            .iter()
            .filter(|entry| entry.outcome == Outcome::WrongOrder);
        wrong.extend(entries.map(|entry| format!("{} on {}", entry.queue.name, cell.label())));
    }
    ensure!(wrong.is_empty(), "wrong pop order: {}", wrong.join("; "));
    Ok(())
}

impl Args {
    /// The sequential queues and the shared ones.
    fn contenders(&self) -> Result<(Vec<Contender>, Vec<Racer>)> {
        let (mut sequential, mut shared) = (contenders::all(), parallel_hold::racers());
        for wanted in &self.queue {
            let known = sequential.iter().map(|queue| queue.name.as_str());
            let known = known.chain(shared.iter().map(|racer| racer.queue.name.as_str()));
            names::require("queue", wanted, known)?;
        }
        self.keep_named(&mut sequential, |queue| {
            (&queue.name, queue.family.is_yardstick())
        });
        self.keep_named(&mut shared, |racer| (&racer.queue.name, racer.is_baseline));
        Ok((sequential, shared))
    }

    /// `describe` gives a queue's name and whether it is a yardstick. Those join any queue that is
    /// named, unless one of them is named too.
    fn keep_named<Q>(&self, queues: &mut Vec<Q>, describe: fn(&Q) -> (&str, bool)) {
        let is_named = |queue: &Q| names::is_wanted(&self.queue, describe(queue).0);
        let named = queues.iter().filter(|queue| is_named(queue));
        let yardsticks_join = named.map(|queue| describe(queue).1).max() == Some(false);
        queues.retain(|queue| is_named(queue) || yardsticks_join && describe(queue).1);
    }

    fn workloads(&self) -> Result<Vec<Workload>> {
        let mut workloads = catalogue::all();
        for wanted in &self.workload {
            let known = workloads
                .iter()
                .flat_map(|workload| [&workload.name, workload.kind()]);
            names::require("workload", wanted, known.chain([parallel_hold::WORKLOAD]))?;
        }
        workloads.retain(|workload| match self.workload.as_slice() {
            [] => self.size.is_empty() || !workload.sizes.is_empty(),
            wanted => wanted.iter().any(|wanted| {
                names::same(wanted, &workload.name) || names::same(wanted, workload.kind())
            }),
        });
        Ok(workloads)
    }

    fn jobs<'a>(&self, workload: &'a Workload) -> Vec<Job<'a>> {
        if workload.sizes.is_empty() {
            return vec![(workload, None)];
        }
        let mut sizes = self.size.clone();
        if sizes.is_empty() {
            let usual = workload
                .sizes
                .iter()
                .filter(|(_, depth)| *depth <= self.depth());
            sizes.extend(usual.map(|&(size, _)| size));
        }
        sizes.sort();
        sizes.dedup();
        sizes
            .into_iter()
            .map(|size| (workload, Some(size)))
            .collect()
    }

    fn depth(&self) -> Depth {
        match (self.quick, self.full) {
            (true, _) => Depth::Quick,
            (_, true) => Depth::Full,
            _ => Depth::Default,
        }
    }

    fn effort(&self, workload: &str, size: usize) -> Effort {
        let (rounds, patience) = match self.depth() {
            Depth::Quick => (3, 0.4),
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
