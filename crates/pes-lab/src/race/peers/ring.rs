//! The ring of lists that the authors of logic and cycle simulators write for themselves.

use std::collections::VecDeque;

use crate::race::{Racer, Script};

const SLOTS: usize = 256;

/// A list for each of the next ticks, and no place for a later or an earlier event.
pub struct RingOfLists {
    lists: [VecDeque<u64>; SLOTS],
    now: i64,
    len: usize,
}

impl Default for RingOfLists {
    #[inline]
    fn default() -> Self {
        Self {
            lists: [const { VecDeque::new() }; SLOTS],
            now: 0,
            len: 0,
        }
    }
}

impl Racer for RingOfLists {
    type Time = i64;
    type Event = u64;

    fn takes(script: &Script) -> bool {
        script.reach < SLOTS as u128
    }

    #[inline(always)]
    fn schedule(&mut self, time: i64, event: u64) {
        self.lists[time as usize % SLOTS].push_back(event);
        self.len += 1;
    }

    #[inline(always)]
    fn next(&mut self) -> Option<(i64, u64)> {
        self.len = self.len.checked_sub(1)?;
        loop {
            if let Some(event) = self.lists[self.now as usize % SLOTS].pop_front() {
                return Some((self.now, event));
            }
            self.now += 1;
        }
    }
}
