//! Counts a queue's comparisons, which no machine changes, through the time type that it is given.

use std::cell::Cell;

use pes_core::{PendingEventSet, Time};
use pes_workloads::Step;

use crate::Estimate;
use crate::textbook_heap::TextbookHeap;

thread_local! {
    static COUNT: Cell<u64> = const { Cell::new(0) };
    static LAST_PAIR: Cell<(f64, f64)> = const { Cell::new((f64::NAN, f64::NAN)) };
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Counted(f64);

impl Time for Counted {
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
        COUNT.set(COUNT.get() + u64::from(LAST_PAIR.replace(pair) != pair));
        self.0 < other.0
    }
}

/// Comparisons per push and pop in the `counted` steps. `Q` must compare by [`Time::precedes`].
pub fn of<Q: PendingEventSet<Time = Counted, Event = u64> + Default>(
    setup: &[Step],
    counted: &[Step],
) -> Estimate {
    count(Q::push, Q::pop, setup, counted)
}

pub fn of_textbook_heap(setup: &[Step], counted: &[Step]) -> Estimate {
    count(TextbookHeap::push, TextbookHeap::pop, setup, counted)
}

fn count<Q: Default>(
    push: fn(&mut Q, Counted, u64),
    pop: fn(&mut Q) -> Option<(Counted, u64)>,
    setup: &[Step],
    counted: &[Step],
) -> Estimate {
    let (mut queue, mut now) = (Q::default(), 0.0);
    for steps in [setup, counted] {
        COUNT.set(0);
        for step in steps {
            match step {
                Step::Push(delay) => push(&mut queue, Counted(now + delay), 0),
                Step::Pop => now = pop(&mut queue).map_or(now, |(time, _)| time.0),
            }
        }
    }
    Estimate::exact(2.0 * COUNT.get() as f64 / counted.len() as f64)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_new_earliest_event_is_compared_once_in_each_level_of_a_heap() {
        let setup: Vec<_> = (1..=7).map(|time| Step::Push(f64::from(time))).collect();
        let per_two_steps = of_textbook_heap(&setup, &[Step::Push(0.0)]);
        assert_eq!(per_two_steps.range(), Some([6.0; 3]));
    }
}
