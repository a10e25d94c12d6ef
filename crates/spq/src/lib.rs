#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod config;
mod day_bin;
mod feedback;
mod queue;

pub use calendar_queue::CalendarStats;
#[cfg(feature = "stats")]
pub use calendar_queue::{CalendarCounters, Insertions};
pub use config::SmartConfig;
pub use pes_core::prelude::*;
pub use queue::SmartQueue;
