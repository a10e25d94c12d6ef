//! The table of buckets, with a bitmap of those that hold something.

use alloc::vec::Vec;
use core::mem;

use crate::chunks::{Chunk, ChunkList, Spares};

const WORD_BITS: usize = u64::BITS as usize;

#[derive(Clone)]
pub(crate) struct Buckets<X> {
    lists: Vec<ChunkList<X>>,
    /// One bit a bucket. Within a word the highest bucket has the lowest bit, because counting
    /// trailing zeros is fast on every CPU.
    occupied: Vec<u64>,
}

#[inline(always)]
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

    #[inline(always)]
    pub fn get(&self, bucket: usize) -> &ChunkList<X> {
        &self.lists[bucket]
    }

    #[inline(always)]
    pub fn push(&mut self, bucket: usize, item: X, spares: &mut Spares<X>) {
        let mark = || self.occupied[bucket / WORD_BITS] |= bit_of(bucket);
        self.lists[bucket].push(item, spares, mark);
    }

    /// [`push`](Self::push) without its bounds check, which is about 3% of a push and a pop.
    ///
    /// # Safety
    /// `bucket` is less than [`count`](Self::count).
    #[inline(always)]
    #[allow(unsafe_code)]
    pub unsafe fn push_unchecked(&mut self, bucket: usize, item: X, spares: &mut Spares<X>) {
        debug_assert!(bucket < self.count());
        let mark = || self.occupied[bucket / WORD_BITS] |= bit_of(bucket);
        // SAFETY: the caller's promise.
        unsafe { self.lists.get_unchecked_mut(bucket) }.push(item, spares, mark);
    }

    /// Moves each item of `chunk` to its bucket.
    #[inline(always)]
    pub fn distribute(
        &mut self,
        chunk: &mut Chunk<X>,
        bucket_of: impl Fn(&X) -> usize,
        spares: &mut Spares<X>,
    ) {
        let (lists, occupied) = (&mut self.lists[..], &mut self.occupied[..]);
        for item in chunk {
            let bucket = bucket_of(&item);
            lists[bucket].push(item, spares, || {
                occupied[bucket / WORD_BITS] |= bit_of(bucket)
            });
        }
    }

    /// Moves the first item of `chunk` to `bucket`, and some or all that follow while `belongs`.
    #[inline(always)]
    pub fn push_run(
        &mut self,
        bucket: usize,
        chunk: &mut Chunk<X>,
        belongs: impl Fn(&X) -> bool,
        spares: &mut Spares<X>,
    ) {
        if let Some(first) = chunk.next() {
            self.push(bucket, first, spares);
            self.lists[bucket].fill_last_chunk(chunk, belongs);
        }
    }

    #[inline(always)]
    pub fn take(&mut self, bucket: usize) -> ChunkList<X> {
        self.occupied[bucket / WORD_BITS] &= !bit_of(bucket);
        mem::take(&mut self.lists[bucket])
    }

    #[inline(always)]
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
    #[inline(always)]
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
        let chunks: usize = self.lists.iter().map(ChunkList::allocated_bytes).sum();
        chunks + self.lists.capacity() * size_of::<ChunkList<X>>() + self.occupied.capacity() * 8
    }

    /// Every bucket with its number.
    pub fn iter(&self) -> impl Iterator<Item = (usize, &ChunkList<X>)> {
        self.lists.iter().enumerate()
    }
}
