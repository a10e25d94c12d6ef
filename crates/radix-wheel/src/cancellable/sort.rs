//! Ranking a batch with no branch that depends on the keys: an event's rank is the number of those
//! that leave after it.

use alloc::vec::Vec;

use pes_core::{Key, Slot};

use super::SEATS;
use super::kernel::{Kernel, Words};
use crate::bit_length;

const WORD_BITS: u32 = 31;
const LANES: usize = 8;

/// Ranks the first `len` of `keys`, which are zero after those and never `K::MAX`. Returns
/// whether some may tie.
#[inline(always)]
pub(super) fn rank<K: Key>(
    keys: &[K; SEATS],
    len: usize,
    stamp_of: impl Fn(usize) -> u32,
    ranks: &mut Words,
    kernel: impl Kernel,
) -> bool {
    // The highest bits of the keys mostly tell them apart, and then no cell is read.
    let padded = &keys[..len.next_multiple_of(LANES)];
    let key_bits = bit_length(padded.iter().fold(K::ZERO, |bits, &key| bits | key));
    let dropped = key_bits.saturating_sub(WORD_BITS);
    let mut words = [0; SEATS];
    for (word, &key) in words.iter_mut().zip(padded) {
        *word = (key >> dropped).low_u64() as i32;
    }
    kernel.rank(&words, len, ranks);
    // Equal words share a rank, which lowers the sum.
    if 2 * ranks[..len].iter().sum::<i32>() as usize + len == len * len {
        return false;
    }

    let mut stamps = [0; SEATS];
    for (i, stamp) in stamps[..len].iter_mut().enumerate() {
        *stamp = stamp_of(i);
    }
    let (oldest, newest) = extremes(stamps[..len].iter().copied());
    let stamp_bits = bit_length(u64::from(newest - oldest));
    if key_bits + stamp_bits > WORD_BITS {
        rank_exactly(keys, &stamps, len, ranks);
        return true;
    }
    for (word, stamp) in words.iter_mut().zip(stamps) {
        *word = *word << stamp_bits | stamp.saturating_sub(oldest) as i32;
    }
    kernel.rank(&words, len, ranks);
    true
}

#[inline]
fn extremes(stamps: impl Iterator<Item = u32>) -> (u32, u32) {
    stamps.fold((u32::MAX, 0), |(least, most), stamp| {
        (least.min(stamp), most.max(stamp))
    })
}

/// The same with all bits of the keys and the stamps, at about three times the cost.
#[inline(always)]
fn rank_exactly<K: Key>(keys: &[K; SEATS], stamps: &[u32; SEATS], len: usize, ranks: &mut Words) {
    let stamps = stamps.map(i64::from);
    let own = keys
        .as_chunks::<LANES>()
        .0
        .iter()
        .zip(stamps.as_chunks::<LANES>().0);
    for ((own_keys, own_stamps), ranks) in
        own.zip(ranks.as_chunks_mut().0).take(len.div_ceil(LANES))
    {
        let mut counts = [0_i64; LANES];
        for (&key, &stamp) in keys[..len].iter().zip(&stamps) {
            for lane in 0..LANES {
                // Adding one for a newer stamp settles a tie.
                let is_newer = K::from(u64::from(stamp > own_stamps[lane]));
                counts[lane] += i64::from(!(!key - is_newer) > own_keys[lane]);
            }
        }
        *ranks = counts.map(|count| count as i32);
    }
}

/// No two stamps are equal. So if they lie close together, a bitmap of them tells each its rank.
pub(super) fn by_stamp(mut slots: Vec<Slot>) -> Vec<Slot> {
    let stamps = || slots.iter().map(|slot| slot.stamp());
    let (oldest, newest) = extremes(stamps());
    let words = (newest - oldest) as usize / 64 + 1;
    if words > slots.len() + 128 {
        slots.sort_unstable_by_key(|slot| slot.stamp());
        return slots;
    }
    let position = |stamp: u32| {
        (
            (stamp - oldest) as usize / 64,
            1_u64 << ((stamp - oldest) % 64),
        )
    };
    // Sixty-four stamps: which of them are there, and how many older ones.
    let mut marks = alloc::vec![(0_u64, 0); words];
    for (word, bit) in stamps().map(position) {
        marks[word].0 |= bit;
    }
    let mut total = 0;
    for (bits, older) in &mut marks {
        *older = total;
        total += bits.count_ones();
    }
    let mut sorted = slots.clone();
    for &slot in &slots {
        let (word, bit) = position(slot.stamp());
        let (bits, older) = marks[word];
        sorted[(older + (bits & (bit - 1)).count_ones()) as usize] = slot;
    }
    sorted
}
