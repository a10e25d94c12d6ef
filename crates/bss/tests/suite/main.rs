//! The contract, at several bounds, and the paper's figures.

mod paper;

use bss::{BssConfig, BssQueue, PendingEventSet, Time};
use pes_conformance::conformance;

pes_conformance::count_allocations!();

fn with_bound<T: Time, E>(bound: usize) -> BssQueue<T, E> {
    BssQueue::with_config(BssConfig::with_bound(bound)).unwrap()
}

conformance!(strict default_bound, BssQueue);
conformance!(least_bound, BssQueue = with_bound(2));
conformance!(odd_bound, BssQueue = with_bound(5));

#[test]
fn a_bound_under_two_is_refused_by_name() {
    for bound in [0, 1] {
        let error = BssQueue::<f64, ()>::with_config(BssConfig::with_bound(bound)).unwrap_err();
        assert_eq!(error.to_string(), "`bound` must be at least 2");
    }
}

/// Only an unoptimised build, `CARGO_PROFILE_DEV_OPT_LEVEL=0`, comes near the limit.
#[test]
fn events_of_64_kib_fit_the_stack_of_a_new_thread() {
    let work = || {
        let mut queue = BssQueue::new();
        for time in 0..40u8 {
            queue.push(time % 7, [time; 64 << 10]);
        }
        queue.retain(|time, _| time > 0);
        assert!(queue.remove(1, |_| true).is_some());
        assert_eq!(queue.clone().pop().map(|(_, event)| event[0]), Some(8));
    };
    let thread = std::thread::Builder::new().stack_size(2 << 20);
    thread.spawn(work).unwrap().join().unwrap();
}

#[test]
fn a_million_events_fit_a_small_stack() {
    let subject = pes_conformance::subject!(bare BssQueue);
    subject.run_on_stack(1_000_000, 256 << 10).unwrap();
}
