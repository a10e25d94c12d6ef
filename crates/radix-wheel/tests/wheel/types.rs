//! What the type promises to the compiler, and its edges.

use std::cell::Cell;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::thread;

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

#[test]
fn iterators_cross_threads() {
    fn count_elsewhere(events: impl Iterator + Send + Sync) -> usize {
        thread::scope(|scope| scope.spawn(|| events.count()).join().unwrap())
    }
    let mut queue: RadixWheel<u64, u8> = (0..2000).map(|time| (time, 0)).collect();
    assert_eq!(count_elsewhere(queue.iter()), 2000);
    assert_eq!(count_elsewhere(queue.iter_unordered()), 2000);
    assert_eq!(count_elsewhere((&queue).into_iter()), 2000);
    assert_eq!(count_elsewhere(queue.iter_mut()), 2000);
    assert_eq!(count_elsewhere(queue.into_iter()), 2000);

    // Lending needs only `Send`.
    let mut cells: RadixWheel<u64, _> = [(1, Cell::new(0))].into_iter().collect();
    let lent = cells.iter_mut();
    assert_eq!(
        thread::scope(|scope| scope.spawn(|| lent.count()).join().unwrap()),
        1
    );
}

/// The front then holds times after the wheel's cursor, and spills them again and again.
#[test]
fn ties_pushed_into_a_gap_keep_their_order() {
    let times = (0..3).chain((0..2000).map(|far| (1 << 40) + far));
    let mut queue: RadixWheel<u64, u64> = times.map(|time| (time, 0)).collect();
    (0..2).for_each(|_| _ = queue.pop());
    let mut now = 0;
    for _ in 0..10 {
        queue.extend((0..600).map(|i| (now + 10 + i, 0)));
        (0..600).for_each(|_| now = queue.pop().unwrap().0);
        let (last, _) = queue.peek().unwrap();
        let tied = (0..100).map(|id| (last + 5000, id));
        let earlier = (0..100).map(|id| (last + 4000 - id, id));
        let mut expected = Vec::from_iter(tied.chain(earlier));
        queue.extend(expected.iter().copied());
        expected.sort_unstable();
        queue.push(last + 6000, 0);
        queue.pop();
        assert!(queue.drain_until(last + 5000).eq(expected));
        now = last + 6000;
    }
}
