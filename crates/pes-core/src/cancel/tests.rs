//! What takes four billion operations to reach from outside.

use alloc::vec::Vec;

use radix_wheel::{PendingEventSet as _, RadixWheel};

use super::{Cancellable, Slot};
use crate::PendingEventSet;

/// The wheel implements the trait of this crate's ordinary build, and not that of its test build.
#[derive(Default)]
struct Wheel(RadixWheel<u32, Slot>);

impl PendingEventSet for Wheel {
    type Time = u32;
    type Event = Slot;

    fn push(&mut self, time: u32, slot: Slot) {
        self.0.push(time, slot);
    }

    fn pop(&mut self) -> Option<(u32, Slot)> {
        self.0.pop()
    }

    fn peek(&self) -> Option<(u32, &Slot)> {
        self.0.peek()
    }

    fn len(&self) -> usize {
        self.0.len()
    }

    fn remove(&mut self, time: u32, matches: impl FnMut(&Slot) -> bool) -> Option<Slot> {
        self.0.remove(time, matches)
    }

    fn retain(&mut self, keep: impl FnMut(u32, &Slot) -> bool) {
        self.0.retain(keep);
    }

    fn iter(&self) -> impl Iterator<Item = (u32, &Slot)> {
        self.0.iter()
    }
}

#[test]
fn order_and_dead_slots_survive_the_last_stamp() {
    let mut queue = Cancellable::<Wheel, char>::new();
    queue.schedule(1, 'a');
    // This slot, of stamp 1, lingers behind 'a'.
    let cancelled = queue.schedule(5, 'b');
    queue.cancel(cancelled);
    queue.timers.skip_to_stamp(u32::MAX - 2);

    let handle = queue.schedule(7, 'c');
    queue.extend([(9, 'd'), (9, 'e')]);
    assert!(queue.reschedule(handle, 9));

    queue.check_invariants().unwrap();
    let expected = [(1, 'a'), (9, 'd'), (9, 'e'), (9, 'c')];
    assert_eq!(Vec::from_iter(queue), expected);
}
