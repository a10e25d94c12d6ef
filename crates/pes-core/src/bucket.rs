//! Arrays of events in which equal times are in push order. For the queues that keep their buckets
//! this way; outside the stable API.

use core::cmp::Ordering;

use crate::Time;

/// Sorts `events` into pop order.
#[inline]
pub fn sort<T: Time, E>(events: &mut [(T, E)]) {
    // `precedes` spares floats the conversion to a key.
    events.sort_by(|a, b| match (a.0.precedes(b.0), b.0.precedes(a.0)) {
        (true, _) => Ordering::Less,
        (_, true) => Ordering::Greater,
        _ => Ordering::Equal,
    });
}

/// The index of the first event that is at `time`, which is valid, and matches.
#[inline]
pub fn position<T: Time, E>(
    events: &[(T, E)],
    time: T,
    mut matches: impl FnMut(&E) -> bool,
) -> Option<usize> {
    let key = time.key();
    let is_wanted = |(at, event): &(T, E)| at.key() == key && matches(event);
    events.iter().position(is_wanted)
}
