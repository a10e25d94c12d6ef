//! How far the wheel's preview has come, so that the head does not show the same events again.

use pes_core::Time;

#[derive(Clone)]
pub(super) struct Shown<T> {
    latest: Option<T>,
    /// The events that were shown at that time.
    ties: usize,
}

impl<T: Time> Shown<T> {
    pub const fn new() -> Self {
        Self {
            latest: None,
            ties: 0,
        }
    }

    /// The wheel shows its events in pop order.
    #[inline]
    pub fn note(&mut self, time: T) {
        let is_tie = self.latest.is_some_and(|latest| latest.key() == time.key());
        (self.latest, self.ties) = (Some(time), usize::from(is_tie) * self.ties + 1);
    }

    /// Whether at least half of the `events` at `time` were shown.
    #[inline]
    pub fn has_most_of(&self, time: T, events: usize) -> bool {
        self.latest.is_some_and(|latest| {
            time.precedes(latest) || (!latest.precedes(time) && 2 * self.ties >= events)
        })
    }
}
