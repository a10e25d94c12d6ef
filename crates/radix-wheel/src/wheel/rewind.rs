//! Moving the cursor back, when too many pushes land before it.
//!
//! A rewind joins the finer levels into one bucket, which must later be spread again. Repeated,
//! that could cost O(n) each time, so it is allowed only while the moves between buckets stay
//! within an allowance per event. Until then, early events wait in the late heap.

use core::mem;

use pes_core::{KeyOf, Time};

use super::Wheel;
use crate::Entry;
use crate::digits::{NEAR_BUCKET, TIE_BUCKET};
use crate::items::Items;

/// The moves between buckets that each event pays for.
const MOVES_PER_EVENT: usize = 3;

impl<T: Time, E> Wheel<T, E> {
    /// Records moves between buckets.
    #[inline]
    pub(super) fn borrow(&mut self, moves: usize) {
        self.debt = self.debt.saturating_add(moves);
    }

    /// Credits events that have left for the front.
    #[inline]
    pub(super) fn repay(&mut self, events: usize) {
        self.debt = self.debt.saturating_sub(events * MOVES_PER_EVENT);
    }

    fn may_rewind(&self) -> bool {
        self.debt <= self.len.saturating_mul(MOVES_PER_EVENT)
    }

    /// Adds what the front has spilled: entries in pop order, from `bound` on, that go ahead of all
    /// here.
    pub fn take_back(&mut self, entries: Items<Entry<T, E>>, bound: KeyOf<T>) {
        self.len += entries.as_slice().len();
        if bound > self.cursor {
            // The front was crossing a gap. Ties that it spills later must find these at the cursor.
            self.move_cursor_within_gap(bound);
            self.place(entries);
        } else if self.may_rewind() {
            self.rewind(bound, Some(entries));
        } else {
            self.keep_ahead_of_late(entries);
        }
    }

    /// A function of its own, so that its copies of a large event are off the stack in a rewind.
    fn keep_ahead_of_late(&mut self, entries: Items<Entry<T, E>>) {
        let mut number = self.late.numbers_ahead_of_ties(entries.as_slice().len());
        for entry in entries {
            if entry.key() <= self.cursor {
                self.late.push(entry, number);
                number += 1;
            } else {
                self.place_one(entry);
            }
        }
    }

    #[cold]
    pub(super) fn receive_while_late(&mut self, entries: Items<Entry<T, E>>, bound: KeyOf<T>) {
        self.place_or_keep_late(entries);
        if self.may_rewind() {
            self.rewind(bound, None);
        }
    }

    /// Apart for the same reason.
    fn place_or_keep_late(&mut self, entries: Items<Entry<T, E>>) {
        for entry in entries {
            if entry.key() < self.cursor {
                self.late.push_behind_ties(entry);
            } else {
                self.place_one(entry);
            }
        }
    }

    /// The late heap cannot be searched or edited in place. No entry is before `bound`.
    pub fn empty_late_heap(&mut self, bound: KeyOf<T>) {
        if self.has_late_events() {
            self.rewind(bound, None);
        }
    }

    /// Moves the cursor back to `bound`, and puts `spilled` and then the late heap in buckets.
    #[inline(never)]
    fn rewind(&mut self, bound: KeyOf<T>, spilled: Option<Items<Entry<T, E>>>) {
        let old_ties = self.buckets.take(TIE_BUCKET);
        self.move_cursor_back(bound);
        if let Some(entries) = spilled {
            self.place(entries);
        }
        while let Some(entry) = self.late.pop() {
            self.place_one(entry);
        }
        self.borrow(old_ties.len());
        self.place_all(old_ties);
    }

    /// Seen from the new cursor, everything finer than the level at which the two cursors part
    /// lies in one bucket of that level. Coarser levels stay as they are.
    fn move_cursor_back(&mut self, cursor: KeyOf<T>) {
        let old_cursor = mem::replace(&mut self.cursor, cursor);
        let target = self.digits.bucket_of(old_cursor, cursor);
        if target <= NEAR_BUCKET {
            return;
        }
        let level_end = self.digits.level_end(old_cursor, cursor);
        let mut joined = self.buckets.take(NEAR_BUCKET);
        while let Some(bucket) = self.buckets.highest_up_to(self.highest_bucket)
            && bucket > level_end
        {
            self.highest_bucket = bucket;
            let mut other = self.buckets.take(bucket);
            // Ties share a bucket, so the order of joining is free: copy the shorter list.
            if other.len() > joined.len() {
                mem::swap(&mut other, &mut joined);
            }
            self.borrow(other.len());
            joined.append(other, &mut self.spares);
        }
        self.buckets.edit(target, |list| *list = joined);
        self.highest_bucket = self.digits.last_bucket();
    }
}
