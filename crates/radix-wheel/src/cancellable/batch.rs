//! The events that the last refill brought, sorted. They keep their seats until they leave.

use alloc::vec::Vec;

use pes_core::Key;

use super::{SEATS, capacity_bytes};

#[derive(Clone, Copy)]
pub(super) struct Entry<K> {
    pub key: K,
    pub place: u32,
}

#[derive(Clone)]
pub(super) struct Batch<K> {
    /// None, or `SEATS`. The earliest has the lowest seat.
    entries: Vec<Entry<K>>,
    /// A bit for each seat whose entry is live.
    taken: u64,
    is_unshown: bool,
}

impl<K: Key> Batch<K> {
    pub const fn new() -> Self {
        Self {
            entries: Vec::new(),
            taken: 0,
            is_unshown: false,
        }
    }

    pub fn allocated_bytes(&self) -> usize {
        capacity_bytes(&self.entries)
    }

    #[inline]
    pub fn taken(&self) -> u64 {
        self.taken
    }

    #[inline]
    pub fn first(&self) -> Option<Entry<K>> {
        self.entries
            .get(self.taken.trailing_zeros() as usize)
            .copied()
    }

    #[inline]
    pub fn entry(&self, seat: usize) -> Entry<K> {
        self.entries[seat]
    }

    #[inline]
    pub fn free(&mut self, seat: usize) {
        self.taken &= !(1 << (seat % SEATS));
    }

    #[inline]
    pub fn free_first(&mut self) {
        self.taken &= self.taken.wrapping_sub(1);
    }

    /// The taken seats, the first time after a refill.
    #[inline]
    pub fn take_unshown(&mut self) -> u64 {
        match core::mem::take(&mut self.is_unshown) {
            true => self.taken,
            false => 0,
        }
    }

    /// Makes the last `len` seats the taken ones. The caller must fill them.
    #[inline]
    pub fn renew(&mut self, len: usize) -> &mut [Entry<K>; SEATS] {
        if self.entries.is_empty() {
            let (key, place) = (K::ZERO, 0);
            self.entries = alloc::vec![Entry { key, place }; SEATS];
        }
        self.is_unshown = true;
        self.taken = !u64::MAX.unbounded_shr(len as u32);
        self.entries
            .first_chunk_mut()
            .expect("the seats were just made")
    }
}
