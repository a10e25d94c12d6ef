//! Items on their way from one part of the queue to another.
#![allow(unsafe_code)]

use alloc::vec::Vec;
use core::marker::PhantomData;
use core::{mem, ptr, slice};

/// Owns items that lie in memory borrowed for `'a`. Iterating moves them out, first to last.
pub(crate) struct Items<'a, X> {
    first: *const X,
    len: usize,
    owns: PhantomData<(X, &'a mut ())>,
}

impl<'a, X> Items<'a, X> {
    /// Takes the items of `list` from `start` on.
    #[inline]
    pub fn from_end_of(list: &'a mut Vec<X>, start: usize) -> Self {
        let len = list[start..].len();
        // SAFETY: the list gives them up, and stays borrowed.
        unsafe {
            list.set_len(start);
            Self::own(list.as_mut_ptr().add(start), len)
        }
    }

    /// # Safety
    /// The caller gives up `len` items from `first` on, and leaves their places alone for the
    /// lifetime.
    #[inline]
    pub unsafe fn own(first: *mut X, len: usize) -> Self {
        let owns = PhantomData;
        Self { first, len, owns }
    }

    #[inline]
    pub fn as_slice(&self) -> &[X] {
        // SAFETY: the items are initialised.
        unsafe { slice::from_raw_parts(self.first, self.len) }
    }

    /// Gives up the first `count` items, which the caller is to move from the address returned.
    #[inline]
    pub fn release(&mut self, count: usize) -> *const X {
        assert!(count <= self.len);
        self.len -= count;
        let rest = self.first.wrapping_add(count);
        mem::replace(&mut self.first, rest)
    }
}

impl<X> Iterator for Items<'_, X> {
    type Item = X;

    #[inline]
    fn next(&mut self) -> Option<X> {
        // SAFETY: the item has just been given up.
        (self.len > 0).then(|| unsafe { self.release(1).read() })
    }
}

impl<X> Drop for Items<'_, X> {
    #[inline]
    fn drop(&mut self) {
        // SAFETY: the items are owned, and not used again.
        unsafe { ptr::slice_from_raw_parts_mut(self.first.cast_mut(), self.len).drop_in_place() }
    }
}

/// Drops each of `items`, and goes on with the rest if one of them panics.
pub(crate) fn drop_all(items: impl Iterator) {
    struct Rest<I: Iterator>(I);
    impl<I: Iterator> Drop for Rest<I> {
        fn drop(&mut self) {
            self.0.by_ref().for_each(drop);
        }
    }
    Rest(items).0.by_ref().for_each(drop);
}

/// Writes clones of `items` from `to` on. A `clone` that panics drops those made so far.
///
/// # Safety
/// There is room for them, and nothing else refers to it.
#[inline]
pub(crate) unsafe fn clone_to<X: Clone>(items: &[X], to: *mut X) {
    // SAFETY: the caller's promise; `made` counts the places written.
    unsafe {
        let mut made = Items::own(to, 0);
        for item in items {
            to.add(made.len).write(item.clone());
            made.len += 1;
        }
        mem::forget(made);
    }
}
