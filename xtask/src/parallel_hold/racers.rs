//! Who takes part in the parallel hold.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crossbeam_skiplist::SkipMap;
use pes_core::SharedEventSet;

use super::run::{Plan, run};
use crate::race::{Family, Outcome};
use crate::results::Queue;
use crate::shared_queues::for_each_shared_queue;

pub struct Racer {
    pub queue: Queue,
    /// Whether it is there to be compared with.
    pub is_baseline: bool,
    pub(super) run: fn(&Plan) -> Result<f64, Outcome>,
}

impl Racer {
    pub(super) fn of<Q>(name: &str, family: Family, is_baseline: bool) -> Self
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

/// The workspace's shared queues, and the peer.
pub fn racers() -> Vec<Racer> {
    macro_rules! racer {
        ($name:literal, $queue:ident, $is_baseline:literal) => {
            Racer::of::<$queue<u64, u64>>($name, Family::Parallel, $is_baseline)
        };
    }
    let mut racers = for_each_shared_queue!(racer);
    racers.push(Racer::of::<SkipList>(
        "crossbeam-skiplist",
        Family::Peer,
        true,
    ));
    racers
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

    fn push(&self, time: u64, event: u64) {
        self.events
            .insert((time, self.pushed.fetch_add(1, Relaxed)), event);
    }

    fn pop(&self) -> Option<(u64, u64)> {
        let entry = self.events.pop_front()?;
        Some((entry.key().0, *entry.value()))
    }

    fn len(&self) -> usize {
        self.events.len()
    }
}
