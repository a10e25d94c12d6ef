//! Insertion into the front, a short array with the earliest entry last.
#![allow(unsafe_code)]

use alloc::vec::Vec;
use core::hint::select_unpredictable;

use pes_core::Time;

use crate::Entry;

/// Inserts `entry` to leave after all entries that are not later, and returns their number.
#[inline(always)]
pub(crate) fn insert<T: Time, E>(front: &mut Vec<Entry<T, E>>, entry: Entry<T, E>) -> usize {
    front.reserve(1);
    let len = front.len();
    // SAFETY: there is room for `len + 1` entries, and `hole` is the one place among them without
    // a live entry. While it is open the length is zero, so a `Time` that panics can only leak.
    unsafe {
        front.set_len(0);
        let start = front.as_mut_ptr();
        let mut hole = start.add(len);
        while hole != start && !entry.time.precedes((*hole.sub(1)).time) {
            hole.copy_from_nonoverlapping(hole.sub(1), 1);
            hole = hole.sub(1);
        }
        hole.write(entry);
        let shifted = start.add(len).offset_from_unsigned(hole);
        front.set_len(len + 1);
        shifted
    }
}

/// Like [`insert`], but with no branch that depends on the times, if the front is so short that
/// touching all of it is cheaper than one misprediction.
#[inline(always)]
pub(crate) fn insert_unpredictable<T: Time, E>(front: &mut Vec<Entry<T, E>>, entry: Entry<T, E>) {
    const MAX_LEN: usize = 20;
    const MAX_ENTRY_BYTES: usize = 32;
    let len = front.len();
    if size_of::<Entry<T, E>>() > MAX_ENTRY_BYTES || len > MAX_LEN {
        insert(front, entry);
        return;
    }
    front.reserve(1);
    // SAFETY: as in `insert`. The entries that move up are checked to be exactly those from
    // `hole` on; each place below is copied onto itself.
    unsafe {
        front.set_len(0);
        let start = front.as_mut_ptr();
        let mut hole = start.add(len);
        let (mut here, mut staying) = (hole, 0);
        while here != start {
            let below = here.sub(1);
            let stays = entry.time.precedes((*below).time);
            here.copy_from(select_unpredictable(stays, here, below), 1);
            hole = select_unpredictable(stays, hole, below);
            staying += usize::from(stays);
            here = below;
        }
        assert!(
            hole == start.add(staying),
            "the time type's order is inconsistent"
        );
        hole.write(entry);
        front.set_len(len + 1);
    }
}
