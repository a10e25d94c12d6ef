//! Moves one chunk into the front, sorted.
//!
//! Every pass walks the chunk in windows of a fixed width, the last overlapping the one before.
//! That leaves no remainder loops, and each pass repeats the same few branches, so the length is
//! mispredicted once rather than several times a pass.
#![allow(unsafe_code)]

use alloc::vec::Vec;
use core::array;

use pes_core::{Key, KeyOf, Time};

use crate::chunks::{Chunk, MAX_CAPACITY};
use crate::cpu::Kernel;
use crate::rank::{LANES, PADDING, Ranks, Words};
use crate::{Entry, bit_length};

/// A word is the highest key bits that differ, then the position, which makes the sort stable.
const POSITION_BITS: u32 = MAX_CAPACITY.ilog2();
const KEY_BITS: u32 = i32::BITS - POSITION_BITS;

/// Calls `visit` with the start of each window. Together they cover `0..len`, if `len >= WIDTH`.
#[inline(always)]
fn for_each_window<const WIDTH: usize>(len: usize, mut visit: impl FnMut(usize)) {
    let mut start = 0;
    while start < len {
        visit(start.min(len - WIDTH));
        start += WIDTH;
    }
}

/// Empties `chunk` into the empty `front`, latest first.
#[inline(always)]
pub(crate) fn sort_into<T: Time, E>(
    front: &mut Vec<Entry<T, E>>,
    chunk: &mut Chunk<Entry<T, E>>,
    kernel: impl Kernel,
) {
    let entries = chunk.as_slice();
    let len = entries.len();
    if len <= LANES {
        return insert_all(front, chunk);
    }
    assert!(len <= MAX_CAPACITY);
    let first = entries[0].key();
    let mut differing = KeyOf::<T>::ZERO;
    let mut keys = [KeyOf::<T>::ZERO; MAX_CAPACITY];
    for_each_window::<LANES>(
        len,
        #[inline(always)]
        |start| {
            let window = &entries[start..][..LANES];
            let window: [_; LANES] = array::from_fn(|i| window[i].key());
            differing = window
                .iter()
                .fold(differing, |bits, &key| bits | (key ^ first));
            keys[start..][..LANES].copy_from_slice(&window);
        },
    );
    if differing == KeyOf::<T>::ZERO {
        return reverse_into(front, chunk);
    }
    let dropped_bits = bit_length(differing).saturating_sub(KEY_BITS);

    let mut words: Words = [[PADDING; LANES]; _];
    for_each_window::<LANES>(
        len,
        #[inline(always)]
        |start| {
            let keys = &keys[start..][..LANES];
            let window: [_; LANES] = array::from_fn(|i| {
                let key_bits = (keys[i] >> dropped_bits).low_u64() as u32;
                (key_bits << POSITION_BITS | (start as u32 + i as u32)) as i32 ^ i32::MIN
            });
            words.as_flattened_mut()[start..][..LANES].copy_from_slice(&window);
        },
    );
    let mut ranks: Ranks = [[0; LANES]; _];
    kernel.rank(&words, len, &mut ranks);
    // SAFETY: the positions make the words distinct whatever the keys are, so the counts of
    // greater words are a permutation.
    unsafe {
        scatter::<_, LANES>(front, chunk, |position| {
            *ranks.as_flattened().get_unchecked(position) as usize
        })
    };

    if dropped_bits > 0 {
        let mut sorted = true;
        for_each_window::<LANES>(
            len - 1,
            #[inline(always)]
            |start| {
                let window = &front[start..][..=LANES];
                for i in 0..LANES {
                    sorted &= !window[i].time.precedes(window[i + 1].time);
                }
            },
        );
        if !sorted {
            finish_sorting(front);
        }
    }
}

#[inline(never)]
fn insert_all<T: Time, E>(front: &mut Vec<Entry<T, E>>, chunk: &mut Chunk<Entry<T, E>>) {
    chunk.for_each(|entry| crate::front::insert_unpredictable(front, entry));
}

/// Empties `chunk`, which is in pop order, into the empty `front`.
#[inline(always)]
pub(crate) fn reverse_into<X>(front: &mut Vec<X>, chunk: &mut Chunk<X>) {
    let len = chunk.as_slice().len();
    let reversed = |position| len - 1 - position;
    // SAFETY: a reversal is a permutation, and the chunk fills a window.
    unsafe {
        match len {
            ..LANES => scatter::<_, 1>(front, chunk, reversed),
            _ => scatter::<_, LANES>(front, chunk, reversed),
        }
    }
}

/// # Safety
/// `place_of` permutes `0..n`, where `chunk` has `n` items, and `n` is 0 or at least `WIDTH`.
#[inline(always)]
unsafe fn scatter<X, const WIDTH: usize>(
    front: &mut Vec<X>,
    chunk: &mut Chunk<X>,
    place_of: impl Fn(usize) -> usize,
) {
    debug_assert!(front.is_empty());
    let len = chunk.as_slice().len();
    front.reserve(len);
    let (from, to) = (chunk.as_slice().as_ptr(), front.as_mut_ptr());
    for_each_window::<WIDTH>(
        len,
        #[inline(always)]
        |start| {
            for position in (0..WIDTH).map(|i| start + i) {
                debug_assert!(position < len && place_of(position) < len);
                // SAFETY: both indices are under `len`. Copying an item twice to one place is harmless.
                unsafe {
                    to.add(place_of(position))
                        .copy_from_nonoverlapping(from.add(position), 1)
                };
            }
        },
    );
    chunk.forget_items();
    // SAFETY: each of the first `len` places got one item, which the chunk has given up.
    unsafe { front.set_len(len) };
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
