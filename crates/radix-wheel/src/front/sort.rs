//! Finding the order of a batch, without moving it.
//!
//! The passes take a fixed number of slots or whole blocks of them, so that the length of the batch
//! is mispredicted once rather than several times in each pass.

use core::array;

use pes_core::{Key, KeyOf, Time};

use super::rank::{self, LANES, MAX_BATCH, Ranks, Words};
use super::search::{Order, StoredKey};
use crate::cpu::Cpu;
use crate::{Entry, bit_length};

/// A word is the highest key bits that differ, then the slot, which makes the sort stable.
const SLOT_BITS: u32 = MAX_BATCH.ilog2();
/// The sign is left for the words that fill the last block.
const KEY_BITS: u32 = i32::BITS - 1 - SLOT_BITS;

type Keys<K> = [StoredKey<K>; MAX_BATCH];

/// Stores the keys of `entries`, at least one, and the least key for the other slots of a batch.
/// Then puts those slots in order.
#[inline]
pub(super) fn sort<T: Time, E>(
    entries: &[Entry<T, E>],
    keys: &mut Keys<KeyOf<T>>,
    order: &mut Order,
    cpu: Cpu,
) {
    cpu.run(
        #[inline(always)]
        |cpu| {
            let differing = store_keys(entries, keys);
            order_by_keys(keys, entries.len(), differing, order, cpu);
        },
    );
}

/// The slots that a pass takes. Where vectors can do the work, all are cheaper than a loop's end.
#[inline(always)]
fn reach<K: Key>(len: usize) -> usize {
    if K::BITS > 64 { len } else { MAX_BATCH }
}

/// Returns the bits in which the keys differ.
#[inline(always)]
fn store_keys<T: Time, E>(entries: &[Entry<T, E>], keys: &mut Keys<KeyOf<T>>) -> KeyOf<T> {
    let (len, first) = (entries.len(), entries[0].time);
    // Side by side, the times become keys a vector at a time.
    let mut times = [first; MAX_BATCH];
    let mut copy = |start: usize, count: usize| {
        for (time, entry) in times[start..][..count]
            .iter_mut()
            .zip(&entries[start..][..count])
        {
            *time = entry.time;
        }
    };
    match len.checked_sub(LANES) {
        None => copy(0, len),
        // The last block overlaps the one before.
        Some(last) => {
            (0..len.div_ceil(LANES)).for_each(|block| copy(last.min(block * LANES), LANES))
        }
    }
    let (first, mut differing) = (first.key(), KeyOf::<T>::ZERO);
    let (keys, rest) = keys.split_at_mut(reach::<KeyOf<T>>(len));
    rest.fill(StoredKey::least());
    for (slot, (time, stored)) in times.iter().zip(keys).enumerate() {
        let key = time.key();
        differing = differing | (key ^ first);
        *stored = StoredKey::new(if slot < len { key } else { Key::ZERO });
    }
    differing
}

#[inline(always)]
fn order_by_keys<K: Key>(keys: &Keys<K>, len: usize, differing: K, order: &mut Order, cpu: Cpu) {
    if differing == K::ZERO {
        let positions = Order::IDENTITY.0.iter().zip(&mut order.0[..MAX_BATCH]);
        let last = len as u8 - 1;
        return positions
            .for_each(|(&position, slot)| *slot = last.checked_sub(position).unwrap_or(position));
    }
    let blocks = len.div_ceil(LANES).min(MAX_BATCH / LANES);
    let dropped_bits = bit_length(differing).saturating_sub(KEY_BITS);
    let mut words: [i32; MAX_BATCH] =
        array::from_fn(|slot| !(slot as i32) << SLOT_BITS | slot as i32);
    for ((word, key), slot) in words.iter_mut().zip(&keys[..reach::<K>(len)]).zip(0..) {
        let key_bits = (key.get() >> dropped_bits).low_u64() as i32 & ((1 << KEY_BITS) - 1);
        *word = if slot < len as i32 {
            key_bits << SLOT_BITS | slot
        } else {
            *word
        };
    }
    let mut ranks: Ranks = [[0; LANES]; _];
    let in_blocks: &Words = words.as_chunks().0.try_into().expect("whole blocks");
    rank::rank(in_blocks, len, &mut ranks, cpu);

    // The slots make the words distinct whatever the keys are, so their ranks are a permutation.
    let mut sorted = words;
    for (words, ranks) in in_blocks.iter().zip(&ranks).take(blocks) {
        for (&word, &rank) in words.iter().zip(ranks) {
            sorted[rank as usize % MAX_BATCH] = word;
        }
    }
    order.0[..MAX_BATCH].copy_from_slice(&sorted.map(|word| word as u8 % MAX_BATCH as u8));
    // Two windows that overlap cover all neighbours, in whole vectors.
    let closest = |words: &[i32]| {
        let pairs = words.iter().zip(&words[1..]);
        pairs.fold(u32::MAX, |least, (a, b)| least.min((a ^ b) as u32))
    };
    let halves = [&sorted[..=MAX_BATCH / 2], &sorted[MAX_BATCH / 2 - 1..]];
    let seem_to_tie = closest(halves[0]).min(closest(halves[1])) >> SLOT_BITS == 0;
    if seem_to_tie && dropped_bits > 0 {
        finish_sorting(&mut order.0[..len], keys);
    }
}

/// Orders the slots whose keys differ only in the dropped bits.
#[inline(never)]
fn finish_sorting<K: Key>(order: &mut [u8], keys: &Keys<K>) {
    let key = |slot: u8| keys[usize::from(slot) % MAX_BATCH].get();
    for next in 1..order.len() {
        let (slot, mut hole) = (order[next], next);
        while hole > 0 && key(order[hole - 1]) < key(slot) {
            order[hole] = order[hole - 1];
            hole -= 1;
        }
        order[hole] = slot;
    }
}
