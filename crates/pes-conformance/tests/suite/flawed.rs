//! A sorted list with one flaw at a time.

use std::collections::VecDeque;
use std::hint::black_box;
use std::mem;

use pes_core::{PendingEventSet, Time, Violation, impl_queue_traits, refuse_nan};

#[derive(Clone, Copy, PartialEq)]
pub enum Flaw {
    LifoTies,
    LosesAnEventWhenLarge,
    LeaksRejectedEvents,
    StalePeek,
    AcceptsNan,
    RemovesLastMatch,
    EmptiedByPanic,
    DisorderedByPanic,
    ScansTies,
    ScansOnPeek,
    HoardsMemory,
    BreaksInvariant,
    UnorderedSkipsLast,
    ScansOldTimes,
    ScansCapacity,
    PreviewsRemovedEvents,
    PreviewsWrongTime,
    PreviewSwapsTies,
}

#[derive(Clone)]
pub struct List<T, E> {
    events: VecDeque<(T, E)>,
    flaw: Option<Flaw>,
    /// Where the front was before the last push.
    old_front: usize,
    hoard: Vec<T>,
    /// What `retain` rejected, where that is not dropped at once.
    rejected: Vec<(T, E)>,
}

impl<T, E> List<T, E> {
    pub fn new(flaw: Option<Flaw>) -> Self {
        Self {
            events: VecDeque::new(),
            flaw,
            old_front: 0,
            hoard: Vec::new(),
            rejected: Vec::new(),
        }
    }

    fn has(&self, flaw: Flaw) -> bool {
        self.flaw == Some(flaw)
    }
}

impl<T, E> Default for List<T, E> {
    fn default() -> Self {
        Self::new(None)
    }
}

impl_queue_traits!(List);

impl<T: Time, E> PendingEventSet for List<T, E> {
    type Time = T;
    type Event = E;

    fn push(&mut self, time: T, event: E) {
        if !self.has(Flaw::AcceptsNan) {
            refuse_nan(time);
        }
        let not_later = |(other, _): &(T, E)| other.key() <= time.key();
        let place = match self.flaw {
            Some(Flaw::LosesAnEventWhenLarge) if self.len() == 700 => return,
            Some(Flaw::LifoTies) => self.events.partition_point(|(t, _)| t.precedes(time)),
            Some(Flaw::ScansTies) => self.events.iter().take_while(|e| not_later(e)).count(),
            _ => self.events.partition_point(not_later),
        };
        if self.has(Flaw::HoardsMemory) {
            self.hoard.push(time);
        }
        self.old_front = usize::from(place == 0 && !self.is_empty());
        self.events.insert(place, (time, event));
    }

    fn pop(&mut self) -> Option<(T, E)> {
        self.old_front = 0;
        self.events.pop_front()
    }

    fn peek(&self) -> Option<(T, &E)> {
        match self.flaw {
            Some(Flaw::StalePeek) => self.iter().nth(self.old_front),
            Some(Flaw::ScansOnPeek) => self.iter().min_by_key(|(time, _)| time.key()),
            _ => self.iter().next(),
        }
    }

    fn len(&self) -> usize {
        self.events.len()
    }

    fn remove(&mut self, time: T, mut matches: impl FnMut(&E) -> bool) -> Option<E> {
        let wanted = |(t, event): &(T, E)| t.key() == time.key() && matches(event);
        let place = match self.flaw {
            Some(Flaw::RemovesLastMatch) => self.events.iter().rposition(wanted),
            _ => self.events.iter().position(wanted),
        };
        self.events.remove(place?).map(|(_, event)| event)
    }

    fn retain(&mut self, mut keep: impl FnMut(T, &E) -> bool) {
        let mut keep = |(time, event): &(T, E)| keep(*time, event);
        for _ in 0..self.events.capacity() / 100 {
            match self.flaw {
                Some(Flaw::ScansOldTimes) => _ = self.peek_time().map(Time::key),
                Some(Flaw::ScansCapacity) => black_box(()),
                _ => break,
            }
        }
        match self.flaw {
            Some(Flaw::EmptiedByPanic) => {
                self.events = mem::take(&mut self.events)
                    .into_iter()
                    .filter(keep)
                    .collect();
            }
            // It moves rejected events to the back before it drops them.
            Some(Flaw::DisorderedByPanic) => self.events.retain(keep),
            _ => {
                let kept: Vec<_> = self.events.iter().map(&mut keep).collect();
                for place in (0..kept.len()).rev().filter(|&place| !kept[place]) {
                    let rejected = self.events.remove(place);
                    if self.has(Flaw::LeaksRejectedEvents) {
                        mem::forget(rejected);
                    } else if self.has(Flaw::PreviewsRemovedEvents) {
                        self.rejected.extend(rejected);
                    }
                }
            }
        }
    }

    fn iter(&self) -> impl Iterator<Item = (T, &E)> {
        self.events.iter().map(|(time, event)| (*time, event))
    }

    fn iter_unordered(&self) -> impl Iterator<Item = (T, &E)> {
        let skipped = usize::from(self.has(Flaw::UnorderedSkipsLast));
        let events = self.events.iter().rev().skip(skipped);
        events.map(|(time, event)| (*time, event))
    }

    fn preview(&mut self, mut visit: impl FnMut(T, &E)) {
        for (time, event) in self.events.iter().take(3).chain(&self.rejected) {
            match self.flaw {
                Some(Flaw::PreviewsWrongTime) => visit(self.events[0].0, event),
                _ => visit(*time, event),
            }
        }
        let key = |place| self.events.get(place).map(|(time, _): &(T, E)| time.key());
        if self.has(Flaw::PreviewSwapsTies) && key(1).is_some() && key(1) == key(2) {
            self.events.swap(1, 2);
        }
    }

    fn check_invariants(&self) -> Result<(), Violation> {
        Violation::check(
            !self.has(Flaw::BreaksInvariant) || self.len() < 3,
            "the list is short",
        )
    }
}
