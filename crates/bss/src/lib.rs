#![doc = include_str!("../README.md")]
#![allow(
    clippy::needless_doctest_main,
    reason = "the README shows a whole program"
)]

mod config;
mod nodes;
mod queue;
mod shape;
mod support;

pub use config::BssConfig;
pub use pes_core::prelude::*;
pub use queue::BssQueue;
pub use shape::Shape;
