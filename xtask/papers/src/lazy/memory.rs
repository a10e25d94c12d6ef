//! Section 4.2: memory, in multiples of the events' own size.

use anyhow::Result;
use lazy_queue::{LazyConfig, LazyListQueue, LazyQueue, PendingEventSet};
use pes_lab::pes_conformance::memory::Meter;
use pes_lab::report::table::Table;
use pes_workloads::{Driver, Increment, fill, hold};

use super::{DEFAULT_FORM, HEAP_FORM, LIST_FORM, SIZE, distributions};
use crate::{Estimate, Findings, Lab};

/// What `queue` holds after a hold, and the most that it held on the way.
fn weigh(
    mut queue: impl PendingEventSet<Time = f64, Event = u64>,
    delays: Increment,
    seed: u64,
) -> [Estimate; 2] {
    let meter = Meter::start();
    let steps = fill(SIZE, delays.draws(seed)).chain(hold(delays.draws(!seed).take(5 * SIZE)));
    Driver::new().run(&mut queue, steps);
    let own_size = SIZE * size_of::<(f64, u64)>();
    [meter.held(), meter.peak()].map(|bytes| Estimate::exact(bytes as f64 / own_size as f64))
}

#[rustfmt::skip]
pub fn repeat(lab: &Lab, findings: &mut Findings) -> Result<()> {
    let title = "Memory after a hold at 20,000, and at its peak: multiples of the events' 16 bytes";
    let mut table = Table::new(title, &["", HEAP_FORM, "peak", LIST_FORM, "peak", DEFAULT_FORM, "peak"]);
    let mut held = Vec::new();
    for (name, delays) in distributions()? {
        let heaps = weigh(LazyQueue::with_config(LazyConfig::PAPER)?, delays, lab.seed);
        let lists = weigh(LazyListQueue::new(), delays, lab.seed);
        held.extend([heaps[0], lists[0]]);
        table.push_row(name, [heaps, lists, weigh(LazyQueue::new(), delays, lab.seed)].concat());
    }
    findings.tables.push(table);
    findings.at_most(
        "It takes up to three times the memory of its events",
        "that multiple after a hold, greatest over forms and distributions",
        3.0, Estimate::greatest(held),
    );
    Ok(())
}
