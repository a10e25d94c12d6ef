//! Memory for many blocks of one layout, which is freed all at once.
#![allow(unsafe_code)]

use alloc::alloc::{Layout, alloc, dealloc, handle_alloc_error};
use alloc::vec::Vec;
use core::ptr::NonNull;

const HUGE_PAGE: usize = 2 << 20;
/// From this size on a slab is a huge page, which spares a large queue most of its TLB misses.
const HUGE_FROM: usize = 4 * HUGE_PAGE;

/// One allocation, for many blocks.
struct Slab(NonNull<u8>, Layout);

impl Slab {
    fn new(layout: Layout) -> Self {
        // SAFETY: a slab holds at least one block, so its size is not zero.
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

// SAFETY: it owns plain memory, and never reads or writes it.
unsafe impl Send for Slab {}
// SAFETY: as above.
unsafe impl Sync for Slab {}

/// Every call must name the same `block`, which is not empty and is padded to its alignment.
pub(crate) struct Slabs {
    /// The blocks at the start of the last slab that have been given out.
    used: usize,
    slabs: Vec<Slab>,
    bytes: usize,
}

impl Slabs {
    pub const fn new() -> Self {
        Self {
            used: 0,
            slabs: Vec::new(),
            bytes: 0,
        }
    }

    pub fn allocated_bytes(&self) -> usize {
        self.bytes + self.slabs.capacity() * size_of::<Slab>()
    }

    /// A block that has not been given out before.
    #[cold]
    pub fn cut(&mut self, block: Layout) -> NonNull<u8> {
        let size = block.size();
        loop {
            if let Some(Slab(start, layout)) = self.slabs.last()
                && (self.used + 1) * size <= layout.size()
            {
                self.used += 1;
                // SAFETY: the block lies in the slab, which is aligned for it.
                return unsafe { start.add((self.used - 1) * size) };
            }
            let bytes = match self.bytes {
                ..HUGE_FROM => (self.bytes / 16 / size).max(2) * size,
                _ => HUGE_PAGE.max(self.bytes / 64),
            };
            self.add(block, bytes);
        }
    }

    /// Adds a slab of about `bytes`, from which the next blocks are cut.
    pub fn add(&mut self, block: Layout, bytes: usize) {
        let (bytes, align) = match bytes.max(block.size()) {
            bytes @ ..HUGE_PAGE => (bytes, block.align()),
            bytes => (
                bytes.next_multiple_of(HUGE_PAGE),
                HUGE_PAGE.max(block.align()),
            ),
        };
        let layout = Layout::from_size_align(bytes, align).expect("the queue is too large");
        self.slabs.push(Slab::new(layout));
        (self.used, self.bytes) = (0, self.bytes + bytes);
    }
}
