//! Memory follows the live events.

use pes_conformance::memory::Meter;
use radix_wheel::{CancellableWheel, Handle, PendingEventSet};

use crate::program::Random;

type Wheel = CancellableWheel<u64, u64>;

#[test]
fn a_new_queue_allocates_nothing() {
    let meter = Meter::start();
    let mut queue = const { Wheel::new() };
    assert_eq!(
        (queue.pop(), queue.cancel(Handle::from_bits(1 << 32))),
        (None, None)
    );
    assert_eq!((meter.allocations(), queue.allocated_bytes()), (0, 0));
}

/// The peak bytes per timer, its handle included, while timers fire, move and are cancelled.
fn peak_per_timer(timers: u64, time: fn(u64, &mut Random) -> u64) -> u64 {
    let mut random = Random(timers);
    let meter = Meter::start();
    let mut queue = Wheel::new();
    let mut handles =
        Vec::from_iter((0..timers).map(|id| queue.schedule(time(0, &mut random), id)));
    for _ in 0..4 * timers {
        let (now, id) = queue.pop().unwrap();
        handles[id as usize] = queue.schedule(time(now, &mut random), id);
        let [moved, cancelled] = [(); 2].map(|()| random.below(timers) as usize);
        assert!(queue.reschedule(handles[moved], time(now, &mut random)));
        let id = queue.cancel(handles[cancelled]).unwrap();
        handles[cancelled] = queue.schedule(time(now, &mut random), id);
    }
    assert_eq!(
        meter.held(),
        queue.allocated_bytes() + size_of_val(&*handles)
    );
    meter.peak() as u64 / timers
}

#[test]
fn a_timer_takes_at_most_100_bytes() {
    let times: [fn(u64, &mut Random) -> u64; 6] = [
        |now, random| now + random.below(1 << 30),
        |now, random| now + random.below(8),
        |now, random| now + random.below(60),
        |now, _| now,
        |_, _| u64::MAX,
        |_, random| [7, 9, u64::MAX][random.below(3) as usize],
    ];
    // Steps of an eighth meet every vector just after it has grown.
    for timers in std::iter::successors(Some(1000), |n| Some(n + n / 8)).take(10) {
        let bytes = times.map(|time| peak_per_timer(timers, time));
        assert!(
            bytes.iter().all(|&bytes| bytes <= 100),
            "{bytes:?} for each of {timers}"
        );
    }
}

#[test]
fn dead_ties_do_not_pile_up() {
    let meter = Meter::start();
    let mut queue = Wheel::new();
    // Each round leaves a long run, all but one of it dead, behind an earlier one.
    for time in (1..300).rev() {
        let blockers = Vec::from_iter((0..200).map(|_| queue.schedule(0, 0)));
        let ties = Vec::from_iter((0..2000).map(|id| queue.schedule(time, id)));
        for &handle in blockers.iter().chain(&ties[1..]) {
            queue.cancel(handle);
        }
    }
    assert_eq!(queue.len(), 299);
    assert!(meter.peak() < 2500 * 120, "{} bytes", meter.peak());
}
