//! Iteration by reference, under a name that `IntoIterator` can use.
#![allow(unsafe_code)]

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::fmt;

use crate::PendingEventSet;

/// A queue's events by reference, in pop order: what `for (time, event) in &queue` runs on.
#[must_use = "iterators are lazy"]
pub struct Iter<'a, T, E> {
    /// `Send` and `Sync` wherever `T` is both and `E` is `Sync`, which its type cannot say.
    events: Box<dyn Iterator<Item = (T, &'a E)> + 'a>,
    left: usize,
}

// SAFETY: both constructors see to it.
unsafe impl<T: Send + Sync, E: Sync> Send for Iter<'_, T, E> {}
// SAFETY: as above.
unsafe impl<T: Send + Sync, E: Sync> Sync for Iter<'_, T, E> {}

impl<'a, T, E> Iter<'a, T, E> {
    /// [`PendingEventSet::iter`] of `queue`, read to its end at once. Any thread may then take it,
    /// whatever the queue is made of.
    pub fn new(queue: &'a impl PendingEventSet<Time = T, Event = E>) -> Self {
        fn collect<'a, I: Iterator + 'a>(items: I) -> Box<dyn Iterator<Item = I::Item> + 'a> {
            Box::new(Vec::from_iter(items).into_iter())
        }
        Self {
            events: collect(queue.iter()),
            left: queue.len(),
        }
    }

    /// The same, but read only as far as the caller goes.
    ///
    /// # Safety
    /// The queue's `iter` is `Send` and `Sync` wherever `T` is both and `E` is `Sync`.
    #[doc(hidden)]
    pub unsafe fn lazy(queue: &'a impl PendingEventSet<Time = T, Event = E>) -> Self {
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
