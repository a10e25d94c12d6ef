//! Counts the work of three queues, for `cargo xtask papers`.
//!
//! It is a program of its own because the counters would slow the timed experiments. It takes a
//! seed, and prints a line for each cell: its path, a tab and its value.

#[path = "../spq/loads.rs"]
mod loads;

use std::thread;

use anyhow::{Context, Result};
use calendar_queue::{CalendarQueue, CalendarStats, Insertions};
use classic_lists::LinearList;
use indicatif::HumanCount;
use pes_core::PendingEventSet;
use pes_workloads::{Driver, Increment, Step, hold, rdms, settled};
use spq::{SmartConfig, SmartQueue};

const HOLDS: usize = 20_000;
/// The comparisons that the paper's Table 2 charges for each event in a resize.
const RESIZE_PER_EVENT: u64 = 6;

type Cells = Vec<(String, f64)>;

/// A queue's counters.
#[derive(Default)]
struct Work {
    in_list: Insertions,
    in_bins: Insertions,
    comparisons: u64,
    shape: Option<CalendarStats>,
}

impl Work {
    fn pushes(&self) -> f64 {
        let all = |own: Insertions| own.empty + own.head + own.tail + own.inside;
        (all(self.in_list) + all(self.in_bins)) as f64
    }

    /// The comparisons that remain after those with a list's two ends.
    fn steps(&self) -> u64 {
        let steps = |own: Insertions| own.comparisons - own.head - 2 * (own.tail + own.inside);
        steps(self.in_list) + steps(self.in_bins)
    }

    fn resizes(&self) -> u64 {
        self.shape.map_or(0, |shape| shape.resizes)
    }
}

/// A queue, and what its counters do not tell.
struct Watched<Q> {
    queue: Q,
    driver: Driver,
    /// How many pushes took up to 1, 2, 4, 8 and so on comparisons in a list.
    searches: [u64; 13],
    /// The events that resizes have moved.
    moved: u64,
}

trait Counted: PendingEventSet<Time = f64, Event = u64> {
    fn work(&self) -> Work;
}

impl Counted for LinearList<f64, u64> {
    fn work(&self) -> Work {
        let in_list = self.insertions();
        Work {
            in_list,
            comparisons: in_list.comparisons,
            ..Work::default()
        }
    }
}

impl Counted for CalendarQueue<f64, u64> {
    fn work(&self) -> Work {
        Work {
            in_list: Insertions::default(),
            in_bins: self.counters().insertions,
            comparisons: self.counters().comparisons(),
            shape: Some(self.stats()),
        }
    }
}

impl Counted for SmartQueue<f64, u64> {
    fn work(&self) -> Work {
        Work {
            in_list: self.head_insertions(),
            in_bins: self.counters().insertions,
            comparisons: self.comparisons(),
            shape: Some(self.stats()),
        }
    }
}

impl<Q: Counted> Watched<Q> {
    fn new(queue: Q) -> Self {
        Self {
            queue,
            driver: Driver::new(),
            searches: Default::default(),
            moved: 0,
        }
    }

    fn run(&mut self, steps: &[Step]) -> Work {
        let in_lists = |work: &Work| work.in_list.comparisons + work.in_bins.comparisons;
        for &step in steps {
            let before = self.queue.work();
            self.driver.step(&mut self.queue, step);
            let after = self.queue.work();
            self.moved += (after.resizes() - before.resizes()) * self.queue.len() as u64;
            if step != Step::Pop {
                let length = in_lists(&after) - in_lists(&before);
                let class = length.next_power_of_two().ilog2() as usize;
                self.searches[class.min(self.searches.len() - 1)] += 1;
            }
        }
        self.queue.work()
    }

    /// Its column of Table 5, and its search lengths.
    fn table_5(&self, name: &str) -> Cells {
        let work = self.queue.work();
        let counts = [
            // An event alone in the linear list is at its head.
            ("list head", work.in_list.head + work.in_list.empty),
            ("list tail", work.in_list.tail),
            ("list inside", work.in_list.inside),
            ("bin head", work.in_bins.head),
            ("bin tail", work.in_bins.tail),
            ("bin empty", work.in_bins.empty),
            ("bin inside", work.in_bins.inside),
            ("pushes", work.pushes() as u64),
            ("steps", work.steps()),
            ("comparisons", work.comparisons),
            ("resizes", work.resizes()),
            ("width changes", work.shape.map_or(0, |shape| shape.retunes)),
        ];
        let counts = counts.map(|(counter, count)| (format!("table 5/{counter}/{name}"), count));
        let search = |(class, &count)| {
            (
                format!("searches/{name}/{}", HumanCount(1_u64 << class)),
                count,
            )
        };
        let searches = (0_u32..).zip(&self.searches).map(search);
        let cells = counts.into_iter().chain(searches);
        cells.map(|(path, count)| (path, count as f64)).collect()
    }
}

/// The paper's whole run.
fn on_rdms(seed: u64) -> Cells {
    let mut list = Watched::new(LinearList::new());
    let mut calendar = Watched::new(CalendarQueue::new());
    let mut smart = Watched::new(SmartQueue::new());
    let mut steps = rdms(loads::SIZE, seed).take(loads::RDMS_STEPS).peekable();
    while steps.peek().is_some() {
        let some = Vec::from_iter(steps.by_ref().take(10_000));
        list.run(&some);
        calendar.run(&some);
        smart.run(&some);
    }
    let mut cells = list.table_5("list");
    cells.extend(calendar.table_5("calendar"));
    cells.extend(smart.table_5("SPQ"));
    cells.push(("width".to_owned(), calendar.queue.stats().width));
    cells
}

fn in_holds(seed: u64) -> Cells {
    let (mut cells, increment) = (Cells::new(), Increment::EXPONENTIAL);
    for size in loads::SIZES {
        let holds = hold(increment.draws(seed).take(HOLDS));
        let steps = Vec::from_iter(settled(size, increment, seed).chain(holds));
        for (name, work) in [
            ("SPQ", Watched::new(SmartQueue::new()).run(&steps)),
            ("calendar", Watched::new(CalendarQueue::new()).run(&steps)),
            ("list", Watched::new(LinearList::new()).run(&steps)),
        ] {
            let path = format!("comparisons/{}/{name}", HumanCount(size as u64));
            cells.push((path, work.comparisons as f64 / work.pushes()));
        }
    }
    cells
}

/// SPQ with each part of its feedback switched off, and with other values of our constant.
fn variants() -> Vec<(String, SmartConfig)> {
    let mut all = Vec::new();
    for (name, steer_width, steer_bins) in [
        ("no feedback", false, false),
        ("width only", true, false),
        ("SPQ", true, true),
    ] {
        let mut config = SmartConfig::default();
        (config.steer_width, config.steer_bins) = (steer_width, steer_bins);
        all.push((name.to_owned(), config));
    }
    for operations in [2, 8, 64, 1000] {
        let mut config = SmartConfig::default();
        config.operations_per_least_cost = operations;
        all.push((HumanCount(operations).to_string(), config));
    }
    all
}

fn with_feedback(seed: u64) -> Result<Cells> {
    let mut cells = Cells::new();
    for (load, steps) in loads::for_feedback(seed) {
        for (name, config) in variants() {
            let mut smart = Watched::new(SmartQueue::with_config(config)?);
            let work = smart.run(&steps);
            let cost = work.comparisons + RESIZE_PER_EVENT * smart.moved;
            let figures = [
                ("cost", cost as f64 / work.pushes()),
                ("steps", work.steps() as f64 / work.pushes()),
                ("resizes", work.resizes() as f64),
                ("bins", smart.queue.stats().buckets as f64),
            ];
            cells.extend(figures.map(|(figure, value)| (format!("{figure}/{load}/{name}"), value)));
        }
    }
    Ok(cells)
}

fn main() -> Result<()> {
    let seed = std::env::args().nth(1).context("no seed")?.parse()?;
    let rdms = thread::spawn(move || on_rdms(seed));
    let others = [in_holds(seed), with_feedback(seed)?].concat();
    let rdms = rdms.join().ok().context("the count on RDMS panicked")?;
    for (path, value) in rdms.into_iter().chain(others) {
        println!("{path}\t{value}");
    }
    Ok(())
}
