#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod rule;

pub use calendar_queue::{Calendar, CalendarStats};
#[cfg(feature = "stats")]
pub use calendar_queue::{CalendarCounters, Insertions};
pub use pes_core::prelude::*;
pub use rule::AbcqConfig;

/// The adaptive bucket width calendar queue. Its methods are those of [`Calendar`], and
/// `with_config` takes an [`AbcqConfig`].
pub type Abcq<T, E> = Calendar<T, E, rule::WidthFactor<T>>;
