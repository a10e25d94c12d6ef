//! Each mechanism of the paper, shown by counts.

use bss::{BssQueue, PendingEventSet};
use pes_conformance::memory::Meter;
use rand::rngs::SmallRng;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};

use crate::with_bound;

fn filled_at_random(events: u64, bound: usize) -> BssQueue<f64, u64> {
    let mut random = SmallRng::seed_from_u64(1);
    let mut queue = with_bound(bound);
    queue.extend((0..events).map(|id| (random.random(), id)));
    queue
}

#[test]
fn heights_and_mean_spans_match_table_1() {
    for (events, bound, span, height) in [
        (1000, 2, 1.338, 8),
        (1000, 4, 2.678, 6),
        (1000, 8, 5.424, 4),
        (1000, 16, 10.564, 3),
        (10_000, 2, 1.338, 11),
        (10_000, 4, 2.677, 7),
        (10_000, 8, 5.532, 5),
        (10_000, 16, 11.217, 4),
    ] {
        let shape = filled_at_random(events, bound).shape();
        let row = format!("N = {events}, B = {bound}: {shape:?}");
        assert!(shape.height.abs_diff(height) <= 1, "{row}");
        assert!(
            (shape.mean_span().unwrap() / span - 1.0).abs() <= 0.1,
            "{row}"
        );
    }
}

#[test]
fn random_times_make_longer_spans_rarer() {
    let counts = filled_at_random(100_000, 8).shape().span_counts;
    assert_eq!(counts[..4], [0; 4]);
    assert!(counts[4..].is_sorted_by(|a, b| a > b), "{counts:?}");
}

#[test]
fn rising_times_leave_spans_of_half_the_bound() {
    let queue: BssQueue<_, _> = (0..10_000).map(|time| (time, ())).collect();
    let shape = queue.shape();
    let others: usize = shape.span_counts.iter().sum::<usize>() - shape.span_counts[4];
    assert!(others < shape.height, "{shape:?}");
}

#[test]
fn the_first_column_comes_with_event_b_plus_one_and_goes_with_its_event() {
    let mut queue: BssQueue<_, _> = (1..=8).map(|time| (time, ())).collect();
    assert_eq!((queue.height(), queue.shape().mean_span()), (1, None));
    queue.push(9, ());
    assert_eq!((queue.height(), queue.shape().auxiliary_nodes), (2, 1));
    assert_eq!(queue.drain_until(4).count(), 4);
    assert_eq!(queue.shape().span_counts, [1, 0, 0, 0, 1]);
    queue.pop();
    assert_eq!(queue.height(), 1);
}

#[test]
fn removing_any_event_restores_the_spans() {
    for bound in [2, 3, 4, 7, 8, usize::MAX] {
        let mut random = SmallRng::seed_from_u64(bound as u64);
        let mut events: Vec<(u8, u32)> = (0..700).map(|id| (random.random(), id)).collect();
        let mut queue = with_bound(bound);
        queue.extend(events.iter().copied());
        events.shuffle(&mut random);
        for (time, id) in events {
            assert_eq!(queue.remove(time, |&other| other == id), Some(id));
            assert_eq!(queue.check_invariants(), Ok(()), "B = {bound}, event {id}");
        }
        assert_eq!(queue.height(), 1);
    }
}

#[test]
fn growth_moves_no_event_and_takes_under_64_bytes_for_each() {
    const EVENTS: u64 = 1_000_000;
    let meter = Meter::start();
    let mut queue = BssQueue::new();
    assert_eq!(meter.allocations(), 0);
    let address = |queue: &BssQueue<u64, u64>| std::ptr::from_ref(queue.peek().unwrap().1);
    queue.push(0, 0);
    let first = address(&queue);
    // Rising times make the most auxiliary nodes.
    queue.extend((1..EVENTS).map(|id| (id, id)));
    assert_eq!(address(&queue), first);
    assert!(meter.peak() as u64 <= 64 * EVENTS, "{}", meter.peak());
}
