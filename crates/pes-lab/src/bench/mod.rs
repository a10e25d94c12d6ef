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
use crate::whole_models::{self, Simulator};
use crate::{build_info, report};
pub use args::{Args, positive, rounds};
use catalogue::{Source, Workload};
use progress::Progress;

/// Everything that takes part in a run.
#[derive(Default)]
pub struct Field {
    pub contenders: Vec<Contender>,
    /// Those that run the whole models.
    pub simulators: Vec<Simulator>,
    pub racers: Vec<Racer>,
    /// Those beside the built-in ones.
    pub workloads: Vec<Workload>,
    pub focus: Focus,
}

/// The files go to `target/bench` in `checkout`, whose commit they record.
pub fn run(args: Args, mut field: Field, checkout: &Path) -> Result<()> {
    args.choose(&mut field)?;
    let mut workloads = args.workloads(catalogue::with(std::mem::take(&mut field.workloads)))?;
    let default_out = || checkout.join("target/bench");
    let out = args.out.clone().unwrap_or_else(default_out);
    report::create_folder(&out)?;
    workloads.extend(
        args.increments
            .as_deref()
            .map(increments::workload)
            .transpose()?,
    );

    let jobs = plan(&args, &workloads, &field)?;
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
    Sequential(&'a Field, &'a Workload, Option<usize>),
    Parallel(&'a [Racer], Setting),
}

fn plan<'a>(args: &Args, workloads: &'a [Workload], field: &'a Field) -> Result<Vec<Job<'a>>> {
    let mut jobs = Vec::new();
    for workload in workloads {
        let has_queues = match workload.source {
            Source::Script(_) => !field.contenders.is_empty(),
            Source::WholeModel(scenario) => field.simulators.iter().any(|own| own.runs(scenario)),
        };
        let sizes = args.sizes(workload).into_iter().filter(|_| has_queues);
        jobs.extend(sizes.map(|size| Job::Sequential(field, workload, size)));
    }
    if !field.racers.is_empty() {
        let settings = args.settings().into_iter();
        jobs.extend(settings.map(|setting| Job::Parallel(&field.racers, setting)));
    }
    ensure!(
        !jobs.is_empty(),
        "nothing to run: shared queues run only {}, and only they run it; \
         only RadixWheel, CancellableWheel and some peers run the whole models",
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
            Self::Sequential(field, workload, size) => {
                const IN_A_NARROW_CELL: usize = 8;
                let size = size.unwrap_or(0);
                let is_for_few = is_narrow(&workload.name, size) && !args.wants_everyone();
                let queues = match workload.source {
                    Source::WholeModel(_) => field.simulators.len(),
                    Source::Script(_) if is_for_few => field.contenders.len().min(IN_A_NARROW_CELL),
                    Source::Script(_) => field.contenders.len(),
                };
                (queues * (70_000 + size)) as u64
            }
            Self::Parallel(queues, _) => queues.len() as u64 * 100_000,
        }
    }

    /// Counts the cell among `busy_cells` if it did not have its core.
    fn measure(&self, args: &Args, busy_cells: &mut usize) -> Result<Cell> {
        match *self {
            Self::Sequential(field, workload, size) => {
                let watch = CoreWatch::start();
                let (size, entries) = race_on(workload, size, field, args)?;
                *busy_cells += usize::from(watch.was_shared());
                Ok(Cell {
                    workload: workload.name.clone(),
                    group: workload.group,
                    size,
                    threads: 1,
                    entries,
                })
            }
            Self::Parallel(racers, setting) => {
                parallel_hold::measure(racers, setting, &args.effort(self.workload(), setting.size))
            }
        }
    }
}

/// Also returns the size, which a workload may have of its own.
fn race_on(
    workload: &Workload,
    size: Option<usize>,
    field: &Field,
    args: &Args,
) -> Result<(usize, Vec<Entry>)> {
    let effort = |size| args.effort(&workload.name, size);
    match workload.source {
        Source::Script(ref write) => {
            let script = write(size.unwrap_or_default(), args.seed)?;
            let size = size.unwrap_or(script.peak_pending());
            let is_for_few = is_narrow(&workload.name, size) && !args.wants_everyone();
            let takes_part = |queue: &&Contender| !(is_for_few && (queue.sits_out)(&script));
            let contenders = field.contenders.iter().filter(takes_part);
            let outcomes = race::race(contenders.clone(), &script, &effort(size))?;
            Ok((size, Entry::of_race(contenders, outcomes)))
        }
        Source::WholeModel(scenario) => {
            let setting = whole_models::Setting {
                scenario,
                entities: size.context("a whole model needs a size")?,
                seed: args.seed,
            };
            let entries =
                whole_models::measure(&field.simulators, setting, &effort(setting.entities))?;
            Ok((setting.entities, entries))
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
