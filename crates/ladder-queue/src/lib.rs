#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod bottom;
mod config;
mod ladder;
mod queue;
mod rung;
mod stats;

pub use config::LadderConfig;
pub use pes_core::prelude::*;
pub use queue::LadderQueue;
pub use stats::LadderStats;
