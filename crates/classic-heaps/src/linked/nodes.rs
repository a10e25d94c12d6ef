//! The nodes of a linked heap, as its shape sees them.

use std::ops::{Index, IndexMut};

use pes_core::pool::{Link, Moves, Node, Pool};
use pes_core::{KeyOf, Time, Violation};

use crate::stamp::Stamp;

#[derive(Clone)]
struct Fields<L> {
    sequence: u64,
    links: L,
}

fn stamp_of<T: Time, E, L>(node: &Node<T, E, Fields<L>>) -> Stamp<KeyOf<T>> {
    Stamp {
        key: node.time.key(),
        sequence: node.links.sequence,
    }
}

/// A pool of stamped events. Indexing gives a node's links `L`.
pub struct Nodes<T, E, L>(Pool<T, E, Fields<L>>);

impl<T, E, L> Nodes<T, E, L> {
    pub(super) const fn new() -> Self {
        Self(Pool::new())
    }
}

impl<T: Clone, E: Clone, L: Clone> Nodes<T, E, L> {
    /// A clone without the vacant places, if they are many.
    pub(super) fn clone_packed(&self, moved: fn(&L, &Moves) -> L) -> (Self, Moves) {
        let all = self.0.iter().map(|(link, _)| link);
        let (pool, moves) = self.0.clone_packed(all, |fields, moves| Fields {
            sequence: fields.sequence,
            links: moved(&fields.links, moves),
        });
        (Self(pool), moves)
    }
}

impl<T: Time, E, L: Default> Nodes<T, E, L> {
    #[inline]
    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    #[inline]
    pub(super) fn add(&mut self, time: T, sequence: u64, event: E) -> Link {
        let links = L::default();
        self.0.insert(time, event, Fields { sequence, links })
    }

    #[inline]
    pub(super) fn take(&mut self, link: Link) -> (T, E) {
        let node = self.0.remove(link);
        (node.time, node.event)
    }

    #[inline]
    pub(super) fn get(&self, link: Link) -> Option<(T, &E)> {
        self.0.get(link).map(|node| (node.time, &node.event))
    }

    #[inline]
    pub(super) fn time(&self, link: Link) -> T {
        self.0[link].time
    }

    /// Every node, in storage order.
    pub(super) fn iter(&self) -> impl Iterator<Item = (Stamp<KeyOf<T>>, Link, T, &E)> {
        let nodes = self.0.iter();
        nodes.map(|(link, node)| (stamp_of(node), link, node.time, &node.event))
    }

    /// Whether `a` leaves before `b`. It branches on purpose: on a path through a tree, that lets
    /// the processor fetch the next node on a guess, which pays for the wrong guesses.
    #[inline]
    pub(super) fn precedes(&self, a: Link, b: Link) -> bool {
        let (a, b) = (&self.0[a], &self.0[b]);
        a.time.precedes(b.time) || !b.time.precedes(a.time) && a.links.sequence < b.links.sequence
    }

    /// `a` and `b` in pop order.
    #[inline]
    pub(super) fn ordered(&self, a: Link, b: Link) -> (Link, Link) {
        if self.precedes(a, b) { (a, b) } else { (b, a) }
    }

    /// The same without a branch, for when the next node to visit does not depend on the answer.
    #[inline]
    pub(super) fn ordered_without_branch(&self, a: Link, b: Link) -> (Link, Link) {
        let in_order = stamp_of(&self.0[a]).precedes(stamp_of(&self.0[b]));
        if in_order { (a, b) } else { (b, a) }
    }

    /// Searches the pool for a node that links to `target`. This spares every node a parent link
    /// that only `remove` would use.
    pub(super) fn referrer(&self, target: Link, links: impl Fn(&L) -> [Link; 2]) -> Link {
        let mut others = self.0.iter().filter(|&(link, _)| link != target);
        let found = others.find(|(_, node)| links(&node.links.links).contains(&target));
        found.map_or(Link::NONE, |(link, _)| link)
    }

    /// Checks heap order between a node and its parent, if it has one.
    pub(super) fn check_below(&self, parent: Link, node: Link) -> Result<(), Violation> {
        let ordered = parent.is_none() || self.precedes(parent, node);
        Violation::check(ordered, "a parent precedes its children")
    }

    /// Walks down from the `pending` nodes and checks that this reaches every node once. `visit`
    /// checks a node against what was handed down to it, and names the next two.
    pub(super) fn check_walk<Context>(
        &self,
        mut pending: Vec<(Link, Context)>,
        visit: impl Fn(Link, Context) -> Result<[(Link, Context); 2], Violation>,
    ) -> Result<(), Violation> {
        let mut reached = 0;
        while let Some((node, context)) = pending.pop() {
            if node.is_some() && reached <= self.len() {
                reached += 1;
                pending.extend(visit(node, context)?);
            }
        }
        Violation::check(reached == self.len(), "the links reach every node once")
    }
}

impl<T, E, L> Index<Link> for Nodes<T, E, L> {
    type Output = L;

    #[inline]
    fn index(&self, link: Link) -> &L {
        &self.0[link].links.links
    }
}

impl<T, E, L> IndexMut<Link> for Nodes<T, E, L> {
    #[inline]
    fn index_mut(&mut self, link: Link) -> &mut L {
        &mut self.0[link].links.links
    }
}
