//! The sizes behind the README's bytes per event.

use classic_lists::*;
use pes_conformance::memory::bytes_per_event;

pes_conformance::count_allocations!();

/// A power of two fills the array of events.
const EVENTS: u64 = 1 << 12;

#[test]
fn each_list_peaks_at_its_documented_bytes() {
    let peaks = [
        bytes_per_event(LinearList::new, EVENTS),
        bytes_per_event(MedianList::new, EVENTS),
        bytes_per_event(TwoList::new, EVENTS),
        bytes_per_event(SpeedesQueue::new, EVENTS),
        bytes_per_event(SkipList::new, EVENTS),
    ];
    // The skip list has an upper node for every third event, in an array with room for every second.
    let documented = [24, 32, 24 + 8, 24 + 32, 24 + 24 / 2];
    assert_eq!(peaks.map(|bytes| bytes.round() as u32), documented);
}
