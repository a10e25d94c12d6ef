//! The events whose ranks have been looked at: a sorted stack, and heaps of arrivals beside it.
//!
//! A push into the past goes on top of the stack, so the events that it covers are never sorted
//! again. A push that belongs deep in the stack waits among the arrivals, which are merged into
//! the stack when that is cheaper than popping them one by one.

use alloc::vec::Vec;
use core::cmp::Reverse;

use pes_core::{Time, Violation};

use super::arrivals::Arrivals;
use super::entry::{Ranked, overtakes};

/// A push is inserted into the stack if it belongs among this many events at the top.
const INSERTION_DEPTH: usize = 16;
/// Arrivals are merged with up to this many times as many events of the stack...
const MERGE_RATIO: usize = 2;
/// ...if they are a run long enough for the standard sort to merge it, and not sort it anew.
const MIN_RUN: usize = 64;
/// How many events at the top of the stack a preview reaches.
const PREVIEW_DEPTH: usize = 16;

#[derive(Clone)]
pub(super) struct Head<T, R, E> {
    /// Sorted, the first event on top. It has the first event of each time in `arrivals`.
    stack: Vec<Ranked<T, R, E>>,
    /// An event here is newer than those in the stack that have its time and rank.
    arrivals: Arrivals<T, R, E>,
    /// The events below this place in the stack are still to be previewed.
    unshown: usize,
}

impl<T: Time, R, E> Head<T, R, E> {
    pub const fn new() -> Self {
        Self {
            stack: Vec::new(),
            arrivals: Arrivals::new(),
            unshown: 0,
        }
    }

    #[inline]
    pub fn first(&self) -> Option<&Ranked<T, R, E>> {
        self.stack.last()
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.stack.len() + self.arrivals.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = &Ranked<T, R, E>> {
        self.stack.iter().chain(self.arrivals.iter())
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut Ranked<T, R, E>> {
        self.stack.iter_mut().chain(self.arrivals.iter_mut())
    }

    pub fn allocated_bytes(&self) -> usize {
        self.stack.capacity() * size_of::<Ranked<T, R, E>>() + self.arrivals.allocated_bytes()
    }

    pub fn shrink_to_fit(&mut self) {
        self.stack.shrink_to_fit();
        self.arrivals.shrink_to_fit();
    }

    /// Makes the whole stack due for a preview.
    #[inline]
    pub fn mark_unshown(&mut self) {
        self.unshown = self.stack.len();
    }

    #[inline]
    pub fn preview(&mut self, visit: impl FnMut(&Ranked<T, R, E>)) {
        let len = self.stack.len();
        let floor = len.saturating_sub(PREVIEW_DEPTH);
        if self.unshown > floor {
            let due = &self.stack[floor..self.unshown.min(len)];
            due.iter().rev().for_each(visit);
            self.unshown = floor;
        }
    }

    /// Adds an event that precedes all others.
    #[inline]
    pub fn push_earliest(&mut self, ranked: Ranked<T, R, E>) {
        self.stack.push(ranked);
    }
}

impl<T: Time, R: Ord, E> Head<T, R, E> {
    /// Adds an event whose time is not after the first one's.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn push(&mut self, ranked: Ranked<T, R, E>) {
        let (time, rank) = (ranked.time, &ranked.rank);
        let yields = |other: &Ranked<T, R, E>| other.yields_to(time, rank);
        if self.first().is_none_or(yields) {
            return self.push_earliest(ranked);
        }
        let lowest = self.arrivals.lowest_at(time);
        let floor = self.stack.len().saturating_sub(INSERTION_DEPTH);
        let (deep, top) = self.stack.split_at(floor);
        if lowest.is_some_and(|lowest| rank.cmp(lowest).is_ge()) || !deep.last().is_none_or(yields)
        {
            return self.arrivals.push(ranked);
        }
        let behind = top.iter().filter(|other| yields(other)).count();
        self.stack.insert(floor + behind, ranked);
    }

    /// Adds, in push order, the ties of the event that `push_earliest` has just added.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn extend_earliest(&mut self, ties: impl Iterator<Item = Ranked<T, R, E>>) {
        let start = self.stack.len() - 1;
        self.stack.extend(ties);
        self.stack[start..].reverse();
        Self::sort_ties(&mut self.stack[start..]);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn pop(&mut self) -> Option<Ranked<T, R, E>> {
        let first = self.stack.pop()?;
        if let Some(lowest) = self.arrivals.lowest_at(first.time)
            && self
                .first()
                .is_none_or(|next| next.yields_to(first.time, lowest))
        {
            self.admit_arrivals(first.time);
        }
        Some(first)
    }

    /// Puts the first of the arrivals, which is at `time`, on top of the stack.
    #[inline(never)]
    fn admit_arrivals(&mut self, time: T) {
        let waiting = self.arrivals.len_of_earliest();
        let reach = if waiting < MIN_RUN {
            0
        } else {
            waiting * MERGE_RATIO
        };
        let (deep, top) = self.stack.split_at(self.stack.len().saturating_sub(reach));
        if deep.last().is_some_and(|other| other.is_at(time)) {
            return self.stack.extend(self.arrivals.pop());
        }
        let start = deep.len() + top.partition_point(|other| !other.is_at(time));
        self.arrivals.move_earliest_into(&mut self.stack, start);
        if waiting >= MIN_RUN {
            self.mark_unshown();
        }
        Self::sort_ties(&mut self.stack[start..]);
    }

    /// Of equal ranks, the upper stays above.
    fn sort_ties(ties: &mut [Ranked<T, R, E>]) {
        ties.sort_by(|a, b| b.rank.cmp(&a.rank));
    }

    pub fn retain_behind_first(&mut self, mut keep: impl FnMut(&Ranked<T, R, E>) -> bool) {
        if self.arrivals.len() > 0 {
            self.arrivals.move_all_under(&mut self.stack);
            // Times first, so that they stay in order if comparing ranks panics.
            self.stack.sort_by_key(|ranked| Reverse(ranked.time.key()));
            let times = self.stack.chunk_by_mut(|a, b| a.is_at(b.time));
            times.for_each(Self::sort_ties);
        }
        let behind = ..self.stack.len().saturating_sub(1);
        let rejected = self.stack.extract_if(behind, |ranked| !keep(ranked));
        rejected.for_each(drop);
    }

    pub fn stack(&self) -> &[Ranked<T, R, E>] {
        &self.stack
    }

    /// Sorted like the stack.
    pub fn arrivals(&self) -> Vec<&Ranked<T, R, E>> {
        self.arrivals.sorted()
    }

    pub fn check_invariants(&self) -> Result<(), Violation> {
        let sorted = self
            .stack
            .is_sorted_by(|lower, upper| !overtakes(lower.as_triple(), upper.as_triple()));
        Violation::check(sorted, "the head's stack is sorted")?;
        let is_led = |arrival: &Ranked<T, R, E>| {
            let end = self
                .stack
                .partition_point(|other| !other.time.precedes(arrival.time));
            let leader = self.stack[..end].last();
            leader.is_some_and(|leader| !leader.yields_to(arrival.time, &arrival.rank))
        };
        let led = self.arrivals.iter().all(is_led);
        Violation::check(led, "the stack has the first event of each time")?;
        self.arrivals.check_invariants()
    }
}
