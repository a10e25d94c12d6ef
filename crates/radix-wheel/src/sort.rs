//! Moves one batch into the front, sorted.
//!
//! Every pass walks the batch in windows of a fixed width, the last overlapping the one before.
//! That leaves no remainder loops, and each pass repeats the same few branches, so the length is
//! mispredicted once rather than several times a pass.
#![allow(unsafe_code)]

use core::array;
use core::hint::select_unpredictable;

use pes_core::{Key, KeyOf, Time};

use crate::chunks::MAX_CAPACITY;
use crate::cpu::{Cpu, Kernel, Task};
use crate::near::Batch;
use crate::rank::{LANES, PADDING, Ranks, Words};
use crate::{Entry, bit_length};

/// A word is the highest key bits that differ, then the position, which makes the sort stable. It
/// is inverted, so that an earlier entry has a greater word.
const POSITION_BITS: u32 = MAX_CAPACITY.ilog2();
const KEY_BITS: u32 = i32::BITS - POSITION_BITS;

/// Calls `visit` with the start of each window. Together they cover `0..len`, if `len >= WIDTH`.
#[inline(always)]
pub(crate) fn for_each_window<const WIDTH: usize>(len: usize, mut visit: impl FnMut(usize)) {
    let mut start = 0;
    while start < len {
        visit(start.min(len - WIDTH));
        start += WIDTH;
    }
}

/// Moves `batch` into the front, in pop order.
#[inline(always)]
pub(crate) fn sort<T: Time, E>(batch: Batch<'_, Entry<T, E>>, cpu: Cpu) {
    cpu.run(batch);
}

impl<T: Time, E> Task for Batch<'_, Entry<T, E>> {
    #[inline(always)]
    fn run(self, kernel: impl Kernel) {
        sort_with(self, kernel);
    }
}

#[inline(always)]
fn sort_with<T: Time, E>(batch: Batch<'_, Entry<T, E>>, kernel: impl Kernel) {
    let entries = batch.items();
    let len = entries.len();
    if len <= LANES {
        return sort_few(batch);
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
        return batch.move_in_order();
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
                (key_bits << POSITION_BITS | (start as u32 + i as u32)) as i32 ^ i32::MAX
            });
            words.as_flattened_mut()[start..][..LANES].copy_from_slice(&window);
        },
    );
    let mut ranks: Ranks = [[0; LANES]; _];
    kernel.rank(&words, len, &mut ranks);
    // SAFETY: the positions make the words distinct whatever the keys are, so the counts of
    // greater words are a permutation.
    let front = unsafe {
        batch.scatter::<LANES>(|position| *ranks.as_flattened().get_unchecked(position) as usize)
    };

    if dropped_bits > 0 {
        let mut sorted = true;
        for_each_window::<LANES>(
            len - 1,
            #[inline(always)]
            |start| {
                let window = &front[start..][..=LANES];
                for i in 0..LANES {
                    sorted &= window[i + 1].follows(&window[i]);
                }
            },
        );
        if !sorted {
            finish_sorting(front);
        }
    }
}

/// Ranks whole keys, of which there are at most [`LANES`].
#[inline(never)]
fn sort_few<T: Time, E>(batch: Batch<'_, Entry<T, E>>) {
    let entries = batch.items();
    let Some(last) = entries.len().checked_sub(1) else {
        return;
    };
    // The padding comes behind every entry, so it changes no entry's rank.
    let keys: [_; LANES] =
        array::from_fn(|i| select_unpredictable(i <= last, entries[i.min(last)].key(), Key::MAX));
    let mut ranks: [usize; LANES] = array::from_fn(|i| i);
    for later in 1..LANES {
        for earlier in 0..later {
            let swapped = usize::from(keys[later] < keys[earlier]);
            ranks[earlier] += swapped;
            ranks[later] -= swapped;
        }
    }
    // SAFETY: the ranks are the places in a stable sort of integers that were each read once.
    unsafe { batch.scatter::<1>(|position| ranks[position % LANES]) };
}

/// Orders the entries whose keys differ only in the dropped bits.
#[cold]
fn finish_sorting<T: Time, E>(front: &mut [Entry<T, E>]) {
    for next in 1..front.len() {
        let mut place = next;
        while place > 0 && !front[place].follows(&front[place - 1]) {
            front.swap(place - 1, place);
            place -= 1;
        }
    }
}
