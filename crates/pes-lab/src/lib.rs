#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

#[doc(hidden)]
pub mod bench;
#[doc(hidden)]
pub mod build_info;
#[doc(hidden)]
pub mod fitted;
#[doc(hidden)]
pub mod input;
mod lab;
#[doc(hidden)]
pub mod mixtures;
#[doc(hidden)]
pub mod names;
#[doc(hidden)]
pub mod parallel_hold;
#[doc(hidden)]
pub mod race;
#[doc(hidden)]
pub mod report;
#[doc(hidden)]
pub mod results;
#[doc(hidden)]
pub mod whole_models;

use std::process::ExitCode;

pub use lab::Lab;
#[doc(hidden)]
pub use pes_conformance;
pub use pes_conformance::count_allocations;
pub use race::{Contender, Family};

#[cfg(test)]
count_allocations!();

/// Prints the error, if there is one.
#[doc(hidden)]
pub fn exit_code(outcome: anyhow::Result<()>) -> ExitCode {
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}
