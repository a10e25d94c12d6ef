//! A heap for events before the cursor, used while moving the cursor back would cost too much.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Ordering;

use pes_core::{KeyOf, Time};

use crate::Entry;

#[derive(Clone)]
struct Numbered<T, E> {
    entry: Entry<T, E>,
    /// Orders ties.
    number: i64,
}

impl<T: Time, E> Numbered<T, E> {
    fn order(&self) -> (KeyOf<T>, i64) {
        (self.entry.key(), self.number)
    }
}

/// The earliest is the greatest.
impl<T: Time, E> Ord for Numbered<T, E> {
    fn cmp(&self, other: &Self) -> Ordering {
        other.order().cmp(&self.order())
    }
}

impl<T: Time, E> PartialOrd for Numbered<T, E> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<T: Time, E> PartialEq for Numbered<T, E> {
    fn eq(&self, other: &Self) -> bool {
        self.order() == other.order()
    }
}

impl<T: Time, E> Eq for Numbered<T, E> {}

#[derive(Clone)]
pub(crate) struct LateHeap<T, E> {
    heap: BinaryHeap<Numbered<T, E>>,
    pushes: i64,
}

impl<T: Time, E> LateHeap<T, E> {
    pub fn new() -> Self {
        Self {
            heap: BinaryHeap::new(),
            pushes: 0,
        }
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.heap.is_empty()
    }

    pub fn push_behind_ties(&mut self, entry: Entry<T, E>) {
        self.pushes += 1;
        let number = self.pushes;
        self.heap.push(Numbered { entry, number });
    }

    pub fn push_ahead_of_ties(&mut self, entry: Entry<T, E>) {
        self.pushes += 1;
        let number = -self.pushes;
        self.heap.push(Numbered { entry, number });
    }

    pub fn pop(&mut self) -> Option<Entry<T, E>> {
        self.heap.pop().map(|numbered| numbered.entry)
    }

    fn sorted(&self, wanted: impl Fn(&Entry<T, E>) -> bool) -> Vec<&Numbered<T, E>> {
        let mut found: Vec<_> = self.heap.iter().filter(|n| wanted(&n.entry)).collect();
        found.sort_unstable_by_key(|numbered| numbered.order());
        found
    }

    /// In pop order.
    pub fn iter(&self) -> impl Iterator<Item = &Entry<T, E>> {
        self.sorted(|_| true)
            .into_iter()
            .map(|numbered| &numbered.entry)
    }
}
