//! Moving one entry up or down an array heap.
//!
//! The entry is lifted out and others slide into the hole it leaves: one move per level where safe
//! code needs a swap and its bounds checks.
#![allow(unsafe_code)]

use std::hint::select_unpredictable;
use std::mem::ManuallyDrop;
use std::ptr;

use pes_core::Time;

use super::Entry;
use crate::stamp::Stamp;

/// A slice with one entry lifted out. Dropping it, also when a user's `Time` panics, puts the
/// entry into the hole.
struct Hole<'a, T, E> {
    entries: &'a mut [Entry<T, E>],
    lifted: ManuallyDrop<Entry<T, E>>,
    /// In bounds. The bits there are a stale copy.
    at: usize,
}

impl<'a, T: Time, E> Hole<'a, T, E> {
    #[inline]
    fn new(entries: &'a mut [Entry<T, E>], at: usize) -> Self {
        // SAFETY: the read is through a reference, and `drop` overwrites the one stale copy.
        let lifted = ManuallyDrop::new(unsafe { ptr::read(&entries[at]) });
        Self {
            entries,
            lifted,
            at,
        }
    }

    /// # Safety
    ///
    /// `index` is in bounds and is not the hole.
    #[inline]
    unsafe fn stamp(&self, index: usize) -> Stamp<T> {
        debug_assert!(index < self.entries.len() && index != self.at);
        // SAFETY: the caller's promise.
        unsafe { self.entries.get_unchecked(index).stamp }
    }

    /// # Safety
    ///
    /// As for `stamp`, of both indices.
    #[inline]
    unsafe fn earlier(&self, left: usize, right: usize) -> usize {
        // SAFETY: the caller's promise.
        let right_first = unsafe { self.stamp(right).precedes(self.stamp(left)) };
        select_unpredictable(right_first, right, left)
    }

    /// # Safety
    ///
    /// As for `stamp`.
    #[inline]
    unsafe fn move_to(&mut self, index: usize) {
        debug_assert!(index < self.entries.len() && index != self.at);
        let base = self.entries.as_mut_ptr();
        // SAFETY: both places are in bounds and differ; the source becomes the stale copy.
        unsafe { ptr::copy_nonoverlapping(base.add(index), base.add(self.at), 1) };
        self.at = index;
    }

    #[inline]
    fn rise<const ARITY: usize>(&mut self, ceiling: usize) {
        while self.at > ceiling {
            let parent = (self.at - 1) / ARITY;
            // SAFETY: `parent` is less than the hole, which is in bounds.
            unsafe {
                if !self.lifted.stamp.precedes(self.stamp(parent)) {
                    break;
                }
                self.move_to(parent);
            }
        }
    }

    #[inline]
    fn fall_to_leaf<const ARITY: usize>(&mut self) {
        let len = self.entries.len();
        // An entry has at least 8 bytes, so these products cannot overflow.
        let mut first = self.at * ARITY + 1;
        while first + ARITY <= len {
            // SAFETY: the `ARITY` children, 2 or 4, lie after the hole and before `len`.
            unsafe {
                let mut child = self.earlier(first, first + 1);
                if ARITY == 4 {
                    child = self.earlier(child, self.earlier(first + 2, first + 3));
                }
                self.move_to(child);
            }
            first = self.at * ARITY + 1;
        }
        // SAFETY: the range lies after the hole and before `len`.
        unsafe {
            if let Some(child) = (first..len).reduce(|left, right| self.earlier(left, right)) {
                self.move_to(child);
            }
        }
    }
}

impl<T, E> Drop for Hole<'_, T, E> {
    #[inline]
    fn drop(&mut self) {
        // SAFETY: `at` is in bounds and holds a stale copy; `lifted` is not used again.
        unsafe {
            let hole = self.entries.as_mut_ptr().add(self.at);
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
