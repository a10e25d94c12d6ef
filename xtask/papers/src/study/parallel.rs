//! Section 5.6: the parallel hold.

use std::hint::black_box;
use std::sync::Mutex;
use std::time::Instant;

use anyhow::Result;
use lazy_queue::LazyConfig;
use pes_core::SharedEventSet;
use pes_lab::parallel_hold::{self, Racer, Setting};
use pes_lab::race::{Effort, Family};
use pes_workloads::Increment;
use xtask_queues::{ParallelBinaryHeap, ParallelLazyQueue, ParallelList, ParallelSkewHeap};

use crate::lazy::published;
use crate::loads::label;
use crate::round::Round;

/// The study had ten processors. Counts beyond this machine's cores are not measured.
const THREADS: [usize; 4] = [1, 2, 3, 10];
const EFFORT: Effort = Effort {
    rounds: 1,
    patience: 2.0,
    latency: false,
};

/// With the published parameters, since a racer is made by `Default`.
struct PublishedLazyQueue(ParallelLazyQueue<u64, u64>);

impl Default for PublishedLazyQueue {
    fn default() -> Self {
        let queue = ParallelLazyQueue::with_config(published(LazyConfig::PAPER));
        Self(queue.expect("the paper's parameters are valid"))
    }
}

impl SharedEventSet for PublishedLazyQueue {
    type Time = u64;
    type Event = u64;

    fn push(&self, time: u64, event: u64) {
        self.0.push(time, event);
    }

    fn pop(&self) -> Option<(u64, u64)> {
        self.0.pop()
    }

    fn len(&self) -> usize {
        self.0.len()
    }
}

pub fn measure(round: &mut Round) -> Result<()> {
    let racers = [
        Racer::of::<ParallelBinaryHeap<_, _>>("binary heap", Family::Parallel, false),
        Racer::of::<ParallelSkewHeap<_, _>>("skew heap", Family::Parallel, false),
        Racer::of::<PublishedLazyQueue>("Lazy Queue", Family::Parallel, false),
        Racer::of::<ParallelList<_, _>>("list", Family::Parallel, false),
    ];
    let mut unlocked = super::queues(0)?;
    unlocked.retain(|queue| matches!(queue.name(), "skew heap" | "splay tree"));
    // The study tries the list only in small queues.
    for (size, racers) in [(500, &racers[..]), (32_000, &racers[..3])] {
        for threads in THREADS {
            race(round, racers, size, threads)?;
        }
        super::hold(round, ("uniform", Increment::UNIFORM), size, &unlocked)?;
    }
    round.time("lock", lock_cost())
}

fn race(round: &mut Round, racers: &[Racer], size: usize, threads: usize) -> Result<()> {
    let path = |name: &str| format!("parallel/{}/{name}/{threads}", label(size));
    if threads > std::thread::available_parallelism().map_or(1, usize::from) {
        let mut names = racers.iter().map(|racer| &racer.queue.name);
        return names.try_for_each(|name| round.time(&path(name), f64::NAN));
    }
    let setting = Setting {
        work: 0,
        size,
        threads,
        seed: round.seed,
    };
    let entries = parallel_hold::measure(racers, setting, &EFFORT)?.entries;
    (entries.iter()).try_for_each(|entry| round.outcome(&path(&entry.queue.name), &entry.outcome))
}

/// Nanoseconds to take and release a free lock. It differs severalfold between processors, and the
/// parallel queues' times with it.
fn lock_cost() -> f64 {
    const LOCKINGS: u32 = 100_000;
    let (lock, began) = (Mutex::new(()), Instant::now());
    (0..LOCKINGS).for_each(|_| drop(black_box(&lock).lock()));
    began.elapsed().as_nanos() as f64 / f64::from(LOCKINGS)
}
