#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod increment;
pub mod mixture;
mod model;
mod pattern;
mod step;
pub mod trace;

pub use increment::{Increment, change, drift, jump};
pub use model::{broadcast, rdms};
pub use pattern::{branching_hold, build_up, fill, hold, markov_hold, settled, up_down};
pub use pes_core::ConfigError;
pub use step::{Driver, Step};

/// Makes a test of the example in the repository's manual.
#[cfg(doctest)]
#[doc = include_str!("../../../docs/traces.md")]
struct Manual;
