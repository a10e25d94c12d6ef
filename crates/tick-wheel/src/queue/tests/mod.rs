//! Tests that can see which part of the queue holds an event.

mod contract;
mod costs;
mod mechanisms;

use super::*;

pes_conformance::count_allocations!();

type Queue = TickWheel<u64, u64>;

/// A queue that has a ring from the start, and keeps it whatever the load.
fn with_ring<T: Time, E>(slots: usize) -> TickWheel<T, E> {
    let mut queue = TickWheel::with_slots(slots);
    queue.ring = Some(Ring::new(slots, Key::ZERO));
    (queue.gauge.credit, queue.gauge.full) = (usize::MAX, usize::MAX);
    queue
}

/// A number below `bound` that depends only on `seed`.
fn random(seed: u64, bound: u64) -> u64 {
    let mixed = seed.wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    ((mixed ^ mixed >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 20) % bound
}

/// Pops an event and pushes it again, `holds` times. Gives the time of the last pop.
fn hold(queue: &mut Queue, holds: u64, delay: impl Fn(u64) -> u64) -> u64 {
    (0..holds).fold(0, |_, turn| {
        let (now, event) = queue.pop().unwrap();
        queue.push(now + delay(turn), event);
        now
    })
}

fn short(turn: u64) -> u64 {
    1 + random(turn, 200)
}

fn wide(turn: u64) -> u64 {
    random(turn, 1_000_000)
}

/// A queue that has settled down to this load.
fn running(events: u64, delay: impl Fn(u64) -> u64) -> Queue {
    let mut queue = (0..events).map(|event| (delay(event), event)).collect();
    hold(&mut queue, 5000 + 10 * events, delay);
    queue
}
