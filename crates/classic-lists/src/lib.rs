#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod linear;

pub use linear::LinearList;
#[cfg(feature = "stats")]
pub use pes_core::list::Insertions;
pub use pes_core::prelude::*;
