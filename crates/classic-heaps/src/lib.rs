#![doc = include_str!("../README.md")]

mod implicit;
mod stamp;

pub use implicit::{BinaryHeap, ImplicitHeap, QuaternaryHeap};
pub use pes_core::prelude::*;
