//! The table of buckets, with a bitmap of those that hold something.

use alloc::vec::Vec;
use core::{iter, mem};

use crate::chunks::{Chunk, ChunkList, Spares};
use crate::items::Items;

const WORD_BITS: usize = u64::BITS as usize;

pub(crate) struct Buckets<X> {
    lists: Vec<ChunkList<X>>,
    /// One bit a bucket. Within a word the highest bucket has the lowest bit, because counting
    /// trailing zeros is fast on every CPU.
    occupied: Vec<u64>,
}

#[inline]
fn bit_of(bucket: usize) -> u64 {
    1 << (!bucket % WORD_BITS)
}

impl<X> Buckets<X> {
    pub fn new() -> Self {
        let mut buckets = Self {
            lists: Vec::new(),
            occupied: Vec::new(),
        };
        buckets.grow_to(1);
        buckets
    }

    /// The number of buckets, which never falls.
    pub fn count(&self) -> usize {
        self.lists.len()
    }

    /// Makes sure that there is a bucket numbered `last`.
    pub fn grow_to(&mut self, last: usize) {
        if last >= self.lists.len() {
            self.lists.reserve_exact(last + 1 - self.lists.len());
            self.lists.resize_with(last + 1, ChunkList::new);
            self.occupied.resize(last / WORD_BITS + 1, 0);
        }
    }

    #[inline]
    pub fn get(&self, bucket: usize) -> &ChunkList<X> {
        &self.lists[bucket]
    }

    /// Moves each of `items` to its bucket.
    ///
    /// Each bucket is found one step ahead, so that the search does not wait for the store before it.
    #[inline(always)]
    pub fn distribute(
        &mut self,
        mut items: Items<X>,
        bucket_of: impl Fn(&X) -> usize,
        spares: &mut Spares<X>,
    ) {
        let (lists, occupied) = (&mut self.lists[..], &mut self.occupied[..]);
        let mut next = items.as_slice().first().map(&bucket_of);
        while let Some(bucket) = next {
            next = items.as_slice().get(1).map(&bucket_of);
            let Some(item) = items.next() else { break };
            let mark = || occupied[bucket / WORD_BITS] |= bit_of(bucket);
            lists[bucket].push(item, spares, mark);
        }
    }

    /// Moves the first `count` of `items`, at least one, to `bucket`.
    #[inline]
    pub fn extend(
        &mut self,
        bucket: usize,
        items: &mut Items<X>,
        count: usize,
        spares: &mut Spares<X>,
    ) {
        self.occupied[bucket / WORD_BITS] |= bit_of(bucket);
        self.lists[bucket].extend(items, count, spares);
    }

    /// A copy whose chunks come from `spares`.
    pub fn clone_in(&self, spares: &mut Spares<X>) -> Self
    where
        X: Clone,
    {
        let mut lists = Vec::new();
        lists.resize_with(self.count(), ChunkList::new);
        for bucket in self.in_use_up_to(self.count() - 1) {
            lists[bucket] = self.lists[bucket].clone_in(spares);
        }
        let occupied = self.occupied.clone();
        Self { lists, occupied }
    }

    #[inline]
    pub fn take(&mut self, bucket: usize) -> ChunkList<X> {
        self.occupied[bucket / WORD_BITS] &= !bit_of(bucket);
        mem::take(&mut self.lists[bucket])
    }

    #[inline]
    pub fn pop_chunk(&mut self, bucket: usize) -> Option<Chunk<X>> {
        let list = &mut self.lists[bucket];
        let chunk = list.pop_chunk()?;
        if list.is_empty() {
            self.occupied[bucket / WORD_BITS] &= !bit_of(bucket);
        }
        Some(chunk)
    }

    /// Changes a bucket in any way, and keeps its bit right even if `change` panics.
    pub fn edit<R>(&mut self, bucket: usize, change: impl FnOnce(&mut ChunkList<X>) -> R) -> R {
        struct Mark<'a, X>(&'a mut ChunkList<X>, &'a mut u64, u64);
        impl<X> Drop for Mark<'_, X> {
            fn drop(&mut self) {
                let Self(list, word, bit) = self;
                **word = if list.is_empty() {
                    **word & !*bit
                } else {
                    **word | *bit
                };
            }
        }
        let word = &mut self.occupied[bucket / WORD_BITS];
        let mark = Mark(&mut self.lists[bucket], word, bit_of(bucket));
        change(mark.0)
    }

    /// The highest bucket that is not empty, among those up to `limit`.
    #[inline]
    pub fn highest_up_to(&self, limit: usize) -> Option<usize> {
        let mut word = limit / WORD_BITS;
        let mut bits = self.occupied[word] & bit_of(limit).wrapping_neg();
        while bits == 0 {
            word = word.checked_sub(1)?;
            bits = self.occupied[word];
        }
        Some(word * WORD_BITS + (WORD_BITS - 1) - bits.trailing_zeros() as usize)
    }

    pub fn items_mut(&mut self) -> impl Iterator<Item = &mut X> {
        self.lists.iter_mut().flat_map(ChunkList::iter_mut)
    }

    pub fn allocated_bytes(&self) -> usize {
        self.lists.capacity() * size_of::<ChunkList<X>>()
            + self.occupied.capacity() * size_of::<u64>()
    }

    /// The number of buckets that hold something.
    pub fn in_use(&self) -> usize {
        self.occupied
            .iter()
            .map(|word| word.count_ones() as usize)
            .sum()
    }

    /// The buckets that hold something, from `limit` down.
    pub fn in_use_up_to(&self, limit: usize) -> impl Iterator<Item = usize> {
        iter::successors(self.highest_up_to(limit), |bucket| {
            self.highest_up_to(bucket.checked_sub(1)?)
        })
    }

    /// Every bucket with its number.
    pub fn iter(&self) -> impl Iterator<Item = (usize, &ChunkList<X>)> {
        self.lists.iter().enumerate()
    }
}
