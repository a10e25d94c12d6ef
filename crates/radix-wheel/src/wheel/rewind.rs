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
use crate::near::Near;

/// The moves between buckets that each event pays for.
const MOVES_PER_EVENT: usize = 3;

impl<T: Time, E> Wheel<T, E> {
    /// Records moves between buckets.
    #[inline(always)]
    pub(super) fn borrow(&mut self, moves: usize) {
        self.debt = self.debt.saturating_add(moves);
    }

    /// Credits events that have left for the front.
    #[inline(always)]
    pub(super) fn repay(&mut self, events: usize) {
        self.debt = self.debt.saturating_sub(events * MOVES_PER_EVENT);
    }

    fn may_rewind(&self) -> bool {
        self.debt <= self.len.saturating_mul(MOVES_PER_EVENT)
    }

    /// Takes all but the first few entries of the near future, which has outgrown its size.
    pub fn take_over(&mut self, near: &mut Near<T, E>) {
        if self.may_rewind() {
            return self.rewind(near);
        }
        let evicted = near.len() - near.kept();
        self.len += evicted;
        self.late_from = near.last_kept_key();
        let mut sink = self.late.ahead_of_ties(evicted);
        near.evict(|entries| entries.for_each(&mut sink));
    }

    /// Adds an entry that is before the cursor, but not before [`start`](Self::start).
    pub fn push_late(&mut self, entry: Entry<T, E>, near: &mut Near<T, E>) {
        self.len += 1;
        self.late.push_behind_ties(entry);
        if self.may_rewind() {
            self.rewind(near);
        }
    }

    /// Moves the cursor back to just after the first few entries. The rest of the near future and
    /// the late heap go behind it.
    #[inline(never)]
    pub fn rewind(&mut self, near: &mut Near<T, E>) {
        let old_ties = self.buckets.take(TIE_BUCKET);
        self.move_cursor_back(near.last_kept_key());
        near.evict(|entries| self.receive(entries));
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
