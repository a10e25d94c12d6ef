//! One buffer that holds the pile and, after it, the front.
//!
//! ```text
//! | pile ──►        ◄── front ──►      |
//! 0        ^piled      ^head     ^tail ^capacity
//! ```
//!
//! Nothing in here looks at an item, so soundness does not depend on a `Time` implementation
//! behaving. While a caller's closure runs on items that are being moved, the store does not count
//! them, so a panic can only leak.
#![allow(unsafe_code)]

mod edit;
mod front;
mod pile;

use alloc::vec::Vec;
use core::marker::PhantomData;
use core::mem::{ManuallyDrop, MaybeUninit};
use core::ptr::NonNull;
use core::slice;

pub(crate) use edit::Run;
pub(crate) use front::Batch;

use crate::items::{Items, clone_to};

/// The places in `0..piled` and `head..tail` are initialised and owned, and
/// `piled <= head <= tail <= capacity`.
#[repr(C)]
pub(crate) struct Store<X> {
    /// From a `Vec` with room for `capacity` items.
    base: NonNull<X>,
    head: usize,
    tail: usize,
    piled: usize,
    capacity: usize,
    owns: PhantomData<X>,
}

// SAFETY: the store owns its items and shares nothing, like a `Vec`.
unsafe impl<X: Send> Send for Store<X> {}
// SAFETY: `&self` gives only `&X`.
unsafe impl<X: Sync> Sync for Store<X> {}

/// Where free places are wanted.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Gap {
    /// For the pile to grow into, or the front at its start.
    Between,
    BehindFront,
}

impl<X> Store<X> {
    const FIRST_CAPACITY: usize = if size_of::<X>() <= 32 { 16 } else { 4 };

    pub const fn new() -> Self {
        Self {
            base: NonNull::dangling(),
            head: 0,
            tail: 0,
            piled: 0,
            capacity: 0,
            owns: PhantomData,
        }
    }

    #[inline(always)]
    fn at(&self, place: usize) -> *mut X {
        // SAFETY: this module asks for no place beyond `capacity`.
        unsafe { self.base.as_ptr().add(place) }
    }

    #[inline(always)]
    pub fn pile(&self) -> &[X] {
        // SAFETY: the pile is initialised.
        unsafe { slice::from_raw_parts(self.at(0), self.piled) }
    }

    #[inline(always)]
    pub fn front(&self) -> &[X] {
        // SAFETY: the front is initialised.
        unsafe { slice::from_raw_parts(self.at(self.head), self.tail - self.head) }
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut X> {
        let runs = [(self.head, self.front().len()), (0, self.piled)];
        // SAFETY: the two runs are initialised and disjoint.
        let runs =
            runs.map(|(start, len)| unsafe { slice::from_raw_parts_mut(self.at(start), len) });
        runs.into_iter().flatten()
    }

    #[inline(always)]
    pub fn has_room(&self, gap: Gap) -> bool {
        match gap {
            Gap::Between => self.piled < self.head,
            Gap::BehindFront => self.tail < self.capacity,
        }
    }

    /// Makes `gap` at least `wanted` places wide.
    ///
    /// It gets most of the free places, which are at least half as many as the items that move, so
    /// this costs O(1) for each push.
    #[inline(never)]
    pub fn make_room(&mut self, gap: Gap, wanted: usize) {
        let moving = self.front().len();
        let len = self.piled + moving;
        if self.capacity < len + wanted.max(moving / 2) {
            self.set_capacity((len + wanted).max(2 * len).max(Self::FIRST_CAPACITY));
        }
        let free = self.capacity - len;
        let other_gap = (free / 8).min(free - wanted);
        self.move_front(
            self.piled
                + if gap == Gap::Between {
                    free - other_gap
                } else {
                    other_gap
                },
        );
    }

    fn move_front(&mut self, head: usize) {
        let len = self.front().len();
        assert!(self.piled <= head && head + len <= self.capacity);
        // SAFETY: the new places are in the buffer, and not in the pile.
        unsafe { self.at(head).copy_from(self.at(self.head), len) };
        (self.head, self.tail) = (head, head + len);
    }

    /// Gives back all but `spare` free places.
    pub fn shrink(&mut self, spare: usize) {
        self.move_front(self.piled);
        self.set_capacity(self.capacity.min(self.tail + spare));
    }

    pub fn allocated_bytes(&self) -> usize {
        self.capacity * size_of::<X>()
    }

    /// The allocation, as a `Vec` that does not own it.
    fn buffer(&mut self) -> ManuallyDrop<Vec<MaybeUninit<X>>> {
        let (start, len) = (self.base.as_ptr().cast(), self.capacity);
        // SAFETY: the parts are those of a `Vec`, and `MaybeUninit` needs no initialising.
        ManuallyDrop::new(unsafe { Vec::from_raw_parts(start, len, len) })
    }

    #[inline(never)]
    fn set_capacity(&mut self, capacity: usize) {
        const { assert!(size_of::<X>() > 0, "a time type may not be zero-sized") };
        assert!(self.tail <= capacity);
        let mut buffer = self.buffer();
        if capacity < self.capacity {
            buffer.truncate(capacity);
            buffer.shrink_to_fit();
        } else {
            buffer.reserve_exact(capacity - self.capacity);
        }
        self.capacity = buffer.capacity();
        // SAFETY: the pointer of a `Vec` is not null.
        self.base = unsafe { NonNull::new_unchecked(buffer.as_mut_ptr().cast()) };
    }
}

impl<X: Clone> Clone for Store<X> {
    fn clone(&self) -> Self {
        let (mut copy, len) = (Self::new(), self.piled + self.front().len());
        // Room for the next refill, but no more than the events need.
        copy.set_capacity(self.capacity.min(len * 5 / 2));
        let head = self.head.min(copy.capacity - self.front().len());
        (copy.head, copy.tail) = (head, head);
        // SAFETY: each run fits its places, and is counted once it is there.
        unsafe {
            clone_to(self.pile(), copy.at(0));
            copy.piled = self.piled;
            clone_to(self.front(), copy.at(head));
            copy.tail += self.front().len();
        }
        copy
    }
}

impl<X> Drop for Store<X> {
    fn drop(&mut self) {
        // Locals are dropped last to first, even if one of them panics.
        let _buffer = ManuallyDrop::into_inner(self.buffer());
        // SAFETY: the store gives up both runs, and is not used again.
        let _runs = unsafe {
            [
                Items::own(self.at(self.head), self.front().len()),
                Items::own(self.at(0), self.piled),
            ]
        };
    }
}
