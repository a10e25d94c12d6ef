//! The order of the slots: a short sorted front, and everything after the horizon unsorted.
//!
//! Among equal keys, the front's slots come first, then those of a run, then the rest.

use alloc::vec::Vec;

use pes_core::cancel::{Order, Table};
use pes_core::{Key, KeyOf, Slot, Time, Violation};

use super::batch::{MAX_BATCH, Sorter};
use super::capacity_bytes;
use super::ties::Ties;
use super::tree::Tree;

const MAX_FRONT: usize = MAX_BATCH + 16;
/// The entries that insertions may shift between two refills, before the front is halved.
const SHIFT_ALLOWANCE: usize = 300;
/// A front this short is cheaper to insert into than to refill.
const SHORT_FRONT: usize = 9;

#[derive(Clone, Copy)]
pub(super) struct Entry<K> {
    pub key: K,
    pub slot: Slot,
}

#[derive(Clone)]
pub struct Horizon<K> {
    /// The earliest slots, some dead, sorted with the very earliest last. Empty only if the queue
    /// is.
    pub(super) front: Vec<Entry<K>>,
    /// The place of the first slot, if there is one.
    first_place: u32,
    /// No key in the front is after it, and no live key elsewhere is before it.
    pub(super) horizon: K,
    pub(super) shifted: usize,
    pub(super) tree: Tree<K>,
    pub(super) ties: Ties<K>,
    /// The range of keys that is expected to hold the next batch.
    pub(super) width: K,
    pub(super) sorter: Sorter,
}

impl<K: Key> Horizon<K> {
    pub const fn new() -> Self {
        Self {
            front: Vec::new(),
            first_place: 0,
            horizon: K::MAX,
            shifted: 0,
            tree: Tree::new(),
            ties: Ties::new(),
            width: K::MAX,
            sorter: Sorter::new(),
        }
    }

    pub fn allocated_bytes(&self) -> usize {
        capacity_bytes(&self.front) + self.tree.allocated_bytes() + self.ties.allocated_bytes()
    }

    /// For a key before the horizon, or the last key.
    #[cold]
    #[inline(never)]
    fn insert_near<T: Time, E>(&mut self, key: K, slot: Slot, table: &Table<T, E>) {
        if self.front.len() >= MAX_FRONT || self.shifted > SHIFT_ALLOWANCE {
            self.spill(table);
        }
        if key >= self.horizon && !self.front.is_empty() {
            return self.insert_behind(key, slot, table);
        }
        self.tree.unset(slot.place());
        let entry = Entry { key, slot };
        self.front.push(entry);
        let front = &mut self.front[..];
        let mut hole = front.len() - 1;
        while hole > 0 && front[hole - 1].key <= key {
            front[hole] = front[hole - 1];
            hole -= 1;
        }
        front[hole] = entry;
        self.shifted += front.len() - 1 - hole;
        self.note_first();
    }

    #[inline(always)]
    pub(super) fn note_first(&mut self) {
        if let Some(first) = self.front.last() {
            self.first_place = first.slot.place();
        }
    }

    #[inline(never)]
    fn insert_behind<T: Time, E>(&mut self, key: K, slot: Slot, table: &Table<T, E>) {
        if key == K::MAX {
            self.tree.unset(slot.place());
            self.ties.push_last(slot, table);
        } else {
            self.tree.set(slot.place(), key);
        }
    }

    /// Draws the horizon in, so that the later half of the front lies behind it.
    #[cold]
    fn spill<T: Time, E>(&mut self, table: &Table<T, E>) {
        self.shifted = 0;
        // The first slot may have just died; `bury` must still find it.
        let first = self.front.pop();
        self.front.retain(|entry| table.is_live(entry.slot));
        self.front.extend(first);
        if self.front.len() <= SHORT_FRONT {
            return;
        }
        let surplus = self.front.len() / 2;
        for Entry { key, slot } in self.front.drain(..surplus) {
            if !self.ties.take_back(key, slot) {
                self.tree.set(slot.place(), key);
            }
        }
        self.horizon = self.front[0].key;
    }
}

impl<K: Key> Default for Horizon<K> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: Time> Order<T> for Horizon<KeyOf<T>> {
    #[inline(always)]
    fn first(&self) -> Option<Slot> {
        self.front.last().map(|entry| entry.slot)
    }

    #[inline(always)]
    fn take_first(&mut self) -> Option<Slot> {
        self.front.pop().map(|entry| entry.slot)
    }

    #[inline(always)]
    fn settle<E>(&mut self, table: &Table<T, E>) {
        while let Some(entry) = self.front.last() {
            if table.is_live(entry.slot) {
                self.first_place = entry.slot.place();
                return;
            }
            self.front.pop();
        }
        self.refill(table);
    }

    #[inline(always)]
    fn insert<E>(&mut self, time: T, slot: Slot, table: &Table<T, E>) {
        let key = time.key();
        if key >= self.horizon && key != Key::MAX {
            self.tree.set(slot.place(), key);
        } else {
            self.insert_near(key, slot, table);
        }
    }

    #[inline(always)]
    fn vacate(&mut self, place: u32) {
        self.tree.unset(place);
    }

    #[inline(always)]
    fn bury<E>(&mut self, place: u32, table: &Table<T, E>) {
        if place == self.first_place {
            self.settle(table);
        }
    }

    fn find<E>(
        &mut self,
        time: T,
        mut matches: impl FnMut(&E) -> bool,
        table: &Table<T, E>,
    ) -> Option<Slot> {
        self.slots_at(time.key(), table)
            .find(|&slot| table.event(slot).is_some_and(&mut matches))
    }

    fn slots<E>(&self, table: &Table<T, E>) -> impl Iterator<Item = Slot> {
        self.entries(table).map(|entry| entry.slot)
    }

    fn reset(&mut self) {
        *self = Self::new();
    }

    fn check<E>(&self, table: &Table<T, E>) -> Result<(), Violation> {
        self.check_invariants(table)
    }
}
