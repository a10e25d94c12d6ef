#![doc = include_str!("../README.md")]

mod adaptor;
mod after_peak;
mod cases;
mod check;
mod costs;
mod generate;
mod instructions;
mod macros;
pub mod memory;
mod model;
mod sample;
mod script;
pub mod shared;
mod shrink;
mod subject;
mod token;
mod unwind;
mod verdict;

pub use check::{Check, DEFAULT_SEED, Failure};
pub use sample::{SampleTime, Ticks};
pub use subject::Subject;
pub use token::Token;

#[doc(hidden)]
pub use pes_core;
