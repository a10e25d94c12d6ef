//! Moving the cursor forward: the next batch of events goes to the front.

use core::iter;

use pes_core::{Key, KeyOf, Time};

use super::Wheel;
use crate::Entry;
use crate::chunks::ChunkList;
use crate::digits::{NEAR_BUCKET, TIE_BUCKET};
use crate::front::{Batch, Front, MAX_BATCH};
use crate::pile::Pile;
use crate::survey::{Survey, survey};
use crate::widths::Widths;

/// Buckets are gathered until a batch has this many events, if they fit.
const ENOUGH: usize = MAX_BATCH / 2;

impl<T: Time, E> Wheel<T, E> {
    /// Moves the earliest entries into the empty `front`. Returns a key that none of them is after,
    /// and none of the others before.
    #[inline]
    pub fn advance(&mut self, front: &mut Front<T, E>) -> KeyOf<T> {
        let was_late = self.has_late_events();
        let mut batch = Batch::new(front);
        if was_late {
            self.load_late(&mut batch);
        } else {
            self.load_buckets(&mut batch);
        }
        self.len -= batch.len();
        self.repay(batch.len());
        batch.sort();
        if was_late {
            return match self.has_late_events() {
                true => front.last_key(),
                false => self.cursor,
            };
        }
        self.cursor = front.last_key();
        if front.len() >= ENOUGH || !self.buckets.get(TIE_BUCKET).is_empty() {
            return self.cursor;
        }
        // The few events ahead of a gap keep to the front until they have crossed it.
        match self.earliest_bucket() {
            Some(bucket) => self.digits.start_of(bucket, self.cursor),
            None => Key::MAX,
        }
    }

    /// Moves every entry to `pile`. The late heap must be empty.
    #[inline(never)]
    pub fn empty_into(&mut self, pile: &mut Pile<T, E>) {
        while let Some(bucket) = self.buckets.highest_up_to(self.highest_bucket) {
            self.highest_bucket = bucket;
            self.buckets
                .take(bucket)
                .drain(&mut self.spares, |entries, _| pile.edit().extend(entries));
        }
        self.len = 0;
    }

    #[cold]
    fn load_late(&mut self, batch: &mut Batch<T, E>) {
        for entry in iter::from_fn(|| self.late.pop()).take(ENOUGH) {
            batch.load_one(entry);
        }
    }

    #[inline]
    fn load_buckets(&mut self, batch: &mut Batch<T, E>) {
        while batch.len() < ENOUGH {
            let bucket = match self.buckets.get(TIE_BUCKET).is_empty() {
                true => self.earliest_bucket(),
                false => Some(TIE_BUCKET),
            };
            let Some(bucket) = bucket else {
                return;
            };
            let len = self.buckets.get(bucket).len();
            if batch.len() + len <= MAX_BATCH {
                let list = self.take(bucket);
                list.drain(&mut self.spares, |entries, _| batch.load(entries));
            } else if batch.len() > 0 {
                return;
            } else if bucket != TIE_BUCKET {
                self.spread(bucket);
            } else if let Some(mut chunk) = self.buckets.pop_chunk(TIE_BUCKET) {
                batch.load(chunk.take());
                return self.spares.recycle(chunk);
            }
        }
    }

    /// Moves the cursor on to `key`, which is before every bucket in use.
    ///
    /// The finer levels stay: where there is one run of ties there will be more, and fine digits
    /// keep them apart.
    #[inline]
    pub(super) fn move_cursor_within_gap(&mut self, key: KeyOf<T>) {
        self.cursor = key;
        self.highest_bucket = self.digits.last_bucket();
    }

    /// Moves the cursor to the earliest bucket, all of whose entries have `key`.
    fn make_ties(&mut self, bucket: usize, key: KeyOf<T>) {
        let list = self.buckets.take(bucket);
        self.move_cursor_within_gap(key);
        self.buckets.edit(TIE_BUCKET, |ties| *ties = list);
    }

    #[inline]
    fn earliest_bucket(&self) -> Option<usize> {
        if self.buckets.get(NEAR_BUCKET).is_empty() {
            self.buckets.highest_up_to(self.highest_bucket)
        } else {
            Some(NEAR_BUCKET)
        }
    }

    /// Empties the earliest bucket, whose range becomes that of the near bucket. The caller moves
    /// the cursor into it.
    #[inline]
    fn take(&mut self, bucket: usize) -> ChunkList<Entry<T, E>> {
        if bucket > NEAR_BUCKET {
            self.digits.raise_floor_to(bucket);
            self.highest_bucket = bucket;
        }
        self.buckets.take(bucket)
    }

    /// Splits the earliest bucket, which is too large to sort, over new and finer levels.
    #[inline(never)]
    fn spread(&mut self, bucket: usize) {
        let list = self.buckets.get(bucket);
        let len = list.len();
        let batch = MAX_BATCH / 2;
        let keys = match survey(list, self.cursor, self.digits.range_bits(bucket)) {
            Survey::AllEqual(key) => return self.make_ties(bucket, key),
            Survey::Spread(keys) => keys,
        };
        let list = self.take(bucket);
        self.cursor = keys.start;
        self.borrow(len);
        let (floor, busy_bits) = (keys.floor_for(len, batch), keys.busy_bits());
        let widths = Widths::for_load(self.len, busy_bits.saturating_sub(floor), || {
            self.buckets.in_use()
        });
        self.digits.lower_floor_to(floor, busy_bits, widths);
        self.highest_bucket = self.digits.last_bucket();
        self.buckets.grow_to(self.highest_bucket);
        self.place_all(list);
    }
}
