//! How much the wheel allocates, with 16-byte entries.

use pes_conformance::memory::Meter;
use pes_workloads::{Driver, Increment, fill, hold};
use radix_wheel::{PendingEventSet, RadixWheel};

fn after_hold(size: usize, holds: usize) -> RadixWheel<f64, u64> {
    let (mut queue, mut driver) = (RadixWheel::new(), Driver::new());
    driver.run(&mut queue, fill(size, Increment::EXPONENTIAL.draws(1)));
    driver.run(
        &mut queue,
        hold(Increment::EXPONENTIAL.draws(2).take(holds)),
    );
    queue
}

#[test]
fn a_new_queue_allocates_nothing() {
    let meter = Meter::start();
    assert!(RadixWheel::<f64, u64>::new().is_empty());
    assert_eq!(meter.allocations(), 0);
}

#[test]
fn ten_events_take_at_most_2_kib_in_all() {
    let meter = Meter::start();
    let queue = after_hold(10, 10_000);
    assert!(
        meter.peak() + size_of_val(&queue) <= 2048,
        "{}",
        meter.peak()
    );
}

#[test]
fn a_million_events_peak_under_24_bytes_each() {
    let meter = Meter::start();
    let queue = after_hold(1_000_000, 2_000_000);
    assert!(meter.peak() <= 24 * queue.len(), "{}", meter.peak());
}

#[test]
fn falling_times_peak_under_24_bytes_each() {
    let meter = Meter::start();
    let queue: RadixWheel<u64, u64> = (0..1_000_000).rev().map(|i| (i * 1000, i)).collect();
    assert!(queue.into_iter().map(|(_, event)| event).eq(0..1_000_000));
    assert!(meter.peak() <= 24 * 1_000_000, "{}", meter.peak());
}

#[test]
fn shrink_to_fit_gives_memory_back() {
    let meter = Meter::start();
    let mut queue = after_hold(100_000, 1000);
    for (left, bytes) in [(5000, 5000 * 17), (5, 5 * 16), (0, 0)] {
        while queue.len() > left {
            queue.pop();
        }
        queue.shrink_to_fit();
        assert_eq!(queue.len(), left);
        assert!(meter.held() <= bytes, "{left} events hold {}", meter.held());
    }
}
