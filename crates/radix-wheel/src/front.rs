//! Insertion into the front, a short array with the earliest entry last.
#![allow(unsafe_code)]

use alloc::vec::Vec;

use pes_core::Time;

use crate::Entry;

/// Inserts `entry` so that it leaves after all entries that are not later.
#[inline(always)]
pub(crate) fn insert<T: Time, E>(front: &mut Vec<Entry<T, E>>, entry: Entry<T, E>) {
    front.reserve(1);
    let len = front.len();
    let start = front.as_mut_ptr();
    // SAFETY: there is room for `len + 1` entries, and `hole` is the one place among them without
    // a live entry. While it is open the length is zero, so a `Time` that panics can only leak.
    unsafe {
        front.set_len(0);
        let mut hole = start.add(len);
        while hole != start && !entry.time.precedes((*hole.sub(1)).time) {
            hole.copy_from_nonoverlapping(hole.sub(1), 1);
            hole = hole.sub(1);
        }
        hole.write(entry);
        front.set_len(len + 1);
    }
}
