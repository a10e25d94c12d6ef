//! One allocation: `[item; capacity]`, then a trailer.

use alloc::alloc::{Layout, alloc, dealloc, handle_alloc_error};
use core::marker::PhantomData;
use core::mem::ManuallyDrop;
use core::ptr::{self, NonNull};
use core::slice;

/// The most items in a chunk, and so in a batch that is sorted at once.
pub(crate) const MAX_CAPACITY: usize = 64;

/// The number of items of type `X` in a chunk.
pub(crate) const fn capacity<X>() -> usize {
    match size_of::<X>() {
        0 => panic!("a time type may not be zero-sized"),
        1..=128 => MAX_CAPACITY,
        _ => MAX_CAPACITY / 4,
    }
}

pub(super) struct Trailer<X> {
    /// The next chunk of a list or of the spare stack.
    pub next: Option<Block<X>>,
    /// In the last chunk of a list, the number of items in all the others.
    pub items_before: usize,
}

/// The address of a chunk's allocation. It owns nothing; its methods need the allocation live.
pub(super) struct Block<X>(NonNull<X>);

impl<X> Clone for Block<X> {
    fn clone(&self) -> Self {
        *self
    }
}
impl<X> Copy for Block<X> {}

impl<X> Block<X> {
    /// The layout, and the offset of the trailer in it.
    pub const LAYOUT: (Layout, usize) = match Layout::array::<X>(capacity::<X>()) {
        Ok(items) => match items.extend(Layout::new::<Trailer<X>>()) {
            Ok(layout) => layout,
            Err(_) => panic!("the event type is too large"),
        },
        Err(_) => panic!("the event type is too large"),
    };

    #[cold]
    fn allocate() -> Self {
        // SAFETY: the trailer makes the size non-zero.
        let start = unsafe { alloc(Self::LAYOUT.0) };
        Self(NonNull::new(start.cast()).unwrap_or_else(|| handle_alloc_error(Self::LAYOUT.0)))
    }

    /// # Safety
    /// The caller owns the block and never uses it again.
    unsafe fn free(self) {
        // SAFETY: `allocate` made it with this layout.
        unsafe { dealloc(self.start().cast(), Self::LAYOUT.0) }
    }

    /// The block whose [`end`](Self::end) is `end`, or none for null.
    #[inline(always)]
    pub fn ending_at(end: *mut X) -> Option<Self> {
        if end.is_null() {
            return None;
        }
        NonNull::new(end.wrapping_sub(capacity::<X>())).map(Self)
    }

    #[inline(always)]
    pub fn start(self) -> *mut X {
        self.0.as_ptr()
    }

    #[inline(always)]
    pub fn end(self) -> *mut X {
        self.start().wrapping_add(capacity::<X>())
    }

    #[inline(always)]
    pub fn trailer(self) -> *mut Trailer<X> {
        self.start().wrapping_byte_add(Self::LAYOUT.1).cast()
    }

    /// Starts loading the block into the cache.
    #[inline(always)]
    pub fn prefetch(self) {
        const CACHE_LINE: usize = 64;
        for offset in (0..Self::LAYOUT.1.min(2048)).step_by(CACHE_LINE) {
            crate::cpu::prefetch(self.start().wrapping_byte_add(offset));
        }
        crate::cpu::prefetch(self.trailer());
    }
}

/// A chunk taken out of a list. Iterating moves its items out, oldest first.
pub(crate) struct Chunk<X> {
    block: Block<X>,
    /// The items in `first..end` are initialised and owned.
    first: *mut X,
    end: *mut X,
    owns: PhantomData<X>,
}

impl<X> Chunk<X> {
    /// # Safety
    /// The caller gives up `block`, whose items are initialised from its start up to `end`.
    #[inline(always)]
    pub(super) unsafe fn own(block: Block<X>, end: *mut X) -> Self {
        Self {
            block,
            first: block.start(),
            end,
            owns: PhantomData,
        }
    }

    #[inline(always)]
    pub fn as_slice(&self) -> &[X] {
        // SAFETY: `first..end` is initialised and lies in one block.
        unsafe { slice::from_raw_parts(self.first, self.end.offset_from_unsigned(self.first)) }
    }

    /// Gives up `count` items without dropping them.
    ///
    /// # Safety
    /// The chunk has that many.
    #[inline(always)]
    pub(super) unsafe fn forget_first(&mut self, count: usize) {
        // SAFETY: the result is at most `end`.
        self.first = unsafe { self.first.add(count) };
    }

    /// Gives up the items without dropping them, once they have been copied elsewhere.
    #[inline(always)]
    pub fn forget_items(&mut self) {
        self.first = self.end;
    }
}

impl<X> Iterator for Chunk<X> {
    type Item = X;

    #[inline(always)]
    fn next(&mut self) -> Option<X> {
        if self.first == self.end {
            return None;
        }
        // SAFETY: `first` is initialised, and leaves the owned range as it is read.
        unsafe {
            let item = self.first.read();
            self.first = self.first.add(1);
            Some(item)
        }
    }
}

impl<X> Drop for Chunk<X> {
    fn drop(&mut self) {
        struct FreeOnDrop<X>(Block<X>);
        impl<X> Drop for FreeOnDrop<X> {
            fn drop(&mut self) {
                // SAFETY: the chunk being dropped owned the block.
                unsafe { self.0.free() }
            }
        }
        let _even_on_panic = FreeOnDrop(self.block);
        let items = ptr::slice_from_raw_parts_mut(self.first, self.as_slice().len());
        // SAFETY: the items are owned and not used again.
        unsafe { items.drop_in_place() }
    }
}

/// Empty chunks waiting for reuse. The latest is taken first, as it is still in the cache.
pub(crate) struct Spares<X> {
    /// Owned blocks without items, linked through their trailers.
    top: Option<Block<X>>,
}

// SAFETY: it owns plain memory with no item in it.
unsafe impl<X> Send for Spares<X> {}
// SAFETY: it has no `&self` methods.
unsafe impl<X> Sync for Spares<X> {}

impl<X> Spares<X> {
    pub const fn new() -> Self {
        Self { top: None }
    }

    #[inline(always)]
    pub(super) fn take(&mut self) -> Block<X> {
        let Some(block) = self.top else {
            return Block::allocate();
        };
        // SAFETY: the stack owns the block, and `recycle` wrote its link.
        self.top = unsafe { (*block.trailer()).next };
        block
    }

    pub fn allocated_bytes(&self) -> usize {
        // SAFETY: the stack owns its blocks.
        let blocks = core::iter::successors(self.top, |block| unsafe { (*block.trailer()).next });
        blocks.count() * Block::<X>::LAYOUT.0.size()
    }

    /// Keeps a chunk that has been emptied.
    #[inline(always)]
    pub fn recycle(&mut self, chunk: Chunk<X>) {
        debug_assert!(chunk.as_slice().is_empty());
        let block = ManuallyDrop::new(chunk).block;
        // SAFETY: the chunk owned the block, which passes to the stack.
        unsafe { (*block.trailer()).next = self.top };
        self.top = Some(block);
    }
}

impl<X> Drop for Spares<X> {
    fn drop(&mut self) {
        while self.top.is_some() {
            // SAFETY: `take` hands over an owned block.
            unsafe { self.take().free() }
        }
    }
}
