//! Under many threads, nothing is lost or doubled.

use std::collections::HashMap;
use std::iter;
use std::sync::{Arc, Barrier};

use quickcheck::Gen;

use super::Queue;
use super::threads::on_threads;
use crate::Failure;
use crate::generate::below;
use crate::verdict::{Verdict, agree};

/// More than a small machine has cores, so that threads are stopped while they hold locks.
const THREADS: u64 = 8;
const CALLS: u64 = 2000;

type Event = (u64, u64);

#[derive(Clone, Copy)]
struct Workload {
    name: &'static str,
    initial_events: u64,
    /// The percentage of pushes in each half of a thread's calls; `None` alternates.
    pushes: Option<[u64; 2]>,
    /// New times lie up to this far after a thread's last pop.
    spread: u64,
}

const WORKLOADS: [Workload; 4] = [
    Workload::new("hold", 300, None, 1000),
    Workload::new("hold on a nearly empty queue", THREADS, None, 3),
    Workload::new("growing, then shrinking", 0, Some([58, 45]), 100_000),
    Workload::new("ties that come and go", 0, Some([50, 52]), 1),
];

#[derive(Default)]
struct Ledger {
    pushed: Vec<Event>,
    popped: Vec<Event>,
}

pub(super) fn check(new: &dyn Fn() -> Arc<Queue>, seed: u64) -> Result<(), Failure> {
    WORKLOADS.into_iter().try_for_each(|workload| {
        let context = || format!("{}, on {THREADS} threads", workload.name);
        let fail = |cause| Failure::with_steps(context(), cause, Vec::new());
        workload.run(new(), seed).map_err(fail)
    })
}

impl Workload {
    const fn new(
        name: &'static str,
        initial_events: u64,
        pushes: Option<[u64; 2]>,
        spread: u64,
    ) -> Self {
        Self {
            name,
            initial_events,
            pushes,
            spread,
        }
    }

    fn run(self, queue: Arc<Queue>, seed: u64) -> Verdict {
        let (shared, start) = (queue.clone(), Barrier::new(THREADS as usize));
        let ledgers = on_threads(THREADS, move |thread| {
            let random = Gen::from_size_and_seed(1, seed.wrapping_mul(THREADS) ^ thread);
            self.play(&*shared, thread, random, &start)
        })?;
        let pushed: Vec<_> = ledgers.iter().flat_map(|own| &own.pushed).collect();
        let popped: Vec<_> = ledgers.iter().flat_map(|own| &own.popped).collect();

        let (len, at_most) = (queue.len(), pushed.len() + 1);
        let rest = on_threads(THREADS, move |_| {
            let events: Vec<_> = iter::from_fn(|| queue.pop()).take(at_most).collect();
            let is_sorted = events.is_sorted_by_key(|&(time, _)| time);
            let disorder = || "a thread's pops went back in time while nobody pushed".to_owned();
            is_sorted.then_some(events).ok_or_else(disorder)
        })?
        .concat();

        let mut pops: HashMap<_, _> = pushed.iter().map(|&event| (event, 0)).collect();
        for event in popped.into_iter().chain(&rest) {
            let invented = || format!("{event:?} was popped but never pushed");
            *pops.get_mut(event).ok_or_else(invented)? += 1;
        }
        pushed.iter().try_for_each(|event| match pops[event] {
            0 => Err(format!("{event:?} was lost")),
            1 => Ok(()),
            count => Err(format!("{event:?} was popped {count} times")),
        })?;
        agree("len, with all threads at rest,", len, rest.len())
    }

    fn play(
        self,
        queue: &Queue,
        thread: u64,
        mut random: Gen,
        start: &Barrier,
    ) -> Result<Ledger, String> {
        let (mut ledger, mut now) = (Ledger::default(), 0);
        let mut push = |now: u64, random: &mut Gen| {
            let id = ledger.pushed.len() as u64 * THREADS + thread;
            let time = now.saturating_add(below(self.spread, random));
            ledger.pushed.push((time, id));
            queue.push(time, id);
        };
        (0..self.initial_events / THREADS).for_each(|_| push(now, &mut random));
        start.wait();
        for call in 0..CALLS {
            let is_push = self.pushes.map_or(call % 2 == 1, |halves| {
                below(100, &mut random) < halves[usize::from(call >= CALLS / 2)]
            });
            if is_push {
                push(now, &mut random);
            } else if let Some(event) = queue.pop() {
                now = event.0;
                ledger.popped.push(event);
            } else if self.pushes.is_none() {
                // There is an event for every thread, and this one holds none.
                return Err("pop gave None, though the queue was never empty".into());
            }
        }
        Ok(ledger)
    }
}
