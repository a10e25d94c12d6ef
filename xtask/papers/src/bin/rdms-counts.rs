//! Counts the work of three queues, for `cargo xtask papers`.
//!
//! It is a program of its own because the counters would slow the timed experiments. It takes a
//! seed and any sizes. It prints a CSV row for each of the list, the calendar and SPQ: first on the
//! RDMS model, then on an exponential hold at each size.

use anyhow::{Context, Result};
use calendar_queue::{CalendarQueue, Insertions};
use classic_lists::LinearList;
use pes_core::PendingEventSet;
use pes_workloads::{Driver, Increment, Step, hold, rdms, settled};
use spq::SmartQueue;

/// The paper's 7.35 million insertions, and as many removals.
const RDMS_STEPS: usize = 2 * 7_350_000;
const HOLDS: usize = 50_000;

/// A queue's counters.
#[derive(Default)]
struct Work {
    in_list: Insertions,
    in_bins: Insertions,
    comparisons: u64,
    resizes: u64,
}

/// A queue, and how many of its pushes took up to 1, 2, 4, 8 and so on comparisons in a list.
#[derive(Default)]
struct Watched<Q> {
    queue: Q,
    driver: Driver,
    searches: [u64; 13],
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
            resizes: self.stats().resizes,
        }
    }
}

impl Counted for SmartQueue<f64, u64> {
    fn work(&self) -> Work {
        Work {
            in_list: self.head_insertions(),
            in_bins: self.counters().insertions,
            comparisons: self.comparisons(),
            resizes: self.stats().resizes,
        }
    }
}

/// The comparisons that remain after those with a list's two ends.
fn steps(insertions: Insertions) -> u64 {
    insertions.comparisons - insertions.head - 2 * (insertions.tail + insertions.inside)
}

impl<Q: Counted> Watched<Q> {
    fn step(&mut self, step: Step) {
        let in_lists = |work: Work| work.in_list.comparisons + work.in_bins.comparisons;
        let before = in_lists(self.queue.work());
        self.driver.step(&mut self.queue, step);
        if step != Step::Pop {
            let length = in_lists(self.queue.work()) - before;
            let class = length.next_power_of_two().ilog2() as usize;
            self.searches[class.min(self.searches.len() - 1)] += 1;
        }
    }

    fn print(&self) {
        let Work {
            in_list,
            in_bins,
            comparisons,
            resizes,
        } = self.queue.work();
        let counts = [
            // An event alone in the linear list is at its head.
            in_list.head + in_list.empty,
            in_list.tail,
            in_list.inside,
            in_bins.head,
            in_bins.tail,
            in_bins.empty,
            in_bins.inside,
            steps(in_list) + steps(in_bins),
            comparisons,
            resizes,
        ];
        let counts = counts.map(|count| count.to_string()).join(",");
        println!(
            "{counts},{}",
            self.searches.map(|count| count.to_string()).join(" ")
        );
    }
}

fn print_rows(steps: impl Iterator<Item = Step>) {
    let mut list = Watched::<LinearList<_, _>>::default();
    let mut calendar = Watched::<CalendarQueue<_, _>>::default();
    let mut smart = Watched::<SmartQueue<_, _>>::default();
    for step in steps {
        list.step(step);
        calendar.step(step);
        smart.step(step);
    }
    list.print();
    calendar.print();
    smart.print();
}

fn main() -> Result<()> {
    let mut args = std::env::args().skip(1);
    let seed = args.next().context("no seed")?.parse()?;
    print!("linear_head,linear_tail,linear_inside,index_head,index_tail,index_empty,index_inside,");
    println!("steps,comparisons,resizes,searches");
    print_rows(rdms(2000, seed).take(RDMS_STEPS));
    for size in args {
        let increment = Increment::EXPONENTIAL;
        let holds = hold(increment.draws(seed).take(HOLDS));
        print_rows(settled(size.parse()?, increment, seed).chain(holds));
    }
    Ok(())
}
