//! The front's one allocation: the order, the keys, and the slots.

use alloc::alloc::{Layout, alloc, dealloc, handle_alloc_error};
use core::marker::PhantomData;
use core::mem::MaybeUninit;
use core::ptr::NonNull;
use core::slice;

use pes_core::Key;

use super::search::{BLOCK, MAX_FRONT, Order, StoredKey};

/// The order and the keys are always initialised. It never looks into a slot.
pub(super) struct Buffer<K, X> {
    /// Where the order starts. The keys follow it.
    start: NonNull<Order>,
    slots: NonNull<MaybeUninit<X>>,
    /// The slots, or 0 if nothing is allocated. There are keys for whole blocks.
    capacity: usize,
    keys: PhantomData<K>,
}

// SAFETY: the buffer owns its memory and shares nothing, like a `Vec`.
unsafe impl<K: Key, X: Send> Send for Buffer<K, X> {}
// SAFETY: `&self` gives only shared references.
unsafe impl<K: Key, X: Sync> Sync for Buffer<K, X> {}

impl<K, X> Buffer<K, X> {
    pub const NONE: Self = Self {
        start: NonNull::dangling(),
        slots: NonNull::dangling(),
        capacity: 0,
        keys: PhantomData,
    };

    /// The layout, and the offset of the slots in it.
    fn layout(capacity: usize) -> (Layout, usize) {
        let keys = capacity.next_multiple_of(BLOCK) * size_of::<K>();
        let head = Layout::from_size_align(size_of::<Order>() + keys, align_of::<Order>());
        let whole = head.and_then(|head| head.extend(Layout::array::<X>(capacity)?));
        whole.expect("the event type is too large")
    }

    #[inline]
    pub fn capacity(&self) -> usize {
        self.capacity
    }

    pub fn allocated_bytes(&self) -> usize {
        match self.capacity {
            0 => 0,
            capacity => Self::layout(capacity).0.size(),
        }
    }

    #[inline]
    fn first_key(&self) -> *mut StoredKey<K> {
        self.start.as_ptr().wrapping_add(1).cast()
    }

    #[inline]
    pub fn order(&self) -> &[u8] {
        // SAFETY: the order has a byte for each slot.
        unsafe { slice::from_raw_parts(self.start.as_ptr().cast(), self.capacity) }
    }

    #[inline]
    pub fn keys(&self) -> &[StoredKey<K>] {
        // SAFETY: there is a key for each slot, and the order is aligned for a key.
        unsafe { slice::from_raw_parts(self.first_key(), self.capacity) }
    }

    #[inline]
    pub fn slots(&self) -> &[MaybeUninit<X>] {
        // SAFETY: there are that many.
        unsafe { slice::from_raw_parts(self.slots.as_ptr(), self.capacity) }
    }

    #[inline]
    pub fn slots_mut(&mut self) -> &mut [MaybeUninit<X>] {
        // SAFETY: there are that many.
        unsafe { slice::from_raw_parts_mut(self.slots.as_ptr(), self.capacity) }
    }

    /// The order, the blocks of keys that cover `room` slots, and those slots.
    ///
    /// # Safety
    /// `room` is from 1 to the capacity.
    #[inline]
    pub unsafe fn parts(&mut self, room: usize) -> Parts<'_, K, X> {
        debug_assert!((1..=self.capacity).contains(&room));
        // SAFETY: the buffer is allocated, and the three parts do not overlap.
        unsafe {
            Parts {
                keys: slice::from_raw_parts_mut(self.first_key().cast(), room.div_ceil(BLOCK)),
                slots: slice::from_raw_parts_mut(self.slots.as_ptr(), room),
                order: self.start.as_mut(),
            }
        }
    }
}

pub(super) struct Parts<'a, K, X> {
    pub order: &'a mut Order,
    pub keys: &'a mut [[StoredKey<K>; BLOCK]],
    pub slots: &'a mut [MaybeUninit<X>],
}

impl<K: Key, X> Buffer<K, X> {
    /// Adds slots. Each new one has the least key, and stands at its own number in the order.
    #[inline(never)]
    pub fn grow_to(&mut self, capacity: usize) {
        assert!(self.capacity < capacity && capacity <= MAX_FRONT);
        let (layout, offset) = Self::layout(capacity);
        // SAFETY: the layout is not empty.
        let start = NonNull::new(unsafe { alloc(layout) });
        let start = start.unwrap_or_else(|| handle_alloc_error(layout));
        // SAFETY: each part lies in the new allocation, and is at least as long as the old one.
        unsafe {
            let mut grown = Self {
                start: start.cast(),
                slots: start.add(offset).cast(),
                capacity,
                keys: PhantomData,
            };
            grown.start.write(Order::IDENTITY);
            for key in 0..capacity.next_multiple_of(BLOCK) {
                grown.first_key().add(key).write(StoredKey::least());
            }
            grown.copy_order_and_keys(self);
            (grown.slots).copy_from_nonoverlapping(self.slots, self.capacity);
            *self = grown;
        }
    }

    /// `other` may not be larger.
    #[inline]
    pub fn copy_order_and_keys(&mut self, other: &Self) {
        assert!(other.capacity <= self.capacity);
        if other.capacity > 0 {
            // SAFETY: both are allocated, and have that many keys.
            unsafe {
                self.start.copy_from_nonoverlapping(other.start, 1);
                (self.first_key()).copy_from_nonoverlapping(other.first_key(), other.capacity);
            }
        }
    }
}

impl<K, X> Drop for Buffer<K, X> {
    fn drop(&mut self) {
        if self.capacity > 0 {
            // SAFETY: `grow_to` allocated it with this layout.
            unsafe { dealloc(self.start.as_ptr().cast(), Self::layout(self.capacity).0) }
        }
    }
}
