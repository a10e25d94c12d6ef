//! The sorted linked list.

#[cfg(feature = "stats")]
use pes_core::list::Insertions;
use pes_core::list::{List, Nodes, clone_nodes, retain_by_refilling};
use pes_core::pool::Link;
use pes_core::{PendingEventSet, Time, Violation, refuse_nan};

/// A sorted, singly linked list. A push tries the head, then the tail, then searches from the head.
pub struct LinearList<T, E> {
    nodes: Nodes<T, E>,
    list: List,
    #[cfg(feature = "stats")]
    insertions: Insertions,
}

#[cfg(feature = "stats")]
impl<T, E> LinearList<T, E> {
    /// Where pushes have ended, and the comparisons they made.
    pub fn insertions(&self) -> Insertions {
        self.insertions
    }
}

impl<T: Time, E> PendingEventSet for LinearList<T, E> {
    type Time = T;
    type Event = E;

    #[inline]
    fn push(&mut self, time: T, event: E) {
        refuse_nan(time);
        let link = self.nodes.insert(time, event, Link::NONE);
        let _place = self.list.insert(&mut self.nodes, link, Link::NONE);
        #[cfg(feature = "stats")]
        self.insertions.record(_place);
    }

    #[inline]
    fn pop(&mut self) -> Option<(T, E)> {
        self.list.pop(&mut self.nodes)
    }

    fn peek(&self) -> Option<(T, &E)> {
        self.list.peek(&self.nodes)
    }

    fn len(&self) -> usize {
        self.nodes.len()
    }

    fn remove(&mut self, time: T, matches: impl FnMut(&E) -> bool) -> Option<E> {
        self.list.remove(&mut self.nodes, time, matches)
    }

    fn retain(&mut self, keep: impl FnMut(T, &E) -> bool) {
        retain_by_refilling(self, keep);
    }

    fn iter(&self) -> impl Iterator<Item = (T, &E)> {
        self.list.iter(&self.nodes)
    }

    fn check_invariants(&self) -> Result<(), Violation> {
        Violation::check(
            self.list.check(&self.nodes)? == self.len(),
            "every node is in the list",
        )
    }
}

impl<T: Clone, E: Clone> Clone for LinearList<T, E> {
    fn clone(&self) -> Self {
        let (nodes, moves) = clone_nodes(&self.nodes, [self.list]);
        Self {
            nodes,
            list: self.list.moved(&moves),
            #[cfg(feature = "stats")]
            insertions: self.insertions,
        }
    }
}

impl_queue!(LinearList {
    nodes,
    list,
    #[cfg(feature = "stats")]
    insertions
});
