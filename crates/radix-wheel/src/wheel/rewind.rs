//! Moving the cursor back, when too many pushes land before it.
//!
//! A rewind joins the finer levels into one bucket, which must later be spread again. Repeated,
//! that could cost O(n) each time, so it is allowed only while the moves between buckets stay
//! within an allowance per event. Until then, early events wait in the late heap.

use alloc::vec::Vec;
use core::mem;

use pes_core::{KeyOf, Time};

use super::Wheel;
use crate::Entry;
use crate::crowding::Crowding;
use crate::digits::{NEAR_BUCKET, TIE_BUCKET};

/// The moves between buckets that each event pays for.
const MOVES_PER_EVENT: usize = 3;

impl<T: Time, E> Wheel<T, E> {
    /// Credits events that have left for the front.
    #[inline(always)]
    pub(super) fn repay(&mut self, events: usize) {
        self.debt = self.debt.saturating_sub(events * MOVES_PER_EVENT);
    }

    fn may_rewind(&self) -> bool {
        self.debt <= self.len * MOVES_PER_EVENT
    }

    /// Takes all but the earliest entry of the front.
    #[inline(never)]
    pub(super) fn spill(&mut self, front: &mut Vec<Entry<T, E>>) {
        if self.may_rewind() {
            return self.rewind(front);
        }
        self.crowding = Crowding::NONE;
        self.len += front.len() - 1;
        for entry in front.drain(..front.len() - 1) {
            self.late.push_ahead_of_ties(entry);
        }
    }

    /// Adds an entry that belongs between the front and the cursor, while the late heap is in use.
    #[inline(never)]
    pub(super) fn push_late(&mut self, entry: Entry<T, E>, front: &mut Vec<Entry<T, E>>) {
        self.len += 1;
        self.late.push_behind_ties(entry);
        if self.may_rewind() {
            self.rewind(front);
        }
    }

    /// Moves the cursor back to the earliest entry of the front. All other entries of the front
    /// and the late heap go behind it.
    pub fn rewind(&mut self, front: &mut Vec<Entry<T, E>>) {
        let Some(earliest) = front.pop() else { return };
        let mut old_ties = self.buckets.take(TIE_BUCKET);
        self.rewound = self.len > 0;
        self.crowding = Crowding::NONE;
        self.move_cursor_back(earliest.key());

        self.len += front.len();
        for entry in front.drain(..).rev() {
            self.place(entry);
        }
        front.push(earliest);
        while let Some(entry) = self.late.pop() {
            self.place(entry);
        }
        self.debt += old_ties.len();
        while let Some(mut chunk) = old_ties.pop_chunk() {
            (&mut chunk).for_each(|entry| self.place(entry));
            self.spares.recycle(chunk);
        }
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
            self.debt += other.len();
            joined.append(other, &mut self.spares);
        }
        self.buckets.edit(target, |list| *list = joined);
        self.highest_bucket = self.digits.last_bucket();
    }
}
