//! What a race costs without a priority queue.

use crate::race::driver::Order;
use crate::race::{Racer, ScriptEvent, ScriptTime};

/// Orders nothing, so it shows what the driver and moving the data cost. It relies on scripts never
/// popping an empty queue.
#[derive(Default)]
pub struct RingBuffer<T, E> {
    /// Their number is zero or a power of two, which `VecDeque` cannot count on.
    slots: Vec<(T, E)>,
    popped: usize,
    pushed: usize,
}

impl<T: Copy, E: Copy> RingBuffer<T, E> {
    /// A second copy of the slots has every event wherever the longer mask looks for it.
    #[cold]
    fn grow(&mut self, filler: (T, E)) {
        match self.slots.is_empty() {
            true => self.slots = vec![filler],
            false => self.slots.extend_from_within(..),
        }
    }
}

impl<T: ScriptTime, E: ScriptEvent> Racer for RingBuffer<T, E> {
    type Time = T;
    type Event = E;

    const ORDER: Order = Order::Unordered;

    #[inline(always)]
    fn schedule(&mut self, time: T, event: E) {
        if self.pushed - self.popped == self.slots.len() {
            self.grow((time, event));
        }
        let mask = self.slots.len() - 1;
        self.slots[self.pushed & mask] = (time, event);
        self.pushed += 1;
    }

    #[inline(always)]
    fn next(&mut self) -> Option<(T, E)> {
        let slot = self.slots[self.popped & (self.slots.len() - 1)];
        self.popped += 1;
        Some(slot)
    }
}
