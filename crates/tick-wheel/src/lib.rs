#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;
#[cfg(test)]
extern crate std;

mod gauge;
mod primitive;
mod queue;
mod ring;
mod slots;

pub use pes_core::prelude::*;
pub use queue::TickWheel;
pub use radix_wheel::prefetch;
