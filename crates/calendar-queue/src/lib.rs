#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod bucket;
mod days;
mod queue;
mod rules;
mod sampling;
mod stats;

#[cfg(feature = "stats")]
pub use pes_core::list::Insertions;
pub use pes_core::prelude::*;
pub use queue::Calendar;
#[cfg(feature = "stats")]
pub use stats::CalendarCounters;
pub use stats::CalendarStats;

/// Brown's calendar queue. It samples a new width at the head when the size doubles or halves.
pub type CalendarQueue<T, E> = Calendar<T, E, rules::Brown>;

/// Oh and Ahn's dynamic calendar queue. It samples at the fullest bucket, and also does so when
/// searches grow long.
pub type DynamicCalendarQueue<T, E> = Calendar<T, E, rules::Dynamic>;

/// Tan and Thng's SNOOPy calendar queue. It scales the width until pushes and pops cost alike.
pub type SnoopyCalendarQueue<T, E> = Calendar<T, E, rules::Snoopy>;

/// What the `abcq` and `spq` crates are built from. Outside the stable API.
#[doc(hidden)]
pub mod parts {
    pub use crate::bucket::{Bucket, Scale};
    pub use crate::days::{Days, MIN_BUCKETS, buckets_due};
    pub use crate::rules::{Configurable, WidthRule};
    pub use crate::sampling::Sample;
}
