//! Counts a queue's comparisons, or makes them dear, through the time type that it is given.

use std::cell::Cell;
use std::hint::black_box;

use anyhow::Result;
use pes_core::{PendingEventSet, Time};
use pes_lab::race::Racer;

use crate::loads::Load;
use crate::queue::Queue;
use crate::round::Round;
use crate::textbook_heap::{TEXTBOOK, TextbookHeap};

/// Enough to outweigh all else that a queue does for a comparison.
const DEAR_STEPS: u32 = 200;

thread_local! {
    static COUNT: Cell<u64> = const { Cell::new(0) };
    static LAST_PAIR: Cell<(f64, f64)> = const { Cell::new((f64::NAN, f64::NAN)) };
    static STEPS: Cell<u32> = const { Cell::new(0) };
    /// Each comparison's work starts from the last one's result, so that none overlap.
    static CHAIN: Cell<u64> = const { Cell::new(1) };
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Watched(f64);

impl Time for Watched {
    type Ordinal = u64;

    fn ordinal(self) -> u64 {
        self.0.ordinal()
    }

    fn since(self, origin: Self) -> f64 {
        self.0.since(origin.0)
    }

    /// Asking about the same two times again, as a test for a tie does, counts once.
    fn precedes(self, other: Self) -> bool {
        let pair = (self.0.min(other.0), self.0.max(other.0));
        if LAST_PAIR.replace(pair) != pair {
            COUNT.set(COUNT.get() + 1);
            let step = |value: u64, _| value.wrapping_mul(value | 1);
            CHAIN.set(black_box((0..STEPS.get()).fold(CHAIN.get(), step)));
        }
        self.0 < other.0
    }
}

struct Watching<Q> {
    queue: Q,
    push: fn(&mut Q, Watched, u64),
    pop: fn(&mut Q) -> Option<(Watched, u64)>,
}

impl<Q: 'static> Racer for Watching<Q> {
    type Time = f64;
    type Event = u64;

    fn schedule(&mut self, time: f64, event: u64) {
        (self.push)(&mut self.queue, Watched(time), event);
    }

    fn next(&mut self) -> Option<(f64, u64)> {
        (self.pop)(&mut self.queue).map(|(time, event)| (time.0, event))
    }
}

/// `Q` must compare by [`Time::precedes`].
pub fn queue<Q>(name: &str) -> Queue
where
    Q: PendingEventSet<Time = Watched, Event = u64> + Default + 'static,
{
    Queue::new(name, || Watching {
        queue: Q::default(),
        push: Q::push,
        pop: Q::pop,
    })
}

pub fn textbook_heap() -> Queue {
    Queue::new(TEXTBOOK, || Watching {
        queue: TextbookHeap::default(),
        push: TextbookHeap::push,
        pop: TextbookHeap::pop,
    })
}

fn comparisons_per_hold(queue: &Queue, load: &Load) -> f64 {
    let player = queue.after(&load.setup);
    COUNT.set(0);
    load.timed.iter().copied().for_each(player);
    2.0 * COUNT.get() as f64 / load.timed.len() as f64
}

/// Records `comparisons/case/queue`, and the time with dear ones as `dear/case/queue`.
pub fn measure(round: &mut Round, case: &str, queues: &[Queue], load: &Load) -> Result<()> {
    for queue in queues {
        let path = format!("comparisons/{case}/{}", queue.name());
        round.count(&path, comparisons_per_hold(queue, load))?;
    }
    let script = load.script();
    STEPS.set(DEAR_STEPS);
    let raced = round.race(&format!("dear/{case}"), queues, &script);
    STEPS.set(0);
    raced
}

#[cfg(test)]
mod tests {
    use pes_workloads::Step;

    use super::*;

    #[test]
    fn a_new_earliest_event_is_compared_once_in_each_level_of_a_heap() {
        let setup = (1..=7).map(|time| Step::Push(f64::from(time)));
        let load = Load::new(setup, [Step::Push(0.0)].into_iter());
        assert_eq!(comparisons_per_hold(&textbook_heap(), &load), 2.0 * 3.0);
    }
}
