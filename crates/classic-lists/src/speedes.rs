//! Steinman's SPEEDES queue.

use pes_core::in_pop_order;
use pes_core::list::{List, Nodes, clone_nodes, retain_by_refilling};
use pes_core::pool::Link;
use pes_core::{PendingEventSet, Time, Violation, refuse_nan};

/// A sorted list to pop from and an unsorted one to push to, merged when the latter holds the
/// earliest event.
pub struct SpeedesQueue<T, E> {
    nodes: Nodes<T, E>,
    dequeue_list: List,
    /// In push order, and all pushed after the events of the dequeue list.
    enqueue_list: List,
    /// The first of the earliest events in the enqueue list.
    earliest: Link,
}

impl<T: Time, E> SpeedesQueue<T, E> {
    fn next_is_unsorted(&self) -> bool {
        self.nodes
            .get(self.earliest)
            .is_some_and(|node| self.beats(node.time, self.dequeue_list.head))
    }

    fn beats(&self, time: T, rival: Link) -> bool {
        self.nodes
            .get(rival)
            .is_none_or(|node| time.precedes(node.time))
    }

    fn merge(&mut self) {
        let nodes = &mut self.nodes;
        let unsorted = std::mem::take(&mut self.enqueue_list).links(nodes);
        let mut batch: Vec<_> = unsorted.map(|link| (nodes[link].time, link)).collect();
        batch.sort_by_key(|(time, _)| time.key());
        let mut previous = Link::NONE;
        for (_, link) in batch {
            if previous.is_none() {
                self.dequeue_list.insert(nodes, link, Link::NONE);
            } else {
                self.dequeue_list.insert_from(nodes, previous, link);
            }
            previous = link;
        }
        self.earliest = Link::NONE;
    }
}

impl<T: Time, E> PendingEventSet for SpeedesQueue<T, E> {
    type Time = T;
    type Event = E;

    fn push(&mut self, time: T, event: E) {
        refuse_nan(time);
        let link = self.nodes.insert(time, event, Link::NONE);
        self.enqueue_list.push_back(&mut self.nodes, link);
        if self.beats(time, self.earliest) {
            self.earliest = link;
        }
    }

    fn pop(&mut self) -> Option<(T, E)> {
        if self.next_is_unsorted() {
            self.merge();
        }
        self.dequeue_list.pop(&mut self.nodes)
    }

    fn peek(&self) -> Option<(T, &E)> {
        let next = if self.next_is_unsorted() {
            self.earliest
        } else {
            self.dequeue_list.head
        };
        self.nodes.get(next).map(|node| (node.time, &node.event))
    }

    fn len(&self) -> usize {
        self.nodes.len()
    }

    fn remove(&mut self, time: T, matches: impl FnMut(&E) -> bool) -> Option<E> {
        self.merge();
        self.dequeue_list.remove(&mut self.nodes, time, matches)
    }

    fn retain(&mut self, keep: impl FnMut(T, &E) -> bool) {
        retain_by_refilling(self, keep);
    }

    fn iter(&self) -> impl Iterator<Item = (T, &E)> {
        in_pop_order(self.iter_unordered())
    }

    fn iter_unordered(&self) -> impl Iterator<Item = (T, &E)> {
        let sorted = self.dequeue_list.iter(&self.nodes);
        sorted.chain(self.enqueue_list.iter(&self.nodes))
    }

    fn check_invariants(&self) -> Result<(), Violation> {
        let unsorted = || self.enqueue_list.links(&self.nodes);
        let earliest = unsorted().min_by_key(|&link| self.nodes[link].time.key());
        Violation::check(
            earliest.unwrap_or_default() == self.earliest,
            "the earliest unsorted event is known",
        )?;
        Violation::check(
            self.dequeue_list.check(&self.nodes)? + unsorted().count() == self.len(),
            "every node is in one list",
        )
    }
}

impl<T: Clone, E: Clone> Clone for SpeedesQueue<T, E> {
    fn clone(&self) -> Self {
        let (nodes, moves) = clone_nodes(&self.nodes, [self.dequeue_list, self.enqueue_list]);
        Self {
            nodes,
            dequeue_list: self.dequeue_list.moved(&moves),
            enqueue_list: self.enqueue_list.moved(&moves),
            earliest: moves.of(self.earliest),
        }
    }
}

impl_queue!(SpeedesQueue {
    nodes,
    dequeue_list,
    enqueue_list,
    earliest
});
