//! The trait of queues that threads share.

use crate::Time;

/// An event queue that many threads use at once.
///
/// Operations are linearizable: nothing is lost or doubled, and `pop` returns `None` only if the
/// queue was empty at some instant during the call. Each queue documents its tie order.
pub trait SharedEventSet {
    /// When an event happens.
    type Time: Time;
    /// What happens.
    type Event;

    /// Adds an event.
    ///
    /// # Panics
    ///
    /// If `time` is NaN. The queue is unchanged and stays usable.
    fn push(&self, time: Self::Time, event: Self::Event);

    /// Takes out the earliest event.
    fn pop(&self) -> Option<(Self::Time, Self::Event)>;

    /// The number of pending events.
    fn len(&self) -> usize;

    /// Whether no event is pending.
    fn is_empty(&self) -> bool {
        self.len() == 0
    }
}

#[cfg(feature = "std")]
mod mutex {
    use std::sync::{Mutex, MutexGuard, PoisonError};

    use crate::{PendingEventSet, SharedEventSet};

    /// The contract keeps a queue valid through a panic, so poisoning carries no news.
    fn lock<Q>(queue: &Mutex<Q>) -> MutexGuard<'_, Q> {
        queue.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// One lock around any queue. Ties leave in the order their pushes took the lock.
    impl<Q: PendingEventSet> SharedEventSet for Mutex<Q> {
        type Time = Q::Time;
        type Event = Q::Event;

        fn push(&self, time: Q::Time, event: Q::Event) {
            crate::refuse_nan(time);
            lock(self).push(time, event);
        }

        fn pop(&self) -> Option<(Q::Time, Q::Event)> {
            lock(self).pop()
        }

        fn len(&self) -> usize {
            lock(self).len()
        }
    }
}
