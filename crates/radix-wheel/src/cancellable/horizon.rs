//! The order of the events: those up to the horizon have seats, and the rest wait in the tree.

use alloc::vec::Vec;

use pes_core::cancel::{Order, Table};
use pes_core::{Key, KeyOf, Slot, Time, Violation};

use super::batch::Batch;
use super::chains::Chains;
use super::preview::Cursor;
use super::tournament::Tournament;
use super::tree::Tree;
use super::{SEATS, capacity_bytes};

/// In place of a seat: this event stands for a chain in the tree. The mark may outlast the chain.
pub(super) const HEADS_A_CHAIN: u8 = SEATS as u8;

#[derive(Clone)]
pub struct Horizon<K> {
    /// While the table has at most `SEATS` cells, each event sits in the tournament, on the seat
    /// with the number of its place. No other part is then in use.
    pub(super) is_small: bool,
    /// The events up to this key are in the batch or the tournament, and the others in the tree.
    /// Those two are empty only if the queue is.
    pub(super) horizon: K,
    /// At least the horizon. No event after it is in a chain.
    pub(super) chained_to: K,
    /// Among equal keys, its events are older than the tournament's.
    pub(super) batch: Batch<K>,
    pub(super) tournament: Tournament<K>,
    /// It takes `K::MAX` for none, so it holds each key less one.
    pub(super) tree: Tree<K>,
    pub(super) chains: Chains,
    /// By place: the seat of an event in the batch, or `HEADS_A_CHAIN`.
    pub(super) seats: Vec<u8>,
    /// The stamp from which a review is due.
    pub(super) next_review: u32,
    /// About the earliest key at the last review.
    pub(super) reviewed_at: Option<K>,
    /// How many more spills come early.
    pub(super) early_spills: u8,
    /// The range of keys that is expected to hold the next batch.
    pub(super) width: K,
    pub(super) cursor: Option<Cursor<K>>,
}

impl<K: Key> Horizon<K> {
    pub const fn new() -> Self {
        Self {
            is_small: true,
            horizon: K::MAX,
            chained_to: K::MAX,
            batch: Batch::new(),
            tournament: Tournament::new(),
            tree: Tree::new(),
            chains: Chains::new(),
            seats: Vec::new(),
            next_review: 0,
            reviewed_at: None,
            early_spills: 0,
            width: K::MAX,
            cursor: None,
        }
    }

    pub fn allocated_bytes(&self) -> usize {
        capacity_bytes(&self.seats)
            + self.batch.allocated_bytes()
            + self.tournament.allocated_bytes()
            + self.tree.allocated_bytes()
            + self.chains.allocated_bytes()
    }

    #[inline(always)]
    pub(super) fn put_in_tree(&mut self, place: u32, key: K) {
        self.tree.set(place, key - K::from(1));
    }

    #[inline(always)]
    fn insert_key<T: Time, E>(&mut self, key: K, slot: Slot, table: &Table<T, E>) {
        let (place, stamp) = (slot.place(), slot.stamp());
        if key > self.horizon {
            return self.put_in_tree(place, key);
        }
        if self.is_small {
            if (place as usize) < self.tournament.seats() {
                return self.tournament.put(place as usize, key, stamp);
            }
        } else if stamp < self.next_review
            && self.chains.try_push(
                place,
                #[inline(always)]
                || self.tournament.seat_for(key, stamp),
            )
        {
            return;
        }
        self.insert_slowly(key, place, stamp, table.places(), table.len());
    }

    /// Takes out the event at `place`.
    #[inline(always)]
    fn detach(&mut self, place: u32, key: K) {
        if key > self.chained_to {
            return self.tree.unset(place);
        }
        match (self.chains.remove(place), key <= self.horizon) {
            (Some(rest), true) => {
                if let Some(seat) = rest.empty_seat() {
                    self.tournament.free(seat);
                }
            }
            (None, true) if self.is_small => self.tournament.free(place as usize),
            (None, true) => self.batch.free(self.seats[place as usize].into()),
            (None, false) => self.tree.unset(place),
            (Some(rest), false) => {
                self.chains.end_if_alone(rest.next());
                if self.tree.has(place) {
                    self.promote(place, rest.next(), key);
                }
            }
        }
    }

    /// Lets `next` stand for the chain in the tree whose first event was at `place`.
    #[inline(never)]
    fn promote(&mut self, place: u32, next: u32, key: K) {
        self.tree.unset(place);
        self.put_in_tree(next, key);
        self.mark_head(next);
    }

    #[inline]
    pub(super) fn mark_head(&mut self, place: u32) {
        self.cover_seats(place as usize + 1);
        self.seats[place as usize] = HEADS_A_CHAIN;
    }

    #[inline]
    pub(super) fn cover_seats(&mut self, places: usize) {
        if self.seats.len() < places {
            self.seats.resize(places, 0);
        }
    }

    #[inline]
    pub(super) fn has_no_seated(&self) -> bool {
        self.batch.taken() | self.tournament.taken() == 0
    }

    /// The place of the first event on a seat of the tournament.
    #[inline]
    pub(super) fn head_on(&self, seat: usize) -> u32 {
        match self.is_small {
            true => seat as u32,
            false => self.chains.head(seat),
        }
    }

    /// The key and the place of the earliest event.
    #[inline]
    pub(super) fn earliest(&self) -> Option<(K, u32)> {
        let batch = self.batch.first().map(|entry| (entry.key, entry.place));
        let is_first = |later: K| batch.is_some_and(|(key, _)| key <= later);
        if is_first(self.tournament.bound()) {
            return batch;
        }
        match self.tournament.first() {
            Some((key, seat)) if !is_first(key) => Some((key, self.head_on(seat))),
            _ => batch,
        }
    }
}

impl<K: Key> Default for Horizon<K> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: Time> Order<T> for Horizon<KeyOf<T>> {
    #[inline]
    fn first(&self) -> Option<u32> {
        self.earliest().map(|(_, place)| place)
    }

    #[inline(always)]
    fn take_first(&mut self) -> Option<u32> {
        loop {
            if let Some(entry) = self.batch.first()
                && entry.key <= self.tournament.bound()
            {
                self.batch.free_first();
                return Some(entry.place);
            }
            if let Some(seat) = self.tournament.live_winner() {
                if self.is_small {
                    self.tournament.free(seat);
                    return Some(seat as u32);
                }
                let (place, was_last) = self.chains.pop(seat);
                self.tournament.free_if(was_last, seat);
                return Some(place);
            }
            if self.has_no_seated() {
                return None;
            }
            self.tournament.drop_dead_winner();
        }
    }

    #[inline]
    fn settle<E>(&mut self, table: &Table<T, E>) {
        if self.has_no_seated() {
            self.refill(table);
        }
    }

    #[inline(always)]
    fn insert<E>(&mut self, time: T, slot: Slot, table: &Table<T, E>) {
        self.insert_key(time.key(), slot, table);
    }

    #[inline(always)]
    fn replace<E>(&mut self, old_time: T, time: T, slot: Slot, table: &Table<T, E>) {
        let (old_key, key, place) = (old_time.key(), time.key(), slot.place());
        if old_key > self.chained_to && key > self.horizon {
            return self.put_in_tree(place, key);
        }
        if self.is_small {
            return self.tournament.put(place as usize, key, slot.stamp());
        }
        self.detach(place, old_key);
        self.insert_key(key, slot, table);
        Order::<T>::settle(self, table);
    }

    #[inline(always)]
    fn vacate<E>(&mut self, time: T, place: u32, table: &Table<T, E>) {
        self.detach(place, time.key());
        Order::<T>::settle(self, table);
    }

    fn find<E>(
        &mut self,
        time: T,
        mut matches: impl FnMut(&E) -> bool,
        table: &Table<T, E>,
    ) -> Option<Slot> {
        let mut slots = self
            .places_at(time.key(), table)
            .filter_map(|place| table.slot(place));
        slots.find(|&slot| table.event(slot).is_some_and(&mut matches))
    }

    fn slots<E>(&self, table: &Table<T, E>) -> impl Iterator<Item = Slot> {
        self.places(table).filter_map(|place| table.slot(place))
    }

    #[inline]
    fn preview_slots<E>(&mut self, visit: impl FnMut(Slot), table: &Table<T, E>) {
        self.show(visit, table);
    }

    fn reset(&mut self) {
        *self = Self::new();
    }

    fn check<E>(&self, table: &Table<T, E>) -> Result<(), Violation> {
        self.check_invariants(table)
    }
}
