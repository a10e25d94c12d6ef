//! What the type promises to the compiler, and its edges.

use std::panic::{RefUnwindSafe, UnwindSafe};

use radix_wheel::{PendingEventSet, RadixWheel};

#[test]
fn the_wheel_is_covariant_in_its_events_as_a_vec_is() {
    fn with_auto_traits<Q: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>(queue: Q) -> Q {
        queue
    }
    let local = String::from("local");
    let lasting: RadixWheel<u8, &'static str> = [(2, "static")].into_iter().collect();
    let mut queue: RadixWheel<u8, &str> = with_auto_traits(lasting);
    queue.push(1, &local);
    assert!(queue.into_iter().eq([(1, "local"), (2, "static")]));
}

/// The largest key also stands for "no bound", and the smallest has no key before it.
#[test]
fn many_events_at_the_ends_of_time_keep_their_order() {
    for end in [0, u64::MAX] {
        let time = |event: u64| if event % 1000 < 990 { end } else { event };
        let mut expected: Vec<_> = (0..100_000).map(|event| (time(event), event)).collect();
        let queue: RadixWheel<_, _> = expected.iter().copied().collect();
        expected.sort_unstable();
        queue.check_invariants().unwrap();
        assert!(queue.into_iter().eq(expected), "ties at {end}");
    }
}
