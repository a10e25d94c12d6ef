//! Putting entries in their buckets.

use pes_core::{KeyOf, Time};

use super::Wheel;
use crate::Entry;
use crate::chunks::ChunkList;
use crate::cpu::{Kernel, Task};
use crate::digits::NEAR_BUCKET;
use crate::items::Items;

/// A shorter run of equal keys is cheaper to move entry by entry.
const MIN_RUN: usize = 8;

impl<T: Time, E> Wheel<T, E> {
    /// Adds entries that are not before the cursor.
    #[inline(always)]
    pub fn receive(&mut self, entries: Items<Entry<T, E>>) {
        if !entries.as_slice().is_empty() {
            self.len += entries.as_slice().len();
            self.place(entries);
        }
    }

    /// Adds an entry that is not before the cursor.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn push(&mut self, entry: Entry<T, E>) {
        self.len += 1;
        self.place_one(entry);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn place_one(&mut self, entry: Entry<T, E>) {
        let bucket = self.digits.bucket_of(entry.key(), self.cursor);
        self.buckets
            .edit(bucket, |list| list.push(entry, &mut self.spares));
    }

    /// Stores one or more entries that are already counted, and not before the cursor.
    #[inline(always)]
    fn place(&mut self, entries: Items<Entry<T, E>>) {
        struct Place<'a, 'b, T: Time, E>(&'a mut Wheel<T, E>, Items<'b, Entry<T, E>>);
        impl<T: Time, E> Task for Place<'_, '_, T, E> {
            #[inline(always)]
            fn run(self, _: impl Kernel) {
                self.0.place_here(self.1);
            }
        }
        self.cpu.run(Place(self, entries));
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
        while let Some((key, count)) = leading_run(entries.as_slice()) {
            let bucket = digits.bucket_of(key, cursor);
            self.buckets
                .extend(bucket, &mut entries, count, &mut self.spares);
        }
        self.buckets.distribute(
            entries,
            #[inline(always)]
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
#[inline(always)]
fn all<T: Time, E>(entries: &[Entry<T, E>], holds: impl Fn(KeyOf<T>) -> bool) -> bool {
    entries
        .iter()
        .fold(true, |all, entry| all & holds(entry.key()))
}

/// The key that the first entries share, and their number, if there are enough of them.
#[inline(always)]
fn leading_run<T: Time, E>(entries: &[Entry<T, E>]) -> Option<(KeyOf<T>, usize)> {
    let key = entries.get(MIN_RUN - 1)?.key();
    if entries[0].key() != key {
        return None;
    }
    let windows = entries.as_chunks::<MIN_RUN>().0.iter();
    let whole = MIN_RUN
        * windows
            .take_while(|window| all(*window, |other| other == key))
            .count();
    if whole == 0 {
        return None;
    }
    let rest = entries[whole..]
        .iter()
        .take_while(|entry| entry.key() == key);
    Some((key, whole + rest.count()))
}
