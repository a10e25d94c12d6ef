//! Moving the cursor forward: the next batch of events goes to the front.

use alloc::vec::Vec;
use core::{iter, mem};

use pes_core::Time;

use super::Wheel;
use crate::Entry;
use crate::chunks::{ChunkList, capacity};
use crate::cpu::{Kernel, Task};
use crate::crowding::Crowding;
use crate::digits::{NEAR_BUCKET, TIE_BUCKET};
use crate::sort::{reverse_into, sort_into};
use crate::survey::{Survey, survey};

/// Small buckets are gathered until a batch has this many events.
const MIN_BATCH: usize = 12;

struct Refill<'a, T: Time, E> {
    wheel: &'a mut Wheel<T, E>,
    front: &'a mut Vec<Entry<T, E>>,
}

impl<T: Time, E> Task for Refill<'_, T, E> {
    #[inline(always)]
    fn run(self, kernel: impl Kernel) {
        self.wheel.move_batch(self.front, kernel);
        self.wheel.crowding = Crowding::NONE;
        self.wheel.len -= self.front.len();
        self.wheel.repay(self.front.len());
    }
}

impl<T: Time, E> Wheel<T, E> {
    /// Moves the earliest entries, if there are any, into the empty `front`.
    #[inline(always)]
    pub fn refill(&mut self, front: &mut Vec<Entry<T, E>>) {
        self.cpu.run(Refill { wheel: self, front });
    }

    #[inline(always)]
    fn move_batch(&mut self, front: &mut Vec<Entry<T, E>>, kernel: impl Kernel) {
        if self.has_late_events() {
            return self.move_late_batch(front);
        }
        let capacity = capacity::<Entry<T, E>>();
        // Pushes that crowded the last front would crowd a long one again.
        let mut sort_limit = if mem::take(&mut self.rewound) {
            capacity * 3 / 8
        } else {
            capacity
        };
        let mut batch = ChunkList::new();
        while batch.is_empty() {
            if let Some(mut chunk) = self.buckets.pop_chunk(TIE_BUCKET) {
                reverse_into(front, &mut chunk);
                return self.spares.recycle(chunk);
            }
            let Some(bucket) = self.earliest_bucket() else {
                return;
            };
            if self.buckets.get(bucket).len() <= sort_limit {
                batch = self.take(bucket);
            } else {
                self.spread(bucket);
                sort_limit = capacity;
                // A lone earliest event is not worth a refill of its own.
                if self.buckets.get(TIE_BUCKET).len() < MIN_BATCH {
                    batch = self.buckets.take(TIE_BUCKET);
                }
            }
        }
        self.gather(
            &mut batch,
            if self.crowding.is_calm() {
                2 * MIN_BATCH
            } else {
                MIN_BATCH
            },
        );
        if let Some(mut chunk) = batch.pop_chunk() {
            sort_into(front, &mut chunk, kernel);
            self.spares.recycle(chunk);
            self.cursor = front[0].key();
        }
    }

    #[cold]
    fn move_late_batch(&mut self, front: &mut Vec<Entry<T, E>>) {
        front.extend(iter::from_fn(|| self.late.pop()).take(MIN_BATCH));
        front.reverse();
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
    #[inline(always)]
    fn spread(&mut self, bucket: usize) {
        let list = self.buckets.get(bucket);
        let len = list.len();
        let batch = (self.len / 5)
            .clamp(MIN_BATCH, 30)
            .min(capacity::<Entry<T, E>>() / 2);
        let keys = match survey(list, self.cursor, self.digits.range_bits(bucket)) {
            Survey::AllEqual(key) => {
                // The finer levels stay: where there is one run of ties there will be more, and
                // fine digits keep them apart.
                self.cursor = key;
                self.highest_bucket = self.digits.last_bucket();
                let list = self.buckets.take(bucket);
                return self.buckets.edit(TIE_BUCKET, |ties| *ties = list);
            }
            Survey::Spread(keys) => keys,
        };
        let list = self.take(bucket);
        self.cursor = keys.start;
        self.debt += len;
        self.add_levels(keys.floor_for(len, batch), keys.busy_bits());
        let (digits, mut list) = (&self.digits, list);
        let bucket_of = |key| digits.bucket_of(key, keys.start);
        let has_runs = keys.has_runs();
        while let Some(mut chunk) = list.pop_chunk() {
            if has_runs {
                while let Some(key) = chunk.as_slice().first().map(Entry::key) {
                    self.buckets.push_run(
                        bucket_of(key),
                        &mut chunk,
                        |entry| entry.key() == key,
                        &mut self.spares,
                    );
                }
            } else {
                self.buckets.distribute(
                    &mut chunk,
                    #[inline(always)]
                    |entry| bucket_of(entry.key()),
                    &mut self.spares,
                );
            }
            self.spares.recycle(chunk);
        }
    }
}
