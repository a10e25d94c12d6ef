//! The one list of all sequential queues.

/// Expands to a `Vec` with one `$entry!(crate, Type, Family)` per queue.
///
/// A macro, because each command instantiates the generic `Type<T, E>` in its own way.
macro_rules! for_each_queue {
    ($entry:ident) => {
        vec![
            $entry!(radix_wheel, RadixWheel, Wheel),
            $entry!(ladder_queue, LadderQueue, Tiered),
            $entry!(classic_heaps, BinaryHeap, Heap),
        ]
    };
}
pub(crate) use for_each_queue;
