#![doc = include_str!("../README.md")]

mod config;
mod nodes;
mod queue;
mod shape;
mod support;

pub use config::BssConfig;
pub use pes_core::prelude::*;
pub use queue::BssQueue;
pub use shape::Shape;
