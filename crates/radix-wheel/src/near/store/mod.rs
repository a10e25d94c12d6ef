//! One buffer that holds the pile and, after it, the front.
//!
//! ```text
//! | pile ──►        ◄── front ──►      |
//! ^base    ^piled      ^head     ^tail ^end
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

pub(crate) use edit::Run;
pub(crate) use front::Batch;

use crate::items::{Items, clone_to};

/// The places in `base..piled` and `head..tail` are initialised and owned, and the five pointers
/// are in the order of the diagram.
#[repr(C)]
pub(crate) struct Store<X> {
    head: NonNull<X>,
    tail: NonNull<X>,
    piled: NonNull<X>,
    /// From a `Vec` whose room ends at `end`.
    base: NonNull<X>,
    end: NonNull<X>,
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
        let base = NonNull::dangling();
        Self {
            base,
            end: base,
            head: base,
            tail: base,
            piled: base,
            owns: PhantomData,
        }
    }

    #[inline(always)]
    fn capacity(&self) -> usize {
        places(self.base, self.end)
    }

    #[inline(always)]
    pub fn pile(&self) -> &[X] {
        // SAFETY: the pile is initialised.
        unsafe { run(self.base, self.piled).as_ref() }
    }

    #[inline(always)]
    pub fn front(&self) -> &[X] {
        // SAFETY: the front is initialised.
        unsafe { run(self.head, self.tail).as_ref() }
    }

    #[inline(always)]
    pub fn front_is_empty(&self) -> bool {
        self.head == self.tail
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut X> {
        let runs = [run(self.head, self.tail), run(self.base, self.piled)];
        // SAFETY: the two runs are initialised and disjoint.
        runs.into_iter().flat_map(|mut run| unsafe { run.as_mut() })
    }

    #[inline(always)]
    pub fn has_room(&self, gap: Gap) -> bool {
        match gap {
            Gap::Between => self.piled != self.head,
            Gap::BehindFront => self.tail != self.end,
        }
    }

    /// Makes `gap` at least `wanted` places wide.
    ///
    /// It gets most of the free places, which are at least half as many as the items that move, so
    /// this costs O(1) for each push.
    #[inline(never)]
    pub fn make_room(&mut self, gap: Gap, wanted: usize) {
        let moving = self.front().len();
        let len = self.pile().len() + moving;
        if self.capacity() < len + wanted.max(moving / 2) {
            self.set_capacity((len + wanted).max(2 * len).max(Self::FIRST_CAPACITY));
        }
        let free = self.capacity() - len;
        let other_gap = (free / 8).min(free - wanted);
        self.move_front(match gap {
            Gap::Between => free - other_gap,
            Gap::BehindFront => other_gap,
        });
    }

    /// Moves the front to `gap` places behind the pile.
    #[inline(always)]
    fn move_front(&mut self, gap: usize) {
        let len = self.front().len();
        assert!(gap + len <= places(self.piled, self.end));
        // SAFETY: the new places are in the buffer, and not in the pile.
        unsafe {
            let head = self.piled.add(gap);
            head.copy_from(self.head, len);
            (self.head, self.tail) = (head, head.add(len));
        }
    }

    /// Gives back all but `spare` free places.
    pub fn shrink(&mut self, spare: usize) {
        self.move_front(0);
        self.set_capacity(self.capacity().min(places(self.base, self.tail) + spare));
    }

    pub fn allocated_bytes(&self) -> usize {
        self.capacity() * size_of::<X>()
    }

    /// The allocation, as a `Vec` that does not own it.
    fn buffer(&mut self) -> ManuallyDrop<Vec<MaybeUninit<X>>> {
        let (start, len) = (self.base.as_ptr().cast(), self.capacity());
        // SAFETY: the parts are those of a `Vec`, and `MaybeUninit` needs no initialising.
        ManuallyDrop::new(unsafe { Vec::from_raw_parts(start, len, len) })
    }

    #[inline(never)]
    fn set_capacity(&mut self, capacity: usize) {
        const { assert!(size_of::<X>() > 0, "a time type may not be zero-sized") };
        let [piled, head, tail] =
            [self.piled, self.head, self.tail].map(|to| places(self.base, to));
        assert!(tail <= capacity);
        let mut buffer = self.buffer();
        match capacity.checked_sub(self.capacity()) {
            Some(more) => buffer.reserve_exact(more),
            None => {
                buffer.truncate(capacity);
                buffer.shrink_to_fit();
            }
        }
        // SAFETY: the pointer of a `Vec` is not null, and its room reaches the tail.
        unsafe {
            self.base = NonNull::new_unchecked(buffer.as_mut_ptr().cast());
            [self.piled, self.head, self.tail, self.end] =
                [piled, head, tail, buffer.capacity()].map(|place| self.base.add(place));
        }
    }
}

/// The number of places between two of a store's pointers, the lower first.
#[inline(always)]
fn places<X>(from: NonNull<X>, to: NonNull<X>) -> usize {
    // SAFETY: this module passes only such pointers.
    unsafe { to.offset_from_unsigned(from) }
}

#[inline(always)]
fn run<X>(from: NonNull<X>, to: NonNull<X>) -> NonNull<[X]> {
    NonNull::slice_from_raw_parts(from, places(from, to))
}

impl<X: Clone> Clone for Store<X> {
    fn clone(&self) -> Self {
        let (pile, front) = (self.pile(), self.front());
        let (mut copy, len) = (Self::new(), pile.len() + front.len());
        // Room for the next refill, but no more than the events need.
        copy.set_capacity(self.capacity().min(2 * len));
        let head = places(self.base, self.head).min(copy.capacity() - front.len());
        // SAFETY: each run fits its places, and is counted once it is there.
        unsafe {
            copy.head = copy.base.add(head);
            copy.tail = copy.head;
            clone_to(pile, copy.base.as_ptr());
            copy.piled = copy.base.add(pile.len());
            clone_to(front, copy.head.as_ptr());
            copy.tail = copy.head.add(front.len());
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
                Items::own(self.head.as_ptr(), places(self.head, self.tail)),
                Items::own(self.base.as_ptr(), places(self.base, self.piled)),
            ]
        };
    }
}
