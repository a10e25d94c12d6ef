//! What the order of pops does not show.

extern crate std;

mod work;

use core::cell::Cell;

use super::CancellableWheel;
use crate::PendingEventSet;

std::thread_local!(pub(super) static WORK: Cell<usize> = const { Cell::new(0) });

type Wheel = CancellableWheel<u64, u32>;

#[test]
fn ties_keep_their_order_past_the_last_stamp() {
    for ties in [10, 100, 300] {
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

#[test]
fn ties_in_the_tree_keep_their_order_however_far_apart_their_stamps() {
    for gap in [1, 1 << 20] {
        let mut queue = Wheel::new();
        let early = alloc::vec::Vec::from_iter((0..100).map(|time| queue.schedule(time, 0)));
        let ties = alloc::vec::Vec::from_iter((0..100).map(|id| queue.schedule(900, id)));
        for (&handle, step) in ties.iter().rev().zip(200..) {
            queue.timers.skip_to_stamp(step * gap);
            queue.reschedule(handle, 500);
        }
        // The refill then starts from a horizon that is long before the ties.
        early
            .iter()
            .rev()
            .for_each(|&handle| _ = queue.cancel(handle));
        assert!(queue.into_iter().map(|(_, id)| id).eq((0..100).rev()));
    }
}

/// Holds 2,000 events with delays of up to `ticks` times `tick`. Returns the share of the pushes
/// that went to the tree, and the mean length of the batch.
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
    let (mut in_tree, mut batch) = (0.0, 0.0);
    for _ in 0..HOLDS {
        let (now, id) = queue.pop().unwrap();
        let time = now + delay();
        let order = queue.timers.order();
        in_tree += f64::from(time > order.horizon);
        batch += f64::from(order.batch.taken().count_ones());
        queue.push(time, id);
    }
    (in_tree / f64::from(HOLDS), batch / f64::from(HOLDS))
}

#[test]
fn events_on_a_few_ticks_join_their_chains_at_once() {
    for tick in [1, 1000, 1 << 40] {
        let (in_tree, _) = hold(10, tick);
        assert!(in_tree < 0.1, "{in_tree} with tick {tick}");
    }
}

#[test]
fn batches_keep_their_size_at_any_scale() {
    for tick in [1, 1 << 24] {
        let (_, batch) = hold(1 << 20, tick);
        assert!((14.0..26.0).contains(&batch), "{batch} with tick {tick}");
    }
}

#[test]
fn the_tournament_gives_up_the_seats_of_a_burst() {
    let mut queue = Wheel::from_iter((0..100).map(|id| (1 << 40, id)));
    queue.extend((0..60).map(|id| (id.into(), id)));
    assert_eq!(queue.timers.order().tournament.seats(), 64);
    queue.retain(|time, &id| time > 60 || id < 2);
    for _ in 0..2000 {
        let (now, id) = queue.pop().unwrap();
        queue.push(now + 100, id);
    }
    assert!(queue.timers.order().tournament.seats() <= 4);
}
