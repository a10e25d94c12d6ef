//! The time-slot map of logic and cycle simulators, in two forms. Neither is always the faster.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, VecDeque};
use std::mem;

use crate::race::Racer;

type List = VecDeque<u64>;

/// A list of events for each time. The earliest list is held outside the map, so that a pop or a
/// push without delay looks nothing up.
pub struct TimeSlots<Map> {
    now: i64,
    present: List,
    /// Every time here is after `now`, and no list is empty.
    future: Map,
}

/// Lists by their time. Emptied lists are used again.
///
/// Both forms match on an entry, since `or_insert_with` is not inlined and would slow them.
pub trait SlotMap: Default + 'static {
    /// Adds an empty list if there is none. `time` is not the least `i64`.
    fn list_at(&mut self, time: i64) -> &mut List;

    /// Takes the earliest list out in exchange for `empty`, and returns its time.
    fn swap_earliest(&mut self, empty: &mut List) -> Option<i64>;
}

impl<Map: SlotMap> Default for TimeSlots<Map> {
    fn default() -> Self {
        Self {
            now: i64::MIN,
            present: List::new(),
            future: Map::default(),
        }
    }
}

impl<Map: SlotMap> TimeSlots<Map> {
    #[cold]
    fn go_back_to(&mut self, time: i64) {
        if !self.present.is_empty() {
            mem::swap(&mut self.present, self.future.list_at(self.now));
        }
        self.now = time;
    }
}

impl<Map: SlotMap> Racer for TimeSlots<Map> {
    type Time = i64;
    type Event = u64;

    #[inline(always)]
    fn schedule(&mut self, time: i64, event: u64) {
        if time > self.now {
            self.future.list_at(time).push_back(event);
        } else {
            if time < self.now {
                self.go_back_to(time);
            }
            self.present.push_back(event);
        }
    }

    #[inline(always)]
    fn next(&mut self) -> Option<(i64, u64)> {
        if self.present.is_empty() {
            self.now = self.future.swap_earliest(&mut self.present)?;
        }
        Some((self.now, self.present.pop_front()?))
    }
}

#[derive(Default)]
pub struct PlainMap {
    lists: BTreeMap<i64, List>,
    spare: Vec<List>,
}

impl SlotMap for PlainMap {
    #[inline(always)]
    fn list_at(&mut self, time: i64) -> &mut List {
        match self.lists.entry(time) {
            Entry::Occupied(slot) => slot.into_mut(),
            Entry::Vacant(slot) => slot.insert(self.spare.pop().unwrap_or_default()),
        }
    }

    #[inline(always)]
    fn swap_earliest(&mut self, empty: &mut List) -> Option<i64> {
        let (time, list) = self.lists.pop_first()?;
        self.spare.push(mem::replace(empty, list));
        Some(time)
    }
}

/// Looks nothing up for the same time as the one before. For that the map holds the numbers of the
/// lists.
pub struct CachedMap {
    numbers: BTreeMap<i64, usize>,
    /// The entry of `numbers` that was asked for last, or [`NO_SLOT`] once that is gone.
    latest: (i64, usize),
    lists: Vec<List>,
    spare: Vec<usize>,
}

const NO_SLOT: (i64, usize) = (i64::MIN, 0);

impl Default for CachedMap {
    #[inline]
    fn default() -> Self {
        Self {
            numbers: BTreeMap::new(),
            latest: NO_SLOT,
            lists: Vec::new(),
            spare: Vec::new(),
        }
    }
}

impl SlotMap for CachedMap {
    #[inline(always)]
    fn list_at(&mut self, time: i64) -> &mut List {
        if time != self.latest.0 {
            let number = match self.numbers.entry(time) {
                Entry::Occupied(slot) => *slot.get(),
                Entry::Vacant(slot) => *slot.insert(self.spare.pop().unwrap_or_else(|| {
                    self.lists.push(List::new());
                    self.lists.len() - 1
                })),
            };
            self.latest = (time, number);
        }
        &mut self.lists[self.latest.1]
    }

    #[inline(always)]
    fn swap_earliest(&mut self, empty: &mut List) -> Option<i64> {
        let (time, number) = self.numbers.pop_first()?;
        if time == self.latest.0 {
            self.latest = NO_SLOT;
        }
        mem::swap(empty, &mut self.lists[number]);
        self.spare.push(number);
        Some(time)
    }
}
