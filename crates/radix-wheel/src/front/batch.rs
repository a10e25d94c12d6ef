//! Filling an empty front with a batch of entries at once.

use core::{mem, slice};

use pes_core::{Key, Time};

use super::buffer::Parts;
use super::rank::MAX_BATCH;
use super::search::{Order, StoredKey};
use super::{Front, sort};
use crate::Entry;
use crate::cpu::Cpu;
use crate::items::Items;

/// Entries that lie in the first slots of an empty front. Until they are sorted, they would leak.
pub(crate) struct Batch<'a, T: Time, E> {
    front: &'a mut Front<T, E>,
    len: usize,
}

impl<T: Time, E> Front<T, E> {
    /// The front must be empty.
    #[cold]
    fn fit_room_to_batch(&mut self) {
        if self.buffer.capacity() < MAX_BATCH {
            self.allocate(MAX_BATCH);
        } else if self.room > MAX_BATCH {
            let Parts { order, keys, .. } = self.parts();
            *order = Order::IDENTITY;
            keys.fill([StoredKey::least(); _]);
        }
        self.set_room(MAX_BATCH);
    }
}

impl<'a, T: Time, E> Batch<'a, T, E> {
    /// `front` must be empty.
    #[inline]
    pub fn new(front: &'a mut Front<T, E>) -> Self {
        assert!(front.is_empty());
        if front.room != MAX_BATCH {
            front.fit_room_to_batch();
        }
        front.unshown = [u64::MAX; _];
        Self { front, len: 0 }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    /// Adds entries that are newer than their ties. In all there may be [`MAX_BATCH`].
    #[inline]
    pub fn load(&mut self, mut entries: Items<Entry<T, E>>) {
        let count = entries.as_slice().len();
        let slots = self.front.buffer.slots_mut()[..MAX_BATCH][self.len..][..count].as_mut_ptr();
        // SAFETY: the slots are free, and the entries are given up.
        unsafe { slots.copy_from_nonoverlapping(entries.release(count).cast(), count) };
        self.len += count;
    }

    /// The same for one entry.
    pub fn load_one(&mut self, entry: Entry<T, E>) {
        self.front.buffer.slots_mut()[..MAX_BATCH][self.len].write(entry);
        self.len += 1;
    }

    /// For a batch that comes in one piece.
    #[inline]
    pub fn sort_all(mut self, entries: Items<Entry<T, E>>) {
        self.load(entries);
        self.sort();
    }

    #[inline]
    pub fn sort(self) {
        /// If `Time::key` panics, the keys so far would be out of order.
        struct EraseKeys<'a, K: Key>(&'a mut [StoredKey<K>; MAX_BATCH]);
        impl<K: Key> Drop for EraseKeys<'_, K> {
            fn drop(&mut self) {
                self.0.fill(StoredKey::least());
            }
        }
        let Self { front, len } = self;
        assert!(len > 0, "a batch has an entry");
        let cpu = front.cpu.unwrap_or(Cpu::Portable);
        let Parts { order, keys, slots } = front.parts();
        // SAFETY: the first `len` slots hold entries.
        let entries = unsafe { slice::from_raw_parts(slots.as_ptr().cast::<Entry<T, E>>(), len) };
        let keys =
            EraseKeys((keys.as_flattened_mut().first_chunk_mut()).expect("room for a batch"));
        sort::sort(entries, keys.0, order, cpu);
        mem::forget(keys);
        (front.first, front.len) = (order.0[len - 1].into(), len);
    }
}
