//! Moves one chunk into the front, sorted.
#![allow(unsafe_code)]

use alloc::vec::Vec;

use pes_core::{Key, KeyOf, Time};

use crate::chunks::{Chunk, MAX_CAPACITY};
use crate::cpu::Kernel;
use crate::rank::{LANES, PADDING, Ranks, Words};
use crate::{Entry, bit_length};

/// A word is the highest key bits that differ, then the position, which makes the sort stable.
const POSITION_BITS: u32 = MAX_CAPACITY.ilog2();
const KEY_BITS: u32 = i32::BITS - POSITION_BITS;

/// Empties `chunk` into the empty `front`, latest first.
#[inline(always)]
pub(crate) fn sort_into<T: Time, E>(
    front: &mut Vec<Entry<T, E>>,
    chunk: &mut Chunk<Entry<T, E>>,
    kernel: impl Kernel,
) {
    let entries = chunk.as_slice();
    let Some(first) = entries.first().map(Entry::key) else {
        return;
    };
    let differing = entries
        .iter()
        .fold(KeyOf::<T>::ZERO, |bits, entry| bits | (entry.key() ^ first));
    if differing == KeyOf::<T>::ZERO {
        return reverse_into(front, chunk);
    }
    let dropped_bits = bit_length(differing).saturating_sub(KEY_BITS);

    let mut words: Words = [[PADDING; LANES]; _];
    for (position, (word, entry)) in words.as_flattened_mut().iter_mut().zip(entries).enumerate() {
        let key_bits = (entry.key() >> dropped_bits).low_u64() as u32;
        *word = (key_bits << POSITION_BITS | position as u32) as i32 ^ i32::MIN;
    }
    let mut ranks: Ranks = [[0; LANES]; _];
    kernel.rank(&words, entries.len(), &mut ranks);
    // SAFETY: the positions make the words distinct whatever the keys are, so the counts of
    // greater words are a permutation.
    unsafe {
        scatter(
            front,
            chunk,
            ranks.as_flattened().iter().map(|&rank| rank as usize),
        )
    };

    if dropped_bits > 0 && !is_latest_first(front) {
        finish_sorting(front);
    }
}

/// Empties `chunk`, which is in pop order, into the empty `front`.
#[inline(always)]
pub(crate) fn reverse_into<X>(front: &mut Vec<X>, chunk: &mut Chunk<X>) {
    let len = chunk.as_slice().len();
    // SAFETY: a reversal is a permutation.
    unsafe { scatter(front, chunk, (0..len).rev()) }
}

/// # Safety
/// `places` starts with a permutation of `0..n`, where `chunk` has `n` items.
#[inline(always)]
unsafe fn scatter<X>(
    front: &mut Vec<X>,
    chunk: &mut Chunk<X>,
    places: impl Iterator<Item = usize>,
) {
    debug_assert!(front.is_empty());
    let items = chunk.as_slice();
    let len = items.len();
    front.reserve(len);
    let start = front.as_mut_ptr();
    for (item, place) in items.iter().zip(places) {
        debug_assert!(place < len);
        // SAFETY: `place < len`, which is within the capacity.
        unsafe { start.add(place).copy_from_nonoverlapping(item, 1) };
    }
    chunk.forget_items();
    // SAFETY: each of the first `len` places got one item, which the chunk has given up.
    unsafe { front.set_len(len) };
}

#[inline(always)]
fn is_latest_first<T: Time, E>(front: &[Entry<T, E>]) -> bool {
    let pairs = front.iter().zip(&front[1..]);
    pairs.fold(true, |sorted, (a, b)| sorted & !a.time.precedes(b.time))
}

/// Orders the entries whose keys differ only in the dropped bits.
#[cold]
fn finish_sorting<T: Time, E>(front: &mut [Entry<T, E>]) {
    for next in 1..front.len() {
        let mut place = next;
        while place > 0 && front[place - 1].time.precedes(front[place].time) {
            front.swap(place - 1, place);
            place -= 1;
        }
    }
}
