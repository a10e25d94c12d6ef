//! The one list of all sequential queues.

/// Expands to a `Vec` with one `$entry!(crate, Type, Family)` per queue.
///
/// A macro, because each command instantiates the generic `Type<T, E>` in its own way.
macro_rules! for_each_queue {
    ($entry:ident) => {
        vec![
            $entry!(radix_wheel, RadixWheel, Wheel),
            $entry!(calendar_queue, CalendarQueue, Calendar),
            $entry!(calendar_queue, DynamicCalendarQueue, Calendar),
            $entry!(calendar_queue, SnoopyCalendarQueue, Calendar),
            $entry!(abcq, Abcq, Calendar),
            $entry!(spq, SmartQueue, Calendar),
            $entry!(lazy_queue, LazyQueue, Tiered),
            $entry!(lazy_queue, LazyListQueue, Tiered),
            $entry!(lazy_queue, LazySkewQueue, Tiered),
            $entry!(ladder_queue, LadderQueue, Tiered),
            $entry!(classic_heaps, BinaryHeap, Heap),
            $entry!(classic_heaps, QuaternaryHeap, Heap),
            $entry!(classic_heaps, SkewHeap, LinkedHeap),
            $entry!(classic_heaps, BottomUpSkewHeap, LinkedHeap),
            $entry!(classic_heaps, LeftistTree, LinkedHeap),
            $entry!(classic_heaps, PairingHeap, LinkedHeap),
            $entry!(classic_heaps, BinomialQueue, LinkedHeap),
            $entry!(classic_heaps, Pagoda, LinkedHeap),
            $entry!(classic_heaps, SplayTree, Tree),
            $entry!(bss, BssQueue, Tree),
            $entry!(classic_lists, SkipList, Tree),
            $entry!(classic_lists, LinearList, List),
            $entry!(classic_lists, MedianList, List),
            $entry!(classic_lists, TwoList, List),
            $entry!(classic_lists, IndexedList, List),
            $entry!(classic_lists, Henriksen, List),
            $entry!(classic_lists, SpeedesQueue, List),
        ]
    };
}
pub(crate) use for_each_queue;
