#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod buckets;
mod by_reference;
mod cancellable;
mod chunks;
mod cpu;
mod digits;
mod front;
mod in_order;
mod items;
mod late;
mod pile;
mod portable;
mod prefetch;
mod queue;
mod ranked;
mod runs;
mod scan;
mod slabs;
mod survey;
mod tiers;
mod wheel;
mod widths;

pub use cancellable::CancellableWheel;
pub use pes_core::prelude::*;
pub use portable::PortableRadixWheel;
pub use prefetch::prefetch;
pub use queue::RadixWheel;
pub use ranked::{RankedIntoIter, RankedIter, RankedWheel};

const INCONSISTENT: &str = "the time type's order is inconsistent";

/// All that is stored per event. Every move keeps order, so ties need no sequence number.
///
/// Functions that take or return one are not forced inline in a debug build, where each would add
/// its copies of a large event to one stack frame.
#[derive(Clone)]
struct Entry<T, E> {
    time: T,
    event: E,
}

impl<T: Time, E> Entry<T, E> {
    #[inline]
    fn key(&self) -> KeyOf<T> {
        self.time.key()
    }

    /// Whether this entry, if it is pushed later, leaves after `other`.
    #[inline]
    fn follows(&self, other: &Self) -> bool {
        !self.time.precedes(other.time)
    }

    #[inline]
    fn as_pair(&self) -> (T, &E) {
        (self.time, &self.event)
    }
}

/// The position of the highest one bit, counting from 1; 0 for zero.
#[inline]
fn bit_length<K: pes_core::Key>(key: K) -> u32 {
    K::BITS - key.leading_zeros()
}
