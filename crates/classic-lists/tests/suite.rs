//! The contract for every list, and their parameters and counters.

use classic_lists::{
    Henriksen, IndexedConfig, IndexedList, LinearList, MedianList, SkipList, SpeedesQueue, TwoList,
};
use pes_conformance::conformance;

pes_conformance::count_allocations!();

conformance!(linear, LinearList);
conformance!(median, MedianList);
conformance!(two_list, TwoList);
conformance!(indexed, IndexedList);
conformance!(henriksen, Henriksen);
conformance!(skip, SkipList);
conformance!(speedes, SpeedesQueue);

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
