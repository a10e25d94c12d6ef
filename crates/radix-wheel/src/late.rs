//! A heap for events before the cursor, used while moving the cursor back would cost too much.

use alloc::collections::BinaryHeap;
use core::cmp::Ordering;

use pes_core::{KeyOf, Time};

use crate::Entry;
use crate::in_order::in_order;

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

    /// What the heap sifts by. With no short circuit, it chooses a child without a branch.
    #[inline]
    fn le(&self, other: &Self) -> bool {
        let ((key, number), (other_key, other_number)) = (self.order(), other.order());
        (key > other_key) | (key == other_key) & (number >= other_number)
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

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.heap.is_empty()
    }

    pub fn push_behind_ties(&mut self, entry: Entry<T, E>) {
        self.pushes += 1;
        self.push(entry, self.pushes);
    }

    /// The first of `count` rising numbers that go ahead of all ties in the heap.
    pub fn numbers_ahead_of_ties(&mut self, count: usize) -> i64 {
        self.pushes += count as i64;
        -self.pushes
    }

    pub fn push(&mut self, entry: Entry<T, E>, number: i64) {
        self.heap.push(Numbered { entry, number });
    }

    pub fn pop(&mut self) -> Option<Entry<T, E>> {
        self.heap.pop().map(|numbered| numbered.entry)
    }

    pub fn iter(&self) -> impl Iterator<Item = &Entry<T, E>> {
        self.heap.iter().map(|numbered| &numbered.entry)
    }

    pub fn in_pop_order(&self) -> impl Iterator<Item = &Entry<T, E>> {
        in_order(|| {
            self.heap
                .iter()
                .map(|numbered| (numbered.order(), &numbered.entry))
        })
    }

    pub fn allocated_bytes(&self) -> usize {
        self.heap.capacity() * size_of::<Numbered<T, E>>()
    }
}
