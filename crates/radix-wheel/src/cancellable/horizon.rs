//! The order of the slots: a short sorted front, and everything after the horizon unsorted.
//!
//! Among equal keys the front's slots come first, then a run's, the tree's, and a tick's.

use alloc::vec::Vec;

use pes_core::cancel::{Order, Table};
use pes_core::{Key, KeyOf, Slot, Time, Violation};

use super::batch::Sorter;
use super::capacity_bytes;
use super::census::Census;
use super::front::{Entry, drop_dead, insert_branchless, insert_from_first};
use super::preview::Preview;
use super::ticks::{Ticks, Window};
use super::ties::Ties;
use super::tree::Tree;

/// The work that insertions may do between two refills before the horizon is drawn in, counted in
/// entries shifted.
const WORK_ALLOWANCE: usize = 300;
/// The entries that the front may gain before the horizon is drawn in.
pub(super) const FRONT_SLACK: usize = 16;
/// A front this short is cheaper to insert into than to refill.
const SHORT_FRONT: usize = 8;

#[derive(Clone)]
pub struct Horizon<K> {
    /// The earliest slots, some dead, sorted with the very earliest last. Empty only if the queue
    /// is.
    pub(super) front: Vec<Entry<K>>,
    /// The place of the first slot, if there is one.
    first_place: u32,
    /// No key in the front is after it, and no live key elsewhere is before it.
    pub(super) horizon: K,
    pub(super) front_limit: usize,
    pub(super) shifted: usize,
    pub(super) tree: Tree<K>,
    pub(super) ties: Ties<K>,
    pub(super) ticks: Ticks<K>,
    pub(super) census: Census<K>,
    /// The range of keys that is expected to hold the next batch.
    pub(super) width: K,
    pub(super) sorter: Sorter,
    pub(super) preview: Preview<K>,
}

impl<K: Key> Horizon<K> {
    pub const fn new() -> Self {
        Self {
            front: Vec::new(),
            first_place: 0,
            horizon: K::MAX,
            front_limit: FRONT_SLACK,
            shifted: 0,
            tree: Tree::new(),
            ties: Ties::new(),
            ticks: Ticks::new(),
            census: Census::new(),
            width: K::MAX,
            sorter: Sorter::new(),
            preview: Preview::new(),
        }
    }

    pub fn allocated_bytes(&self) -> usize {
        capacity_bytes(&self.front)
            + self.tree.allocated_bytes()
            + self.ties.allocated_bytes()
            + self.ticks.allocated_bytes()
    }

    /// For a key before the horizon, or the last key.
    #[cold]
    #[inline(never)]
    fn insert_near<T: Time, E>(&mut self, key: K, slot: Slot, table: &Table<T, E>) {
        // Sorting every event pays only until some are moved or cancelled.
        let holds_all = self.horizon == K::MAX;
        if self.front.len() >= self.front_limit
            || self.shifted > WORK_ALLOWANCE
            || (holds_all && self.front.len() > table.len() + 1)
        {
            self.spill(table);
        }
        if key >= self.horizon && !self.front.is_empty() {
            return self.insert_behind(key, slot, table);
        }
        self.tree.unset(slot.place());
        self.preview.is_due = true;
        let entry = Entry { key, slot };
        if self.horizon == K::MAX {
            insert_branchless(&mut self.front, entry);
        } else {
            self.shifted += insert_from_first(&mut self.front, entry);
        }
        self.note_first();
    }

    #[inline(always)]
    pub(super) fn note_first(&mut self) {
        if let Some(first) = self.front.last() {
            self.first_place = first.slot.place();
        }
    }

    /// For a front that is empty, or whose first slot is dead.
    #[cold]
    #[inline(never)]
    fn skim<T: Time, E>(&mut self, table: &Table<T, E>) {
        self.front.pop();
        while let Some(first) = self.front.last() {
            if table.is_live(first.slot) {
                return self.note_first();
            }
            self.front.pop();
        }
        self.refill(table);
    }

    /// For any key that is not before the horizon.
    #[cold]
    #[inline(never)]
    fn insert_behind<T: Time, E>(&mut self, key: K, slot: Slot, table: &Table<T, E>) {
        self.tree.unset(slot.place());
        if key == K::MAX {
            return self.ties.push_last(slot, table);
        }
        if self.ticks.is_full(table.len()) {
            // What is moved or cancelled before it fires is mostly far off, and better in the tree.
            let halve = |window: Window| Window {
                ticks: window.ticks.div_ceil(2),
                ..window
            };
            self.change_window(self.ticks.window().map(halve), table);
        }
        if !self.ticks.append(key, slot, table.len()) {
            self.tree.set(slot.place(), key);
        }
    }

    /// Empties the wheel of ticks into the tree, where stamps keep its ties in order.
    #[cold]
    pub(super) fn change_window<T: Time, E>(
        &mut self,
        window: Option<Window>,
        table: &Table<T, E>,
    ) {
        for Entry { key, slot } in self.ticks.iter() {
            if table.is_live(slot) {
                self.tree.set(slot.place(), key);
            }
        }
        self.ticks.restart(window, self.horizon);
    }

    /// Drops the front's dead slots, and draws the horizon in until few are left before it.
    #[cold]
    fn spill<T: Time, E>(&mut self, table: &Table<T, E>) {
        self.shifted = 0;
        // The first slot may have just died; `bury` must still find it.
        let first = self.front.pop();
        drop_dead(&mut self.front, table);
        self.front.extend(first);
        let len = self.front.len();
        let kept = (table.len() / 4).clamp(2, SHORT_FRONT);
        if len <= kept + kept / 2 {
            return;
        }
        for Entry { key, slot } in self.front.drain(..len - kept) {
            if !self.ties.take_back(key, slot) {
                self.tree.set(slot.place(), key);
            }
        }
        (self.horizon, self.front_limit) = (self.front[0].key, kept + FRONT_SLACK);
        self.ticks.turn_to(self.horizon);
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
    fn take_first(&mut self) -> Option<u32> {
        self.front.pop().map(|_| self.first_place)
    }

    #[inline(always)]
    fn settle<E>(&mut self, table: &Table<T, E>) {
        match self.front.last() {
            Some(first) if table.is_live(first.slot) => self.first_place = first.slot.place(),
            _ => self.skim(table),
        }
    }

    #[inline(always)]
    fn insert<E>(&mut self, time: T, slot: Slot, replaces: bool, table: &Table<T, E>) {
        let key = time.key();
        if key < self.horizon || key == Key::MAX {
            self.insert_near(key, slot, table);
        } else if !self.ticks.reaches(key) {
            self.tree.set(slot.place(), key);
        } else if !self.ticks.append_quickly(key, slot) {
            self.insert_behind(key, slot, table);
        } else if replaces {
            self.tree.unset(slot.place());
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

    #[inline]
    fn preview_slots(&mut self, visit: impl FnMut(Slot)) {
        if self.preview.is_due {
            self.preview.show(&self.front, visit);
        }
    }

    fn reset(&mut self) {
        *self = Self::new();
    }

    fn check<E>(&self, table: &Table<T, E>) -> Result<(), Violation> {
        self.check_invariants(table)
    }
}
