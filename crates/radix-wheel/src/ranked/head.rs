//! The events whose ranks have been looked at: a sorted stack, and a heap beside it.
//!
//! A push into the past goes on top of the stack, so the events that it covers are never sorted
//! again. A push that belongs deep in the stack waits in the heap, which is merged into the stack
//! when that is cheaper than popping it.

use alloc::vec::Vec;
use core::cmp::Ordering;

use pes_core::{Time, Violation};

use super::arrivals::Arrivals;

/// A push is inserted into the stack if it belongs among this many events at the top.
const INSERTION_DEPTH: usize = 16;
/// The heap is merged into a stack of up to this many times its size.
const MERGE_RATIO: usize = 4;

#[derive(Clone)]
pub(super) struct Ranked<T, R, E> {
    pub time: T,
    pub rank: R,
    pub event: E,
}

impl<T: Time, R, E> Ranked<T, R, E> {
    #[inline]
    pub fn as_triple(&self) -> (T, &R, &E) {
        (self.time, &self.rank, &self.event)
    }
}

impl<T: Time, R: Ord, E> Ranked<T, R, E> {
    #[inline(always)]
    pub fn order(&self, other: &Self) -> Ordering {
        if self.time.key() == other.time.key() {
            self.rank.cmp(&other.rank)
        } else {
            self.time.key().cmp(&other.time.key())
        }
    }

    #[inline(always)]
    fn precedes(&self, other: &Self) -> bool {
        self.order(other).is_lt()
    }
}

impl<T, R, E> From<(T, (R, E))> for Ranked<T, R, E> {
    #[inline(always)]
    fn from((time, (rank, event)): (T, (R, E))) -> Self {
        Self { time, rank, event }
    }
}

#[derive(Clone)]
pub(super) struct Head<T, R, E> {
    /// Sorted, with the first event of all on top. Empty only if `arrivals` is.
    stack: Vec<Ranked<T, R, E>>,
    /// An event here is newer than those in the stack that have its time and rank.
    arrivals: Arrivals<T, R, E>,
}

impl<T: Time, R, E> Head<T, R, E> {
    pub const fn new() -> Self {
        Self {
            stack: Vec::new(),
            arrivals: Arrivals::new(),
        }
    }

    #[inline(always)]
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

    /// Adds an event that precedes all others.
    #[inline(always)]
    pub fn push_earliest(&mut self, ranked: Ranked<T, R, E>) {
        self.stack.push(ranked);
    }
}

impl<T: Time, R: Ord, E> Head<T, R, E> {
    /// Adds an event whose time is not after the first one's.
    #[inline(never)]
    pub fn push(&mut self, ranked: Ranked<T, R, E>) {
        if self.first().is_none_or(|first| ranked.precedes(first)) {
            return self.push_earliest(ranked);
        }
        let floor = self.stack.len().saturating_sub(INSERTION_DEPTH);
        let is_shallow = floor == 0 || ranked.precedes(&self.stack[floor - 1]);
        if !is_shallow || self.arrivals.first().is_some_and(|a| !ranked.precedes(a)) {
            return self.arrivals.push(ranked);
        }
        let top = self.stack[floor..].iter();
        let behind = top.filter(|other| ranked.precedes(other)).count();
        self.stack.insert(floor + behind, ranked);
    }

    /// Adds, in push order, the ties of the event that `push_earliest` has just added.
    #[inline(always)]
    pub fn extend_earliest(&mut self, ties: impl Iterator<Item = Ranked<T, R, E>>) {
        let start = self.stack.len() - 1;
        self.stack.extend(ties);
        let group = &mut self.stack[start..];
        group.sort_by(|a, b| a.rank.cmp(&b.rank));
        group.reverse();
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<Ranked<T, R, E>> {
        let first = self.stack.pop()?;
        if let Some(arrival) = self.arrivals.first()
            && self.first().is_none_or(|next| arrival.precedes(next))
        {
            self.admit_arrivals();
        }
        Some(first)
    }

    /// Puts the first of the arrivals on top of the stack.
    #[inline(never)]
    fn admit_arrivals(&mut self) {
        if self.arrivals.len() < self.stack.len() / MERGE_RATIO {
            return self.stack.extend(self.arrivals.pop());
        }
        self.arrivals.move_sorted_under(&mut self.stack);
        // The standard sort finds the two runs and merges them.
        self.stack.sort_by(|a, b| b.order(a));
    }

    pub fn retain_behind_first(&mut self, mut keep: impl FnMut(&Ranked<T, R, E>) -> bool) {
        self.arrivals.retain(&mut keep);
        let behind = ..self.stack.len().saturating_sub(1);
        let rejected = self.stack.extract_if(behind, |ranked| !keep(ranked));
        rejected.for_each(drop);
    }

    /// The stack and the arrivals, each in pop order.
    pub fn runs(
        &self,
    ) -> (
        impl Iterator<Item = &Ranked<T, R, E>>,
        impl Iterator<Item = &Ranked<T, R, E>>,
    ) {
        (self.stack.iter().rev(), self.arrivals.sorted())
    }

    pub fn check_invariants(&self) -> Result<(), Violation> {
        let sorted = self.stack.is_sorted_by(|a, b| !a.precedes(b));
        Violation::check(sorted, "the head's stack is sorted")?;
        let leads = |arrival: &Ranked<_, _, _>| self.first().is_some_and(|f| !arrival.precedes(f));
        Violation::check(self.arrivals.iter().all(leads), "the first event is on top")?;
        self.arrivals.check_invariants()
    }
}
