//! A queue under the name that the page gives it.

use std::rc::Rc;

use pes_lab::race::{Contender, Family, Racer};
use pes_workloads::Step;
use xtask_queues::{BinaryHeap, CalendarQueue};

use crate::textbook_heap::{TEXTBOOK, TUNED, TextbookHeap};

/// A queue that takes one step at a time.
pub type Player = Box<dyn FnMut(Step)>;

pub struct Queue {
    pub contender: Contender,
    start: Box<dyn Fn() -> Player>,
}

impl Queue {
    pub fn new<Q: Racer<Time = f64, Event = u64>>(
        name: &str,
        make: impl Fn() -> Q + 'static,
    ) -> Self {
        let make = Rc::new(make);
        let again = Rc::clone(&make);
        Self {
            // Only the lab's own charts look at the family.
            contender: Contender::new(name, Family::Peer).on(move || again()),
            start: Box::new(move || player(make())),
        }
    }

    pub fn copies_of<Q: Racer<Time = f64, Event = u64> + Clone>(name: &str, empty: Q) -> Self {
        Self::new(name, move || empty.clone())
    }

    pub fn calendar() -> Self {
        Self::new("calendar", CalendarQueue::<f64, u64>::new)
    }

    /// The papers' heap, and ours.
    pub fn heaps() -> [Self; 2] {
        [
            Self::new(TEXTBOOK, TextbookHeap::<f64>::default),
            Self::new(TUNED, BinaryHeap::<f64, u64>::default),
        ]
    }

    pub fn name(&self) -> &str {
        &self.contender.name
    }

    /// A new queue that has taken the steps of `setup`.
    pub fn after(&self, setup: &[Step]) -> Player {
        let mut player = (self.start)();
        setup.iter().copied().for_each(&mut player);
        player
    }
}

fn player<Q: Racer<Time = f64, Event = u64>>(mut queue: Q) -> Player {
    let mut now = 0.0;
    Box::new(move |step| match step {
        Step::Push(delay) => queue.schedule(now + delay, 0),
        Step::Pop => now = queue.next().map_or(now, |(time, _)| time),
    })
}
