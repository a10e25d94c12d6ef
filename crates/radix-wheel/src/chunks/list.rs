//! A first-in, first-out list of chunks in two words.

use core::marker::PhantomData;
use core::{iter, mem, ptr, slice};

use super::Spares;
use super::chunk::{Block, Chunk, Trailer, capacity};
use crate::items::{Items, clone_to};

/// The chunks form a ring, so the last one links to the first. The list owns them. All are full
/// but the last, which holds at least one item.
pub(crate) struct ChunkList<X> {
    /// The first free place in the last chunk; null if the list is empty.
    free: *const X,
    /// The end of the last chunk; null if the list is empty. One comparison with `free` thus
    /// finds both "empty" and "full".
    end: *const X,
    owns: PhantomData<X>,
}

// SAFETY: the list owns its items and shares nothing, like a `Vec`.
unsafe impl<X: Send> Send for ChunkList<X> {}
// SAFETY: `&self` gives only `&X`.
unsafe impl<X: Sync> Sync for ChunkList<X> {}

impl<X> ChunkList<X> {
    pub const fn new() -> Self {
        Self {
            free: ptr::null_mut(),
            end: ptr::null_mut(),
            owns: PhantomData,
        }
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.end.is_null()
    }

    #[inline]
    pub fn len(&self) -> usize {
        Block::ending_at(self.end).map_or(0, |last| {
            // SAFETY: the list owns `last`, and `free` points into it.
            unsafe { (*last.trailer()).items_before + self.free.offset_from_unsigned(last.start()) }
        })
    }

    /// Appends an item. Calls `on_new_chunk` if that takes a chunk, as it does for an empty list.
    #[inline]
    pub fn push(&mut self, item: X, spares: &mut Spares<X>, on_new_chunk: impl FnOnce()) {
        let mut free = self.free.cast_mut();
        if free.cast_const() == self.end {
            on_new_chunk();
            free = self.link(spares.take());
        }
        // SAFETY: the place is in the last chunk, and free.
        unsafe {
            self.free = free.add(1);
            free.write(item);
        }
    }

    /// Appends the first `count` of `items`.
    #[inline]
    pub fn extend(&mut self, items: &mut Items<X>, mut count: usize, spares: &mut Spares<X>) {
        while count > 0 {
            if self.free == self.end {
                self.free = self.link(spares.take());
            }
            // SAFETY: the last chunk has room for `fitting` items, which `items` gives up.
            unsafe {
                let fitting = count.min(self.end.offset_from_unsigned(self.free));
                self.free
                    .cast_mut()
                    .copy_from_nonoverlapping(items.release(fitting), fitting);
                self.free = self.free.add(fitting);
                count -= fitting;
            }
        }
    }

    /// Puts an unused block behind the last chunk, which is full, and returns its start.
    #[inline]
    fn link(&mut self, block: Block<X>) -> *mut X {
        // SAFETY: the list owns `block` from here on, and owns `last`.
        unsafe {
            block.trailer().write(match Block::ending_at(self.end) {
                None => Trailer {
                    next: Some(block),
                    items_before: 0,
                },
                Some(last) => Trailer {
                    next: (*last.trailer()).next.replace(block),
                    items_before: (*last.trailer()).items_before + capacity::<X>(),
                },
            });
        }
        self.end = block.end();
        block.start()
    }

    /// Takes out the oldest chunk, and starts loading the one after it.
    #[inline]
    pub fn pop_chunk(&mut self) -> Option<Chunk<X>> {
        let last = Block::ending_at(self.end)?;
        // SAFETY: the list owns every block of the ring, and the one handed out leaves the ring.
        // It is initialised up to `free` if it is the last, and wholly otherwise.
        unsafe {
            let trailer = &mut *last.trailer();
            if trailer.items_before == 0 {
                self.end = ptr::null_mut();
                let free = mem::replace(&mut self.free, ptr::null_mut());
                return Some(Chunk::own(last, free.offset_from_unsigned(last.start())));
            }
            let first = trailer.next?;
            trailer.next = (*first.trailer()).next;
            trailer.items_before -= capacity::<X>();
            if let Some(second) = trailer.next {
                second.prefetch();
            }
            Some(Chunk::own(first, capacity::<X>()))
        }
    }

    /// The items of the newest chunk.
    #[inline]
    pub fn last_slice(&self) -> &[X] {
        Block::ending_at(self.end).map_or(&[], |last| {
            // SAFETY: the last chunk is initialised up to `free`.
            unsafe {
                slice::from_raw_parts(last.start(), self.free.offset_from_unsigned(last.start()))
            }
        })
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut X> {
        let (mut previous, list) = (Block::ending_at(self.end), self);
        iter::from_fn(move || {
            let (free, end) = (list.free, list.end);
            // SAFETY: the list owns every block of the ring, and each is lent once.
            unsafe {
                let block = (*previous?.trailer()).next?;
                previous = (block.end().cast_const() != end).then_some(block);
                let end = previous.map_or(free.cast_mut(), Block::end);
                let len = end.offset_from_unsigned(block.start());
                Some(slice::from_raw_parts_mut(block.start(), len))
            }
        })
        .flatten()
    }

    /// A copy whose chunks come from `spares`.
    pub fn clone_in(&self, spares: &mut Spares<X>) -> Self
    where
        X: Clone,
    {
        let mut copy = Self::new();
        for items in self.slices() {
            let block = spares.take();
            // SAFETY: the block has room for a chunk's items, and is linked once it holds them.
            unsafe { clone_to(items, block.start()) };
            copy.free = copy.link(block).wrapping_add(items.len());
        }
        copy
    }

    /// The items chunk by chunk, oldest first. Each step starts loading the next.
    #[inline]
    pub fn slices(&self) -> impl Iterator<Item = &[X]> {
        let mut previous = Block::ending_at(self.end);
        iter::from_fn(move || {
            // SAFETY: the list owns every block of the ring.
            let block = unsafe { (*previous?.trailer()).next }?;
            if block.end().cast_const() == self.end {
                previous = None;
                return Some(self.last_slice());
            }
            previous = Some(block);
            // SAFETY: as above.
            unsafe { (*block.trailer()).next }?.prefetch();
            // SAFETY: a chunk that is not the last is full.
            Some(unsafe { slice::from_raw_parts(block.start(), capacity::<X>()) })
        })
    }
}

/// What follows is built on the methods above and needs no `unsafe`.
impl<X> ChunkList<X> {
    pub fn iter(&self) -> impl Iterator<Item = &X> {
        self.slices().flatten()
    }

    /// Hands the items to `sink` a chunk at a time, oldest first, recycling chunks on the way.
    #[inline]
    pub fn drain(mut self, spares: &mut Spares<X>, mut sink: impl FnMut(Items<X>, &mut Spares<X>)) {
        while let Some(mut chunk) = self.pop_chunk() {
            sink(chunk.take(), spares);
            spares.recycle(chunk);
        }
    }

    #[inline]
    pub fn extend_with_all(&mut self, mut items: Items<X>, spares: &mut Spares<X>) {
        let count = items.as_slice().len();
        self.extend(&mut items, count, spares);
    }

    /// Moves all of `other` behind this list's items.
    #[inline]
    pub fn append(&mut self, other: Self, spares: &mut Spares<X>) {
        other.drain(spares, |items, spares| self.extend_with_all(items, spares));
    }

    /// Hands the items that `keep` rejects to `rejected`. If either panics, the rest stay.
    pub fn retain(
        &mut self,
        spares: &mut Spares<X>,
        mut keep: impl FnMut(&X) -> bool,
        mut rejected: impl FnMut(X),
    ) {
        /// Puts back what has not been seen, however the sieving ends.
        struct Sieve<'a, 'b, X> {
            kept: &'a mut ChunkList<X>,
            current: Items<'b, X>,
            unseen: &'a mut ChunkList<X>,
            spares: &'a mut Spares<X>,
        }
        impl<X> Drop for Sieve<'_, '_, X> {
            fn drop(&mut self) {
                let left = self.current.as_slice().len();
                self.kept.extend(&mut self.current, left, self.spares);
                self.kept.append(mem::take(self.unseen), self.spares);
            }
        }
        let mut unseen = mem::take(self);
        while let Some(mut chunk) = unseen.pop_chunk() {
            let mut sieve = Sieve {
                kept: self,
                current: chunk.take(),
                unseen: &mut unseen,
                spares,
            };
            while let Some(keeps) = sieve.current.as_slice().first().map(&mut keep) {
                match sieve.current.next() {
                    Some(item) if keeps => sieve.kept.push(item, sieve.spares, || {}),
                    Some(item) => rejected(item),
                    None => break,
                }
            }
            mem::forget(sieve);
            spares.recycle(chunk);
        }
    }

    /// Takes out the oldest item that matches.
    pub fn remove(
        &mut self,
        spares: &mut Spares<X>,
        mut matches: impl FnMut(&X) -> bool,
    ) -> Option<X> {
        let position = self.iter().position(&mut matches)?;
        let (mut positions, mut removed) = (0.., None);
        self.retain(
            spares,
            |_| positions.next() != Some(position),
            |item| removed = Some(item),
        );
        removed
    }
}

impl<X> Default for ChunkList<X> {
    fn default() -> Self {
        Self::new()
    }
}

impl<X> Drop for ChunkList<X> {
    #[inline]
    fn drop(&mut self) {
        while mem::needs_drop::<X>()
            && let Some(chunk) = self.pop_chunk()
        {
            // Held in a local, the rest is dropped even if an item's `drop` panics.
            let rest = mem::take(self);
            drop(chunk);
            mem::forget(mem::replace(self, rest));
        }
    }
}
