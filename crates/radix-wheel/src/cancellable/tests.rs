//! What the order of pops does not show.

use super::CancellableWheel;
use crate::PendingEventSet;

type Wheel = CancellableWheel<u64, u32>;

#[test]
fn ties_keep_their_order_past_the_last_stamp() {
    for ties in [10, 300] {
        let mut queue = Wheel::new();
        let first = queue.schedule(2, 0);
        queue.timers.skip_to_stamp(u32::MAX - ties / 2);
        queue.extend((1..ties).map(|id| (u64::from(1 + id % 2), id)));
        queue.reschedule(first, 1);
        assert_eq!(queue.check_invariants(), Ok(()));
        let expected = (2..ties).step_by(2).chain([0]).chain((1..ties).step_by(2));
        assert!(queue.into_iter().map(|(_, id)| id).eq(expected));
    }
}

#[test]
fn ties_with_distant_stamps_keep_their_order() {
    for ties in [40, 300] {
        let mut queue = Wheel::new();
        let handles = alloc::vec::Vec::from_iter((0..ties).map(|id| queue.schedule(0, id)));
        for (&handle, step) in handles.iter().rev().zip(1..) {
            queue.timers.skip_to_stamp(step * (u32::MAX / (ties + 1)));
            queue.reschedule(handle, 5);
        }
        assert!(queue.into_iter().map(|(_, id)| id).eq((0..ties).rev()));
    }
}

/// Holds 2,000 events with delays of up to `ticks` times `tick`. Returns the share of the holds for
/// which the wheel of ticks was on, and the mean length of the front.
fn hold(ticks: u64, tick: u64) -> (f64, f64) {
    const HOLDS: u32 = 60_000;
    let mut state = 1u64;
    let mut delay = || {
        state = state
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1);
        (1 + (state >> 33) % ticks) * tick
    };
    let mut queue = Wheel::from_iter((0..2000).map(|id| (delay(), id)));
    let (mut on, mut front) = (0.0, 0.0);
    for _ in 0..HOLDS {
        let (now, id) = queue.pop().unwrap();
        queue.push(now + delay(), id);
        let order = queue.timers.order();
        on += f64::from(order.ticks.next_key() != u64::MAX);
        front += order.front.len() as f64;
    }
    (on / f64::from(HOLDS), front / f64::from(HOLDS))
}

#[test]
fn the_wheel_of_ticks_is_on_only_where_it_takes_most_events() {
    for tick in [1, 1000, 1 << 40] {
        assert!(hold(20, tick).0 > 0.7, "tick {tick}");
    }
    assert!(hold(500, 1).0 < 0.1, "most delays are beyond the window");
    assert_eq!(hold(1 << 30, 1).0, 0.0, "no times tie");
}

#[test]
fn batches_keep_their_size_at_any_scale() {
    for tick in [1, 1 << 24] {
        let (_, front) = hold(1 << 20, tick);
        assert!((14.0..26.0).contains(&front), "{front} with tick {tick}");
    }
}
