//! Runs bytes as operations on a `CancellableWheel`, a `Cancellable` and a model. The fuzz target
//! shares this file.
//!
//! Only the wheel goes through checkpoints, so equal handles show that a load changes none to come.

use std::collections::{BTreeMap, HashMap};

use radix_wheel::{Cancellable, CancellableWheel, Handle, PendingEventSet, RadixWheel, Slot, Time};
use serde::Serialize;
use serde::de::DeserializeOwned;

/// Keeps a fuzzer from spending its time on one huge queue.
const MAX_EVENTS: usize = 6000;

pub struct Random(pub u64);

impl Random {
    pub fn bits(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 31).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        mixed ^ mixed >> 29
    }

    pub fn below(&mut self, bound: u64) -> u64 {
        self.bits() % bound
    }
}

/// The first byte picks the key's width. Then each three are an operation, how often to do it, and
/// how to choose times and handles.
pub fn run(bytes: &[u8]) {
    match bytes.split_first() {
        Some((width, steps)) if width % 4 == 0 => {
            Machine::new(|time| u128::from(time) << 64 | u128::from(time)).run(steps)
        }
        Some((_, steps)) => Machine::new(|time| time).run(steps),
        None => {}
    }
}

/// A time, and the number of the call that set it.
type Rank = (u64, u64);
type Generic<T> = Cancellable<RadixWheel<T, Slot>, Box<u64>>;

struct Machine<T: Time> {
    /// The events own memory, so that a sanitizer sees a double drop.
    wheel: CancellableWheel<T, Box<u64>>,
    generic: Generic<T>,
    model: BTreeMap<Rank, (u64, Handle)>,
    /// Every handle so far, with its event's rank while that is pending.
    ranks: HashMap<Handle, Option<Rank>>,
    given: Vec<Handle>,
    handles_by_id: HashMap<u64, Handle>,
    calls: u64,
    now: u64,
    random: Random,
    widen: fn(u64) -> T,
}

impl<T: Time + PartialEq + Serialize + DeserializeOwned> Machine<T> {
    fn new(widen: fn(u64) -> T) -> Self {
        Self {
            wheel: CancellableWheel::new(),
            generic: Generic::new(),
            model: BTreeMap::new(),
            ranks: HashMap::new(),
            given: vec![Handle::from_bits(0)],
            handles_by_id: HashMap::new(),
            calls: 0,
            now: 1 << 40,
            random: Random(0),
            widen,
        }
    }

    fn run(mut self, steps: &[u8]) {
        for &[operation, size, style] in steps.as_chunks().0 {
            let repeats = 1 + usize::from(size).pow(3) / 5000;
            match operation % 32 {
                0..8 => (0..repeats).for_each(|_| self.schedule(style)),
                8..12 => (0..repeats).for_each(|_| self.pop()),
                12..15 => (0..repeats).for_each(|_| self.reschedule(style)),
                15..17 => (0..repeats).for_each(|_| self.cancel(style)),
                17..24 => (0..repeats).for_each(|_| self.mix(style)),
                24 => (0..size % 8).for_each(|_| self.remove(style)),
                25 => self.keep_one_in(1 + u64::from(size)),
                26 | 27 => self.reload(style),
                28 => self.wheel = self.wheel.clone(),
                29 if size < 64 => self.clear(),
                _ => {
                    self.wheel.shrink_to_fit();
                    self.generic.shrink_to_fit();
                }
            }
            self.compare_all();
        }
        (0..=self.model.len()).for_each(|_| self.pop());
    }

    fn time(&mut self, style: u8) -> u64 {
        let (now, random) = (self.now, &mut self.random);
        let scale = 1 << (2 * (style / 8)).min(60);
        match style % 8 {
            0 | 1 => now.saturating_add(random.below(2 + u64::from(style / 8))),
            2 => now.saturating_add(random.below(scale)),
            3 => now.saturating_sub(random.below(4) * scale),
            4 => now.saturating_sub(self.calls / u64::from(style)),
            5 => [0, now, u64::MAX - 1, u64::MAX, u64::MAX][random.below(5) as usize],
            6 => now.saturating_add(random.bits() >> random.below(64)),
            _ => now.saturating_add(random.below(8) * scale + random.below(50)),
        }
    }

    /// Live or stale.
    fn some_handle(&mut self, style: u8) -> Handle {
        let recent = match self.random.below(4) {
            0 if style < 128 => return self.wheel.peek_handle().unwrap_or(self.given[0]),
            1 => self.given.len(),
            _ => self.given.len().min(self.model.len() + 1),
        };
        self.given[self.given.len() - 1 - self.random.below(recent as u64) as usize]
    }

    fn enter(&mut self, time: u64, id: u64, handle: Handle) {
        self.calls += 1;
        self.model.insert((time, self.calls), (id, handle));
        self.ranks.insert(handle, Some((time, self.calls)));
    }

    fn leave(&mut self, handle: Handle) -> Option<Box<u64>> {
        let rank = self.ranks.get_mut(&handle)?.take()?;
        self.model.remove(&rank).map(|(id, _)| Box::new(id))
    }

    fn mix(&mut self, style: u8) {
        match self.random.below(8) {
            0..3 => self.schedule(style),
            3..5 => self.pop(),
            5 => self.cancel(style),
            _ => self.reschedule(style),
        }
    }

    fn schedule(&mut self, style: u8) {
        if self.model.len() == MAX_EVENTS {
            return;
        }
        let (time, id) = (self.time(style), self.calls);
        let handle = self.wheel.schedule((self.widen)(time), Box::new(id));
        assert_eq!(
            self.generic.schedule((self.widen)(time), Box::new(id)),
            handle
        );
        assert!(!self.ranks.contains_key(&handle), "a handle is repeated");
        assert_eq!(Handle::from_bits(handle.to_bits()), handle);
        self.given.push(handle);
        self.handles_by_id.insert(id, handle);
        self.enter(time, id, handle);
    }

    fn pop(&mut self) {
        let first = self.model.first_key_value();
        let first = first.map(|(&(time, _), &(_, handle))| (time, handle));
        assert_eq!(self.wheel.peek_handle(), first.map(|(_, handle)| handle));
        let expected = first.and_then(|(time, handle)| {
            self.now = if time < u64::MAX - 1 { time } else { 1 << 40 };
            Some(((self.widen)(time), self.leave(handle)?))
        });
        assert_eq!(self.wheel.pop(), expected);
        assert_eq!(self.generic.pop(), expected);
        if !self.calls.is_multiple_of(4) {
            self.preview();
        }
    }

    /// All that is shown is pending.
    fn preview(&mut self) {
        let is_pending = |time: T, id: &u64| {
            let rank = self
                .handles_by_id
                .get(id)
                .and_then(|handle| self.ranks[handle]);
            assert!(rank.is_some_and(|(due, _)| (self.widen)(due) == time));
        };
        self.wheel.preview(|time, id| is_pending(time, id));
        self.generic.preview(|time, id| is_pending(time, id));
    }

    fn cancel(&mut self, style: u8) {
        let handle = self.some_handle(style);
        let expected = self.leave(handle);
        assert_eq!(self.wheel.get(handle).map(|(_, id)| id), expected.as_ref());
        assert_eq!(self.wheel.cancel(handle), expected);
        assert_eq!(self.generic.cancel(handle), expected);
    }

    fn reschedule(&mut self, style: u8) {
        let (handle, time) = (self.some_handle(style), self.time(style));
        let (id, wide) = (self.leave(handle), (self.widen)(time));
        assert_eq!(self.wheel.reschedule(handle, wide), id.is_some());
        assert_eq!(self.generic.reschedule(handle, wide), id.is_some());
        if let Some(id) = id {
            self.enter(time, *id, handle);
        }
    }

    fn remove(&mut self, style: u8) {
        let handle = self.some_handle(style);
        let (time, _) = self.ranks.get(&handle).copied().flatten().unwrap_or((1, 0));
        let mut ties = self.model.range((time, 0)..=(time, u64::MAX));
        let found = ties.find(|(_, (id, _))| id % 3 == 0);
        let expected = found.map(|(_, &(_, h))| h).and_then(|h| self.leave(h));
        let time = (self.widen)(time);
        assert_eq!(self.wheel.remove(time, |id| **id % 3 == 0), expected);
        assert_eq!(self.generic.remove(time, |id| **id % 3 == 0), expected);
    }

    fn keep_one_in(&mut self, step: u64) {
        self.wheel.retain(|_, id| **id % step == 0);
        self.generic.retain(|_, id| **id % step == 0);
        for (id, handle) in self.model.clone().into_values() {
            if id % step != 0 {
                self.leave(handle);
            }
        }
    }

    fn clear(&mut self) {
        self.wheel.clear();
        self.generic.clear();
        while let Some((_, &(_, handle))) = self.model.first_key_value() {
            self.leave(handle);
        }
    }

    fn reload(&mut self, style: u8) {
        let mut saved = postcard::to_allocvec(&self.wheel).unwrap();
        assert!(saved == postcard::to_allocvec(&self.generic).unwrap());
        if style.is_multiple_of(2) {
            let generic: Generic<T> = postcard::from_bytes(&saved).unwrap();
            saved = postcard::to_allocvec(&generic).unwrap();
        }
        self.wheel = postcard::from_bytes(&saved).unwrap();
    }

    fn compare_all(&mut self) {
        assert_eq!(self.wheel.check_invariants(), Ok(()));
        assert_eq!(self.wheel.len(), self.model.len());
        let expected = self.model.iter();
        let expected = expected.map(|(&(time, _), &(id, _))| ((self.widen)(time), id));
        assert!(
            self.wheel
                .iter()
                .map(|(time, id)| (time, **id))
                .eq(expected)
        );
        let mut scanned = 0;
        for (handle, time, id) in self.wheel.iter_with_handles() {
            assert_eq!(self.handles_by_id[&**id], handle);
            assert!(self.generic.get(handle) == Some((time, id)));
            scanned += 1;
        }
        assert_eq!(scanned, self.model.len());
        assert_eq!(self.generic.iter_with_handles().count(), scanned);
        let sum: u64 = self.model.values().map(|(id, _)| id).sum();
        assert_eq!(self.wheel.iter_mut().map(|(_, id)| **id).sum::<u64>(), sum);
    }
}
