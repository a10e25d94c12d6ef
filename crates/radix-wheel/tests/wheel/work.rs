//! The amortised bound, by counting how often the wheel looks at a key.

use std::cell::Cell;

use radix_wheel::{PendingEventSet, RadixWheel, Time};

thread_local!(static LOOKS: Cell<u64> = const { Cell::new(0) });

#[derive(Clone, Copy, Debug)]
struct Counted(u64);

impl Time for Counted {
    type Ordinal = u64;
    fn ordinal(self) -> u64 {
        LOOKS.set(LOOKS.get() + 1);
        self.0
    }
}

const SIZE: u64 = 100_000;
const FAR: u64 = 1 << 60;

/// Fills a queue, then pushes and pops bursts of 100 before all its events. Spreading the queue
/// again after each burst would take thousands of looks per event.
fn looks_per_event(resident: impl Fn(u64) -> u64, burst: impl Fn(u64) -> u64) -> u64 {
    LOOKS.set(0);
    let mut queue: RadixWheel<_, _> = (0..SIZE).map(|i| (Counted(resident(i)), false)).collect();
    for round in 0..SIZE / 100 {
        queue.extend((0..100).map(|i| (Counted(burst(round * 100 + i)), true)));
        assert!((0..100).all(|_| queue.pop().is_some_and(|(_, in_burst)| in_burst)));
        queue.pop();
    }
    let looks = LOOKS.get();
    queue.check_invariants().unwrap();
    looks / (2 * SIZE)
}

#[test]
fn repeated_rollbacks_do_not_spread_the_queue_each_time() {
    let scattered = |i: u64| i.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 24;
    for (name, looks) in [
        (
            "scattered",
            looks_per_event(|i| FAR + scattered(i), scattered),
        ),
        ("ties", looks_per_event(|_| FAR, scattered)),
        ("falling", looks_per_event(|i| 2 * FAR - i, |i| FAR - i)),
        (
            "powers of two",
            looks_per_event(|i| FAR + (1 << (i % 60)), |i| i % 7),
        ),
    ] {
        assert!(looks < 100, "{name}: {looks} looks per event");
    }
}
