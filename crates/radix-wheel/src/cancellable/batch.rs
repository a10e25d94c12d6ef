//! Sorting a batch into the front, with no branch that depends on the keys.
//!
//! Each entry becomes a 31-bit word, and its place is the number of greater words.

use alloc::vec::Vec;
use core::array;
use core::cmp::Reverse;

use pes_core::cancel::Table;
use pes_core::{Key, Slot, Time};

use super::front::Entry;
use super::kernel::Kernel;
use super::tree::Tree;
use crate::bit_length;
use crate::prefetch::prefetch_at;

pub(super) const MAX_BATCH: usize = 64;
const WORD_BITS: u32 = 31;
/// Stamps that differ in more bits are ranked first, to leave room in the words for the keys.
const MAX_STAMP_BITS: u32 = 16;

/// Zero beyond the batch.
pub(super) type Words = [i32; MAX_BATCH];

#[derive(Clone)]
pub(super) struct Sorter {
    /// Whether the last batch had equal keys.
    expects_ties: bool,
}

impl Sorter {
    pub const fn new() -> Self {
        Self {
            expects_ties: false,
        }
    }

    /// Moves what the tree's search found to the empty `front`, and counts its different keys.
    #[inline(always)]
    pub fn sort<K: Key, T: Time, E>(
        &mut self,
        tree: &mut Tree<K>,
        table: &Table<T, E>,
        front: &mut Vec<Entry<K>>,
        kernel: impl Kernel,
    ) -> usize {
        let (start, len) = (tree.earliest(), tree.found().len());
        assert!(len <= MAX_BATCH);
        let mut keys = [start; MAX_BATCH];
        let gather = |i: usize, place, key| {
            table.addresses(place).into_iter().for_each(prefetch_at);
            keys[i] = key;
        };
        tree.take_found(gather, kernel);
        let places = &tree.found()[..len];
        let slot = |place| table.slot(place).expect("a key in the tree has an event");
        let blank = Entry {
            key: K::ZERO,
            slot: Slot::new(0, 0),
        };
        front.resize(len, blank);
        let front = &mut front[..len];

        // The cells are read last, when the prefetches have had their time.
        let (mut words, key_bits) = key_words(&keys[..len.next_multiple_of(8)], start);
        let mut ranks = [0; MAX_BATCH];
        if !self.expects_ties {
            kernel.rank(&words, len, &mut ranks);
            // Equal words share a rank, which lowers the sum.
            if 2 * ranks[..len].iter().sum::<i32>() as usize + len == len * len {
                for ((&rank, &key), &place) in ranks.iter().zip(&keys).zip(places) {
                    let slot = slot(place);
                    front[rank as usize] = Entry { key, slot };
                }
                return len;
            }
        }

        let mut stamps = [0; MAX_BATCH];
        for (stamp, &place) in stamps.iter_mut().zip(places) {
            *stamp = slot(place).stamp();
        }
        let (tie_words, tie_bits) = stamp_words(&stamps, len, kernel);
        let dropped = (key_bits + tie_bits).saturating_sub(WORD_BITS);
        for (word, tie_word) in words.iter_mut().zip(tie_words) {
            *word = *word >> dropped << tie_bits | tie_word;
        }
        kernel.rank(&words, len, &mut ranks);
        for i in 0..len {
            let (key, slot) = (keys[i], Slot::new(places[i], stamps[i]));
            front[ranks[i] as usize] = Entry { key, slot };
        }
        let ties = mend_and_count_ties(front);
        self.expects_ties = ties > 0;
        len - ties
    }
}

/// The highest bits of each key's distance from `start`, and how many bits that is.
#[inline(always)]
fn key_words<K: Key>(keys: &[K], start: K) -> (Words, u32) {
    let bits = bit_length(keys.iter().fold(K::ZERO, |bits, &key| bits | (key - start)));
    let dropped = bits.saturating_sub(WORD_BITS);
    let mut words = [0; MAX_BATCH];
    for (word, &key) in words.iter_mut().zip(keys) {
        *word = ((key - start) >> dropped).low_u64() as i32;
    }
    (words, bits - dropped)
}

/// Short words in the order of the stamps, all different, and how many bits they have.
#[inline(always)]
fn stamp_words(stamps: &[u32; MAX_BATCH], len: usize, kernel: impl Kernel) -> (Words, u32) {
    let newest = stamps.iter().fold(0, |newest, &stamp| stamp.max(newest));
    let mut ages: Words = array::from_fn(|i| {
        if i < len {
            (newest - stamps[i]) as i32
        } else {
            0
        }
    });
    let mut bits = i32::BITS - ages.iter().fold(0, |bits, age| bits | age).leading_zeros();
    if bits > MAX_STAMP_BITS {
        kernel.rank(&stamps.map(|stamp| stamp as i32 ^ i32::MIN), len, &mut ages);
        bits = MAX_BATCH.ilog2();
    }
    let oldest = (1 << bits) - 1;
    (
        array::from_fn(|i| if i < len { oldest - ages[i] } else { 0 }),
        bits,
    )
}

/// Keys that differ only in bits that the words lack may be out of order.
#[inline(always)]
fn mend_and_count_ties<K: Key>(front: &mut [Entry<K>]) -> usize {
    #[cold]
    fn sort_exactly<K: Key>(front: &mut [Entry<K>]) {
        front.sort_unstable_by_key(|entry| Reverse((entry.key, entry.slot.stamp())));
    }
    let (mut ties, mut is_sorted) = (0, true);
    for pair in front.windows(2) {
        ties += usize::from(pair[0].key == pair[1].key);
        is_sorted &= pair[0].key >= pair[1].key;
    }
    if !is_sorted {
        sort_exactly(front);
    }
    ties
}
