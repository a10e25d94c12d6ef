//! What every queue with handles does, whatever orders its slots.

use alloc::vec::Vec;
use core::mem;

use super::{Handle, Slot, Table};
use crate::{PushError, Time, Violation};

/// Keeps the [`Slot`]s of a [`Table`] in order of time, then stamp.
///
/// It may hold dead slots too.
pub trait Order<T: Time> {
    /// The place of the first live slot.
    fn first(&self) -> Option<u32>;

    /// Takes out the first live slot and returns its place. Its event then leaves the table, and
    /// `settle` follows.
    fn take_first(&mut self) -> Option<u32>;

    /// Gets ready for the next `first`.
    fn settle<E>(&mut self, table: &Table<T, E>);

    /// Adds a live slot that has the highest stamp so far.
    fn insert<E>(&mut self, time: T, slot: Slot, table: &Table<T, E>);

    /// The same, for an event whose slot at `old_time` has just died.
    fn replace<E>(&mut self, old_time: T, time: T, slot: Slot, table: &Table<T, E>);

    /// Notes that the event at `place`, which was due at `time`, has left the table out of turn.
    fn vacate<E>(&mut self, time: T, place: u32, table: &Table<T, E>);

    /// The first live slot at `time` whose event matches. It may be taken out: the caller cancels it.
    fn find<E>(
        &mut self,
        time: T,
        matches: impl FnMut(&E) -> bool,
        table: &Table<T, E>,
    ) -> Option<Slot>;

    /// All live slots in order, perhaps among dead ones.
    fn slots<E>(&self, table: &Table<T, E>) -> impl Iterator<Item = Slot>;

    /// Shows slots that will be first soon and have not been shown yet, perhaps among dead ones.
    fn preview_slots<E>(&mut self, visit: impl FnMut(Slot), table: &Table<T, E>);

    /// Forgets every slot, and gives back what memory it can.
    fn reset(&mut self);

    /// Checks what `slots` does not show.
    fn check<E>(&self, table: &Table<T, E>) -> Result<(), Violation>;
}

/// A table of events and their order. `impl_timers!` documents the methods.
#[derive(Clone)]
pub struct Timers<T, E, O> {
    table: Table<T, E>,
    order: O,
    /// Above the stamp of every slot, live or dead.
    next_stamp: u32,
}

#[allow(missing_docs)]
impl<T: Time, E, O: Order<T>> Timers<T, E, O> {
    /// `order` must be empty.
    pub const fn new(order: O) -> Self {
        Self {
            table: Table::new(),
            order,
            next_stamp: 0,
        }
    }

    #[cfg(feature = "serde")]
    pub(super) fn from_table(table: Table<T, E>, order: O) -> Self {
        let mut timers = Self::new(order);
        timers.table = table;
        timers.reorder();
        timers
    }

    #[inline]
    pub fn table(&self) -> &Table<T, E> {
        &self.table
    }

    #[inline]
    pub fn order(&self) -> &O {
        &self.order
    }

    /// `time` must be valid.
    #[inline(always)]
    pub fn schedule(&mut self, time: T, event: E) -> Handle {
        let stamp = self.take_stamp();
        let (handle, place) = self.table.insert(stamp, time, event);
        self.order
            .insert(time, Slot::new(place, stamp), &self.table);
        handle
    }

    #[inline]
    pub fn try_schedule(&mut self, time: T, event: E) -> Result<Handle, PushError<E>> {
        if !time.is_valid() {
            return Err(PushError { event });
        }
        Ok(self.schedule(time, event))
    }

    /// `time` must be valid.
    #[inline(always)]
    pub fn reschedule(&mut self, handle: Handle, time: T) -> bool {
        let stamp = self.take_stamp();
        let Some((place, old_time)) = self.table.reschedule(handle, stamp, time) else {
            return false;
        };
        self.order
            .replace(old_time, time, Slot::new(place, stamp), &self.table);
        true
    }

    #[inline(always)]
    pub fn cancel(&mut self, handle: Handle) -> Option<E> {
        // Two calls to `take`, so that the usual one need not check the cell again.
        let (place, (time, event)) = match self.table.find_at_home(handle) {
            Some(place) => (place, self.table.take(place)),
            None => self.table.take_guest(handle)?,
        };
        self.order.vacate(time, place, &self.table);
        self.compact_if_sparse();
        Some(event)
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<(T, E)> {
        let popped = self.table.take(self.order.take_first()?);
        self.order.settle(&self.table);
        self.compact_if_sparse();
        Some(popped)
    }

    #[inline]
    pub fn peek(&self) -> Option<(T, &E)> {
        self.table.get(self.order.first()?)
    }

    #[inline]
    pub fn peek_handle(&self) -> Option<Handle> {
        Some(self.table.handle(self.order.first()?))
    }

    #[inline]
    pub fn get(&self, handle: Handle) -> Option<(T, &E)> {
        self.table.get(self.table.find(handle)?)
    }

    #[inline]
    pub fn get_mut(&mut self, handle: Handle) -> Option<(T, &mut E)> {
        self.table.get_mut(self.table.find(handle)?)
    }

    pub fn remove(&mut self, time: T, matches: impl FnMut(&E) -> bool) -> Option<E> {
        if !time.is_valid() {
            return None;
        }
        let slot = self.order.find(time, matches, &self.table)?;
        let event = self.cancel_at(slot.place());
        self.compact_if_sparse();
        Some(event)
    }

    pub fn retain(&mut self, mut keep: impl FnMut(T, &E) -> bool) {
        // In the table's order, so that later handles do not depend on `O`.
        for place in 0..self.table.places() {
            let found = self.table.get(place);
            if found.is_some_and(|(time, event)| !keep(time, event)) {
                self.cancel_at(place);
            }
        }
        self.compact_if_sparse();
    }

    pub fn iter(&self) -> impl Iterator<Item = (T, &E)> {
        let places = self.live_slots().map(Slot::place);
        places.filter_map(|place| self.table.get(place))
    }

    pub fn iter_unordered(&self) -> impl Iterator<Item = (T, &E)> {
        self.table.iter()
    }

    pub fn iter_with_handles(&self) -> impl Iterator<Item = (Handle, T, &E)> {
        (0..self.table.places()).filter_map(|place| {
            let (time, event) = self.table.get(place)?;
            Some((self.table.handle(place), time, event))
        })
    }

    #[inline]
    pub fn preview(&mut self, mut visit: impl FnMut(T, &E)) {
        let show = |slot: Slot| {
            if self.table.is_live(slot)
                && let Some((time, event)) = self.table.get(slot.place())
            {
                visit(time, event);
            }
        };
        self.order.preview_slots(show, &self.table);
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = (T, &mut E)> {
        self.table.iter_mut()
    }

    pub fn clear(&mut self) {
        self.order.reset();
        self.next_stamp = 0;
        let empty = self.table.successor();
        drop(mem::replace(&mut self.table, empty));
    }

    pub fn shrink_to_fit(&mut self) {
        self.compact();
        self.table.shrink_to_fit();
    }

    pub fn check_invariants(&self) -> Result<(), Violation> {
        self.table.check_invariants()?;
        self.order.check(&self.table)?;
        let first = self.order.first();
        let first_live = self.live_slots().next().map(Slot::place);
        Violation::check(first == first_live, "the first slot is live")?;
        let ranks = Vec::from_iter(self.live_slots().filter_map(|slot| {
            let (time, _) = self.table.get(slot.place())?;
            Some((time.key(), slot.stamp()))
        }));
        Violation::check(
            ranks.len() == self.table.len() && ranks.is_sorted_by(|a, b| a < b),
            "each event has one live slot, in order of time and stamp",
        )
    }

    /// Lets a test reach what takes four billion operations.
    pub fn skip_to_stamp(&mut self, stamp: u32) {
        self.next_stamp = self.next_stamp.max(stamp);
    }

    pub(super) fn live_slots(&self) -> impl Iterator<Item = Slot> {
        let slots = self.order.slots(&self.table);
        slots.filter(|&slot| self.table.is_live(slot))
    }

    #[inline(always)]
    fn cancel_at(&mut self, place: u32) -> E {
        let (time, event) = self.table.take(place);
        self.order.vacate(time, place, &self.table);
        event
    }

    #[inline]
    fn take_stamp(&mut self) -> u32 {
        if self.next_stamp == u32::MAX {
            self.restart_stamps();
        }
        self.next_stamp += 1;
        self.next_stamp - 1
    }

    #[cold]
    fn restart_stamps(&mut self) {
        let is_full = self.table.len() == u32::MAX as usize;
        assert!(!is_full, "the queue is full: it has 4,294,967,295 events");
        self.reorder();
    }

    #[inline]
    fn compact_if_sparse(&mut self) {
        if self.table.is_sparse() {
            self.compact();
        }
    }

    #[cold]
    fn compact(&mut self) {
        self.table.compact();
        self.reorder();
    }

    /// Builds the order anew from the table, with stamps that count from 0.
    fn reorder(&mut self) {
        // Not a closure, which would be compiled into a sort for each queue.
        fn sort_by_stamp(slots: &mut [Slot]) {
            slots.sort_unstable_by_key(|slot| slot.stamp());
        }
        let mut slots = Vec::with_capacity(self.table.len());
        slots.extend((0..self.table.places()).filter_map(|place| self.table.slot(place)));
        sort_by_stamp(&mut slots);
        self.order.reset();
        self.next_stamp = slots.len() as u32;
        for (old, stamp) in slots.into_iter().zip(0..) {
            let slot = Slot::new(old.place(), stamp);
            if let Some((time, _)) = self.table.get(slot.place()) {
                self.table.restamp(slot, time);
                self.order.insert(time, slot, &self.table);
            }
        }
    }
}
