//! Heaps and trees of linked nodes. They share the storage; each file holds one way of linking.

mod binomial;
mod bottom_up_skew;
mod family;
mod leftist;
mod nodes;
mod pagoda;
mod pairing;
mod skew;
mod splay;

use pes_core::pool::{Link, Moves};
use pes_core::{PendingEventSet, Time, Violation, impl_queue_traits};

use crate::stamp::{Stamper, first_match, in_stamp_order};
pub use binomial::BinomialQueue;
pub use bottom_up_skew::BottomUpSkewHeap;
pub use leftist::LeftistTree;
use nodes::Nodes;
pub use pagoda::Pagoda;
pub use pairing::PairingHeap;
pub use skew::SkewHeap;
pub use splay::SplayTree;

/// A way of linking nodes so that the earliest is at hand.
///
/// Each method is given that `first` node, or none if there are no nodes.
pub trait Shape: Clone + Default {
    /// What it keeps in each node. A node is inserted with the default.
    type Links: Clone + Default;

    /// A node's links in a clone, where nodes may have other places.
    fn moved_links(links: &Self::Links, moves: &Moves) -> Self::Links;

    /// The same for links that the shape itself keeps.
    fn moved(&self, _: &Moves) -> Self {
        self.clone()
    }

    /// Links in a node that was pushed after all the others, and returns the new first.
    fn insert<T: Time, E>(
        &mut self,
        nodes: &mut Nodes<T, E, Self::Links>,
        first: Link,
        node: Link,
    ) -> Link;

    /// Unlinks the first node, and returns the new first.
    fn unlink_first<T: Time, E>(
        &mut self,
        nodes: &mut Nodes<T, E, Self::Links>,
        first: Link,
    ) -> Link;

    /// Unlinks a node other than the first.
    fn unlink<T: Time, E>(&mut self, nodes: &mut Nodes<T, E, Self::Links>, first: Link, node: Link);

    /// The first node in push order that is at `time`, which is valid, and matches.
    fn find<T: Time, E>(
        &self,
        nodes: &Nodes<T, E, Self::Links>,
        _first: Link,
        time: T,
        matches: impl FnMut(&E) -> bool,
    ) -> Option<Link> {
        let events = nodes
            .iter()
            .map(|(stamp, node, _, event)| (stamp, (node, event)));
        first_match(events, time, matches)
    }

    fn check<T: Time, E>(
        &self,
        nodes: &Nodes<T, E, Self::Links>,
        first: Link,
    ) -> Result<(), Violation>;
}

/// What the linked heaps and trees have in common. Use it by one of their names: [`SkewHeap`],
/// [`BottomUpSkewHeap`], [`LeftistTree`], [`PairingHeap`], [`BinomialQueue`], [`Pagoda`] or
/// [`SplayTree`].
pub struct LinkedHeap<T, E, S: Shape> {
    nodes: Nodes<T, E, S::Links>,
    first: Link,
    shape: S,
    stamper: Stamper,
}

impl<T, E, S: Shape> LinkedHeap<T, E, S> {
    /// An empty queue. Allocates nothing.
    pub fn new() -> Self {
        Self {
            nodes: Nodes::new(),
            first: Link::NONE,
            shape: S::default(),
            stamper: Stamper::new(),
        }
    }
}

impl<T: Clone, E: Clone, S: Shape> Clone for LinkedHeap<T, E, S> {
    fn clone(&self) -> Self {
        let (nodes, moves) = self.nodes.clone_packed(S::moved_links);
        Self {
            nodes,
            first: moves.of(self.first),
            shape: self.shape.moved(&moves),
            stamper: self.stamper.clone(),
        }
    }
}

impl<T, E, S: Shape> Default for LinkedHeap<T, E, S> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: Time, E, S: Shape> PendingEventSet for LinkedHeap<T, E, S> {
    type Time = T;
    type Event = E;

    #[inline]
    fn push(&mut self, time: T, event: E) {
        let sequence = self.stamper.stamp(time).sequence;
        let node = self.nodes.add(time, sequence, event);
        self.first = self.shape.insert(&mut self.nodes, self.first, node);
    }

    #[inline]
    fn pop(&mut self) -> Option<(T, E)> {
        let first = self.first;
        first.is_some().then(|| {
            self.first = self.shape.unlink_first(&mut self.nodes, self.first);
            self.nodes.take(first)
        })
    }

    #[inline]
    fn peek(&self) -> Option<(T, &E)> {
        self.nodes.get(self.first)
    }

    #[inline]
    fn len(&self) -> usize {
        self.nodes.len()
    }

    fn remove(&mut self, time: T, matches: impl FnMut(&E) -> bool) -> Option<E> {
        if !time.is_valid() {
            return None;
        }
        let node = self.shape.find(&self.nodes, self.first, time, matches)?;
        if node == self.first {
            self.first = self.shape.unlink_first(&mut self.nodes, self.first);
        } else {
            self.shape.unlink(&mut self.nodes, self.first, node);
        }
        Some(self.nodes.take(node).1)
    }

    fn retain(&mut self, mut keep: impl FnMut(T, &E) -> bool) {
        let (mut kept, mut rejected) = (Vec::new(), Vec::new());
        for (stamp, node, time, event) in self.nodes.iter() {
            match keep(time, event) {
                true => kept.push((stamp.sequence, node)),
                false => rejected.push(node),
            }
        }
        if rejected.is_empty() {
            return;
        }
        // The events are dropped last, when the queue is whole again, as their `Drop` may panic.
        let rejected = rejected.into_iter().map(|node| self.nodes.take(node));
        let _rejected: Vec<_> = rejected.collect();
        (self.first, self.shape) = (Link::NONE, S::default());
        pes_core::pairs::sort_by_first(&mut kept);
        for (_, node) in kept {
            self.nodes[node] = S::Links::default();
            self.first = self.shape.insert(&mut self.nodes, self.first, node);
        }
    }

    fn iter(&self) -> impl Iterator<Item = (T, &E)> {
        in_stamp_order(
            self.nodes
                .iter()
                .map(|(stamp, _, time, event)| (stamp, (time, event))),
        )
    }

    fn iter_unordered(&self) -> impl Iterator<Item = (T, &E)> {
        self.nodes.iter().map(|(_, _, time, event)| (time, event))
    }

    fn clear(&mut self) {
        *self = Self::new();
    }

    fn check_invariants(&self) -> Result<(), Violation> {
        self.shape.check(&self.nodes, self.first)
    }
}

impl_queue_traits!(LinkedHeap<T, E, S: Shape>; checkpoints, by_reference);
