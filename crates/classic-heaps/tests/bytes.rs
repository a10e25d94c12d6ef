//! The README's bytes per event are true.

use classic_heaps::*;
use pes_conformance::memory::bytes_per_event;

pes_conformance::count_allocations!();

macro_rules! assert_as_documented {
    ($($queue:ident)*) => {$(
        // A power of two fills the array.
        let bytes = bytes_per_event($queue::new, 1 << 12).round();
        let start = concat!("| `", stringify!($queue), "` |");
        let row = include_str!("../README.md").lines().find(|row| row.starts_with(start));
        assert!(row.unwrap().contains(&format!("| {bytes} |")), "{start} {bytes}");
    )*};
}

#[test]
fn the_table_of_costs_gives_each_queues_bytes() {
    assert_as_documented!(
        BinaryHeap QuaternaryHeap SkewHeap BottomUpSkewHeap LeftistTree PairingHeap BinomialQueue
        Pagoda SplayTree
    );
}
