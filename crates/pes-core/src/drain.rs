//! Iterators that pop.

use core::iter::FusedIterator;

use crate::PendingEventSet;

/// Pops events up to a time limit; see [`PendingEventSet::drain_until`].
#[derive(Debug)]
#[must_use = "events are popped only as the iterator is consumed"]
pub struct DrainUntil<'a, Q: PendingEventSet + ?Sized> {
    queue: &'a mut Q,
    limit: Option<Q::Time>,
}

impl<'a, Q: PendingEventSet + ?Sized> DrainUntil<'a, Q> {
    /// [`PendingEventSet::drain_until`], also for a `dyn` queue.
    pub fn new(queue: &'a mut Q, limit: Q::Time) -> Self {
        let limit = Some(limit);
        Self { queue, limit }
    }

    /// [`PendingEventSet::drain_simultaneous`], also for a `dyn` queue.
    pub fn simultaneous(queue: &'a mut Q) -> Self {
        let limit = queue.peek_time();
        Self { queue, limit }
    }
}

impl<Q: PendingEventSet + ?Sized> Iterator for DrainUntil<'_, Q> {
    type Item = (Q::Time, Q::Event);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.queue.pop_until(self.limit?)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, Some(self.queue.len()))
    }
}

impl<Q: PendingEventSet + ?Sized> FusedIterator for DrainUntil<'_, Q> {}

/// A queue's events by value, in pop order.
#[derive(Clone, Debug)]
pub struct IntoIter<Q>(Q);

impl<Q: PendingEventSet> IntoIter<Q> {
    /// An iterator that pops `queue` until it is empty.
    pub fn new(queue: Q) -> Self {
        Self(queue)
    }
}

impl<Q: PendingEventSet> Iterator for IntoIter<Q> {
    type Item = (Q::Time, Q::Event);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.0.pop()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.0.len(), Some(self.0.len()))
    }
}

impl<Q: PendingEventSet> ExactSizeIterator for IntoIter<Q> {}
impl<Q: PendingEventSet> FusedIterator for IntoIter<Q> {}
