//! Iteration by reference, under a name that `IntoIterator` can use.

use alloc::boxed::Box;
use core::fmt;

use crate::PendingEventSet;

/// A queue's events by reference, in pop order: what `for (time, event) in &queue` runs on.
#[must_use = "iterators are lazy"]
pub struct Iter<'a, T, E> {
    events: Box<dyn Iterator<Item = (T, &'a E)> + 'a>,
    left: usize,
}

impl<'a, T, E> Iter<'a, T, E> {
    /// [`PendingEventSet::iter`] of `queue`.
    pub fn new(queue: &'a impl PendingEventSet<Time = T, Event = E>) -> Self {
        Self {
            events: Box::new(queue.iter()),
            left: queue.len(),
        }
    }
}

impl<'a, T, E> Iterator for Iter<'a, T, E> {
    type Item = (T, &'a E);

    fn next(&mut self) -> Option<Self::Item> {
        self.left = self.left.checked_sub(1)?;
        self.events.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.left, Some(self.left))
    }
}

impl<T, E> ExactSizeIterator for Iter<'_, T, E> {}

impl<T, E> fmt::Debug for Iter<'_, T, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Iter").field("left", &self.left).finish()
    }
}
