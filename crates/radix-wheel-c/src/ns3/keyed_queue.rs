//! A queue in ns-3's order, `(timestamp, uid)`, that removes events by that key.
//!
//! The wheel sorts by timestamp alone and keeps ties in push order. That is ns-3's order as long as
//! each event comes with the highest uid so far, as in a run, or with the highest key so far, as
//! when another scheduler hands over its events. Any other event is a *stray*, and waits in a map
//! beside the wheel. ns-3's engines make strays only when their 32-bit uid wraps around.
//!
//! Removing an event only notes its key. The entry goes when it reaches the front, or in a sweep
//! once the removed outnumber the rest. A model that removes nothing never hashes.

use std::collections::{BTreeMap, HashSet};
use std::ffi::c_void;
use std::hash::{BuildHasherDefault, Hasher};

use radix_wheel::{PendingEventSet, RadixWheel};

use super::RadixWheelNs3Event as Event;

pub(super) type Key = (u64, u32);

/// Keeps a nearly empty wheel from being swept at every step.
pub(super) const SWEEP_SLACK: usize = 64;

#[derive(Default)]
pub(super) struct KeyedQueue {
    /// Its front is never a removed event.
    pub(super) wheel: RadixWheel<u64, Payload>,
    /// The keys of the removed events that are still in the wheel.
    removed: HashSet<Key, BuildHasherDefault<KeyHasher>>,
    ceiling: Ceiling,
    pub(super) strays: BTreeMap<Key, Event>,
    strays_since_sweep: usize,
}

pub(super) struct Payload {
    action: *mut c_void,
    uid: u32,
    context: u32,
}

impl Payload {
    #[inline(always)]
    fn at(&self, timestamp: u64) -> Event {
        Event {
            action: self.action,
            timestamp,
            uid: self.uid,
            context: self.context,
        }
    }
}

impl Event {
    #[inline(always)]
    pub(super) fn key(&self) -> Key {
        (self.timestamp, self.uid)
    }
}

/// No entry of the wheel, removed or not, has a higher uid or a higher key.
#[derive(Default)]
struct Ceiling {
    uid: u32,
    key: Key,
}

impl Ceiling {
    #[inline(always)]
    fn admits(&self, key: Key) -> bool {
        key.1 > self.uid || key > self.key
    }

    #[inline(always)]
    fn raise(&mut self, key: Key) {
        self.uid = self.uid.max(key.1);
        self.key = self.key.max(key);
    }
}

impl KeyedQueue {
    #[inline]
    pub fn insert(&mut self, event: Event) {
        if !self.ceiling.admits(event.key()) {
            return self.insert_stray(event);
        }
        self.ceiling.raise(event.key());
        let payload = Payload {
            action: event.action,
            uid: event.uid,
            context: event.context,
        };
        self.wheel.push(event.timestamp, payload);
    }

    #[cold]
    fn insert_stray(&mut self, event: Event) {
        self.strays.insert(event.key(), event);
        self.strays_since_sweep += 1;
        // A sweep lowers the ceiling, so the wheel is used again once the high uids have left.
        if self.strays_since_sweep > self.wheel.len() + SWEEP_SLACK {
            self.sweep();
        }
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.wheel.is_empty() && self.strays.is_empty()
    }

    #[inline]
    pub fn peek(&self) -> Option<Event> {
        if self.stray_is_next() {
            return self.strays.values().next().copied();
        }
        self.front()
    }

    #[inline]
    pub fn pop(&mut self) -> Option<Event> {
        if self.stray_is_next() {
            return self.strays.pop_first().map(|(_, event)| event);
        }
        let (timestamp, payload) = self.wheel.pop()?;
        if !self.removed.is_empty() {
            self.skim();
        }
        Some(payload.at(timestamp))
    }

    #[inline]
    pub fn preview(&mut self, mut visit: impl FnMut(*mut c_void)) {
        self.wheel.preview(|_, payload| visit(payload.action));
    }

    #[inline]
    pub fn remove(&mut self, key: Key) {
        if self.strays.remove(&key).is_some() {
            return;
        }
        self.removed.insert(key);
        if 2 * self.removed.len() > self.wheel.len() + SWEEP_SLACK {
            self.sweep();
        } else if self.front().is_some_and(|front| front.key() == key) {
            self.skim();
        }
    }

    #[inline(always)]
    fn front(&self) -> Option<Event> {
        let (timestamp, payload) = self.wheel.peek()?;
        Some(payload.at(timestamp))
    }

    #[inline(always)]
    fn stray_is_next(&self) -> bool {
        !self.strays.is_empty()
            && self.front().is_none_or(|front| {
                let stray = self.strays.keys().next();
                stray.is_some_and(|&stray| stray < front.key())
            })
    }

    /// Pops removed events off the front.
    #[inline(never)]
    fn skim(&mut self) {
        while let Some(front) = self.front() {
            if !self.removed.remove(&front.key()) {
                break;
            }
            self.wheel.pop();
        }
    }

    /// Drops all removed events, and lowers the ceiling to those that stay.
    #[inline(never)]
    fn sweep(&mut self) {
        let mut ceiling = Ceiling::default();
        self.wheel.retain(|timestamp, payload| {
            let key = (timestamp, payload.uid);
            let keep = !self.removed.contains(&key);
            ceiling.raise(if keep { key } else { Key::default() });
            keep
        });
        self.ceiling = ceiling;
        self.strays_since_sweep = 0;
        self.removed.clear();
        // Clearing costs the set's capacity, which must therefore follow a shrinking wheel down.
        self.removed.shrink_to(2 * (self.wheel.len() + SWEEP_SLACK));
    }
}

/// One multiplication a word. The keys come from the simulator, so SipHash would guard nothing.
#[derive(Default)]
struct KeyHasher(u64);

impl Hasher for KeyHasher {
    #[inline]
    fn write_u64(&mut self, word: u64) {
        const GOLDEN_RATIO: u128 = 0x9e37_79b9_7f4a_7c15;
        let product = u128::from(self.0 ^ word) * GOLDEN_RATIO;
        self.0 = product as u64 ^ (product >> 64) as u64;
    }

    #[inline]
    fn write_u32(&mut self, word: u32) {
        self.write_u64(word.into());
    }

    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_u64(byte.into()));
    }

    #[inline]
    fn finish(&self) -> u64 {
        self.0
    }
}
