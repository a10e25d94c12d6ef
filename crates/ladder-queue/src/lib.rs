#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

pub use pes_core::prelude::*;
