//! The keyed queue against a map.

use std::collections::{BTreeMap, HashSet};
use std::ptr;

use radix_wheel::PendingEventSet;
use rand::rngs::SmallRng;
use rand::{RngExt, SeedableRng};

use super::keyed_queue::{Key, KeyedQueue, SWEEP_SLACK};
use super::RadixWheelNs3Event as Event;

/// Our queue, checked at every step against a map like ns-3's own.
#[derive(Default)]
struct Checked {
    queue: KeyedQueue,
    map: BTreeMap<Key, Event>,
    inserted: u32,
    seed: u64,
}

impl Checked {
    fn insert(&mut self, timestamp: u64, uid: u32) {
        if self.map.contains_key(&(timestamp, uid)) {
            return;
        }
        self.inserted += 1;
        let event = Event {
            action: ptr::without_provenance_mut(self.inserted as usize),
            timestamp,
            uid,
            context: !self.inserted,
        };
        self.map.insert(event.key(), event);
        self.queue.insert(event);
        self.check_front();
    }

    fn pop(&mut self) -> Option<u64> {
        let expected = self.map.pop_first().map(|(_, event)| event);
        assert_eq!(self.queue.pop(), expected, "seed {}", self.seed);
        self.check_front();
        expected.map(|event| event.timestamp)
    }

    fn remove_first_from(&mut self, timestamp: u64) {
        if let Some((&key, _)) = self.map.range((timestamp, 0)..).next() {
            self.map.remove(&key);
            self.queue.remove(key);
            self.check_front();
        }
    }

    fn check_front(&self) {
        let expected = self.map.values().next().copied();
        assert_eq!(self.queue.peek(), expected, "seed {}", self.seed);
        assert_eq!(self.queue.is_empty(), expected.is_none());
    }
}

/// Grows and drains a queue at random, with many ties. `uid_at` gives the uid for each step.
fn run_at_random(uid_at: impl Fn(u32, &mut SmallRng) -> u32) {
    for seed in 0..12 {
        let mut random = SmallRng::seed_from_u64(seed);
        let mut checked = Checked {
            seed,
            ..Checked::default()
        };
        let (mut now, span) = (0, 2 << seed);
        for step in 0..6000 {
            let timestamp = now + random.random_range(0..span);
            let inserts = if step / 1500 % 2 == 0 { 7 } else { 4 };
            match random.random_range(0..10) {
                draw if draw < inserts => checked.insert(timestamp, uid_at(step, &mut random)),
                9 => now = checked.pop().unwrap_or(now),
                _ => checked.remove_first_from(timestamp),
            }
        }
        while checked.pop().is_some() {}
    }
}

#[test]
fn rising_uids_pop_in_key_order() {
    run_at_random(|step, _| step);
}

#[test]
fn uids_that_wrap_around_pop_in_key_order() {
    run_at_random(|step, _| step.wrapping_sub(1000));
}

#[test]
fn uids_in_any_order_and_reused_keys_pop_in_key_order() {
    run_at_random(|_, random| random.random_range(0..40));
}

#[test]
fn events_handed_over_by_another_scheduler_all_go_in_the_wheel() {
    let mut checked = Checked::default();
    for timestamp in 1..1000 {
        for tie in 0..3 {
            checked.insert(timestamp.into(), 5000 - 3 * timestamp + tie);
        }
    }
    checked.insert(1, 5001);
    assert_eq!(checked.queue.wheel.len(), checked.map.len());
}

#[test]
fn the_wheel_is_used_again_after_uids_wrap_around() {
    let mut checked = Checked::default();
    let stop_time = u64::MAX;
    checked.insert(stop_time, 4);
    for step in 0..2000_u32 {
        checked.insert(step.into(), step.wrapping_sub(500));
        if step >= 100 {
            checked.pop();
        }
    }
    assert_eq!(checked.queue.wheel.len(), checked.map.len());
}

#[test]
fn preview_shows_most_actions_before_they_leave() {
    const EVENTS: u32 = 3000;
    let mut checked = Checked::default();
    (1..=EVENTS).for_each(|uid| checked.insert((uid * 7919 % EVENTS).into(), uid));
    let (mut shown, mut shown_in_time) = (HashSet::new(), 0);
    while let Some(event) = checked.queue.pop() {
        shown_in_time += u32::from(shown.contains(&event.action));
        checked.queue.preview(|action| _ = shown.insert(action));
    }
    assert!(shown_in_time > EVENTS / 2, "{shown_in_time} shown");
}

#[test]
fn removed_events_do_not_pile_up_and_sweeps_visit_few_entries_per_removal() {
    const PENDING: u32 = 1000;
    const REMOVALS: u32 = 20 * PENDING;
    let mut checked = Checked::default();
    (0..PENDING).for_each(|uid| checked.insert(uid.into(), uid + 1));
    let mut visited = 0;
    for uid in PENDING..PENDING + REMOVALS {
        let before = checked.queue.wheel.len();
        checked.remove_first_from(1);
        if checked.queue.wheel.len() < before {
            visited += before;
        }
        checked.insert(uid.into(), uid + 1);
        assert!(checked.queue.wheel.len() <= 2 * PENDING as usize + SWEEP_SLACK);
    }
    assert!(visited <= 2 * REMOVALS as usize, "{visited} visits");
}
