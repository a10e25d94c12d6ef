#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

/// Gives a queue `new`, `Default` and the standard traits. Every field starts at its default.
macro_rules! impl_queue {
    ($queue:ident { $($(#[$only:meta])* $field:ident),* }) => {
        impl<T, E> Default for $queue<T, E> {
            fn default() -> Self {
                Self { $($(#[$only])* $field: Default::default()),* }
            }
        }

        impl<T, E> $queue<T, E> {
            /// An empty queue.
            pub fn new() -> Self {
                Self::default()
            }
        }

        pes_core::impl_queue_traits!($queue; checkpoints, by_reference);
    };
}

mod doubly;
mod henriksen;
mod indexed;
mod linear;
mod median;
mod skip;
mod speedes;
mod two_list;

pub use henriksen::Henriksen;
pub use indexed::{IndexedConfig, IndexedList};
pub use linear::LinearList;
pub use median::MedianList;
#[cfg(feature = "stats")]
pub use pes_core::list::Insertions;
pub use pes_core::prelude::*;
pub use skip::SkipList;
pub use speedes::SpeedesQueue;
pub use two_list::TwoList;
