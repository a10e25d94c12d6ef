//! Picks the queue at run time. Every queue gives the same event log, ties included.
//!
//! `cargo run --example choose_queue`, or with some names: `-- wheel heap`.

use std::process::ExitCode;

use radix_wheel::{PendingEventSet, RadixWheel};

type Machine = u64;
type Queue = Box<dyn PendingEventSet<Time = u64, Event = Machine>>;

const NAMES: [&str; 4] = ["wheel", "calendar", "ladder", "heap"];

fn queue_named(name: &str) -> Option<Queue> {
    Some(match name {
        "wheel" => Box::new(RadixWheel::new()),
        "calendar" => Box::new(calendar_queue::CalendarQueue::new()),
        "ladder" => Box::new(ladder_queue::LadderQueue::new()),
        "heap" => Box::new(classic_heaps::BinaryHeap::new()),
        _ => return None,
    })
}

/// The machines share one random stream, so a single tie in another order would change all that
/// follows.
fn simulate(mut events: Queue) -> Vec<(u64, Machine)> {
    let mut random = 1u64;
    let mut log = Vec::new();
    (0..1000).for_each(|machine| events.push(0, machine));
    while let Some((now, machine)) = events.pop_until(10_000) {
        log.push((now, machine));
        random = random
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1);
        events.push(now + (random >> 56), machine);
    }
    log
}

fn main() -> ExitCode {
    let mut names: Vec<_> = std::env::args().skip(1).collect();
    if names.is_empty() {
        names = NAMES.map(String::from).into();
    }
    let mut first_log = None;
    for name in names {
        let Some(queue) = queue_named(&name) else {
            eprintln!("no queue is named `{name}`; there are {}", NAMES.join(", "));
            return ExitCode::FAILURE;
        };
        let log = simulate(queue);
        println!(
            "{name:>8}: {} events, ending with {:?}",
            log.len(),
            log[log.len() - 1]
        );
        assert!(*first_log.get_or_insert_with(|| log.clone()) == log);
    }
    ExitCode::SUCCESS
}
