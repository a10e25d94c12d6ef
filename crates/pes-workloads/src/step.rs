//! What a workload asks of a queue, and the way to ask it.

use pes_core::PendingEventSet;

/// One operation on a queue. Every pattern and model is an iterator of these.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Step {
    /// Push an event this long after the present, which is the time last popped.
    Push(f64),
    /// Pop the earliest event.
    Pop,
}

/// Applies [`Step`]s to a queue. It keeps the present, which starts at 0, and numbers the events
/// from 0 in push order.
#[derive(Clone, Debug, Default)]
pub struct Driver {
    now: f64,
    pushed: u64,
}

impl Driver {
    /// A driver at time 0.
    pub fn new() -> Self {
        Self::default()
    }

    /// The time last popped.
    pub fn now(&self) -> f64 {
        self.now
    }

    /// Applies one step, and returns what it popped.
    #[inline]
    pub fn step<Q>(&mut self, queue: &mut Q, step: Step) -> Option<(f64, u64)>
    where
        Q: PendingEventSet<Time = f64, Event = u64> + ?Sized,
    {
        match step {
            Step::Push(delay) => {
                queue.push(self.now + delay, self.pushed);
                self.pushed += 1;
                None
            }
            Step::Pop => queue.pop().inspect(|&(time, _)| self.now = time),
        }
    }

    /// Applies every step. Most patterns are endless, so [`take`](Iterator::take) some.
    #[inline]
    pub fn run<Q>(&mut self, queue: &mut Q, steps: impl IntoIterator<Item = Step>)
    where
        Q: PendingEventSet<Time = f64, Event = u64> + ?Sized,
    {
        for step in steps {
            self.step(queue, step);
        }
    }
}
