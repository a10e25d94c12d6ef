//! Comparisons and memory, counted.

use std::cell::Cell;
use std::cmp::Ordering;

use pes_conformance::memory::Meter;
use radix_wheel::RankedWheel;

use crate::noise;

thread_local!(static COMPARISONS: Cell<u64> = const { Cell::new(0) });

#[derive(PartialEq, Eq)]
struct Counted(u64);

impl Ord for Counted {
    fn cmp(&self, other: &Self) -> Ordering {
        COMPARISONS.set(COMPARISONS.get() + 1);
        self.0.cmp(&other.0)
    }
}

impl PartialOrd for Counted {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

type Queue = RankedWheel<u64, Counted, ()>;

const SIZE: u64 = 20_000;
const NOW: u64 = 1000;

/// One time with the ranks below `SIZE`, just uncovered.
fn one_large_tie() -> Queue {
    let mut queue = Queue::from_iter([(0, Counted(0), ())]);
    queue.extend((0..SIZE).map(|i| (NOW, Counted(i * 7919 % SIZE), ())));
    queue.pop();
    queue
}

fn comparisons_per_step(mut step: impl FnMut(u64)) -> f64 {
    COMPARISONS.set(0);
    (0..2 * SIZE).for_each(&mut step);
    COMPARISONS.get() as f64 / (2 * SIZE) as f64
}

#[test]
fn ranks_of_different_times_are_never_compared() {
    let mut queue = Queue::new();
    let cost = comparisons_per_step(|i| {
        queue.push(i * 7919 % (2 * SIZE), Counted(i), ());
        if i % 3 == 0 {
            queue.pop();
        }
    });
    assert_eq!(cost, 0.0);
}

#[test]
fn a_push_into_the_past_does_not_sort_a_covered_tie_again() {
    let mut queue = one_large_tie();
    let cost = comparisons_per_step(|i| {
        queue.push(NOW - 1, Counted(0), ());
        queue.push(NOW, Counted(SIZE + i), ());
        assert_eq!(queue.pop().unwrap().0, NOW - 1);
    });
    assert!(cost < 4.0, "{cost}");
}

/// Popping them from a heap would take about 20.
#[test]
fn rising_ranks_at_one_time_cost_a_few_comparisons() {
    let mut queue = one_large_tie();
    let cost = comparisons_per_step(|i| {
        assert_eq!(queue.pop().unwrap().1.0, i);
        queue.push(NOW, Counted(SIZE + i), ());
    });
    assert!(cost < 8.0, "{cost}");
}

#[test]
fn random_ranks_at_one_time_cost_a_logarithm() {
    let (mut queue, mut random) = (one_large_tie(), noise(1));
    let cost = comparisons_per_step(|_| {
        let (_, Counted(rank), ()) = queue.pop().unwrap();
        queue.push(NOW, Counted(rank + random(SIZE)), ());
    });
    assert!(cost < 2.0 * f64::from(SIZE.ilog2()), "{cost}");
}

#[test]
fn memory_is_reported_exactly_and_can_be_given_back() {
    let (meter, mut random) = (Meter::start(), noise(2));
    let mut queue = one_large_tie();
    queue.extend((0..SIZE).map(|_| (NOW + random(3), Counted(random(SIZE)), ())));
    assert_eq!(queue.allocated_bytes(), meter.held());

    let allocations = meter.allocations();
    assert_eq!(queue.iter_unordered().count(), queue.len());
    assert_eq!(queue.iter_mut().count(), queue.len());
    assert_eq!(meter.allocations(), allocations);

    while queue.len() > 10 {
        queue.pop();
    }
    queue.shrink_to_fit();
    assert!(meter.held() < 1000, "{}", meter.held());
    queue.clear();
    assert_eq!((queue.allocated_bytes(), meter.held()), (0, 0));
}
