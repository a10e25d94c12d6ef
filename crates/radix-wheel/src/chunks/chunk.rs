//! A chunk is `[item; capacity]`, then a trailer.

use core::alloc::Layout;
use core::marker::PhantomData;
use core::mem;
use core::ptr::NonNull;

use crate::items::Items;
use crate::prefetch::{prefetch_all, prefetch_at};

/// The number of items of type `X` in a chunk. The larger they are, the more a half-empty one wastes.
pub(crate) const fn capacity<X>() -> usize {
    match size_of::<X>() {
        ..=32 => 64,
        33..=128 => 32,
        _ => 16,
    }
}

pub(super) struct Trailer<X> {
    /// The next chunk of a list or of the spare stack.
    pub next: Option<Block<X>>,
    /// In the last chunk of a list, the number of items in all the others.
    pub items_before: usize,
}

/// The address of a chunk. It owns nothing; its methods need the memory live.
pub(super) struct Block<X>(pub NonNull<X>);

// SAFETY: an address alone gives no access; whoever holds one also holds or borrows its owner.
unsafe impl<X> Send for Block<X> {}
// SAFETY: as above.
unsafe impl<X> Sync for Block<X> {}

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
            Ok((layout, trailer)) => (layout.pad_to_align(), trailer),
            Err(_) => panic!("the event type is too large"),
        },
        Err(_) => panic!("the event type is too large"),
    };

    /// The block whose [`end`](Self::end) is `end`, or none for null.
    #[inline]
    pub fn ending_at(end: *const X) -> Option<Self> {
        if end.is_null() {
            return None;
        }
        NonNull::new(end.wrapping_sub(capacity::<X>()).cast_mut()).map(Self)
    }

    #[inline]
    pub fn start(self) -> *mut X {
        self.0.as_ptr()
    }

    #[inline]
    pub fn end(self) -> *mut X {
        self.start().wrapping_add(capacity::<X>())
    }

    #[inline]
    pub fn trailer(self) -> *mut Trailer<X> {
        self.start().wrapping_byte_add(Self::LAYOUT.1).cast()
    }

    /// Starts loading the block into the cache.
    #[inline]
    pub fn prefetch(self) {
        prefetch_all(self.start().cast(), Self::LAYOUT.1);
        prefetch_at(self.trailer());
    }
}

/// A chunk taken out of a list. Dropping it drops its items, and leaves its block unused.
pub(crate) struct Chunk<X> {
    pub(super) block: Block<X>,
    /// The first `len` items are initialised and owned.
    len: usize,
    owns: PhantomData<X>,
}

impl<X> Chunk<X> {
    /// # Safety
    /// The caller gives up `block`, whose first `len` items are initialised.
    #[inline]
    pub(super) unsafe fn own(block: Block<X>, len: usize) -> Self {
        let owns = PhantomData;
        Self { block, len, owns }
    }

    /// Takes all the items out.
    #[inline]
    pub fn take(&mut self) -> Items<'_, X> {
        // SAFETY: the chunk gives them up, and stays borrowed.
        unsafe { Items::own(self.block.start(), mem::take(&mut self.len)) }
    }
}

impl<X> Drop for Chunk<X> {
    #[inline]
    fn drop(&mut self) {
        self.take();
    }
}
