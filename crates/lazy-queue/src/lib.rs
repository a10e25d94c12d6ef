#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod config;
mod control;
mod far;
mod form;
mod month;
mod near;
mod plan;
mod queue;
mod stats;

pub use config::{LazyConfig, Months};
pub use form::{LazyListQueue, LazyQueue, LazySkewQueue};
pub use pes_core::prelude::*;
pub use queue::Lazy;
pub use stats::{Criterion, LazyStats};
