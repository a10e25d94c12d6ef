//! Who takes part in the parallel hold.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crossbeam_skiplist::SkipMap;
use pes_core::SharedEventSet;

use super::run::{Plan, run};
use crate::race::{Family, Outcome};
use crate::results::Queue;

pub struct Racer {
    pub queue: Queue,
    /// Whether it is there to be compared with.
    pub is_baseline: bool,
    pub(super) run: fn(&Plan) -> Result<f64, Outcome>,
}

impl Racer {
    pub fn of<Q>(name: &str, family: Family, is_baseline: bool) -> Self
    where
        Q: SharedEventSet<Time = u64, Event = u64> + Default + Sync,
    {
        Self {
            queue: Queue {
                name: name.to_owned(),
                family,
                fifo: true,
            },
            is_baseline,
            run: run::<Q>,
        }
    }
}

pub const PEER: &str = "crossbeam-skiplist";

/// Inline, so that it is optimised as the caller's queues are.
#[inline]
pub fn peer() -> Racer {
    Racer::of::<SkipList>(PEER, Family::Peer, true)
}

/// Lock-free, but not linearizable: a pop can miss an earlier event that is pushed meanwhile.
#[derive(Default)]
struct SkipList {
    /// A map holds each key once, so a sequence number follows the time.
    events: SkipMap<(u64, u64), u64>,
    pushed: AtomicU64,
}

impl SharedEventSet for SkipList {
    type Time = u64;
    type Event = u64;

    #[inline]
    fn push(&self, time: u64, event: u64) {
        self.events
            .insert((time, self.pushed.fetch_add(1, Relaxed)), event);
    }

    #[inline]
    fn pop(&self) -> Option<(u64, u64)> {
        let entry = self.events.pop_front()?;
        Some((entry.key().0, *entry.value()))
    }

    fn len(&self) -> usize {
        self.events.len()
    }
}
