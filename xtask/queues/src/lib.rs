//! Every queue that `xtask` lists, so that a new crate is named in one manifest alone.

use std::sync::Mutex;

xtask::export_queues!();
pub use parallel_queues::*;
pub use radix_wheel;

/// The binary heap, for threads to share.
pub type LockedHeap<T, E> = Mutex<BinaryHeap<T, E>>;
/// The wheel, for threads to share.
pub type LockedWheel<T, E> = Mutex<RadixWheel<T, E>>;
