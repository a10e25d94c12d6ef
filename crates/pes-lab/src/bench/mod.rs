//! `cargo xtask bench-all`.

mod args;
pub mod catalogue;
mod hostile;
mod increments;
mod progress;
pub mod scripts;
#[cfg(test)]
mod tests;

use std::path::Path;

use anyhow::{Context, Result, ensure};

use crate::parallel_hold::{self, Racer, Setting};
use crate::race::{self, Contender, Outcome};
use crate::results::{Cell, Entry, Results};
use crate::{build_info, report};
pub use args::{Args, positive, rounds};
use catalogue::Workload;
use progress::Progress;

pub fn run(
    args: Args,
    contenders: Vec<Contender>,
    racers: Vec<Racer>,
    others: Vec<Workload>,
    checkout: &Path,
) -> Result<()> {
    let (contenders, racers) = args.contenders(contenders, racers)?;
    let mut workloads = args.workloads(catalogue::with(others))?;
    let default_out = || checkout.join("target/bench");
    let out = args.out.clone().unwrap_or_else(default_out);
    report::create_folder(&out)?;
    workloads.extend(
        args.increments
            .as_deref()
            .map(increments::workload)
            .transpose()?,
    );

    let jobs = plan(&args, &workloads, &contenders, &racers)?;
    let mut results = Results {
        conditions: build_info::conditions(args.seed, checkout),
        cells: Vec::new(),
    };
    race::catch_ctrl_c()?;
    let finished = measure(&args, &jobs, &mut results, &out);
    if !results.cells.is_empty() {
        report::publish(&results, &out, args.wants_details())?;
    }
    finished.with_context(|| {
        format!(
            "stopped after {} of {} cells",
            results.cells.len(),
            jobs.len()
        )
    })?;
    refuse_wrong_order(&results)
}

/// A cell yet to be measured.
enum Job<'a> {
    Sequential(&'a [Contender], &'a Workload, Option<usize>),
    Parallel(&'a [Racer], Setting),
}

fn plan<'a>(
    args: &Args,
    workloads: &'a [Workload],
    contenders: &'a [Contender],
    racers: &'a [Racer],
) -> Result<Vec<Job<'a>>> {
    let mut jobs = Vec::new();
    if !contenders.is_empty() {
        for workload in workloads {
            let sizes = args.sizes(workload).into_iter();
            jobs.extend(sizes.map(|size| Job::Sequential(contenders, workload, size)));
        }
    }
    if !racers.is_empty() {
        jobs.extend(
            args.settings()
                .into_iter()
                .map(|setting| Job::Parallel(racers, setting)),
        );
    }
    ensure!(
        !jobs.is_empty(),
        "nothing to run: shared queues run only {}, and only they run it",
        parallel_hold::WORKLOAD
    );
    Ok(jobs)
}

impl Job<'_> {
    fn workload(&self) -> &str {
        match self {
            Self::Sequential(_, workload, _) => &workload.name,
            Self::Parallel(..) => parallel_hold::WORKLOAD,
        }
    }

    /// Roughly in proportion to the time it takes.
    fn weight(&self) -> u64 {
        match *self {
            Self::Sequential(queues, _, size) => {
                (queues.len() * (70_000 + size.unwrap_or(0))) as u64
            }
            Self::Parallel(queues, _) => queues.len() as u64 * 100_000,
        }
    }

    fn measure(&self, args: &Args) -> Result<Cell> {
        match *self {
            Self::Sequential(contenders, workload, size) => {
                let script = (workload.script)(size.unwrap_or_default(), args.seed)?;
                let size = size.unwrap_or(script.peak_pending());
                let outcomes = race::race(contenders, &script, &args.effort(&workload.name, size))?;
                Ok(Cell {
                    workload: workload.name.clone(),
                    group: workload.group,
                    size,
                    threads: 1,
                    entries: Entry::of_race(contenders, outcomes),
                })
            }
            Self::Parallel(racers, setting) => {
                parallel_hold::measure(racers, setting, &args.effort(self.workload(), setting.size))
            }
        }
    }
}

/// Saves after every cell, so that what is measured survives however the run ends.
fn measure(args: &Args, jobs: &[Job], results: &mut Results, out: &Path) -> Result<()> {
    let progress = Progress::new(jobs.iter().map(Job::weight).sum())?;
    for job in jobs {
        progress.begin(job.workload());
        results.cells.push(job.measure(args)?);
        results.save_in(out)?;
        progress.advance(job.weight());
    }
    Ok(())
}

pub fn refuse_wrong_order(results: &Results) -> Result<()> {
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
