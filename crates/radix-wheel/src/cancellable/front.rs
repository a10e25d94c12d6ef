//! Edits of the front, a short sorted array with the earliest entry last.

use alloc::vec::Vec;
use core::hint::select_unpredictable;

use pes_core::cancel::Table;
use pes_core::{Key, Slot, Time};

use crate::prefetch::prefetch_at;

#[derive(Clone, Copy)]
pub(super) struct Entry<K> {
    pub key: K,
    pub slot: Slot,
}

/// Inserts `entry` to leave after all entries that are not later, and returns their number.
#[inline(always)]
pub(super) fn insert_from_first<K: Key>(front: &mut Vec<Entry<K>>, entry: Entry<K>) -> usize {
    let len = front.len();
    front.push(entry);
    let (front, mut hole) = (&mut front[..=len], len);
    while hole > 0 && front[hole - 1].key <= entry.key {
        front[hole] = front[hole - 1];
        hole -= 1;
    }
    front[hole] = entry;
    len - hole
}

/// The same by touching every entry, which in a tiny queue costs less than one misprediction.
#[inline(always)]
pub(super) fn insert_branchless<K: Key>(front: &mut Vec<Entry<K>>, entry: Entry<K>) {
    let len = front.len();
    front.push(entry);
    let (front, mut hole) = (&mut front[..=len], len);
    for i in (0..len).rev() {
        let moves = front[i].key <= entry.key;
        front[i + 1] = front[i + usize::from(!moves)];
        hole = select_unpredictable(moves, i, hole);
    }
    front[hole] = entry;
}

/// `Vec::retain` without its unpredictable branch.
#[inline(always)]
pub(super) fn drop_dead<K: Key, T: Time, E>(front: &mut Vec<Entry<K>>, table: &Table<T, E>) {
    let (entries, mut len) = (&mut front[..], 0);
    for i in 0..entries.len() {
        let entry = entries[i];
        entries[len] = entry;
        len += usize::from(table.is_live(entry.slot));
    }
    front.truncate(len);
}

/// Adds those of `slots` that are live to the early end, without a branch on which.
#[inline(always)]
#[allow(unsafe_code)]
pub(super) fn append_live<'a, K: Key, T: Time, E>(
    front: &mut Vec<Entry<K>>,
    key: K,
    slots: impl ExactSizeIterator<Item = &'a Slot>,
    table: &Table<T, E>,
) {
    front.reserve(slots.len());
    let (room, mut len) = (front.spare_capacity_mut(), 0);
    for &slot in slots {
        prefetch_at(table.addresses(slot.place())[1]);
        room[len].write(Entry { key, slot });
        len += usize::from(table.is_live(slot));
    }
    // SAFETY: `len` has passed only entries that were written.
    unsafe { front.set_len(front.len() + len) }
}
