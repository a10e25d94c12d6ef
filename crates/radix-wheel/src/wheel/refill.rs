//! Moving the cursor forward: the next batch of events goes to the front.

use alloc::vec::Vec;
use core::iter;

use pes_core::{Key, Time};

use super::Wheel;
use crate::chunks::{ChunkList, capacity};
use crate::cpu::{Kernel, Task};
use crate::digits::NEAR_BUCKET;
use crate::sort::{reverse_into, sort_into};
use crate::survey::survey;
use crate::{Entry, bit_length};

/// Small buckets are gathered until a batch has this many events.
const MIN_BATCH: usize = 8;

struct Refill<'a, T: Time, E> {
    wheel: &'a mut Wheel<T, E>,
    front: &'a mut Vec<Entry<T, E>>,
}

impl<T: Time, E> Task for Refill<'_, T, E> {
    #[inline(always)]
    fn run(self, kernel: impl Kernel) {
        self.wheel.move_batch(self.front, kernel);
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
        loop {
            if let Some(mut chunk) = self.ties.pop_chunk() {
                reverse_into(front, &mut chunk);
                return self.spares.recycle(chunk);
            }
            let Some(bucket) = self.earliest_bucket() else {
                return self.rest();
            };
            let mut batch = self.take(bucket);
            if batch.len() > capacity::<Entry<T, E>>() {
                self.spread(batch);
                continue;
            }
            self.gather(&mut batch);
            if let Some(mut chunk) = batch.pop_chunk() {
                sort_into(front, &mut chunk, kernel);
                self.spares.recycle(chunk);
                self.cursor = front[0].key();
                return;
            }
        }
    }

    #[cold]
    fn move_late_batch(&mut self, front: &mut Vec<Entry<T, E>>) {
        front.extend(iter::from_fn(|| self.late.pop()).take(MIN_BATCH));
        front.reverse();
    }

    /// The queue is empty, so the cursor and the digits start afresh.
    fn rest(&mut self) {
        self.cursor = Key::MAX;
        self.digits.raise_floor_to(NEAR_BUCKET);
        self.highest_bucket = NEAR_BUCKET;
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
    fn gather(&mut self, batch: &mut ChunkList<Entry<T, E>>) {
        while batch.len() < MIN_BATCH
            && let Some(bucket) = self.earliest_bucket()
            && batch.len() + self.buckets.get(bucket).len() <= capacity::<Entry<T, E>>()
        {
            let next = self.take(bucket);
            batch.append(next, &mut self.spares);
        }
    }

    /// Splits the earliest bucket, which is too large to sort, over new and finer levels.
    #[inline(always)]
    fn spread(&mut self, list: ChunkList<Entry<T, E>>) {
        let keys = survey(&list);
        self.cursor = keys.min;
        if keys.min == keys.max {
            self.ties = list;
            return;
        }
        self.debt += list.len();
        let floor = keys.floor_for(list.len(), capacity::<Entry<T, E>>() * 7 / 16);
        self.digits
            .lower_floor_to(floor, bit_length(keys.max - keys.min) + 1);
        self.highest_bucket = self.digits.last_bucket();
        self.buckets.grow_to(self.highest_bucket);
        list.drain(
            &mut self.spares,
            #[inline(always)]
            |entry, spares| {
                let bucket = self.digits.bucket_of(entry.key(), keys.min);
                self.buckets.push(bucket, entry, spares);
            },
        );
    }
}
