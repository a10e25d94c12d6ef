//! Sorting only as far as the reader goes.

use alloc::vec::Vec;
use core::iter;

use pes_core::Time;
use pes_core::pairs::sort_by_first;

use crate::Entry;

const FIRST_BATCH: usize = 32;
/// Each batch takes a pass over all items, so there should be few.
const BATCH_GROWTH: usize = 32;

/// The items that `scan` gives, by their ranks, which must be distinct.
///
/// Each pass picks the next batch, so reading k of n items takes O(k) memory and O(n log k) time.
pub(crate) fn in_order<Rank: Ord + Copy, X, Scan: Iterator<Item = (Rank, X)>>(
    scan: impl Fn() -> Scan,
) -> impl Iterator<Item = X> {
    let (mut wanted, mut done, mut finished) = (FIRST_BATCH, None, false);
    let batches = iter::from_fn(move || {
        if finished {
            return None;
        }
        let (mut batch, mut too_late) = (Vec::new(), None);
        let cut = |batch: &mut Vec<(Rank, X)>| {
            sort_by_first(batch);
            let first_left = batch[wanted].0;
            batch.truncate(wanted);
            Some(first_left)
        };
        scan().for_each(|item| {
            if Some(item.0) > done && too_late.is_none_or(|rank| item.0 < rank) {
                batch.push(item);
                if batch.len() / 2 == wanted {
                    too_late = cut(&mut batch);
                }
            }
        });
        sort_by_first(&mut batch);
        (done, finished) = (batch.last().map(|item| item.0), too_late.is_none());
        wanted = wanted.saturating_mul(BATCH_GROWTH);
        Some(batch)
    });
    batches.flatten().map(|(_, item)| item)
}

/// The entries that `scan` gives, ties in push order, in pop order.
pub(crate) fn by_time<'a, T: Time + 'a, E: 'a, Scan: Iterator<Item = &'a Entry<T, E>>>(
    scan: impl Fn() -> Scan,
) -> impl Iterator<Item = &'a Entry<T, E>> {
    in_order(move || {
        let entries = scan().enumerate();
        // An `i64`, as in the late heap, so that one sort is compiled for both.
        entries.map(|(position, entry)| ((entry.key(), position as i64), entry))
    })
}

/// Two sequences in pop order as one. Of equal times, those of `older` come first.
pub(crate) fn merge<'a, T: Time + 'a, E: 'a>(
    older: impl Iterator<Item = &'a Entry<T, E>>,
    newer: impl Iterator<Item = &'a Entry<T, E>>,
) -> impl Iterator<Item = &'a Entry<T, E>> {
    let (mut older, mut newer) = (older.peekable(), newer.peekable());
    iter::from_fn(move || {
        let next_older = older.peek();
        let earlier = newer.next_if(|entry| next_older.is_none_or(|old| !entry.follows(old)));
        earlier.or_else(|| older.next())
    })
}
