//! The wheel's invariants, executable.

use pes_core::{KeyOf, Time, Violation};

use super::Wheel;
use crate::Entry;

impl<T: Time, E> Wheel<T, E> {
    /// `bound` is the key from which pushes come here.
    pub fn check_invariants(&self, bound: KeyOf<T>) -> Result<(), Violation> {
        let cursor = self.cursor;
        Violation::check(
            self.slices().flatten().count() == self.len,
            "len counts the entries",
        )?;
        let has_buckets = self.digits.last_bucket() < self.buckets.count();
        Violation::check(has_buckets, "every level has its buckets")?;
        Violation::check(
            self.slices().flatten().all(|entry| entry.key() >= bound),
            "the wheel starts at the bound",
        )?;
        Violation::check(
            self.has_late_events() || cursor <= bound,
            "no push is before the cursor unless the late heap is in use",
        )?;
        Violation::check(
            self.late.iter().all(|entry| entry.key() <= cursor),
            "the late heap ends by the cursor",
        )?;
        for (bucket, list) in self.buckets.iter() {
            let marked = self.buckets.highest_up_to(bucket) == Some(bucket);
            Violation::check(
                marked != list.is_empty(),
                "the bitmap shows the buckets in use",
            )?;
            Violation::check(
                list.is_empty() || bucket <= self.highest_bucket,
                "no bucket above the highest is in use",
            )?;
            let belongs = |key| key >= cursor && self.digits.bucket_of(key, cursor) == bucket;
            Violation::check(
                list.iter().map(Entry::key).all(belongs),
                "each entry is in the bucket that its key leads to",
            )?;
        }
        Ok(())
    }
}
