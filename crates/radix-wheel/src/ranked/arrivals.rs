//! A binary heap for events pushed deep into the time that is being popped.
//!
//! It is not std's, which cannot lend its events mutably. It only ever swaps, so a comparison that
//! panics leaves every event in it.

use alloc::vec::Vec;
use core::cmp::Ordering;

use pes_core::{Time, Violation};

use super::head::Ranked;

#[derive(Clone)]
struct Arrival<T, R, E> {
    ranked: Ranked<T, R, E>,
    /// Orders equal ranks.
    number: u64,
}

impl<T: Time, R: Ord, E> Arrival<T, R, E> {
    #[inline(always)]
    fn order(&self, other: &Self) -> Ordering {
        let by_rank = self.ranked.order(&other.ranked);
        by_rank.then_with(|| self.number.cmp(&other.number))
    }

    #[inline(always)]
    fn precedes(&self, other: &Self) -> bool {
        self.order(other).is_lt()
    }
}

#[derive(Clone)]
pub(super) struct Arrivals<T, R, E> {
    heap: Vec<Arrival<T, R, E>>,
    pushes: u64,
}

impl<T, R, E> Arrivals<T, R, E> {
    pub const fn new() -> Self {
        Self {
            heap: Vec::new(),
            pushes: 0,
        }
    }

    #[inline(always)]
    pub fn first(&self) -> Option<&Ranked<T, R, E>> {
        self.heap.first().map(|arrival| &arrival.ranked)
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.heap.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = &Ranked<T, R, E>> {
        self.heap.iter().map(|arrival| &arrival.ranked)
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut Ranked<T, R, E>> {
        self.heap.iter_mut().map(|arrival| &mut arrival.ranked)
    }

    pub fn allocated_bytes(&self) -> usize {
        self.heap.capacity() * size_of::<Arrival<T, R, E>>()
    }

    pub fn shrink_to_fit(&mut self) {
        self.heap.shrink_to_fit();
    }
}

impl<T: Time, R: Ord, E> Arrivals<T, R, E> {
    #[inline]
    pub fn push(&mut self, ranked: Ranked<T, R, E>) {
        self.pushes += 1;
        let (number, place) = (self.pushes, self.heap.len());
        self.heap.push(Arrival { ranked, number });
        sift_up(&mut self.heap, place);
    }

    pub fn pop(&mut self) -> Option<Ranked<T, R, E>> {
        let last = self.heap.len().checked_sub(1)?;
        self.heap.swap(0, last);
        // The new root came from the bottom, and most likely belongs there.
        let heap = &mut self.heap[..last];
        let mut place = 0;
        while let Some([left, right]) = heap.get(2 * place + 1..2 * place + 3) {
            let child = 2 * place + 1 + usize::from(right.precedes(left));
            heap.swap(place, child);
            place = child;
        }
        if 2 * place + 2 == last {
            heap.swap(place, last - 1);
            place = last - 1;
        }
        sift_up(heap, place);
        self.heap.pop().map(|arrival| arrival.ranked)
    }

    /// Moves every event to the start of `stack`, the first one last.
    pub fn move_sorted_under(&mut self, stack: &mut Vec<Ranked<T, R, E>>) {
        /// Even if the sort panics: the head's stack must not stay empty.
        struct MoveOnDrop<'a, T, R, E>(&'a mut Arrivals<T, R, E>, &'a mut Vec<Ranked<T, R, E>>);
        impl<T, R, E> Drop for MoveOnDrop<'_, T, R, E> {
            fn drop(&mut self) {
                let sorted = self.0.heap.drain(..).map(|arrival| arrival.ranked);
                self.1.splice(..0, sorted.rev());
            }
        }
        let moving = MoveOnDrop(self, stack);
        moving.0.heap.sort_unstable_by(Arrival::order);
    }

    pub fn retain(&mut self, mut keep: impl FnMut(&Ranked<T, R, E>) -> bool) {
        // A sorted array is a heap whatever is taken out of it, so `keep` may panic.
        self.heap.sort_unstable_by(Arrival::order);
        self.heap.retain(|arrival| keep(&arrival.ranked));
    }

    pub fn sorted(&self) -> impl Iterator<Item = &Ranked<T, R, E>> {
        let mut sorted: Vec<_> = self.heap.iter().collect();
        sorted.sort_unstable_by(|a, b| a.order(b));
        sorted.into_iter().map(|arrival| &arrival.ranked)
    }

    pub fn check_invariants(&self) -> Result<(), Violation> {
        let follows_parent = |place: usize| self.heap[(place - 1) / 2].precedes(&self.heap[place]);
        let is_heap = (1..self.heap.len()).all(follows_parent);
        Violation::check(is_heap, "the arrivals form a heap")
    }
}

#[inline(always)]
fn sift_up<T: Time, R: Ord, E>(heap: &mut [Arrival<T, R, E>], mut place: usize) {
    while place > 0 {
        let parent = (place - 1) / 2;
        if !heap[place].precedes(&heap[parent]) {
            break;
        }
        heap.swap(place, parent);
        place = parent;
    }
}
