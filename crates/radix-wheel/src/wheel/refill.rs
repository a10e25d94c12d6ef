//! Moving the cursor forward: the next batch of events goes to the front.

use core::iter;

use pes_core::{KeyOf, Time};

use super::Wheel;
use crate::Entry;
use crate::chunks::{ChunkList, capacity};
use crate::digits::{NEAR_BUCKET, TIE_BUCKET};
use crate::near::Near;
use crate::survey::{Survey, survey};
use crate::widths::Widths;

/// Small buckets are gathered until a batch has this many events.
const MIN_BATCH: usize = 12;

impl<T: Time, E> Wheel<T, E> {
    /// Moves the earliest entries into the front. The near future must be empty.
    #[inline(always)]
    pub fn advance(&mut self, near: &mut Near<T, E>, limit: usize) {
        self.move_batch(near, limit);
        self.len -= near.len();
        self.repay(near.len());
    }

    /// Moves every entry into the empty near future, as a pile. The late heap must be empty.
    #[inline(never)]
    pub fn empty_into(&mut self, near: &mut Near<T, E>) {
        while let Some(bucket) = self.buckets.highest_up_to(self.highest_bucket) {
            self.highest_bucket = bucket;
            self.buckets
                .take(bucket)
                .drain(&mut self.spares, |entries, _| near.pile_in(entries));
        }
        self.len = 0;
        self.reset();
    }

    #[inline(always)]
    fn move_batch(&mut self, near: &mut Near<T, E>, limit: usize) {
        if self.has_late_events() {
            return self.move_late_batch(near);
        }
        let mut batch = ChunkList::new();
        while batch.is_empty() {
            if let Some(mut chunk) = self.buckets.pop_chunk(TIE_BUCKET) {
                near.move_in(chunk.take());
                return self.spares.recycle(chunk);
            }
            let Some(bucket) = self.earliest_bucket() else {
                return;
            };
            let len = self.buckets.get(bucket).len();
            if self.digits.range_bits(bucket) == 0 && len >= MIN_BATCH {
                self.make_ties(bucket, self.buckets.get(bucket).last_slice()[0].key());
            } else if len <= capacity::<Entry<T, E>>() {
                batch = self.take(bucket);
            } else {
                self.spread(bucket);
                // A lone earliest event is not worth a refill of its own.
                if self.buckets.get(TIE_BUCKET).len() < MIN_BATCH {
                    batch = self.buckets.take(TIE_BUCKET);
                }
            }
        }
        self.gather(&mut batch, (limit / 2).min(2 * MIN_BATCH));
        if let Some(mut chunk) = batch.pop_chunk() {
            near.sort_in(chunk.take(), self.cpu);
            self.spares.recycle(chunk);
            self.cursor = near.front().last().map_or(self.cursor, Entry::key);
        }
    }

    #[cold]
    fn move_late_batch(&mut self, near: &mut Near<T, E>) {
        let mut batch = ChunkList::new();
        for entry in iter::from_fn(|| self.late.pop()).take(MIN_BATCH) {
            self.late_from = entry.key();
            batch.push(entry, &mut self.spares);
        }
        if let Some(mut chunk) = batch.pop_chunk() {
            near.move_in(chunk.take());
            self.spares.recycle(chunk);
        }
    }

    /// Moves the cursor to the earliest bucket, all of whose entries have `key`.
    ///
    /// The finer levels stay: where there is one run of ties there will be more, and fine digits
    /// keep them apart.
    #[inline(always)]
    fn make_ties(&mut self, bucket: usize, key: KeyOf<T>) {
        self.cursor = key;
        self.highest_bucket = self.digits.last_bucket();
        let list = self.buckets.take(bucket);
        self.buckets.edit(TIE_BUCKET, |ties| *ties = list);
    }

    #[inline(always)]
    fn earliest_bucket(&self) -> Option<usize> {
        if self.buckets.get(NEAR_BUCKET).is_empty() {
            self.buckets.highest_up_to(self.highest_bucket)
        } else {
            Some(NEAR_BUCKET)
        }
    }

    /// Empties the earliest bucket, whose range becomes that of the near bucket. The caller moves
    /// the cursor into it.
    #[inline(always)]
    fn take(&mut self, bucket: usize) -> ChunkList<Entry<T, E>> {
        if bucket != NEAR_BUCKET {
            self.digits.raise_floor_to(bucket);
            self.highest_bucket = bucket;
        }
        self.buckets.take(bucket)
    }

    /// Adds the next buckets to a batch that is too small to be worth a sort.
    #[inline(always)]
    fn gather(&mut self, batch: &mut ChunkList<Entry<T, E>>, enough: usize) {
        while batch.len() < enough
            && let Some(bucket) = self.earliest_bucket()
            && batch.len() + self.buckets.get(bucket).len() <= capacity::<Entry<T, E>>()
        {
            let next = self.take(bucket);
            batch.append(next, &mut self.spares);
        }
    }

    /// Splits the earliest bucket, which is too large to sort, over new and finer levels.
    #[inline(never)]
    fn spread(&mut self, bucket: usize) {
        let list = self.buckets.get(bucket);
        let len = list.len();
        let batch = capacity::<Entry<T, E>>() / 2;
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
