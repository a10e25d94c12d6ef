//! How much the wheel allocates, with 16-byte entries.

use std::collections::BinaryHeap;

use pes_conformance::memory::Meter;
use pes_workloads::{Driver, Increment, Step, fill, hold, up_down};
use radix_wheel::{PendingEventSet, RadixWheel};

use crate::random_programs::next;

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
fn a_million_events_peak_under_20_bytes_each() {
    let meter = Meter::start();
    let queue = after_hold(1_000_000, 2_000_000);
    assert!(meter.peak() < 20 * queue.len(), "{}", meter.peak());
}

#[test]
fn falling_times_peak_under_20_bytes_each() {
    let meter = Meter::start();
    let queue: RadixWheel<u64, u64> = (0..1_000_000).rev().map(|i| (i * 1000, i)).collect();
    assert!(queue.into_iter().map(|(_, event)| event).eq(0..1_000_000));
    assert!(meter.peak() < 20 * 1_000_000, "{}", meter.peak());
}

#[test]
fn shrink_to_fit_gives_memory_back() {
    /// The front's order, and one block of keys.
    const INDEX: usize = 112 + 16 * 8;
    let meter = Meter::start();
    let mut queue = after_hold(100_000, 1000);
    for (left, bytes) in [(5000, 5000 * 17), (5, 5 * 16 + INDEX), (0, 0)] {
        while queue.len() > left {
            queue.pop();
        }
        queue.shrink_to_fit();
        assert_eq!(queue.len(), left);
        assert!(meter.held() <= bytes, "{left} events hold {}", meter.held());
    }
}

/// A heap's array is fullest at a power of two, so those sizes are the hardest.
#[test]
fn from_30_events_up_the_peak_is_at_most_three_times_a_heaps() {
    let shapes = [
        Increment::EXPONENTIAL,
        Increment::BIMODAL,
        Increment::CAMEL,
        Increment::PARETO,
    ];
    for size in [
        30, 32, 64, 100, 128, 256, 512, 513, 1024, 2048, 4096, 16_384,
    ] {
        let meter = Meter::start();
        let mut heap = BinaryHeap::new();
        (0..size as u64).for_each(|number| heap.push((number, number, number)));
        let limit = 3 * meter.peak();

        let check = |name: &str, steps: &mut dyn Iterator<Item = Step>| {
            let meter = Meter::start();
            let mut queue = RadixWheel::new();
            Driver::new().run(&mut queue, steps.take(10 * size + 20_000));
            let peak = meter.peak() + size_of_val(&queue);
            assert!(peak <= limit, "{name} at {size}: {peak} of {limit} bytes");
        };
        for shape in shapes {
            let steps = &mut fill(size, shape.draws(1)).chain(hold(shape.draws(2)));
            check(&format!("{shape:?}"), steps);
        }
        check(
            "up and down",
            &mut up_down(size, Increment::EXPONENTIAL.draws(1)),
        );
    }
}

#[test]
fn allocated_bytes_is_what_the_allocator_counts() {
    for size in [0, 10, 200, 5000, 50_000] {
        let meter = Meter::start();
        let mut queue = after_hold(size, size);
        assert_eq!(queue.allocated_bytes(), meter.held(), "{size} events");
        while queue.pop().is_some() {}
        assert_eq!(queue.allocated_bytes(), meter.held(), "after {size}");
    }
}

#[test]
fn a_clone_takes_a_few_allocations_and_no_spare_chunks() {
    let mut queue = after_hold(100_000, 100_000);
    (0..50_000).for_each(|_| _ = queue.pop());
    let meter = Meter::start();
    let copy = queue.clone();
    assert!(meter.allocations() <= 8, "{}", meter.allocations());
    assert!(meter.held() < queue.allocated_bytes() * 2 / 3);
    assert!(copy.into_iter().eq(queue));
}

#[test]
fn scanning_allocates_nothing() {
    let mut queue = after_hold(20_000, 20_000);
    let meter = Meter::start();
    queue.iter_mut().for_each(|(_, event)| *event = 3);
    let sum: u64 = queue.iter_unordered().map(|(_, event)| event).sum();
    assert_eq!((sum, meter.allocations()), (60_000, 0));
}

#[test]
fn looking_at_the_next_events_takes_little_memory() {
    let queue: RadixWheel<u64, ()> = (0..100_000).map(|time| (time, ())).collect();
    let meter = Meter::start();
    assert!(queue.iter().map(|(time, _)| time).take(30).eq(0..30));
    assert!(meter.peak() <= 8192, "{}", meter.peak());
}

/// The peak of a hold on whole ticks, in multiples of a heap's.
fn peak_against_heap<const WORDS: usize>(size: u64, ticks: u64) -> f64 {
    let meter = Meter::start();
    let mut heap = BinaryHeap::new();
    (0..size).for_each(|number| heap.push((number, number, [0u64; WORDS])));
    let heaps = meter.peak();

    let meter = Meter::start();
    let (mut queue, mut state) = (RadixWheel::new(), size);
    for push in 0..3 * size + 20_000 {
        let now = (push >= size).then(|| queue.pop()).flatten();
        let now = now.map_or(0, |(time, _)| time);
        queue.push(now + (next(&mut state) >> 24) % ticks, [0u64; WORDS]);
    }
    (meter.peak() + size_of_val(&queue)) as f64 / heaps as f64
}

#[test]
fn large_events_peak_at_most_at_four_times_a_heaps() {
    for size in [32, 128, 256, 257, 300, 512, 1000, 1024, 4096] {
        let peaks = [
            peak_against_heap::<3>(size, 1 << 30),
            peak_against_heap::<7>(size, 1 << 30),
            peak_against_heap::<15>(size, 1 << 30),
            peak_against_heap::<40>(size, 1 << 30),
        ];
        assert!(peaks.iter().all(|&peak| peak <= 4.0), "{size}: {peaks:?}");
    }
}

#[test]
fn ties_peak_at_most_at_four_times_a_heaps() {
    for size in [128, 256, 512, 1024, 4096] {
        for ticks in [2, size / 64, size / 16, size / 8, size / 4, size / 2] {
            let peak = peak_against_heap::<1>(size, ticks);
            assert!(peak <= 4.0, "{size} events, {ticks} ticks: {peak}");
        }
    }
}

#[test]
fn a_million_ties_peak_under_20_bytes_each() {
    for ticks in [1, 8, 200] {
        let bytes = 24.0 * peak_against_heap::<1>(1 << 20, ticks);
        assert!(bytes < 20.0, "{ticks} ticks: {bytes}");
    }
}
