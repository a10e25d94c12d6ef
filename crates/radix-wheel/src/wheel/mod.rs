//! Everything behind the front.
//!
//! In pop order: the front, the late heap, the tie bucket, the near bucket, then the other buckets from
//! the highest number down.

mod check;
mod place;
mod refill;
mod rewind;

use alloc::vec::Vec;

use pes_core::{Key, KeyOf, Time};

use crate::buckets::Buckets;
use crate::chunks::{ChunkList, Spares};
use crate::cpu::Cpu;
use crate::crowding::Crowding;
use crate::digits::{Digits, NEAR_BUCKET};
use crate::late::LateHeap;
use crate::{Entry, front};

pub(crate) struct Wheel<T: Time, E> {
    /// No entry of the front or the late heap is after it, and no entry of a bucket is before it.
    /// It is the largest key while the wheel rests.
    cursor: KeyOf<T>,
    /// The entries in `late` and `buckets`.
    len: usize,
    /// Gives only buckets that exist, which `place` relies on.
    digits: Digits,
    buckets: Buckets<Entry<T, E>>,
    /// No bucket above this one holds anything.
    highest_bucket: usize,
    late: LateHeap<T, E>,
    spares: Spares<Entry<T, E>>,
    /// Moves between buckets that events leaving the wheel have not paid for; see `rewind`.
    debt: usize,
    crowding: Crowding,
    /// Whether the cursor has moved back since the last refill, other than to start the wheel.
    rewound: bool,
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
            crowding: Crowding::NONE,
            rewound: false,
            cpu,
        }
    }

    #[inline(always)]
    pub fn cursor(&self) -> KeyOf<T> {
        self.cursor
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    pub fn has_late_events(&self) -> bool {
        !self.late.is_empty()
    }

    /// Makes an empty wheel as new, but for the memory it holds.
    pub fn reset(&mut self) {
        self.cursor = Key::MAX;
        self.digits.raise_floor_to(NEAR_BUCKET);
        self.highest_bucket = NEAR_BUCKET;
        self.debt = 0;
    }

    /// Adds an entry to the wheel, or to the `front` if it belongs there.
    #[inline(always)]
    pub fn push(&mut self, entry: Entry<T, E>, front: &mut Vec<Entry<T, E>>) {
        if entry.key() > self.cursor {
            self.len += 1;
            return self.place(entry);
        }
        if entry.key() == self.cursor {
            self.len += 1;
            return self.place_tie(entry);
        }
        if self.has_late_events() && !entry.time.precedes(front[0].time) {
            return self.push_late(entry, front);
        }
        let shifted = front::insert(front, entry);
        if self.crowding.record(front.len(), shifted) {
            self.spill(front);
        }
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
        size_of::<Self>() + self.buckets.allocated_bytes() + self.spares.allocated_bytes()
    }

    /// Every entry, with ties in push order.
    pub fn iter(&self) -> impl Iterator<Item = &Entry<T, E>> {
        let in_buckets = self.buckets.iter().flat_map(|(_, list)| list.iter());
        self.late.iter().chain(in_buckets)
    }
}

impl<T: Time, E: Clone> Clone for Wheel<T, E> {
    fn clone(&self) -> Self {
        Self {
            digits: self.digits.clone(),
            buckets: self.buckets.clone(),
            late: self.late.clone(),
            spares: Spares::new(),
            ..*self
        }
    }
}
