//! The wheel's invariants, executable.

use pes_core::{Time, Violation};

use super::Wheel;
use crate::Entry;

impl<T: Time, E> Wheel<T, E> {
    pub fn check_invariants(&self, front: &[Entry<T, E>]) -> Result<(), Violation> {
        let cursor = self.cursor;
        Violation::check(self.iter().count() == self.len, "len counts the entries")?;
        Violation::check(!front.is_empty(), "a wheel in use has a front")?;
        let has_buckets = self.digits.last_bucket() < self.buckets.count();
        Violation::check(has_buckets, "every level has its buckets")?;
        let early = front.iter().rev().chain(self.late.iter()).map(Entry::key);
        Violation::check(
            early.chain([cursor]).is_sorted(),
            "the front comes before the late heap, and that before the cursor",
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
