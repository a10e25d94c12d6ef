//! A whole run: every chosen queue on every chosen workload.

mod args;
pub mod catalogue;
mod hostile;
mod increments;
pub mod list;
pub(crate) mod progress;
pub mod scripts;
mod small;
#[cfg(test)]
mod tests;
mod timers;

use std::path::Path;

use anyhow::{Context, Result, ensure};

use crate::parallel_hold::{self, Racer, Setting};
use crate::race::{self, Contender, CoreWatch, Outcome};
use crate::report::Focus;
use crate::results::topic::is_narrow;
use crate::results::{Cell, Entry, Results};
use crate::{build_info, report};
pub use args::{Args, positive, rounds};
use catalogue::Workload;
use progress::Progress;

/// Everything that takes part in a run.
pub struct Field {
    pub contenders: Vec<Contender>,
    pub racers: Vec<Racer>,
    /// Workloads beside the built-in ones.
    pub traces: Vec<Workload>,
    pub focus: Focus,
}

/// The files go to `target/bench` in `checkout`, whose commit they record.
pub fn run(args: Args, field: Field, checkout: &Path) -> Result<()> {
    let (contenders, racers) = args.contenders(field.contenders, field.racers)?;
    let mut workloads = args.workloads(catalogue::with(field.traces))?;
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
        report::publish(&results, &field.focus, &out, args.wants_details())?;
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
    fn weight(&self, args: &Args) -> u64 {
        match *self {
            Self::Sequential(queues, workload, size) => {
                const IN_A_NARROW_CELL: usize = 8;
                let size = size.unwrap_or(0);
                let queues = match is_narrow(&workload.name, size) && !args.wants_everyone() {
                    true => queues.len().min(IN_A_NARROW_CELL),
                    false => queues.len(),
                };
                (queues * (70_000 + size)) as u64
            }
            Self::Parallel(queues, _) => queues.len() as u64 * 100_000,
        }
    }

    /// Counts the cell among `busy_cells` if it did not have its core.
    fn measure(&self, args: &Args, busy_cells: &mut usize) -> Result<Cell> {
        match *self {
            Self::Sequential(contenders, workload, size) => {
                let script = (workload.script)(size.unwrap_or_default(), args.seed)?;
                let size = size.unwrap_or(script.peak_pending());
                let is_for_few = is_narrow(&workload.name, size) && !args.wants_everyone();
                let contenders = contenders
                    .iter()
                    .filter(|queue| !(is_for_few && (queue.sits_out)(&script)));
                let watch = CoreWatch::start();
                let outcomes = race::race(
                    contenders.clone(),
                    &script,
                    &args.effort(&workload.name, size),
                )?;
                *busy_cells += usize::from(watch.was_shared());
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
    let progress = Progress::new(jobs.iter().map(|job| job.weight(args)).sum())?;
    for job in jobs {
        progress.begin(job.workload());
        results
            .cells
            .push(job.measure(args, &mut results.conditions.busy_cells)?);
        results.save_in(out)?;
        progress.advance(job.weight(args));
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
