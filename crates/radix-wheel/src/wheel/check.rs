//! The wheel's invariants, executable.

use pes_core::{Key, Time, Violation};

use super::Wheel;
use crate::Entry;
use crate::near::Near;

impl<T: Time, E> Wheel<T, E> {
    pub fn check_invariants(
        &self,
        near: &Near<T, E>,
        pile_is_inbox: bool,
    ) -> Result<(), Violation> {
        let cursor = self.cursor;
        Violation::check(
            self.slices().flatten().count() == self.len,
            "len counts the entries",
        )?;
        Violation::check(!near.front().is_empty(), "a wheel in use has a front")?;
        let has_buckets = self.digits.last_bucket() < self.buckets.count();
        Violation::check(has_buckets, "every level has its buckets")?;
        let pile = near.pile().iter().filter(|_| !pile_is_inbox);
        let ceiling = if pile_is_inbox {
            Key::MAX
        } else {
            self.start()
        };
        Violation::check(
            near.ceiling == ceiling
                && near.bound() <= self.start()
                && (!pile_is_inbox || near.bound() == cursor && !self.has_late_events()),
            "pushes from the wheel's start on go to the wheel or its inbox",
        )?;
        let mut late = self.late.iter().map(Entry::key);
        Violation::check(
            near.front()
                .iter()
                .chain(pile)
                .all(|entry| entry.key() <= self.start())
                && late.all(|key| (self.start()..=cursor).contains(&key)),
            "the near future comes before the late heap, and that before the cursor",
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
