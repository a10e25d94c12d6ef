//! Append-only lists of fixed-size chunks, which pass from list to list through a spare stack.
//!
//! A `Vec` per bucket would keep its peak capacity for ever and copy as it grew. Nothing in here
//! looks at an item, so soundness does not depend on a `Time` implementation behaving.
#![allow(unsafe_code)]

mod chunk;
mod list;
mod spares;

pub(crate) use chunk::{Chunk, capacity};
pub(crate) use list::ChunkList;
pub(crate) use spares::Spares;
