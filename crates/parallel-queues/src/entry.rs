//! An event with its place in the order.

use pes_core::{KeyOf, Time, refuse_nan};

/// The time's key, then the order of arrival. No two entries of a queue have the same.
pub(crate) type Priority<T> = (KeyOf<T>, u64);

pub(crate) struct Entry<T: Time, E> {
    pub priority: Priority<T>,
    pub time: T,
    pub event: E,
}

impl<T: Time, E> Entry<T, E> {
    /// Call it before locking: it runs the user's [`Time`] code, which then need not run again.
    #[inline]
    #[track_caller]
    pub fn new(time: T, event: E) -> Self {
        refuse_nan(time);
        Self {
            priority: (time.key(), 0),
            time,
            event,
        }
    }
}

/// The counts behind a queue's first lock. They include operations that are still under way.
#[derive(Default)]
pub(crate) struct Tally {
    pub len: usize,
    /// At a push per nanosecond this would last five centuries.
    arrivals: u64,
}

impl Tally {
    /// Counts an entry, and puts it behind its ties.
    #[inline]
    pub fn admit<T: Time, E>(&mut self, mut entry: Entry<T, E>) -> Entry<T, E> {
        entry.priority.1 = self.arrivals;
        self.arrivals += 1;
        self.len += 1;
        entry
    }
}
