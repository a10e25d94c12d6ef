//! The median-pointer list.

use pes_core::list::retain_by_refilling;
use pes_core::pool::Link;
use pes_core::{PendingEventSet, Time, Violation, refuse_nan};

use crate::doubly::Ring;

/// A sorted, doubly linked list. Its middle event decides from which end a push searches.
pub struct MedianList<T, E> {
    ring: Ring<T, E>,
    /// None only in an empty list.
    median: Link,
    /// The nodes before the median: half of all, rounded down.
    before: usize,
}

impl<T: Time, E> MedianList<T, E> {
    /// Recentres the median after one insertion or removal.
    fn recentre(&mut self) {
        let half = self.ring.len() / 2;
        if self.ring.len() <= 1 {
            self.median = self.ring.first();
        } else if self.before < half {
            self.median = self.ring.next(self.median);
        } else if self.before > half {
            self.median = self.ring.previous(self.median);
        }
        self.before = half;
    }

    fn take(&mut self, position: usize, link: Link) -> (T, E) {
        if link == self.median {
            self.median = self.ring.next(link);
        }
        self.before -= usize::from(position < self.before);
        let entry = self.ring.remove(link);
        self.recentre();
        entry
    }
}

impl<T: Time, E> PendingEventSet for MedianList<T, E> {
    type Time = T;
    type Event = E;

    fn push(&mut self, time: T, event: E) {
        refuse_nan(time);
        let ring = &mut self.ring;
        let in_front_half = ring.is_later(self.median, time);
        let mut previous = if in_front_half {
            Link::NONE
        } else {
            ring.last()
        };
        if in_front_half {
            while !ring.is_later(ring.next(previous), time) {
                previous = ring.next(previous);
            }
        } else {
            while ring.is_later(previous, time) {
                previous = ring.previous(previous);
            }
        }
        ring.insert_after(previous, time, event);
        self.before += usize::from(in_front_half);
        self.recentre();
    }

    fn pop(&mut self) -> Option<(T, E)> {
        let first = self.ring.first();
        first.is_some().then(|| self.take(0, first))
    }

    fn peek(&self) -> Option<(T, &E)> {
        self.ring.get(self.ring.first())
    }

    fn len(&self) -> usize {
        self.ring.len()
    }

    fn remove(&mut self, time: T, matches: impl FnMut(&E) -> bool) -> Option<E> {
        let (position, link) = self.ring.find(self.ring.first(), time, matches)?;
        Some(self.take(position, link).1)
    }

    fn retain(&mut self, keep: impl FnMut(T, &E) -> bool) {
        retain_by_refilling(self, keep);
    }

    fn iter(&self) -> impl Iterator<Item = (T, &E)> {
        self.ring.iter()
    }

    fn check_invariants(&self) -> Result<(), Violation> {
        self.ring.check()?;
        let middle = self.ring.links_from(self.ring.first()).nth(self.len() / 2);
        Violation::check(
            middle.unwrap_or_default() == self.median,
            "the median is in the middle",
        )
    }
}

impl<T: Clone, E: Clone> Clone for MedianList<T, E> {
    fn clone(&self) -> Self {
        let (ring, moves) = self.ring.clone_packed();
        Self {
            ring,
            median: moves.of(self.median),
            before: self.before,
        }
    }
}

impl_queue!(MedianList {
    ring,
    median,
    before
});
