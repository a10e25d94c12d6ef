//! An event with its time and rank.
//!
//! Ranks are compared by `Ord::cmp` alone. Their `<` may disagree with it, and that is what tuples
//! and the standard sorts by key use.

use pes_core::Time;

#[derive(Clone)]
pub(super) struct Ranked<T, R, E> {
    pub time: T,
    pub rank: R,
    pub event: E,
}

impl<T: Time, R, E> Ranked<T, R, E> {
    #[inline]
    pub fn as_triple(&self) -> (T, &R, &E) {
        (self.time, &self.rank, &self.event)
    }

    #[inline]
    pub fn is_at(&self, time: T) -> bool {
        self.time.key() == time.key()
    }
}

impl<T: Time, R: Ord, E> Ranked<T, R, E> {
    /// Whether a newer event goes ahead of this one. Its `time` is not later.
    #[inline]
    pub fn yields_to(&self, time: T, rank: &R) -> bool {
        !self.is_at(time) || rank.cmp(&self.rank).is_lt()
    }
}

impl<T, R, E> From<(T, (R, E))> for Ranked<T, R, E> {
    #[inline]
    fn from((time, (rank, event)): (T, (R, E))) -> Self {
        Self { time, rank, event }
    }
}

/// Whether `newer` leaves before `older`.
pub(super) fn overtakes<T: Time, R: Ord, E>(newer: (T, &R, &E), older: (T, &R, &E)) -> bool {
    let by_time = newer.0.key().cmp(&older.0.key());
    by_time.then_with(|| newer.1.cmp(older.1)).is_lt()
}
