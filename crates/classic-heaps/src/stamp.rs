//! Push order as part of the key, which is what makes a heap stable.

use pes_core::{Key, KeyOf, Time};

/// The key of an event's time and the number of its push. No two stamps in a queue are equal.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Stamp<K> {
    pub(crate) key: K,
    /// At one push per nanosecond, 64 bits last 584 years.
    pub(crate) sequence: u64,
}

impl<K: Key> Stamp<K> {
    /// `self < other` without a branch, since the answer is a coin toss.
    #[inline]
    pub(crate) fn precedes(self, other: Self) -> bool {
        if K::BITS == u64::BITS {
            self.packed() < other.packed()
        } else {
            (self.key < other.key) | ((self.key == other.key) & (self.sequence < other.sequence))
        }
    }

    #[inline]
    fn packed(self) -> u128 {
        u128::from(self.key.low_u64()) << u64::BITS | u128::from(self.sequence)
    }
}

/// Hands out stamps.
#[derive(Clone)]
pub(crate) struct Stamper {
    pushes: u64,
}

impl Stamper {
    pub(crate) const fn new() -> Self {
        Self { pushes: 0 }
    }

    /// The stamp of the next push. Panics if `time` is NaN.
    #[inline]
    #[track_caller]
    pub(crate) fn stamp<T: Time>(&mut self, time: T) -> Stamp<KeyOf<T>> {
        pes_core::refuse_nan(time);
        let (key, sequence) = (time.key(), self.pushes);
        self.pushes += 1;
        Stamp { key, sequence }
    }
}

/// Sorts items by their stamps.
pub(crate) fn in_stamp_order<K: Key, Item>(
    items: impl Iterator<Item = (Stamp<K>, Item)>,
) -> impl Iterator<Item = Item> {
    let mut items: Vec<_> = items.collect();
    pes_core::pairs::sort_by_first(&mut items);
    items.into_iter().map(|(_, item)| item)
}

/// The place of the first event in push order that is at `time` and matches, for `remove`. In its
/// one pass, `matches` sees ties in any order, but none that is later than a match already found.
pub(crate) fn first_match<'a, T: Time, E: 'a, Place>(
    events: impl Iterator<Item = (Stamp<KeyOf<T>>, (Place, &'a E))>,
    time: T,
    mut matches: impl FnMut(&E) -> bool,
) -> Option<Place> {
    let key = time.is_valid().then(|| time.key())?;
    let (mut found, mut found_sequence) = (None, u64::MAX);
    for (stamp, (place, event)) in events {
        if stamp.key == key && stamp.sequence < found_sequence && matches(event) {
            (found, found_sequence) = (Some(place), stamp.sequence);
        }
    }
    found
}
