//! The lists of all queues. They are macros, so that naming a queue does not take compiling it, and
//! so that each command instantiates the generic `Type<T, E>` in its own way.

macro_rules! queues {
    ($($krate:ident::$queue:ident: $family:ident,)*) => {
        /// Expands to a `Vec` with one `$entry!(crate, Type, Family)` per sequential queue.
        #[macro_export]
        macro_rules! for_each_queue {
            ($entry:ident) => { vec![$($entry!($krate, $queue, $family)),*] };
        }

        /// Re-exports every sequential queue.
        #[macro_export]
        macro_rules! export_queues {
            () => { $(pub use $krate::$queue;)* };
        }
    };
}

queues! {
    radix_wheel::RadixWheel: Wheel,
    tick_wheel::TickWheel: Wheel,
    calendar_queue::CalendarQueue: Calendar,
    calendar_queue::DynamicCalendarQueue: Calendar,
    calendar_queue::SnoopyCalendarQueue: Calendar,
    abcq::Abcq: Calendar,
    spq::SmartQueue: Calendar,
    lazy_queue::LazyQueue: Tiered,
    lazy_queue::LazyListQueue: Tiered,
    lazy_queue::LazySkewQueue: Tiered,
    ladder_queue::LadderQueue: Tiered,
    classic_heaps::BinaryHeap: Heap,
    classic_heaps::QuaternaryHeap: Heap,
    classic_heaps::SkewHeap: LinkedHeap,
    classic_heaps::BottomUpSkewHeap: LinkedHeap,
    classic_heaps::LeftistTree: LinkedHeap,
    classic_heaps::PairingHeap: LinkedHeap,
    classic_heaps::BinomialQueue: LinkedHeap,
    classic_heaps::Pagoda: LinkedHeap,
    classic_heaps::SplayTree: Tree,
    bss::BssQueue: Tree,
    classic_lists::SkipList: Tree,
    classic_lists::LinearList: List,
    classic_lists::MedianList: List,
    classic_lists::TwoList: List,
    classic_lists::IndexedList: List,
    classic_lists::Henriksen: List,
    classic_lists::SpeedesQueue: List,
}

/// Expands to a `Vec` with one `$entry!("name", Type, is_baseline)` per queue that threads share.
#[macro_export]
macro_rules! for_each_shared_queue {
    ($entry:ident) => {
        vec![
            $entry!("ParallelBinaryHeap", ParallelBinaryHeap, false),
            $entry!("ParallelSkewHeap", ParallelSkewHeap, false),
            $entry!("ParallelLazyQueue", ParallelLazyQueue, false),
            $entry!("ParallelList", ParallelList, false),
            $entry!("Mutex<BinaryHeap>", LockedHeap, true),
            $entry!("Mutex<RadixWheel>", LockedWheel, true),
        ]
    };
}
