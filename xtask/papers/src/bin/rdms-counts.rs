//! Counts the work of three queues on the RDMS model, for `cargo xtask papers`.
//!
//! It is a program of its own because the counters would slow the timed experiments. It takes a
//! seed, and prints a CSV row for each of the list, the calendar and SPQ.

use anyhow::{Context, Result};
use calendar_queue::{CalendarQueue, Insertions};
use classic_lists::LinearList;
use pes_core::PendingEventSet;
use pes_workloads::{Driver, rdms};
use spq::SmartQueue;

/// The paper's 7.35 million insertions, and as many removals.
const STEPS: usize = 2 * 7_350_000;

fn after_rdms<Q: PendingEventSet<Time = f64, Event = u64> + Default>(seed: u64) -> Q {
    let mut queue = Q::default();
    Driver::new().run(&mut queue, rdms(2000, seed).take(STEPS));
    queue
}

/// The comparisons that remain after those with a list's two ends.
fn steps(insertions: Insertions) -> u64 {
    insertions.comparisons - insertions.head - 2 * (insertions.tail + insertions.inside)
}

fn main() -> Result<()> {
    let seed = std::env::args().nth(1).context("no seed")?.parse()?;
    let list: LinearList<_, _> = after_rdms(seed);
    let calendar: CalendarQueue<_, _> = after_rdms(seed);
    let smart: SmartQueue<_, _> = after_rdms(seed);

    let (none, in_list) = (Insertions::default(), list.insertions());
    let (in_calendar, in_bins) = (calendar.counters(), smart.counters().insertions);
    let rows = [
        (in_list, none, in_list.comparisons, 0),
        (
            none,
            in_calendar.insertions,
            in_calendar.comparisons(),
            calendar.stats().resizes,
        ),
        (
            smart.head_insertions(),
            in_bins,
            smart.comparisons(),
            smart.stats().resizes,
        ),
    ];
    print!("linear_head,linear_tail,linear_inside,index_head,index_tail,index_empty,index_inside,");
    println!("steps,comparisons,resizes");
    for (linear, index, comparisons, resizes) in rows {
        // An event alone in the linear list is at its head.
        print!(
            "{},{},{},",
            linear.head + linear.empty,
            linear.tail,
            linear.inside
        );
        print!(
            "{},{},{},{},",
            index.head, index.tail, index.empty, index.inside
        );
        println!("{},{comparisons},{resizes}", steps(linear) + steps(index));
    }
    Ok(())
}
