//! Events pushed deep into the time that is being popped: a 4-ary heap by rank for each time.
//!
//! Only the earliest time's heap ever changes, so the heaps lie end to end in one array, that one
//! last. They only swap, so a comparison that panics leaves every event in them.

use alloc::vec::Vec;
use core::cmp::Ordering;
use core::hint::select_unpredictable;
use core::mem;

use pes_core::{Time, Violation};

use super::entry::Ranked;

/// With two, the extra swaps cost a sixth more when all events share one time.
const CHILDREN: usize = 4;

#[derive(Clone)]
struct Arrival<T, R, E> {
    ranked: Ranked<T, R, E>,
    /// Orders equal ranks.
    number: u64,
}

impl<T, R: Ord, E> Arrival<T, R, E> {
    #[inline]
    fn order(&self, other: &Self) -> Ordering {
        match self.ranked.rank.cmp(&other.ranked.rank) {
            Ordering::Equal => self.number.cmp(&other.number),
            by_rank => by_rank,
        }
    }

    #[inline]
    fn precedes(&self, other: &Self) -> bool {
        self.order(other).is_lt()
    }
}

#[derive(Clone)]
pub(super) struct Arrivals<T, R, E> {
    heaps: Vec<Arrival<T, R, E>>,
    /// Where the last heap starts.
    start: usize,
    pushes: u64,
}

impl<T: Time, R, E> Arrivals<T, R, E> {
    pub const fn new() -> Self {
        Self {
            heaps: Vec::new(),
            start: 0,
            pushes: 0,
        }
    }

    /// The lowest rank at `time`, which no arrival precedes.
    #[inline]
    pub fn lowest_at(&self, time: T) -> Option<&R> {
        let first = &self.heaps.get(self.start)?.ranked;
        first.is_at(time).then_some(&first.rank)
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.heaps.len()
    }

    #[inline]
    pub fn len_of_earliest(&self) -> usize {
        self.heaps.len() - self.start
    }

    pub fn iter(&self) -> impl Iterator<Item = &Ranked<T, R, E>> {
        self.heaps.iter().map(|arrival| &arrival.ranked)
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut Ranked<T, R, E>> {
        self.heaps.iter_mut().map(|arrival| &mut arrival.ranked)
    }

    pub fn allocated_bytes(&self) -> usize {
        self.heaps.capacity() * size_of::<Arrival<T, R, E>>()
    }

    pub fn shrink_to_fit(&mut self) {
        self.heaps.shrink_to_fit();
    }

    fn find_last_heap(&mut self) {
        self.start = self.heaps.last().map_or(0, |last| {
            let is_later = |other: &Arrival<T, R, E>| !other.ranked.is_at(last.ranked.time);
            self.heaps.partition_point(is_later)
        });
    }

    fn heaps(&self) -> impl Iterator<Item = &[Arrival<T, R, E>]> {
        let same_time = |a: &Arrival<T, R, E>, b: &Arrival<T, R, E>| a.ranked.is_at(b.ranked.time);
        self.heaps.chunk_by(same_time).rev()
    }
}

impl<T: Time, R: Ord, E> Arrivals<T, R, E> {
    /// Adds an event that is not later than any other.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn push(&mut self, ranked: Ranked<T, R, E>) {
        if self.lowest_at(ranked.time).is_none() {
            self.start = self.heaps.len();
        }
        self.pushes += 1;
        let (number, place) = (self.pushes, self.len_of_earliest());
        self.heaps.push(Arrival { ranked, number });
        // Being the newest, it loses every tie.
        sift_up(&mut self.heaps[self.start..], place, |new, old| {
            new.ranked.rank.cmp(&old.ranked.rank).is_lt()
        });
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn pop(&mut self) -> Option<Ranked<T, R, E>> {
        let (last, heap) = self.heaps[self.start..].split_last_mut()?;
        if let Some(first) = heap.first_mut() {
            mem::swap(first, last);
            sift_root_down(heap);
        }
        let first = self.heaps.pop()?;
        if self.len_of_earliest() == 0 {
            self.find_last_heap();
        }
        Some(first.ranked)
    }

    /// Moves the earliest time's events into `stack` at `place`, the first one last.
    pub fn move_earliest_into(&mut self, stack: &mut Vec<Ranked<T, R, E>>, place: usize) {
        // They move even if the sort panics, since the stack may have no other event of their time.
        let moving = MoveOnDrop {
            arrivals: self,
            stack,
            place,
        };
        let Self { heaps, start, .. } = moving.arrivals;
        heaps[*start..].sort_unstable_by(Arrival::order);
    }

    /// Moves all events to the bottom of `stack`, the first one last.
    pub fn move_all_under(&mut self, stack: &mut Vec<Ranked<T, R, E>>) {
        let same_time = |a: &Arrival<T, R, E>, b: &Arrival<T, R, E>| a.ranked.is_at(b.ranked.time);
        for heap in self.heaps.chunk_by_mut(same_time) {
            heap.sort_unstable_by(Arrival::order);
            heap.reverse();
        }
        self.start = 0;
        stack.splice(..0, self.heaps.drain(..).map(|arrival| arrival.ranked));
    }

    /// The first one last.
    pub fn sorted(&self) -> Vec<&Ranked<T, R, E>> {
        let mut sorted = Vec::from_iter(&self.heaps);
        for heap in sorted.chunk_by_mut(|a, b| a.ranked.is_at(b.ranked.time)) {
            heap.sort_unstable_by(|a, b| b.order(a));
        }
        sorted.into_iter().map(|arrival| &arrival.ranked).collect()
    }

    pub fn check_invariants(&self) -> Result<(), Violation> {
        let times = self.iter().map(|arrival| arrival.time.key());
        Violation::check(
            times.is_sorted_by(|a, b| a >= b),
            "the earliest heap is last",
        )?;
        let earliest = self.heaps().next().unwrap_or_default();
        Violation::check(earliest.len() == self.len_of_earliest(), "`start` is right")?;
        let is_heap = |heap: &[Arrival<T, R, E>]| {
            (1..heap.len()).all(|place| heap[parent_of(place)].precedes(&heap[place]))
        };
        Violation::check(
            self.heaps().all(is_heap),
            "each time's arrivals form a heap",
        )
    }
}

struct MoveOnDrop<'a, T: Time, R, E> {
    arrivals: &'a mut Arrivals<T, R, E>,
    stack: &'a mut Vec<Ranked<T, R, E>>,
    place: usize,
}

impl<T: Time, R, E> Drop for MoveOnDrop<'_, T, R, E> {
    fn drop(&mut self) {
        let earliest = self.arrivals.heaps.drain(self.arrivals.start..);
        let events = earliest.rev().map(|arrival| arrival.ranked);
        self.stack.splice(self.place..self.place, events);
        self.arrivals.find_last_heap();
    }
}

#[inline]
fn parent_of(place: usize) -> usize {
    (place - 1) / CHILDREN
}

#[inline]
fn sift_up<X>(heap: &mut [X], mut place: usize, precedes: impl Fn(&X, &X) -> bool) {
    while place > 0 && precedes(&heap[place], &heap[parent_of(place)]) {
        heap.swap(place, parent_of(place));
        place = parent_of(place);
    }
}

/// The root came from the bottom and most likely belongs there, so it goes all the way first.
#[inline(always)]
fn sift_root_down<T, R: Ord, E>(heap: &mut [Arrival<T, R, E>]) {
    let mut place = 0;
    while let Some(children) = heap.get(CHILDREN * place + 1..)
        && !children.is_empty()
    {
        let earlier = |a: usize, b: usize| {
            let overtakes = children[b].precedes(&children[a]);
            select_unpredictable(overtakes, b, a)
        };
        let earliest = match children.len() {
            CHILDREN.. => earlier(earlier(0, 1), earlier(2, 3)),
            fewer => (1..fewer).fold(0, earlier),
        };
        let child = CHILDREN * place + 1 + earliest;
        heap.swap(place, child);
        place = child;
    }
    sift_up(heap, place, Arrival::precedes);
}
