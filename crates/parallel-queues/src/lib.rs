#![doc = include_str!("../README.md")]

mod binary_heap;
mod entry;
mod lazy;
mod linked;
mod list;
#[cfg(test)]
mod models;
mod skew_heap;
mod std_traits;
mod sync;

pub use binary_heap::ParallelBinaryHeap;
pub use lazy::ParallelLazyQueue;
pub use lazy_queue::{LazyConfig, Months};
pub use list::ParallelList;
pub use pes_core::prelude::*;
pub use skew_heap::ParallelSkewHeap;
