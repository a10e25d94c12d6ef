//! Room for the events of one tick.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::mem::{self, MaybeUninit};
use core::ops::Range;
use core::ptr;

use pes_core::{KeyOf, Time};

use crate::primitive::{integer_at, is_stored};

/// It does not know which of its places are filled, and drops no event.
pub(super) struct Chunk<T, E> {
    events: Box<[MaybeUninit<E>]>,
    /// As many, or none if a time follows from its key. That saves a fifth of a hold's time.
    times: Box<[MaybeUninit<T>]>,
}

impl<T: Time, E> Chunk<T, E> {
    /// The size to which a chunk grows: 1 KiB of events, if they are of a usual size.
    pub const FULL: usize = match size_of::<E>() {
        ..=8 => 128,
        size @ ..=256 => 1024 / size,
        _ => 4,
    };

    pub fn with_capacity(capacity: usize) -> Self {
        Self {
            events: Box::new_uninit_slice(capacity),
            times: Box::new_uninit_slice(if is_stored::<T>() { capacity } else { 0 }),
        }
    }

    #[inline(always)]
    pub fn capacity(&self) -> usize {
        self.events.len()
    }

    /// Keeps what is filled. It takes three steps from nothing to [`FULL`](Self::FULL).
    pub fn grow(&mut self) {
        fn resize<X>(places: &mut Box<[MaybeUninit<X>]>, capacity: usize) {
            let mut larger = Vec::from(mem::take(places));
            larger.reserve_exact(capacity - larger.len());
            larger.resize_with(capacity, MaybeUninit::uninit);
            *places = larger.into();
        }
        let capacity = (4 * self.capacity()).clamp(Self::FULL.div_ceil(16), Self::FULL);
        if is_stored::<T>() {
            resize(&mut self.times, capacity);
        }
        resize(&mut self.events, capacity);
    }

    #[inline(always)]
    pub fn write(&mut self, place: usize, time: T, event: E) {
        self.events[place].write(event);
        if is_stored::<T>() {
            self.times[place].write(time);
        }
    }

    /// # Safety
    ///
    /// The place is filled, and from now on counts as empty.
    #[inline(always)]
    pub unsafe fn take(&self, place: usize, key: KeyOf<T>) -> (T, E) {
        // SAFETY: the caller's promise.
        unsafe {
            let (time, event) = self.get(place, key);
            (time, ptr::read(event))
        }
    }

    /// # Safety
    ///
    /// The places are filled.
    #[inline]
    pub unsafe fn entries(
        &self,
        places: Range<usize>,
        key: KeyOf<T>,
    ) -> impl ExactSizeIterator<Item = (T, &E)> {
        // SAFETY: the caller's promise, which holds while the chunk is borrowed.
        places.map(move |place| unsafe { self.get(place, key) })
    }

    #[inline(always)]
    unsafe fn get(&self, place: usize, key: KeyOf<T>) -> (T, &E) {
        debug_assert!(place < self.capacity());
        // SAFETY: a filled place exists, and `write` gave it a time unless `integer_at` has one.
        unsafe {
            let stored = || self.times.get_unchecked(place).assume_init();
            let event = self.events.get_unchecked(place).assume_init_ref();
            (integer_at(key).unwrap_or_else(stored), event)
        }
    }

    pub fn allocated_bytes(&self) -> usize {
        size_of_val(&*self.events) + size_of_val(&*self.times)
    }
}
