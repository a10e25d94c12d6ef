//! A first-in, first-out list for each slot, and a reader that works through one at a time.
//!
//! A push writes to its slot's last chunk, and a pop reads a chunk where it lies. The chunks' counts
//! lie side by side as bytes, so that a search for events passes 16 slots at a step.
//!
//! ```text
//!           the slots              padding    side   padding
//! counts   [ 0 | 3 | 0 | 17 | 0 ] [ 0 ... 0 ] [ 0 ] [ 0 ... 0 ]
//! chunks         abc     xyz...
//! earlier                [full] [full]
//! ```
//!
//! A full chunk waits in `earlier`, and is read at the *side*, a place that belongs to no slot.
#![allow(
    unsafe_code,
    reason = "with `VecDeque`s a hold takes 1.7 times as long"
)]

mod chunk;

use alloc::boxed::Box;
use alloc::collections::VecDeque;
use alloc::vec;
use alloc::vec::Vec;
use core::{iter, mem};

use pes_core::{Key, KeyOf, Time, Violation};

use chunk::Chunk;

/// The counts that a search reads at once, and so the zeros that follow the last slot's.
const STEP: usize = size_of::<u128>();

pub(crate) struct Slots<T: Time, E> {
    /// A chunk's places are filled up to its count: from `read` on in the one that is being read,
    /// and from 0 in all others.
    counts: Box<[u8]>,
    /// As many as `counts`, up to the side.
    chunks: Box<[Chunk<T, E>]>,
    /// The number of slots, which is a power of two, less one.
    mask: usize,
    /// A slot that has no earlier chunks, or the side. The side is empty unless it is being read.
    reading: usize,
    read: usize,
    /// Both wrap. The pops are those before the present chunk's.
    pushes: usize,
    past_pops: usize,
    /// How many chunks `earlier` holds, which spares most loads a look at it.
    waiting: usize,
    /// For each slot. Every place in these chunks is filled, and the slot's count is not 0.
    earlier: Box<[VecDeque<Chunk<T, E>>]>,
    /// Empty chunks of full size.
    #[allow(
        clippy::box_collection,
        reason = "`Option<Ring>` is then told by a pointer in use"
    )]
    spares: Box<Vec<Chunk<T, E>>>,
}

impl<T: Time, E> Slots<T, E> {
    pub fn new(slots: usize) -> Self {
        assert!(slots.is_power_of_two());
        let side = slots + STEP;
        Self {
            counts: vec![0; side + 1 + STEP].into(),
            chunks: (0..=side).map(|_| Chunk::with_capacity(0)).collect(),
            mask: slots - 1,
            reading: side,
            read: 0,
            pushes: 0,
            past_pops: 0,
            waiting: 0,
            earlier: iter::repeat_with(VecDeque::new).take(slots).collect(),
            spares: Box::default(),
        }
    }

    #[inline(always)]
    pub fn mask(&self) -> usize {
        self.mask
    }

    #[inline(always)]
    pub fn pushes(&self) -> usize {
        self.pushes
    }

    #[inline(always)]
    pub fn pops(&self) -> usize {
        self.past_pops.wrapping_add(self.read)
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.pushes.wrapping_sub(self.pops())
    }

    #[inline(always)]
    fn side(&self) -> usize {
        self.chunks.len() - 1
    }

    #[inline(always)]
    pub fn slot_of(&self, key: KeyOf<T>) -> usize {
        // Without its high half, a signed time's key need not be worked out first.
        key.low_u64() as u32 as usize & self.mask
    }

    #[inline(always)]
    fn place(&mut self, index: usize) -> (&mut u8, &mut Chunk<T, E>) {
        debug_assert!(index < self.chunks.len());
        // SAFETY: this module passes only `reading` or a slot, and both tables have those.
        unsafe {
            let count = self.counts.get_unchecked_mut(index);
            (count, self.chunks.get_unchecked_mut(index))
        }
    }

    #[inline(always)]
    pub fn push(&mut self, key: KeyOf<T>, time: T, event: E) {
        let slot = self.slot_of(key);
        let (count, chunk) = self.place(slot);
        let place = usize::from(*count);
        if place >= chunk.capacity() {
            return self.push_slowly(slot, time, event);
        }
        chunk.write(place, time, event);
        *count = place as u8 + 1;
        self.pushes = self.pushes.wrapping_add(1);
    }

    #[cold]
    #[inline(never)]
    fn push_slowly(&mut self, slot: usize, time: T, event: E) {
        if self.chunks[slot].capacity() < Chunk::<T, E>::FULL {
            self.chunks[slot].grow();
        } else {
            let spare = self.spares.pop();
            let empty = spare.unwrap_or_else(|| Chunk::with_capacity(Chunk::<T, E>::FULL));
            let full = mem::replace(&mut self.chunks[slot], empty);
            self.counts[slot] = 0;
            if self.reading == slot {
                self.read_at_side(full);
            } else {
                self.earlier[slot].push_back(full);
                self.waiting += 1;
            }
        }
        self.chunks[slot].write(self.counts[slot].into(), time, event);
        self.counts[slot] += 1;
        self.pushes = self.pushes.wrapping_add(1);
    }

    /// The next event of the chunk that is being read, whose key is `key`.
    #[inline(always)]
    pub fn pop(&mut self, key: KeyOf<T>) -> Option<(T, E)> {
        let place = self.read;
        let (count, chunk) = self.place(self.reading);
        if place >= usize::from(*count) {
            return None;
        }
        // SAFETY: the place is filled, and is not once `read` has passed it.
        let entry = unsafe { chunk.take(place, key) };
        self.read = place + 1;
        Some(entry)
    }

    /// [`pop_from`](Self::pop_from) for the usual case, where the next events are in one chunk, and
    /// within a step of the slot that has been read. Given how many slots on they are, `accept`
    /// returns their key or declines.
    #[inline(always)]
    pub fn pop_nearby(&mut self, accept: impl FnOnce(usize) -> Option<KeyOf<T>>) -> Option<(T, E)> {
        // SAFETY: a step of padding follows both the last slot and the side.
        let counts: &[u8; STEP] = unsafe { &*self.counts.as_ptr().add(self.reading + 1).cast() };
        let gap = if counts[0] > 0 {
            1
        } else {
            1 + first_busy(counts)?
        };
        let slot = self.reading + gap;
        if self.waiting > 0 && !self.earlier[slot].is_empty() {
            return None;
        }
        let key = accept(gap)?;
        self.end_chunk();
        (self.reading, self.read) = (slot, 1);
        // SAFETY: its count is not 0, so its first place is filled. `read` has passed that.
        Some(unsafe { self.place(slot).1.take(0, key) })
    }

    /// The first slot from `start` on that holds events, going round the end. One must. The slot
    /// that is being read counts, even if it has been read to its end.
    #[inline]
    pub fn next_from(&self, start: usize) -> usize {
        let mut slot = start;
        loop {
            match self.counts[slot..].first_chunk().and_then(first_busy) {
                Some(offset) => return slot + offset,
                None if slot + STEP > self.mask => slot = 0,
                None => slot += STEP,
            }
        }
    }

    /// Whether a slot's last chunk is being read, so that nothing in that slot follows it.
    #[inline(always)]
    pub fn is_reading_a_slot(&self) -> bool {
        self.reading <= self.mask
    }

    /// Turns to the first chunk at `key`, and pops from it. Any events that are left in the present
    /// chunk are leaked.
    #[inline]
    pub fn pop_from(&mut self, key: KeyOf<T>) -> Option<(T, E)> {
        let slot = self.slot_of(key);
        self.end_chunk();
        self.reading = slot;
        let earlier = &mut self.earlier[slot];
        if let Some(full) = earlier.pop_front() {
            // Or a crowd that goes round the ring would leave its trace in every slot.
            if earlier.is_empty() && earlier.capacity() > 4 {
                *earlier = VecDeque::new();
            }
            self.waiting -= 1;
            self.read_at_side(full);
        }
        self.pop(key)
    }

    /// Turns to the empty side, so that `pop` gives nothing. It leaks likewise.
    #[inline]
    pub fn stop_reading(&mut self) {
        self.end_chunk();
        self.reading = self.side();
    }

    #[inline(always)]
    fn end_chunk(&mut self) {
        *self.place(self.reading).0 = 0;
        (self.past_pops, self.read) = (self.pops(), 0);
    }

    fn read_at_side(&mut self, full: Chunk<T, E>) {
        self.reading = self.side();
        self.counts[self.reading] = Chunk::<T, E>::FULL as u8;
        let used = mem::replace(&mut self.chunks[self.reading], full);
        if used.capacity() > 0 {
            self.spares.push(used);
        }
        self.spares.truncate(self.len() / Chunk::<T, E>::FULL + 4);
    }

    /// What is left of the chunk that is being read, whose key is `key`.
    #[inline]
    pub fn unread(&self, key: KeyOf<T>) -> impl ExactSizeIterator<Item = (T, &E)> {
        let places = self.read..self.counts[self.reading].into();
        // SAFETY: these are its filled places.
        unsafe { self.chunks[self.reading].entries(places, key) }
    }

    /// The chunks at `key` that the reader has not reached.
    #[inline]
    pub fn chunks_at(
        &self,
        key: KeyOf<T>,
    ) -> impl Iterator<Item = impl ExactSizeIterator<Item = (T, &E)>> {
        let slot = self.slot_of(key);
        let last = (&self.chunks[slot], usize::from(self.counts[slot]));
        let earlier = self.earlier[slot].iter();
        let earlier = earlier.map(|chunk| (chunk, chunk.capacity()));
        let all = earlier.chain((slot != self.reading && last.1 > 0).then_some(last));
        // SAFETY: a chunk that is not being read is filled from its start.
        all.map(move |(chunk, count)| unsafe { chunk.entries(0..count, key) })
    }

    pub fn allocated_bytes(&self) -> usize {
        let earlier = self.earlier.iter().flatten();
        let chunks = self.chunks.iter().chain(earlier).chain(&*self.spares);
        let lists: usize = self.earlier.iter().map(VecDeque::capacity).sum();
        let headers = self.chunks.len() + lists + self.spares.capacity();
        chunks.map(Chunk::allocated_bytes).sum::<usize>()
            + headers * size_of::<Chunk<T, E>>()
            + size_of_val(&*self.earlier)
            + size_of_val(&*self.spares)
            + self.counts.len()
    }

    pub fn check_invariants(&self) -> Result<(), Violation> {
        let counts = || self.counts.iter().map(|&count| usize::from(count));
        let waiting: usize = self.earlier.iter().map(VecDeque::len).sum();
        let filled = counts().sum::<usize>() + waiting * Chunk::<T, E>::FULL - self.read;
        Violation::check(filled == self.len(), "`len` counts the filled places")?;
        Violation::check(waiting == self.waiting, "`waiting` counts earlier chunks")?;
        let mut chunks = counts().zip(&self.chunks);
        let fit = chunks.all(|(count, chunk)| count <= chunk.capacity());
        Violation::check(fit, "a count is within its chunk")?;
        let is_behind_chunks = |slot: usize| self.counts[slot] > 0 && slot != self.reading;
        Violation::check(
            (0..=self.mask).all(|slot| self.earlier[slot].is_empty() || is_behind_chunks(slot)),
            "earlier chunks have a last one that is not yet read",
        )
    }

    /// Pops the rest of the present chunk, and then every event at `key`.
    pub fn drain(&mut self, key: KeyOf<T>) -> impl Iterator<Item = (T, E)> {
        iter::from_fn(move || {
            self.pop(key).or_else(|| {
                self.stop_reading();
                self.pop_from(key)
            })
        })
    }

    fn drop_events(&mut self) {
        // No time is looked at, so the rest of the present chunk may go with the first key.
        for slot in 0..=self.mask as u64 {
            self.drain(slot.into()).for_each(drop);
        }
    }
}

#[inline(always)]
fn first_busy(counts: &[u8; STEP]) -> Option<usize> {
    let counts = u128::from_le_bytes(*counts);
    (counts != 0).then(|| counts.trailing_zeros() as usize / 8)
}

impl<T: Time, E> Drop for Slots<T, E> {
    fn drop(&mut self) {
        /// Goes on after a destructor has panicked.
        struct Rest<'a, T: Time, E>(&'a mut Slots<T, E>);
        impl<T: Time, E> Drop for Rest<'_, T, E> {
            fn drop(&mut self) {
                self.0.drop_events();
            }
        }
        if mem::needs_drop::<E>() {
            let rest = Rest(self);
            rest.0.drop_events();
            mem::forget(rest);
        }
    }
}
