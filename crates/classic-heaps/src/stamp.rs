//! Push order as part of the key, which is what makes a heap stable.

use pes_core::{Key, KeyOf, Time};

/// A time and the number of its push. No two stamps in a queue are equal.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stamp<T> {
    pub(crate) time: T,
    /// At one push per nanosecond, 64 bits last 584 years.
    pub(crate) sequence: u64,
}

impl<T: Time> Stamp<T> {
    /// Whether this stamp leaves first. Free of branches, since the answer is a coin toss.
    #[inline]
    pub(crate) fn precedes(self, other: Self) -> bool {
        if KeyOf::<T>::BITS == u64::BITS {
            self.packed() < other.packed()
        } else {
            let (key, other_key) = (self.time.key(), other.time.key());
            (key < other_key) | ((key == other_key) & (self.sequence < other.sequence))
        }
    }

    #[inline]
    fn packed(self) -> u128 {
        u128::from(self.time.key().low_u64()) << u64::BITS | u128::from(self.sequence)
    }
}

/// Hands out stamps.
#[derive(Clone, Debug)]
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
    pub(crate) fn stamp<T: Time>(&mut self, time: T) -> Stamp<T> {
        pes_core::refuse_nan(time);
        let sequence = self.pushes;
        self.pushes += 1;
        Stamp { time, sequence }
    }
}

/// Sorts stamped events, for `iter`.
pub(crate) fn in_stamp_order<'a, T: Time, E: 'a>(
    events: impl Iterator<Item = (Stamp<T>, &'a E)>,
) -> impl Iterator<Item = (T, &'a E)> {
    let mut events: Vec<_> = events.collect();
    events.sort_unstable_by_key(|(stamp, _)| (stamp.time.key(), stamp.sequence));
    events.into_iter().map(|(stamp, event)| (stamp.time, event))
}

/// The place of the first event in push order that is at `time` and matches, for `remove`.
pub(crate) fn first_match<'a, T: Time, E: 'a, Place: Copy>(
    events: impl Iterator<Item = (Place, Stamp<T>, &'a E)>,
    time: T,
    mut matches: impl FnMut(&E) -> bool,
) -> Option<Place> {
    let key = time.is_valid().then(|| time.key())?;
    let mut ties: Vec<_> = events.filter(|(_, at, _)| at.time.key() == key).collect();
    ties.sort_unstable_by_key(|(_, stamp, _)| stamp.sequence);
    let found = ties.into_iter().find(|(_, _, event)| matches(event));
    found.map(|(place, ..)| place)
}
