//! The one list of all queues that threads share.

use std::sync::Mutex;

pub type LockedHeap<T, E> = Mutex<classic_heaps::BinaryHeap<T, E>>;
pub type LockedWheel<T, E> = Mutex<radix_wheel::RadixWheel<T, E>>;

/// Expands to a `Vec` with one `$entry!("name", Type, is_baseline)` per queue.
macro_rules! for_each_shared_queue {
    ($entry:ident) => {{
        use parallel_queues::*;
        use $crate::shared_queues::*;
        vec![
            $entry!("ParallelBinaryHeap", ParallelBinaryHeap, false),
            $entry!("ParallelSkewHeap", ParallelSkewHeap, false),
            $entry!("ParallelLazyQueue", ParallelLazyQueue, false),
            $entry!("ParallelList", ParallelList, false),
            $entry!("Mutex<BinaryHeap>", LockedHeap, true),
            $entry!("Mutex<RadixWheel>", LockedWheel, true),
        ]
    }};
}
pub(crate) use for_each_shared_queue;
