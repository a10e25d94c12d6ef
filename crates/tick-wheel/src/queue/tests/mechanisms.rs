//! Which events the ring takes, and when there is one.

use std::vec;
use std::vec::Vec;

use super::*;

#[test]
fn short_delays_all_go_to_the_ring() {
    for events in [20, 200, 20_000] {
        assert!(running(events, short).overflow.is_empty(), "{events}");
    }
}

#[test]
fn more_slots_take_longer_delays() {
    let mut queues = [Queue::new(), Queue::with_slots(1000)];
    for queue in &mut queues {
        queue.extend((0..500).map(|event| (event, event)));
        hold(queue, 20_000, |turn| random(turn, 1000));
    }
    assert_eq!(queues.map(|queue| queue.in_ring().count()), [0, 500]);
}

#[test]
fn the_ring_follows_the_load() {
    let mut queue = running(200, short);
    hold(&mut queue, 500, wide);
    assert!(queue.ring.is_none());
    hold(&mut queue, 5_000_000, short);
    assert!(queue.overflow.is_empty());
}

#[test]
fn a_few_events_far_apart_are_not_searched_for_in_a_ring() {
    let mut queue = running(100, short);
    (0..98).for_each(|_| _ = queue.pop());
    assert!(queue.ring.is_some());
    hold(&mut queue, 200, short);
    assert!(queue.ring.is_none());
}

#[test]
fn a_ring_that_serves_one_event_at_a_time_is_dropped() {
    let mut queue = running(20, short);
    assert!(queue.ring.is_some());
    hold(
        &mut queue,
        5000,
        |turn| if turn % 30 == 0 { 1000 } else { 1 },
    );
    assert!(queue.ring.is_none());
}

#[test]
fn floats_never_get_a_ring() {
    let queue: TickWheel<f64, ()> = (0..10_000).map(|_| (1.0, ())).collect();
    assert!(queue.ring.is_none());
}

#[test]
fn ties_leave_in_push_order_when_the_first_came_through_the_overflow() {
    let mut queue: Queue = with_ring(256);
    queue.extend([(300, 1), (100, 0), (300, 2)]);
    assert_eq!(queue.pop(), Some((100, 0)));
    queue.push(300, 3);
    assert_eq!(queue.pop(), Some((300, 1)));
    queue.push(300, 4);
    assert_eq!(queue.overflow.len(), 1);
    assert!(queue.into_iter().eq([(300, 2), (300, 3), (300, 4)]));
}

#[test]
fn the_ring_jumps_over_an_idle_gap_and_back() {
    let mut queue = running(100, short);
    for start in [1 << 60, 1000] {
        while queue.pop().is_some() {}
        queue.push(start, 0);
        queue.pop();
        queue.extend((0..100).map(|event| (start + event, event)));
        hold(&mut queue, 1000, short);
        assert!(queue.overflow.is_empty());
    }
}

#[test]
fn a_push_into_the_past_or_a_removal_moves_only_a_tick_or_two() {
    let mut queue = running(1000, short);
    let now = hold(&mut queue, 1, short);
    queue.push(now - 5, 7);
    assert_eq!(queue.pop(), Some((now - 5, 7)));
    assert!(queue.remove(now + 20, |_| true).is_some());
    assert!(queue.overflow.len() < 50, "{}", queue.overflow.len());
}

#[test]
fn preview_shows_most_events_once_and_shortly_before_they_leave() {
    const HOLDS: usize = 20_000;
    let gates: fn(u64) -> u64 = |turn| random(turn, 4);
    for (events, delay) in [(20_000, gates), (20_000, short), (400, short)] {
        let mut queue = running(events, delay);
        let mut shown_at = vec![Vec::new(); events as usize];
        let mut well_shown = 0;
        for turn in 0..HOLDS {
            let (now, event) = queue.pop().unwrap();
            queue.preview(|_, &next| shown_at[next as usize].push(turn));
            let shown = std::mem::take(&mut shown_at[event as usize]);
            well_shown += usize::from(matches!(shown[..], [at] if (8..64).contains(&(turn - at))));
            queue.push(now + delay(turn as u64), event);
        }
        assert!(well_shown > HOLDS * 8 / 10, "{well_shown} at {events}");
    }
}
