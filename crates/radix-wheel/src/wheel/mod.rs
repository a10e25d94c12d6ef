//! Everything behind the front.
//!
//! In pop order: the front, the late heap, the ties, the near bucket, then the other buckets from
//! the highest number down.

mod check;
mod refill;
mod rewind;

use pes_core::{Key, KeyOf, Time};

use crate::Entry;
use crate::buckets::Buckets;
use crate::chunks::{ChunkList, Spares};
use crate::cpu::Cpu;
use crate::digits::{Digits, NEAR_BUCKET};
use crate::late::LateHeap;

pub(crate) struct Wheel<T: Time, E> {
    /// No entry of the front or the late heap is after it, and every entry of a bucket is. While
    /// the queue is empty it is the largest key, which sends the next push to the front.
    cursor: KeyOf<T>,
    /// The entries in `late`, `ties` and `buckets`.
    len: usize,
    digits: Digits,
    buckets: Buckets<Entry<T, E>>,
    /// No bucket above this one holds anything.
    highest_bucket: usize,
    /// Entries whose key is the cursor.
    ties: ChunkList<Entry<T, E>>,
    late: LateHeap<T, E>,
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
            ties: ChunkList::new(),
            late: LateHeap::new(),
            spares: Spares::new(),
            debt: 0,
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

    /// Adds an entry whose `key` is after the cursor.
    #[inline(always)]
    pub fn push_after_cursor(&mut self, key: KeyOf<T>, entry: Entry<T, E>) {
        self.len += 1;
        let bucket = self.digits.bucket_of(key, self.cursor);
        self.buckets.push(bucket, entry, &mut self.spares);
    }

    /// Adds an entry whose key is the cursor.
    #[inline(always)]
    pub fn push_tie(&mut self, entry: Entry<T, E>) {
        self.len += 1;
        self.ties.push(entry, &mut self.spares, || {});
    }

    /// Takes out the oldest entry that has `key` and matches. The late heap must be empty.
    pub fn remove(&mut self, key: KeyOf<T>, mut matches: impl FnMut(&E) -> bool) -> Option<E> {
        debug_assert!(self.late.is_empty() || key > self.cursor);
        let matches = |entry: &Entry<T, E>| entry.key() == key && matches(&entry.event);
        let entry = if key > self.cursor {
            let bucket = self.digits.bucket_of(key, self.cursor);
            self.buckets
                .edit(bucket, |list| list.remove(&mut self.spares, matches))
        } else if key == self.cursor {
            self.ties.remove(&mut self.spares, matches)
        } else {
            None
        }?;
        self.len -= 1;
        Some(entry.event)
    }

    /// The late heap must be empty.
    pub fn retain(&mut self, mut keep: impl FnMut(&Entry<T, E>) -> bool) {
        debug_assert!(self.late.is_empty());
        let mut sieve = |list: &mut ChunkList<_>| {
            list.retain(&mut self.spares, &mut keep, |_rejected| self.len -= 1);
        };
        sieve(&mut self.ties);
        let mut limit = Some(self.highest_bucket);
        while let Some(bucket) = limit.and_then(|limit| self.buckets.highest_up_to(limit)) {
            self.buckets.edit(bucket, &mut sieve);
            limit = bucket.checked_sub(1);
        }
    }

    /// Every entry, with ties in push order.
    pub fn iter(&self) -> impl Iterator<Item = &Entry<T, E>> {
        let in_buckets = self.buckets.iter().flat_map(|(_, list)| list.iter());
        self.late.iter().chain(self.ties.iter()).chain(in_buckets)
    }
}

impl<T: Time, E: Clone> Clone for Wheel<T, E> {
    fn clone(&self) -> Self {
        Self {
            digits: self.digits.clone(),
            buckets: self.buckets.clone(),
            ties: self.ties.clone(),
            late: self.late.clone(),
            spares: Spares::new(),
            ..*self
        }
    }
}
