//! Memory and work, by counting.

use std::cell::Cell;

use pes_conformance::memory::Meter;

use super::*;

const KIB: usize = 1024;

#[test]
fn a_new_queue_allocates_nothing_and_a_short_run_builds_no_ring() {
    let meter = Meter::start();
    let [mut queue, _] = [Queue::new(), Queue::with_slots(4096)];
    assert_eq!(meter.allocations(), 0);
    queue.extend((0..100).map(|event| (event, event)));
    hold(&mut queue, 1500, short);
    assert!(queue.ring.is_none());
}

#[test]
fn a_steady_load_reuses_its_chunks() {
    let mut queue = running(20_000, short);
    hold(&mut queue, 100_000, short);
    let meter = Meter::start();
    hold(&mut queue, 100_000, short);
    assert!(meter.allocations() < 20, "{}", meter.allocations());
}

/// A plain ring ends with room for the whole crowd in every slot.
#[test]
fn a_crowd_that_goes_round_the_ring_takes_its_memory_along() {
    const EVENTS: u64 = 20_000;
    let meter = Meter::start();
    let mut queue: Queue = with_ring(64);
    queue.extend((0..EVENTS).map(|event| (0, event)));
    hold(&mut queue, 70 * EVENTS, |_| 1);
    let in_slots = 80 * KIB;
    assert!(meter.peak() < 9 * EVENTS as usize + in_slots + 16 * KIB);
    assert_eq!(queue.allocated_bytes(), meter.held());

    (10..EVENTS).for_each(|_| _ = queue.pop());
    assert!(meter.held() < in_slots, "{}", meter.held());
    queue.shrink_to_fit();
    assert!(meter.held() < 2 * KIB && queue.len() == 10);
}

#[test]
fn a_load_that_keeps_changing_builds_few_rings() {
    let mut queue = running(1, short);
    let mut rings = 0;
    for _ in 0..100 {
        let now = queue.peek_time().unwrap();
        queue.extend((0..3000).map(|event| (now, event)));
        rings += usize::from(queue.ring.is_some());
        queue.extend((0..200).map(|event| (now + 1000, event)));
        assert!(queue.ring.is_none());
        (0..3200).for_each(|_| _ = queue.pop());
    }
    assert!((1..15).contains(&rings), "{rings}");
}

/// Counts how often it is looked at.
#[derive(Clone, Copy, Debug)]
struct Watched<'a>(u64, &'a Cell<u64>);

impl Time for Watched<'_> {
    type Ordinal = u64;

    fn ordinal(self) -> u64 {
        self.1.set(self.1.get() + 1);
        self.0
    }
}

/// The looks at a time in a hold whose `next` time follows from the present and the turn.
fn looks<'a>(
    mut queue: impl PendingEventSet<Time = Watched<'a>, Event = ()>,
    counter: &'a Cell<u64>,
    events: u64,
    next: fn(u64, u64) -> u64,
) -> f64 {
    const HOLDS: u64 = 60_000;
    (0..events).for_each(|event| queue.push(Watched((1 << 30) + short(event), counter), ()));
    counter.set(0);
    for turn in 0..HOLDS {
        let (Watched(now, _), ()) = queue.pop().unwrap();
        queue.push(Watched(next(now, turn), counter), ());
    }
    counter.get() as f64 / HOLDS as f64
}

#[test]
fn no_load_takes_much_more_work_than_in_the_overflow_alone() {
    let loads: [fn(u64, u64) -> u64; 6] = [
        |now, turn| now + wide(turn),
        |now, turn| now + short(turn) + u64::from(turn % 20 == 0) * 1000,
        |now, turn| now + short(turn) - u64::from(turn % 20 == 0) * 300,
        |now, turn| now + short(turn) + u64::from(turn % 5000 < 500) * (1 << 40),
        |now, turn| now - u64::from(turn % 1000 == 0),
        |now, turn| now + 255 + turn % 2,
    ];
    let counter = Cell::new(0);
    for (index, next) in loads.into_iter().enumerate() {
        for events in [30, 10_000] {
            let own = looks(TickWheel::new(), &counter, events, next);
            let alone = looks(RadixWheel::new(), &counter, events, next);
            assert!(own < 1.5 * alone + 2.0, "{index}, {events}: {own}, {alone}");
        }
    }
}
