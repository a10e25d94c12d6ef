//! The contract for every list, and their parameters and counters.

use classic_lists::{
    Henriksen, IndexedConfig, IndexedList, LinearList, MedianList, PendingEventSet, SkipList,
    SpeedesQueue, TwoList,
};
use pes_conformance::conformance;
use pes_conformance::memory::Meter;

pes_conformance::count_allocations!();

conformance!(strict linear, @comparing LinearList);
conformance!(strict median, @comparing MedianList);
conformance!(strict two_list, TwoList);
conformance!(strict indexed, IndexedList);
conformance!(strict henriksen, @comparing Henriksen);
conformance!(strict skip, @comparing SkipList);
conformance!(strict speedes, @comparing SpeedesQueue);

#[test]
fn a_list_that_was_large_clones_as_a_small_one() {
    fn check<Q: PendingEventSet<Time = u32, Event = u32> + Clone>(mut queue: Q) {
        (0..20_000).for_each(|time| queue.push(time, time));
        (0..19_970).for_each(|_| _ = queue.pop());
        (0..20).for_each(|event| queue.push(19_975 + event * 7 % 20, event));
        let meter = Meter::start();
        let mut copy = queue.clone();
        assert!(meter.peak() < 5000, "{} bytes", meter.peak());
        copy.check_invariants().unwrap();
        assert!(std::iter::from_fn(|| copy.pop()).eq(std::iter::from_fn(|| queue.pop())));
    }
    check(LinearList::new());
    check(MedianList::new());
    check(TwoList::new());
    check(IndexedList::new());
    check(Henriksen::new());
    check(SkipList::new());
    check(SpeedesQueue::new());
}

#[test]
fn the_linear_list_tries_its_ends_before_searching() {
    let queue: LinearList<u32, ()> = [5, 9, 9, 1, 7].map(|time| (time, ())).into_iter().collect();
    let counts = queue.insertions();
    assert_eq!(
        (counts.empty, counts.tail, counts.head, counts.inside),
        (1, 2, 1, 1)
    );
    assert_eq!(counts.comparisons, 2 + 2 + 1 + 4);
}

#[test]
fn bad_markers_are_refused_by_name() {
    for (interval, intervals, parameter) in [
        (0.0, 8, "interval"),
        (f64::NAN, 8, "interval"),
        (1.0, 0, "intervals"),
        (1.0, usize::MAX, "intervals"),
    ] {
        let mut config = IndexedConfig::default();
        (config.interval, config.intervals) = (interval, intervals);
        assert_eq!(
            IndexedList::<f64, ()>::with_config(config)
                .unwrap_err()
                .parameter(),
            parameter
        );
    }
}
