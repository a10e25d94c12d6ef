//! Where chunks come from: a stack of emptied ones, and else the unused end of a slab.

use alloc::alloc::{Layout, alloc, dealloc, handle_alloc_error};
use alloc::vec::Vec;
use core::ptr::NonNull;

use super::chunk::{Block, Chunk};

const HUGE_PAGE: usize = 2 << 20;
/// From this size on a slab is a huge page, which spares a large queue most of its TLB misses.
const HUGE_FROM: usize = 4 * HUGE_PAGE;

/// One allocation, for many chunks.
struct Slab(NonNull<u8>, Layout);

impl Slab {
    fn new(layout: Layout) -> Self {
        // SAFETY: a slab holds at least one trailer, so its size is not zero.
        let start = NonNull::new(unsafe { alloc(layout) });
        let start = start.unwrap_or_else(|| handle_alloc_error(layout));
        #[cfg(all(feature = "std", target_os = "linux", not(miri)))]
        if layout.align() == HUGE_PAGE {
            use core::ffi::{c_int, c_void};
            const MADV_HUGEPAGE: c_int = 14;
            unsafe extern "C" {
                fn madvise(start: *mut c_void, len: usize, advice: c_int) -> c_int;
            }
            // SAFETY: the range is this slab's, and the advice changes no contents. It may fail.
            unsafe { madvise(start.as_ptr().cast(), layout.size(), MADV_HUGEPAGE) };
        }
        Self(start, layout)
    }
}

impl Drop for Slab {
    fn drop(&mut self) {
        // SAFETY: `new` allocated it with this layout.
        unsafe { dealloc(self.0.as_ptr(), self.1) }
    }
}

/// Owns the memory of every chunk that it has given out, so it must outlive their lists.
pub(crate) struct Spares<X> {
    /// Blocks without items, linked through their trailers. The latest is taken first, as it is
    /// still in the cache.
    top: Option<Block<X>>,
    /// The blocks at the start of the last slab that have been given out.
    used: usize,
    slabs: Vec<Slab>,
    bytes: usize,
}

// SAFETY: it owns plain memory, and never touches an item.
unsafe impl<X> Send for Spares<X> {}
// SAFETY: `&self` gives only a number.
unsafe impl<X> Sync for Spares<X> {}

impl<X> Spares<X> {
    const BLOCK: Layout = Block::<X>::LAYOUT.0;

    pub const fn new() -> Self {
        Self {
            top: None,
            used: 0,
            slabs: Vec::new(),
            bytes: 0,
        }
    }

    /// With one slab for the first `chunks`.
    pub fn with_chunks(chunks: usize) -> Self {
        let mut spares = Self::new();
        spares.add_slab(chunks.saturating_mul(Self::BLOCK.size()));
        spares
    }

    pub fn allocated_bytes(&self) -> usize {
        self.bytes + self.slabs.capacity() * size_of::<Slab>()
    }

    #[inline(always)]
    pub(super) fn take(&mut self) -> Block<X> {
        let Some(block) = self.top else {
            return self.take_unused();
        };
        // SAFETY: the stack owns the block, and `recycle` wrote its link.
        self.top = unsafe { (*block.trailer()).next };
        block
    }

    #[cold]
    fn take_unused(&mut self) -> Block<X> {
        let size = Self::BLOCK.size();
        loop {
            if let Some(Slab(start, layout)) = self.slabs.last()
                && (self.used + 1) * size <= layout.size()
            {
                self.used += 1;
                // SAFETY: the block lies in the slab, which is aligned for it.
                return Block(unsafe { start.add((self.used - 1) * size) }.cast());
            }
            self.add_slab(match self.bytes {
                ..HUGE_FROM => (self.bytes / 16 / size).max(4096 / size) * size,
                _ => HUGE_PAGE.max(self.bytes / 64),
            });
        }
    }

    fn add_slab(&mut self, bytes: usize) {
        let (bytes, align) = match bytes.max(Self::BLOCK.size()) {
            bytes @ ..HUGE_PAGE => (bytes, Self::BLOCK.align()),
            bytes => (
                bytes.next_multiple_of(HUGE_PAGE),
                HUGE_PAGE.max(Self::BLOCK.align()),
            ),
        };
        let layout = Layout::from_size_align(bytes, align).expect("the queue is too large");
        self.slabs.push(Slab::new(layout));
        (self.used, self.bytes) = (0, self.bytes + bytes);
    }

    /// Keeps a chunk's block for reuse, and drops any items left in it.
    #[inline(always)]
    pub fn recycle(&mut self, chunk: Chunk<X>) {
        let block = chunk.block;
        drop(chunk);
        // SAFETY: the chunk owned the block, which passes to the stack.
        unsafe { (*block.trailer()).next = self.top };
        self.top = Some(block);
    }
}
