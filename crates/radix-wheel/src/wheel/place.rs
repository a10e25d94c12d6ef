//! Appending an entry to its bucket with no bounds check.
//!
//! Whatever the keys are, `Digits` gives no bucket above its last. There are always that many
//! buckets: both start with the tie and the near bucket, and levels are added only here.
#![allow(unsafe_code)]

use pes_core::Time;

use super::Wheel;
use crate::Entry;
use crate::digits::TIE_BUCKET;

impl<T: Time, E> Wheel<T, E> {
    /// Adds levels down to bit `floor`, and their buckets. The near bucket must be empty.
    #[inline(always)]
    pub(super) fn add_levels(&mut self, floor: u32, busy_bits: u32) {
        self.digits.lower_floor_to(floor, busy_bits, self.len);
        self.highest_bucket = self.digits.last_bucket();
        self.buckets.grow_to(self.highest_bucket);
    }

    /// Stores an entry that is already counted and not before the cursor.
    #[inline(always)]
    pub(super) fn place(&mut self, entry: Entry<T, E>) {
        let bucket = self.digits.bucket_of(entry.key(), self.cursor);
        // SAFETY: `digits` gives only buckets that exist.
        unsafe { self.buckets.push_unchecked(bucket, entry, &mut self.spares) }
    }

    /// The same for an entry at the cursor, which needs no look-up.
    #[inline(always)]
    pub(super) fn place_tie(&mut self, entry: Entry<T, E>) {
        // SAFETY: the tie bucket always exists.
        unsafe {
            self.buckets
                .push_unchecked(TIE_BUCKET, entry, &mut self.spares)
        }
    }
}
