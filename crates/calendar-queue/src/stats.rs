//! What a calendar reports about its shape and its work.

#[cfg(feature = "stats")]
use pes_core::list::Insertions;

/// The shape of a calendar.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct CalendarStats {
    /// How often the events were moved to a new calendar, for any reason.
    pub resizes: u64,
    /// How many of those kept the number of buckets and only changed the width.
    pub retunes: u64,
    /// The time that a bucket covers, in the units of [`Time::since`](pes_core::Time::since).
    pub width: f64,
    /// The number of buckets.
    pub buckets: usize,
}

/// The work done in a calendar, apart from resizes.
#[cfg(feature = "stats")]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct CalendarCounters {
    /// Insertions into buckets.
    pub insertions: Insertions,
    /// Searches for the next event.
    pub searches: u64,
    /// Buckets that they passed.
    pub buckets_passed: u64,
    /// Searches of all buckets after a year without an event.
    pub direct_searches: u64,
}

#[cfg(feature = "stats")]
impl CalendarCounters {
    /// Comparisons of times: those of insertions, and one for each bucket that a search looked at,
    /// to tell whether its first event is in this year.
    pub fn comparisons(&self) -> u64 {
        self.insertions.comparisons + self.searches + self.buckets_passed
    }
}
