//! The near future: the month being popped, and the events pushed since into it or before it.

use std::{iter, mem};

use pes_core::{Time, Violation};

use crate::form::Form;
use crate::month::Month;

#[derive(Clone)]
pub(crate) struct NearFuture<T, E, F> {
    /// In reverse pop order. All were pushed before any in `inserted`, so they win ties.
    sorted: Vec<(T, E)>,
    /// The paper's insertion part.
    pub(crate) inserted: F,
}

impl<T: Time, E, F: Form<T, E>> NearFuture<T, E, F> {
    pub(crate) fn new() -> Self {
        Self {
            sorted: Vec::new(),
            inserted: F::default(),
        }
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.sorted.len() + self.inserted.len()
    }

    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.sorted.is_empty() && self.inserted.is_empty()
    }

    #[inline]
    fn inserted_is_next(&self) -> bool {
        self.inserted.peek_time().is_some_and(|inserted| {
            let sorted = self.sorted.last();
            sorted.is_none_or(|&(time, _)| inserted.precedes(time))
        })
    }

    #[inline]
    pub(crate) fn peek(&self) -> Option<(T, &E)> {
        if self.inserted_is_next() {
            self.inserted.peek()
        } else {
            self.sorted.last().map(|(time, event)| (*time, event))
        }
    }

    #[inline]
    pub(crate) fn pop(&mut self) -> Option<(T, E)> {
        if self.inserted_is_next() {
            self.inserted.pop()
        } else {
            self.sorted.pop()
        }
    }

    /// Starts on a month's events, given in pop order. Returns the last month's empty array.
    pub(crate) fn load(&mut self, mut events: Vec<(T, E)>) -> Vec<(T, E)> {
        debug_assert!(self.is_empty());
        events.reverse();
        mem::replace(&mut self.sorted, events)
    }

    /// Takes out every event, as a sorted month.
    pub(crate) fn unload(&mut self) -> Month<T, E> {
        let mut events = Vec::with_capacity(self.len());
        events.extend(iter::from_fn(|| self.pop()));
        *self = Self::new();
        let sorted = events.len();
        Month { events, sorted }
    }

    /// Takes out every event, in reverse pop order.
    pub(crate) fn take_latest_first(&mut self) -> Vec<(T, E)> {
        if !self.inserted.is_empty() {
            let merged = self.unload();
            self.load(merged.events);
        }
        mem::take(&mut self.sorted)
    }

    pub(crate) fn remove(&mut self, time: T, mut matches: impl FnMut(&E) -> bool) -> Option<E> {
        let ties_end = self.sorted.partition_point(|(at, _)| !at.precedes(time));
        let ties = self.sorted[..ties_end].iter().rev();
        let mut ties = ties.take_while(|(at, _)| !time.precedes(*at));
        match ties.position(|(_, event)| matches(event)) {
            Some(passed) => Some(self.sorted.remove(ties_end - 1 - passed).1),
            None => self.inserted.remove(time, matches),
        }
    }

    pub(crate) fn retain(&mut self, mut keep: impl FnMut(T, &E) -> bool) {
        self.sorted.retain(|(time, event)| keep(*time, event));
        self.inserted.retain(keep);
    }

    fn iter_sorted_part(&self) -> impl Iterator<Item = (T, &E)> {
        self.sorted.iter().rev().map(|(time, event)| (*time, event))
    }

    /// Every event, with equal times in push order.
    pub(crate) fn iter(&self) -> impl Iterator<Item = (T, &E)> {
        self.iter_sorted_part().chain(self.inserted.iter())
    }

    pub(crate) fn iter_unordered(&self) -> impl Iterator<Item = (T, &E)> {
        self.iter_sorted_part()
            .chain(self.inserted.iter_unordered())
    }

    pub(crate) fn check(&self) -> Result<(), Violation> {
        let in_order = self
            .sorted
            .iter()
            .rev()
            .is_sorted_by_key(|(time, _)| time.key());
        Violation::check(in_order, "the near future's array is sorted")?;
        self.inserted.check_invariants()
    }
}
