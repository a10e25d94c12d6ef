//! A first-in, first-out list of chunks in two words.

use core::marker::PhantomData;
use core::{iter, mem, ptr, slice};

use super::chunk::{Block, Chunk, Spares, Trailer, capacity};

/// The chunks form a ring, so the last one links to the first. The list owns them. All are full
/// but the last, which holds at least one item.
pub(crate) struct ChunkList<X> {
    /// The first free place in the last chunk; null if the list is empty.
    free: *mut X,
    /// The end of the last chunk; null if the list is empty. One comparison with `free` thus
    /// finds both "empty" and "full".
    end: *mut X,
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

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.end.is_null()
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        Block::ending_at(self.end).map_or(0, |last| {
            // SAFETY: the list owns `last`, and `free` points into it.
            unsafe { (*last.trailer()).items_before + self.free.offset_from_unsigned(last.start()) }
        })
    }

    /// Appends an item. Calls `on_new_chunk` if that takes a chunk, as it does for an empty list.
    #[inline(always)]
    pub fn push(&mut self, item: X, spares: &mut Spares<X>, on_new_chunk: impl FnOnce()) {
        let mut free = self.free;
        if free == self.end {
            on_new_chunk();
            free = self.link(spares.take());
        }
        // SAFETY: `free` is before the end of the last chunk and holds no item.
        unsafe {
            self.free = free.add(1);
            free.write(item);
        }
    }

    /// Appends items from `source` while there is room in the last chunk and they are `wanted`.
    #[inline(always)]
    pub fn fill_last_chunk(&mut self, source: &mut Chunk<X>, wanted: impl Fn(&X) -> bool) {
        const WINDOW: usize = 8;
        let (mut free, end) = (self.free, self.end);
        while end.addr() - free.addr() >= WINDOW * size_of::<X>()
            && let Some(window) = source.as_slice().first_chunk::<WINDOW>()
            && window.iter().fold(true, |all, item| all & wanted(item))
        {
            // SAFETY: the last chunk has room for the window, which `source` gives up.
            unsafe {
                free.copy_from_nonoverlapping(window.as_ptr(), WINDOW);
                free = free.add(WINDOW);
                source.forget_first(WINDOW);
            }
        }
        while free != end
            && source.as_slice().first().is_some_and(&wanted)
            && let Some(item) = source.next()
        {
            // SAFETY: `free` is before the end of the last chunk and holds no item.
            unsafe {
                free.write(item);
                free = free.add(1);
            }
        }
        self.free = free;
    }

    /// Puts an unused block behind the last chunk, which is full, and returns its start.
    #[inline(always)]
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
    #[inline(always)]
    pub fn pop_chunk(&mut self) -> Option<Chunk<X>> {
        let last = Block::ending_at(self.end)?;
        // SAFETY: the list owns every block of the ring, and the one handed out leaves the ring.
        // It is initialised up to `free` if it is the last, and wholly otherwise.
        unsafe {
            let trailer = &mut *last.trailer();
            if trailer.items_before == 0 {
                self.end = ptr::null_mut();
                let free = mem::replace(&mut self.free, ptr::null_mut());
                return Some(Chunk::own(last, free));
            }
            let first = trailer.next?;
            trailer.next = (*first.trailer()).next;
            trailer.items_before -= capacity::<X>();
            if let Some(second) = trailer.next {
                second.prefetch();
            }
            Some(Chunk::own(first, first.end()))
        }
    }

    /// The items of the newest chunk.
    #[inline(always)]
    pub fn last_slice(&self) -> &[X] {
        Block::ending_at(self.end).map_or(&[], |last| {
            // SAFETY: the last chunk is initialised up to `free`.
            unsafe {
                slice::from_raw_parts(last.start(), self.free.offset_from_unsigned(last.start()))
            }
        })
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut X> {
        let (mut previous, free, end) = (Block::ending_at(self.end), self.free, self.end);
        iter::from_fn(move || {
            // SAFETY: the list owns every block of the ring, and each is lent once.
            unsafe {
                let block = (*previous?.trailer()).next?;
                previous = (block.end() != end).then_some(block);
                let end = previous.map_or(free, Block::end);
                let len = end.offset_from_unsigned(block.start());
                Some(slice::from_raw_parts_mut(block.start(), len))
            }
        })
        .flatten()
    }

    pub fn allocated_bytes(&self) -> usize {
        self.slices().count() * Block::<X>::LAYOUT.0.size()
    }

    /// The items chunk by chunk, oldest first.
    #[inline(always)]
    pub fn slices(&self) -> impl Iterator<Item = &[X]> {
        let mut previous = Block::ending_at(self.end);
        iter::from_fn(move || {
            // SAFETY: the list owns every block of the ring.
            let block = unsafe { (*previous?.trailer()).next }?;
            if block.end() == self.end {
                previous = None;
                return Some(self.last_slice());
            }
            previous = Some(block);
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

    /// Hands every item to `sink`, oldest first, recycling chunks on the way.
    #[inline(always)]
    pub fn drain(mut self, spares: &mut Spares<X>, mut sink: impl FnMut(X, &mut Spares<X>)) {
        while let Some(mut chunk) = self.pop_chunk() {
            for item in &mut chunk {
                sink(item, spares);
            }
            spares.recycle(chunk);
        }
    }

    /// Moves all of `other` behind this list's items.
    #[inline(always)]
    pub fn append(&mut self, other: Self, spares: &mut Spares<X>) {
        other.drain(spares, |item, spares| self.push(item, spares, || {}));
    }

    /// Hands the items that `keep` rejects to `rejected`. If either panics, the rest stay.
    pub fn retain(
        &mut self,
        spares: &mut Spares<X>,
        mut keep: impl FnMut(&X) -> bool,
        mut rejected: impl FnMut(X),
    ) {
        struct Sieve<'a, X> {
            kept: &'a mut ChunkList<X>,
            current: Option<Chunk<X>>,
            unseen: ChunkList<X>,
            spares: &'a mut Spares<X>,
        }
        impl<X> Drop for Sieve<'_, X> {
            fn drop(&mut self) {
                for item in self.current.take().into_iter().flatten() {
                    self.kept.push(item, self.spares, || {});
                }
                self.kept.append(mem::take(&mut self.unseen), self.spares);
            }
        }
        let mut sieve = Sieve {
            unseen: mem::take(self),
            kept: self,
            current: None,
            spares,
        };
        while let Some(chunk) = sieve.unseen.pop_chunk() {
            let chunk = sieve.current.insert(chunk);
            while let Some(keeps) = chunk.as_slice().first().map(&mut keep) {
                match chunk.next() {
                    Some(item) if keeps => sieve.kept.push(item, sieve.spares, || {}),
                    Some(item) => rejected(item),
                    None => break,
                }
            }
            if let Some(emptied) = sieve.current.take() {
                sieve.spares.recycle(emptied);
            }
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

impl<X: Clone> Clone for ChunkList<X> {
    fn clone(&self) -> Self {
        let (mut copy, mut spares) = (Self::new(), Spares::new());
        for item in self.iter() {
            copy.push(item.clone(), &mut spares, || {});
        }
        copy
    }
}

impl<X> Drop for ChunkList<X> {
    #[inline]
    fn drop(&mut self) {
        while let Some(chunk) = self.pop_chunk() {
            // Held in a local, the rest is dropped even if an item's `drop` panics.
            let rest = mem::take(self);
            drop(chunk);
            mem::forget(mem::replace(self, rest));
        }
    }
}
