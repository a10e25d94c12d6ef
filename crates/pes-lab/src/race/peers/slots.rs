//! The time-slot map of logic and cycle simulators, in two forms. Neither is always the faster.

use std::collections::{BTreeMap, VecDeque};
use std::mem;

use crate::race::{Racer, ScriptEvent};

/// A list of events for each time. The earliest list is held outside the map, so that a pop or a
/// push without delay looks nothing up, and emptied lists are used again.
pub struct TimeSlots<E> {
    now: i64,
    present: VecDeque<E>,
    /// Every time here is after `now`, and no list is empty.
    future: BTreeMap<i64, VecDeque<E>>,
    spare: Vec<VecDeque<E>>,
}

impl<E> Default for TimeSlots<E> {
    fn default() -> Self {
        Self {
            now: i64::MIN,
            present: VecDeque::new(),
            future: BTreeMap::new(),
            spare: Vec::new(),
        }
    }
}

impl<E> TimeSlots<E> {
    #[cold]
    fn go_back_to(&mut self, time: i64) {
        if !self.present.is_empty() {
            let empty = self.spare.pop().unwrap_or_default();
            self.future
                .insert(self.now, mem::replace(&mut self.present, empty));
        }
        self.now = time;
    }
}

impl<E: ScriptEvent> Racer for TimeSlots<E> {
    type Time = i64;
    type Event = E;

    #[inline(always)]
    fn schedule(&mut self, time: i64, event: E) {
        if time > self.now {
            let slot = self.future.entry(time);
            slot.or_insert_with(|| self.spare.pop().unwrap_or_default())
                .push_back(event);
        } else {
            if time < self.now {
                self.go_back_to(time);
            }
            self.present.push_back(event);
        }
    }

    #[inline(always)]
    fn next(&mut self) -> Option<(i64, E)> {
        if self.present.is_empty() {
            let (time, slot) = self.future.pop_first()?;
            self.now = time;
            self.spare.push(mem::replace(&mut self.present, slot));
        }
        Some((self.now, self.present.pop_front()?))
    }
}

/// Like [`TimeSlots`], but a push at the same time as the one before looks nothing up either. For
/// that the map holds the numbers of the lists.
pub struct CachedTimeSlots<E> {
    now: i64,
    present: VecDeque<E>,
    /// Every time here is after `now`, and its list is not empty.
    future: BTreeMap<i64, usize>,
    /// The entry of `future` that was pushed to last, if its time is after `now`.
    latest: (i64, usize),
    lists: Vec<VecDeque<E>>,
    spare: Vec<usize>,
}

const NO_SLOT: (i64, usize) = (i64::MIN, 0);

impl<E> Default for CachedTimeSlots<E> {
    fn default() -> Self {
        Self {
            now: i64::MIN,
            present: VecDeque::new(),
            future: BTreeMap::new(),
            latest: NO_SLOT,
            lists: Vec::new(),
            spare: Vec::new(),
        }
    }
}

impl<E> CachedTimeSlots<E> {
    #[inline(always)]
    fn slot_at(&mut self, time: i64) -> usize {
        *self.future.entry(time).or_insert_with(|| {
            self.spare.pop().unwrap_or_else(|| {
                self.lists.push(VecDeque::new());
                self.lists.len() - 1
            })
        })
    }

    #[cold]
    fn go_back_to(&mut self, time: i64) {
        if !self.present.is_empty() {
            let slot = self.slot_at(self.now);
            mem::swap(&mut self.present, &mut self.lists[slot]);
        }
        (self.now, self.latest) = (time, NO_SLOT);
    }
}

impl<E: ScriptEvent> Racer for CachedTimeSlots<E> {
    type Time = i64;
    type Event = E;

    #[inline(always)]
    fn schedule(&mut self, time: i64, event: E) {
        if time > self.now {
            if time != self.latest.0 {
                self.latest = (time, self.slot_at(time));
            }
            self.lists[self.latest.1].push_back(event);
        } else {
            if time < self.now {
                self.go_back_to(time);
            }
            self.present.push_back(event);
        }
    }

    #[inline(always)]
    fn next(&mut self) -> Option<(i64, E)> {
        if self.present.is_empty() {
            let (time, slot) = self.future.pop_first()?;
            self.now = time;
            mem::swap(&mut self.present, &mut self.lists[slot]);
            self.spare.push(slot);
        }
        Some((self.now, self.present.pop_front()?))
    }
}
