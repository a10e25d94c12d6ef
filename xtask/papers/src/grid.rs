//! Runs one experiment: some queues on some scripts.

use std::iter::empty;

use anyhow::{Result, ensure};
use indicatif::HumanCount;
use pes_lab::names;
use pes_lab::race::{self, Contender, Effort, Family, Measurement, Outcome, Script};
use pes_lab::report::table::Table;
use pes_workloads::{Increment, build_up, change, fill, hold, up_down};

use crate::Estimate;
use crate::plot::Plot;

/// Enough that no branch predictor learns them.
const FEWEST_TIMED_PUSHES: usize = 100_000;
/// The papers' slow cases are the point, so they get time to finish.
const PATIENCE: f64 = 40.0;

/// The settings of a run.
#[derive(Clone, Copy)]
pub struct Lab {
    pub seed: u64,
    pub rounds: usize,
}

/// A label and what to run under it.
pub type Case = (String, Script);

/// The figures of an experiment, by case and queue.
pub struct Grid {
    queues: Vec<String>,
    cases: Vec<String>,
    outcomes: Vec<Vec<Outcome>>,
}

/// The listed queues, with their default settings.
pub fn queues(wanted: &[&str]) -> Result<Vec<Contender>> {
    macro_rules! contender {
        ($krate:ident, $queue:ident, $family:ident) => {
            Contender::new(stringify!($queue), Family::$family)
                .on(xtask_queues::$queue::<f64, u64>::default)
        };
    }
    let all = xtask::for_each_queue!(contender);
    let wanted: Vec<_> = wanted.iter().map(|&name| name.to_owned()).collect();
    names::select("queue", &wanted, all, |queue| &queue.name)
}

pub fn size_label(size: usize) -> String {
    HumanCount(size as u64).to_string()
}

/// Sizes as labelled cases.
pub fn sizes<const N: usize>(sizes: [usize; N]) -> [(String, usize); N] {
    sizes.map(|size| (size_label(size), size))
}

impl Lab {
    /// Classic Hold as the papers ran it: a random build-up, then five holds per event on the clock.
    pub fn hold(&self, size: usize, mut delays: impl Iterator<Item = f64>) -> Script {
        let setup: Vec<_> = build_up(size, delays.by_ref(), self.seed).collect();
        let timed = hold(delays.take(FEWEST_TIMED_PUSHES.max(5 * size)));
        Script::from_steps(setup.into_iter(), timed)
    }

    /// A plain fill and just five holds per event, so that the clock sees a Change's first switches.
    pub fn short_hold(&self, size: usize, mut delays: impl Iterator<Item = f64>) -> Script {
        let setup: Vec<_> = fill(size, delays.by_ref()).collect();
        Script::from_steps(setup.into_iter(), hold(delays.take(5 * size)))
    }

    /// The papers' Change(first, second, period).
    pub fn change(
        &self,
        [first, second]: [Increment; 2],
        period: usize,
    ) -> Result<impl Iterator<Item = f64> + use<>> {
        Ok(change(
            first.draws(self.seed),
            second.draws(!self.seed),
            period,
        )?)
    }

    pub fn up_down(&self, size: usize, delays: impl Iterator<Item = f64>) -> Script {
        let steps = 2 * size * FEWEST_TIMED_PUSHES.div_ceil(size);
        Script::from_steps(empty(), up_down(size, delays).take(steps))
    }

    pub fn effort(&self) -> Effort {
        Effort {
            rounds: self.rounds,
            patience: PATIENCE,
            latency: false,
        }
    }

    pub fn race(
        &self,
        queues: &[Contender],
        cases: impl IntoIterator<Item = Case>,
    ) -> Result<Grid> {
        Grid::race(queues, cases, self.effort())
    }
}

impl Grid {
    pub fn new(queues: impl Iterator<Item = String>) -> Self {
        Self {
            queues: queues.collect(),
            cases: Vec::new(),
            outcomes: Vec::new(),
        }
    }

    pub fn race(
        queues: &[Contender],
        cases: impl IntoIterator<Item = Case>,
        effort: Effort,
    ) -> Result<Self> {
        let mut grid = Self::new(queues.iter().map(|queue| queue.name.clone()));
        for (case, script) in cases {
            grid.add(case, race::race(queues, &script, &effort)?)?;
        }
        Ok(grid)
    }

    /// Takes an outcome for each queue. A wrong order is an error, not a timing.
    pub fn add(&mut self, case: String, outcomes: Vec<Outcome>) -> Result<()> {
        for (queue, outcome) in self.queues.iter().zip(&outcomes) {
            ensure!(
                *outcome != Outcome::WrongOrder,
                "wrong pop order: {queue} on {case}"
            );
        }
        self.cases.push(case);
        self.outcomes.push(outcomes);
        Ok(())
    }

    pub fn cases(&self) -> impl Iterator<Item = &str> {
        self.cases.iter().map(String::as_str)
    }

    pub fn queues(&self) -> impl Iterator<Item = &str> {
        self.queues.iter().map(String::as_str)
    }

    /// Panics on a name that is not in the experiment.
    pub fn measurement(&self, queue: &str, case: &str) -> Option<&Measurement> {
        let place = |names: &[String], wanted| {
            let place = names.iter().position(|name| name == wanted);
            place.unwrap_or_else(|| panic!("`{wanted}` is not among {names:?}"))
        };
        self.outcomes[place(&self.cases, case)][place(&self.queues, queue)].measurement()
    }

    /// Nanoseconds per push and pop.
    pub fn ns(&self, queue: &str, case: &str) -> Estimate {
        Estimate::of_rounds(self.measurement(queue, case).map_or(&[], |own| &own.ns))
    }

    /// A queue's time in every case.
    pub fn of_queue(&self, queue: &str) -> Vec<Estimate> {
        self.cases().map(|case| self.ns(queue, case)).collect()
    }

    /// Every queue's time in a case.
    pub fn of_case(&self, case: &str) -> Vec<Estimate> {
        self.queues().map(|queue| self.ns(queue, case)).collect()
    }

    /// One queue's time over another's, in every case.
    pub fn ratios(&self, queue: &str, other: &str) -> Vec<Estimate> {
        let ratio = |case| self.ns(queue, case) / self.ns(other, case);
        self.cases().map(ratio).collect()
    }

    /// The times, with a row for each queue.
    pub fn by_queue(&self, title: &str) -> Table {
        self.table(&format!("{title}: ns per push and pop"), |queue, case| {
            self.ns(queue, case)
        })
    }

    /// The times, with a row for each case.
    pub fn by_case(&self, title: &str) -> Table {
        let title = format!("{title}: ns per push and pop");
        table(&title, &self.cases, &self.queues, |case, queue| {
            self.ns(queue, case)
        })
    }

    /// The times, with a line for each queue. `x_title` says what the cases vary.
    pub fn plot_queues(&self, title: &str, x_title: &str) -> Plot {
        let plot = Plot::new(title, x_title, self.cases());
        self.queues()
            .fold(plot, |plot, queue| plot.line(queue, self.of_queue(queue)))
    }

    /// The times, with a line for each case. `x_title` says what the queues vary.
    pub fn plot_cases(&self, title: &str, x_title: &str) -> Plot {
        let plot = Plot::new(title, x_title, self.queues());
        self.cases()
            .fold(plot, |plot, case| plot.line(case, self.of_case(case)))
    }

    /// Any figure, with a row for each queue.
    pub fn table(&self, title: &str, figure: impl Fn(&str, &str) -> Estimate) -> Table {
        table(title, &self.queues, &self.cases, figure)
    }
}

fn table(
    title: &str,
    rows: &[String],
    columns: &[String],
    figure: impl Fn(&str, &str) -> Estimate,
) -> Table {
    let mut table = Table::new(title, &[""]);
    table.header.extend_from_slice(columns);
    for row in rows {
        table.push_row(row, columns.iter().map(|column| figure(row, column)));
    }
    table
}
