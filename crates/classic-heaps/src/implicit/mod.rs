//! Heaps in an array.

mod cpu;
mod sift;

use std::mem;

use pes_core::{KeyOf, PendingEventSet, Time, Violation, impl_queue_traits};

use crate::stamp::{Stamp, Stamper, first_match, in_stamp_order};

/// The implicit binary heap of Williams (1964).
pub type BinaryHeap<T, E> = ImplicitHeap<T, E, 2>;

/// The implicit heap with four children to a node (Johnson 1975): half the levels, and siblings
/// that share cache lines.
pub type QuaternaryHeap<T, E> = ImplicitHeap<T, E, 4>;

#[derive(Clone)]
struct Entry<T: Time, E> {
    /// Stored, since working a float's key out at each comparison costs a sixth of the speed.
    stamp: Stamp<KeyOf<T>>,
    time: T,
    event: E,
}

/// A heap in an array. Use it as [`BinaryHeap`] or [`QuaternaryHeap`]; `ARITY` is 2 or 4.
#[derive(Clone)]
pub struct ImplicitHeap<T: Time, E, const ARITY: usize> {
    /// Entry `i` precedes its children, which start at `ARITY * i + 1`.
    entries: Vec<Entry<T, E>>,
    stamper: Stamper,
}

impl<T: Time, E, const ARITY: usize> ImplicitHeap<T, E, ARITY> {
    /// An empty heap. Allocates nothing.
    pub const fn new() -> Self {
        Self {
            entries: Vec::new(),
            stamper: Stamper::new(),
        }
    }
}

impl<T: Time, E, const ARITY: usize> Default for ImplicitHeap<T, E, ARITY> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: Time, E, const ARITY: usize> PendingEventSet for ImplicitHeap<T, E, ARITY> {
    type Time = T;
    type Event = E;

    #[inline]
    fn push(&mut self, time: T, event: E) {
        let stamp = self.stamper.stamp(time);
        let last = self.entries.len();
        self.entries.push(Entry { stamp, time, event });
        sift::up::<T, E, ARITY>(&mut self.entries, last);
    }

    #[inline]
    fn pop(&mut self) -> Option<(T, E)> {
        let mut entry = self.entries.pop()?;
        if let Some(root) = self.entries.first_mut() {
            mem::swap(root, &mut entry);
            sift::down::<T, E, ARITY>(&mut self.entries, 0, 0);
        }
        Some((entry.time, entry.event))
    }

    #[inline]
    fn peek(&self) -> Option<(T, &E)> {
        let root = self.entries.first()?;
        Some((root.time, &root.event))
    }

    #[inline]
    fn len(&self) -> usize {
        self.entries.len()
    }

    fn remove(&mut self, time: T, matches: impl FnMut(&E) -> bool) -> Option<E> {
        let entries = self.entries.iter().enumerate();
        let events = entries.map(|(index, entry)| (entry.stamp, (index, &entry.event)));
        let index = first_match(events, time, matches)?;
        let removed = self.entries.swap_remove(index);
        if index < self.entries.len() {
            // The entry that fills the gap may belong above it as well as below.
            sift::down::<T, E, ARITY>(&mut self.entries, index, 0);
        }
        Some(removed.event)
    }

    fn retain(&mut self, mut keep: impl FnMut(T, &E) -> bool) {
        let heap = Reheap::<T, E, ARITY>(&mut self.entries);
        heap.0.retain(|entry| keep(entry.time, &entry.event));
    }

    fn iter(&self) -> impl Iterator<Item = (T, &E)> {
        let entries = self.entries.iter();
        in_stamp_order(entries.map(|entry| (entry.stamp, (entry.time, &entry.event))))
    }

    fn iter_unordered(&self) -> impl Iterator<Item = (T, &E)> {
        self.entries.iter().map(|entry| (entry.time, &entry.event))
    }

    fn clear(&mut self) {
        self.entries.clear();
    }

    fn check_invariants(&self) -> Result<(), Violation> {
        let stamp = |index: usize| self.entries[index].stamp;
        let ordered = (1..self.len()).all(|at| stamp((at - 1) / ARITY).precedes(stamp(at)));
        Violation::check(ordered, "a parent precedes its children")
    }
}

/// Restores heap order when dropped, so also after a panic (Floyd 1964).
struct Reheap<'a, T: Time, E, const ARITY: usize>(&'a mut Vec<Entry<T, E>>);

impl<T: Time, E, const ARITY: usize> Drop for Reheap<'_, T, E, ARITY> {
    fn drop(&mut self) {
        for parent in (0..self.0.len().div_ceil(ARITY)).rev() {
            sift::down::<T, E, ARITY>(self.0, parent, parent);
        }
    }
}

impl_queue_traits!(BinaryHeap; checkpoints, by_reference);
impl_queue_traits!(QuaternaryHeap; checkpoints, by_reference);
