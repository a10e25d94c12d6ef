//! The lock-coupled list.

use pes_core::{SharedEventSet, Time};

use crate::entry::Entry;
use crate::linked::{Children, Linked, Subtree};
use crate::sync::couple;

/// A sorted singly linked list with a lock in each node.
///
/// Pushes walk from the front, one behind the other, each holding at most two locks. A pop locks
/// the head and the first node. A push is O(n), so it suits only a few dozen events.
///
/// Equal times leave in the order in which their pushes locked the head.
pub struct ParallelList<T: Time, E>(Linked<T, E, 1>);

impl<T: Time, E> ParallelList<T, E> {
    /// An empty list. Allocates nothing.
    pub fn new() -> Self {
        Self(Linked::new())
    }
}

impl<T: Time, E> SharedEventSet for ParallelList<T, E> {
    type Time = T;
    type Event = E;

    #[track_caller]
    fn push(&self, time: T, event: E) {
        let entry = Entry::new(time, event);
        let mut head = self.0.enter();
        let node = head.admit(entry);
        let priority = node.priority();
        let mut node = Some(node);
        couple(head, |link: &mut Subtree<T, E, 1>| match link {
            Some(next) if next.priority() < priority => Some(self.0.lock(next)),
            _ => {
                let node = node.take()?;
                *self.0.lock(&node) = Children([link.take()]);
                *link = Some(node);
                None
            }
        });
    }

    fn pop(&self) -> Option<(T, E)> {
        let mut head = self.0.enter();
        let (earliest, Children([next])) = head.take_first()?;
        head.first = next;
        Some(earliest)
    }

    fn len(&self) -> usize {
        self.0.len()
    }
}
