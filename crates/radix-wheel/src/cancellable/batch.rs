//! Sorting a batch into the front, with no branch that depends on the keys.

use alloc::vec::Vec;
use core::array;
use core::cmp::Reverse;

use pes_core::cancel::Table;
use pes_core::{Key, Slot, Time};

use super::front::Entry;
use super::kernel::Kernel;
use super::tree::Tree;
use crate::bit_length;
use crate::cpu::prefetch;

const TIE_BITS: u32 = 6;
pub(super) const MAX_BATCH: usize = 1 << TIE_BITS;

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

    /// Moves at most a batch from the tree to the empty `front`, and counts its different keys.
    #[inline(always)]
    pub fn sort<K: Key, T: Time, E>(
        &mut self,
        tree: &mut Tree<K>,
        table: &Table<T, E>,
        front: &mut Vec<Entry<K>>,
        kernel: impl Kernel,
    ) -> usize {
        let start = tree.earliest();
        let mut keys = [start; MAX_BATCH];
        let len = tree.found().len();
        assert!(len <= MAX_BATCH);
        let gather = |i: usize, place, key| {
            table.addresses(place).into_iter().for_each(prefetch);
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

        let padded = len.next_multiple_of(8);
        let spread = keys[..padded]
            .iter()
            .fold(K::ZERO, |bits, &key| bits | (key - start));
        let shift = bit_length(spread).saturating_sub(31);
        let mut words = [0; MAX_BATCH];
        for i in 0..padded {
            words[i] = ((keys[i] - start) >> shift).low_u64() as i32;
        }
        let mut ranks = [0; MAX_BATCH];
        if !self.expects_ties {
            kernel.rank(&words, len, &mut ranks);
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
        let newest = stamps.iter().fold(0, |newest, &stamp| stamp.max(newest));
        let ages: [u32; MAX_BATCH] =
            array::from_fn(|i| if i < len { newest - stamps[i] } else { 0 });
        let age_bits = u32::BITS - ages.iter().fold(0, |bits, age| bits | age).leading_zeros();
        let tie_bits = if age_bits <= 16 {
            let most = (1 << age_bits) - 1;
            ranks = array::from_fn(|i| if i < len { most - ages[i] as i32 } else { 0 });
            age_bits
        } else {
            let signed = stamps.map(|stamp| (stamp ^ 1 << 31) as i32);
            kernel.rank(&signed, len, &mut ranks);
            ranks = array::from_fn(|i| {
                if i < len {
                    MAX_BATCH as i32 - 1 - ranks[i]
                } else {
                    0
                }
            });
            TIE_BITS
        };
        let dropped = (bit_length(spread) - shift + tie_bits).saturating_sub(31);
        for i in 0..MAX_BATCH {
            words[i] = words[i] >> dropped << tie_bits | ranks[i];
        }
        kernel.rank(&words, len, &mut ranks);
        for i in 0..len {
            let (key, slot) = (keys[i], Slot::new(places[i], stamps[i]));
            front[ranks[i] as usize] = Entry { key, slot };
        }
        let (mut ties, mut sorted) = (0, true);
        for pair in front.windows(2) {
            ties += usize::from(pair[0].key == pair[1].key);
            sorted &= pair[0].key >= pair[1].key;
        }
        self.expects_ties = ties > 0;
        if !sorted {
            sort_exactly(front);
        }
        len - ties
    }
}

#[cold]
fn sort_exactly<K: Key>(front: &mut [Entry<K>]) {
    front.sort_unstable_by_key(|entry| Reverse((entry.key, entry.slot.stamp())));
}
