//! Moving one entry up or down an array heap.
//!
//! The entry is lifted out and others slide into the hole it leaves: one move per level where safe
//! code needs a swap and its bounds checks. Places are byte offsets, because each level waits for
//! the address that the last one found, and scaling an index would lengthen that wait.
#![allow(unsafe_code)]

use std::mem::ManuallyDrop;
use std::ptr;

use pes_core::Time;

use super::Entry;
use super::cpu::{mask, prefetch};

/// Heaps of more bytes than this outgrow the fastest cache, so prefetching pays.
const PREFETCH_FROM: usize = 32 << 10;
const CACHE_LINE: usize = 64;

/// A slice with one entry lifted out. Dropping it puts the entry into the hole.
///
/// A *place* is the byte offset of one of the slice's entries.
struct Hole<'a, T: Time, E> {
    entries: &'a mut [Entry<T, E>],
    lifted: ManuallyDrop<Entry<T, E>>,
    /// A place. The bits there are a stale copy.
    at: usize,
}

impl<'a, T: Time, E> Hole<'a, T, E> {
    /// Not zero, since an entry has a stamp.
    const SIZE: usize = size_of::<Entry<T, E>>();

    #[inline]
    fn new(entries: &'a mut [Entry<T, E>], index: usize) -> Self {
        // SAFETY: the read is through a reference, and `drop` overwrites the one stale copy.
        let lifted = ManuallyDrop::new(unsafe { ptr::read(&entries[index]) });
        let at = index * Self::SIZE;
        Self {
            entries,
            lifted,
            at,
        }
    }

    /// # Safety
    ///
    /// `place` is a place other than the hole.
    #[inline]
    unsafe fn entry(&self, place: usize) -> &Entry<T, E> {
        debug_assert!(place < size_of_val(self.entries) && place.is_multiple_of(Self::SIZE));
        debug_assert_ne!(place, self.at);
        // SAFETY: the caller's promise.
        unsafe { &*self.entries.as_ptr().byte_add(place) }
    }

    /// The place with the earlier entry.
    ///
    /// # Safety
    ///
    /// As for `entry`, of both places.
    #[inline]
    unsafe fn earlier(&self, left: usize, right: usize) -> usize {
        // SAFETY: the caller's promise.
        let right_first = unsafe { self.entry(right).stamp.precedes(self.entry(left).stamp) };
        left + ((right - left) & mask(right_first))
    }

    /// # Safety
    ///
    /// As for `entry`.
    #[inline]
    unsafe fn move_to(&mut self, place: usize) {
        // SAFETY: both are places, and they differ. The source becomes the stale copy.
        unsafe {
            let base = self.entries.as_mut_ptr();
            ptr::copy_nonoverlapping(base.byte_add(place), base.byte_add(self.at), 1);
        }
        self.at = place;
    }

    /// Rises while the lifted entry precedes the parent, to index `ceiling` at most.
    #[inline]
    fn rise<const ARITY: usize>(&mut self, ceiling: usize) {
        let mut index = self.at / Self::SIZE;
        while index > ceiling {
            index = (index - 1) / ARITY;
            let parent = index * Self::SIZE;
            // SAFETY: `parent` is the offset of an index below the hole's.
            unsafe {
                if !self.lifted.stamp.precedes(self.entry(parent).stamp) {
                    break;
                }
                self.move_to(parent);
            }
        }
    }

    #[inline]
    fn fall_to_leaf<const ARITY: usize>(&mut self) {
        let (size, end) = (Self::SIZE, size_of_val(self.entries));
        // The places before this one have all their children, and those after it have none.
        let last_parent = (self.entries.len() - 1) / ARITY * size;
        while self.at < last_parent {
            let first = self.at * ARITY + size;
            if end > PREFETCH_FROM {
                self.prefetch::<ARITY>(first);
            }
            // SAFETY: the hole has all its children, 2 or 4, and they lie after it.
            unsafe {
                let mut child = self.earlier(first, first + size);
                if ARITY == 4 {
                    child = self.earlier(child, self.earlier(first + 2 * size, first + 3 * size));
                }
                self.move_to(child);
            }
        }
        if self.at == last_parent {
            let children = (self.at * ARITY + size..end).step_by(size);
            // SAFETY: these are places after the hole.
            unsafe {
                if let Some(child) = children.reduce(|left, right| self.earlier(left, right)) {
                    self.move_to(child);
                }
            }
        }
    }

    /// Asks for the entries that will be compared next but one in a binary heap, and next in a
    /// 4-ary heap. The children now being compared start at `first`.
    #[inline]
    fn prefetch<const ARITY: usize>(&self, first: usize) {
        if Self::SIZE <= CACHE_LINE / 2 {
            let (start, count) = if ARITY == 4 {
                (first * 4 + Self::SIZE, 16)
            } else {
                (first * 4 + 3 * Self::SIZE, 8)
            };
            // Past the end there may be no page, and every prefetch would walk the page tables.
            let start = start.min(size_of_val(self.entries) - count * Self::SIZE);
            for offset in (0..count * Self::SIZE).step_by(CACHE_LINE) {
                let address = self.entries.as_ptr().wrapping_byte_add(start + offset);
                prefetch(address.cast());
            }
        }
    }
}

impl<T: Time, E> Drop for Hole<'_, T, E> {
    #[inline]
    fn drop(&mut self) {
        // SAFETY: `at` is a place and holds a stale copy; `lifted` is not used again.
        unsafe {
            let hole = self.entries.as_mut_ptr().byte_add(self.at);
            hole.write(ManuallyDrop::take(&mut self.lifted));
        }
    }
}

/// Moves the entry at `at` towards the root until its parent precedes it.
#[inline]
pub(super) fn up<T: Time, E, const ARITY: usize>(entries: &mut [Entry<T, E>], at: usize) {
    Hole::new(entries, at).rise::<ARITY>(0);
}

/// Moves the entry at `at` to its place on the path from `ceiling` through `at` to a leaf.
///
/// It goes to the leaf first and then climbs, which saves a comparison per level, as most entries
/// belong near the bottom.
#[inline]
pub(super) fn down<T: Time, E, const ARITY: usize>(
    entries: &mut [Entry<T, E>],
    at: usize,
    ceiling: usize,
) {
    const { assert!(ARITY == 2 || ARITY == 4, "the arity must be 2 or 4") };
    let mut hole = Hole::new(entries, at);
    hole.fall_to_leaf::<ARITY>();
    hole.rise::<ARITY>(ceiling);
}
