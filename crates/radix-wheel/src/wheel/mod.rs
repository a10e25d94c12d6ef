//! Everything behind the front.
//!
//! In pop order: the late heap, the tie bucket, the near bucket, then the other buckets from
//! the highest number down.

mod check;
mod place;
mod refill;
mod rewind;

use core::{iter, slice};

use pes_core::{Key, KeyOf, Time};

use crate::Entry;
use crate::buckets::Buckets;
use crate::chunks::{ChunkList, Spares, capacity};
use crate::cpu::Cpu;
use crate::digits::{Digits, NEAR_BUCKET, TIE_BUCKET};
use crate::in_order::by_time;
use crate::late::LateHeap;
use crate::scan::in_turn;

pub(crate) struct Wheel<T: Time, E> {
    /// No entry of the late heap is after it, and no entry of a bucket is before it.
    cursor: KeyOf<T>,
    /// The entries in `late` and `buckets`.
    len: usize,
    digits: Digits,
    buckets: Buckets<Entry<T, E>>,
    /// No bucket above this one holds anything.
    highest_bucket: usize,
    late: LateHeap<T, E>,
    /// Declared after `buckets`, whose memory it holds, so that it is dropped after them.
    spares: Spares<Entry<T, E>>,
    /// Moves between buckets that events leaving the wheel have not paid for; see `rewind`.
    debt: usize,
    cpu: Cpu,
}

impl<T: Time, E> Wheel<T, E> {
    pub fn new(cpu: Cpu) -> Self {
        Self {
            cursor: Key::MAX,
            len: 0,
            digits: Digits::new(KeyOf::<T>::BITS),
            buckets: Buckets::new(),
            highest_bucket: NEAR_BUCKET,
            late: LateHeap::new(),
            spares: Spares::new(),
            debt: 0,
            cpu,
        }
    }

    /// With chunks for `len` entries in one bucket.
    pub fn with_room_for(len: usize, cpu: Cpu) -> Self {
        let mut wheel = Self::new(cpu);
        wheel.spares = Spares::with_chunks(len / capacity::<Entry<T, E>>() + 2);
        wheel
    }

    #[inline]
    pub fn cursor(&self) -> KeyOf<T> {
        self.cursor
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub fn has_late_events(&self) -> bool {
        !self.late.is_empty()
    }

    /// Without levels, moving the cursor back undoes no work.
    #[inline]
    pub fn has_levels(&self) -> bool {
        self.digits.last_bucket() > NEAR_BUCKET
    }

    /// Makes an empty wheel as new, but for the memory it holds, for keys from `cursor` on.
    pub fn start_at(&mut self, cursor: KeyOf<T>) {
        self.cursor = cursor;
        self.digits.raise_floor_to(NEAR_BUCKET);
        self.highest_bucket = NEAR_BUCKET;
        self.debt = 0;
    }

    /// Takes out the oldest entry that has `key` and matches. The late heap must be empty.
    pub fn remove(&mut self, key: KeyOf<T>, mut matches: impl FnMut(&E) -> bool) -> Option<E> {
        debug_assert!(self.late.is_empty() || key > self.cursor);
        let matches = |entry: &Entry<T, E>| entry.key() == key && matches(&entry.event);
        if key < self.cursor {
            return None;
        }
        let bucket = self.digits.bucket_of(key, self.cursor);
        let entry = self
            .buckets
            .edit(bucket, |list| list.remove(&mut self.spares, matches))?;
        self.len -= 1;
        Some(entry.event)
    }

    /// The late heap must be empty.
    pub fn retain(&mut self, mut keep: impl FnMut(&Entry<T, E>) -> bool) {
        debug_assert!(self.late.is_empty());
        let mut sieve = |list: &mut ChunkList<_>| {
            list.retain(&mut self.spares, &mut keep, |_rejected| self.len -= 1);
        };
        let mut limit = Some(self.highest_bucket);
        while let Some(bucket) = limit.and_then(|limit| self.buckets.highest_up_to(limit)) {
            self.buckets.edit(bucket, &mut sieve);
            limit = bucket.checked_sub(1);
        }
    }

    /// The late heap must be empty.
    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut Entry<T, E>> {
        self.buckets.items_mut()
    }

    pub fn allocated_bytes(&self) -> usize {
        size_of::<Self>()
            + self.digits.allocated_bytes()
            + self.late.allocated_bytes()
            + self.buckets.allocated_bytes()
            + self.spares.allocated_bytes()
    }

    /// Every entry, in any order.
    pub fn slices(&self) -> impl Iterator<Item = &[Entry<T, E>]> {
        let in_use = self.buckets.in_use_up_to(self.highest_bucket);
        let in_buckets = in_turn(in_use.map(|bucket| self.buckets.get(bucket).slices()));
        self.late.iter().map(slice::from_ref).chain(in_buckets)
    }

    /// Every entry in pop order. A bucket is looked at when the reader gets there.
    pub fn iter(&self) -> impl Iterator<Item = &Entry<T, E>> {
        let in_use = self.buckets.in_use_up_to(self.highest_bucket);
        let levels = in_use.filter(|&bucket| bucket > NEAR_BUCKET);
        let unsorted = iter::once(NEAR_BUCKET).chain(levels);
        self.late
            .in_pop_order()
            .chain(self.buckets.get(TIE_BUCKET).iter())
            .chain(
                unsorted.flat_map(move |bucket| by_time(move || self.buckets.get(bucket).iter())),
            )
    }
}

impl<T: Time, E: Clone> Clone for Wheel<T, E> {
    fn clone(&self) -> Self {
        // At most one chunk of each bucket is not full.
        let chunks = self.len / capacity::<Entry<T, E>>() + self.buckets.in_use();
        let mut spares = Spares::with_chunks(chunks);
        Self {
            digits: self.digits.clone(),
            late: self.late.clone(),
            buckets: self.buckets.clone_in(&mut spares),
            spares,
            ..*self
        }
    }
}
