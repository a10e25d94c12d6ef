//! The contract, at several bounds, and the paper's figures.

mod paper;

use bss::{BssConfig, BssQueue, Time};
use pes_conformance::conformance;

pes_conformance::count_allocations!();

fn with_bound<T: Time, E>(bound: usize) -> BssQueue<T, E> {
    BssQueue::with_config(BssConfig::with_bound(bound)).unwrap()
}

conformance!(default_bound, BssQueue);
conformance!(least_bound, BssQueue = with_bound(2));
conformance!(odd_bound, BssQueue = with_bound(5));

#[test]
fn a_bound_under_two_is_refused_by_name() {
    for bound in [0, 1] {
        let error = BssQueue::<f64, ()>::with_config(BssConfig::with_bound(bound)).unwrap_err();
        assert_eq!(error.to_string(), "`bound` must be at least 2");
    }
}

#[test]
fn a_million_events_fit_a_small_stack() {
    let subject = pes_conformance::subject!(bare BssQueue);
    subject.run_on_stack(1_000_000, 256 << 10).unwrap();
}
