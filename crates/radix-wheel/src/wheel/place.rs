//! Putting entries in their buckets.

use pes_core::{KeyOf, Time};

use super::Wheel;
use crate::Entry;
use crate::chunks::ChunkList;
use crate::digits::NEAR_BUCKET;
use crate::items::Items;

impl<T: Time, E> Wheel<T, E> {
    /// Adds entries that are newer than their ties, and not before `bound`.
    #[inline]
    pub fn receive(&mut self, entries: Items<Entry<T, E>>, bound: KeyOf<T>) {
        self.len += entries.as_slice().len();
        if self.has_late_events() {
            self.receive_while_late(entries, bound);
        } else if !entries.as_slice().is_empty() {
            self.place(entries);
        }
    }

    #[inline]
    pub(super) fn place_one(&mut self, entry: Entry<T, E>) {
        let bucket = self.digits.bucket_of(entry.key(), self.cursor);
        self.buckets
            .edit(bucket, |list| list.push(entry, &mut self.spares, || {}));
    }

    /// Stores one or more entries that are already counted, and not before the cursor.
    #[inline]
    pub(super) fn place(&mut self, entries: Items<Entry<T, E>>) {
        self.cpu.run(
            #[inline(always)]
            |_| self.place_here(entries),
        );
    }

    /// The same, in the caller's instruction set.
    #[inline(always)]
    fn place_here(&mut self, mut entries: Items<Entry<T, E>>) {
        // Until the first pop, all that does not tie with the cursor goes to one bucket.
        let (count, cursor) = (entries.as_slice().len(), self.cursor);
        if !self.has_levels() && all(entries.as_slice(), |key| key > cursor) {
            return self
                .buckets
                .extend(NEAR_BUCKET, &mut entries, count, &mut self.spares);
        }
        let digits = &self.digits;
        self.buckets.distribute(
            entries,
            |entry| digits.bucket_of(entry.key(), cursor),
            &mut self.spares,
        );
    }

    pub(super) fn place_all(&mut self, mut list: ChunkList<Entry<T, E>>) {
        while let Some(mut chunk) = list.pop_chunk() {
            self.place(chunk.take());
            self.spares.recycle(chunk);
        }
    }
}

/// Has no early exit, so that it compiles to vector compares.
#[inline]
fn all<T: Time, E>(entries: &[Entry<T, E>], holds: impl Fn(KeyOf<T>) -> bool) -> bool {
    entries
        .iter()
        .fold(true, |all, entry| all & holds(entry.key()))
}
