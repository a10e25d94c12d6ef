#![doc = include_str!("../README.md")]

mod adaptor;
mod cases;
mod check;
mod costs;
mod generate;
mod macros;
pub mod memory;
mod model;
mod sample;
mod script;
pub mod shared;
mod subject;
mod token;
mod unwind;

pub use check::{Check, DEFAULT_SEED, Failure};
pub use sample::{SampleTime, Ticks};
pub use subject::Subject;
pub use token::Token;

#[doc(hidden)]
pub use pes_core;
