//! The binomial queue.

use std::{iter, mem};

use pes_core::pool::{Link, Moves};
use pes_core::{Time, Violation};

use super::family::{Family, join};
use super::{LinkedHeap, Nodes, Shape};

/// The binomial queue of Vuillemin (1978).
///
/// It holds one tree of 2ᵏ events for each bit k set in its length. Adding a tree works like
/// binary addition: two trees of a size join and carry.
pub type BinomialQueue<T, E> = LinkedHeap<T, E, Binomial>;

#[derive(Clone, Default)]
pub struct Binomial {
    /// The tree of rank k has 2ᵏ nodes. Its root's children have ranks k − 1 down to 0.
    roots: [Link; u32::BITS as usize],
    /// Bit k is set if there is a tree of rank k.
    occupied: u32,
    /// The rank of the tree with the earliest root.
    first_rank: usize,
}

impl Binomial {
    /// Adds a tree, and returns the rank where the carrying ends.
    #[inline]
    fn add<T: Time, E>(
        &mut self,
        nodes: &mut Nodes<T, E, Family>,
        mut tree: Link,
        mut rank: usize,
    ) -> usize {
        self.occupied += 1 << rank;
        while self.roots[rank].is_some() {
            tree = join(nodes, tree, mem::take(&mut self.roots[rank]));
            rank += 1;
        }
        self.roots[rank] = tree;
        rank
    }

    #[inline]
    fn take(&mut self, rank: usize) -> Link {
        self.occupied -= 1 << rank;
        mem::take(&mut self.roots[rank])
    }

    #[inline]
    fn ranks(&self) -> impl Iterator<Item = usize> + use<> {
        let without_lowest = |bits: &u32| Some(bits & bits.wrapping_sub(1));
        let remaining = iter::successors(Some(self.occupied), without_lowest);
        let remaining = remaining.take_while(|&bits| bits != 0);
        remaining.map(|bits| bits.trailing_zeros() as usize)
    }

    #[inline]
    fn earliest_rank<T: Time, E>(&self, nodes: &Nodes<T, E, Family>) -> usize {
        let earlier = |a: usize, b: usize| {
            if nodes.precedes(self.roots[a], self.roots[b]) {
                a
            } else {
                b
            }
        };
        self.ranks().reduce(earlier).unwrap_or(0)
    }
}

/// Whether `node` is in `tree`.
fn contains<T: Time, E>(nodes: &Nodes<T, E, Family>, tree: Link, node: Link) -> bool {
    let mut pending = vec![nodes[tree].child];
    while let Some(mut next) = pending.pop() {
        while next.is_some() {
            if next == node {
                return true;
            }
            if nodes.precedes(next, node) {
                pending.push(nodes[next].child);
            }
            next = nodes[next].sibling;
        }
    }
    tree == node
}

impl Shape for Binomial {
    type Links = Family;

    fn moved_links(links: &Family, moves: &Moves) -> Family {
        links.moved(moves)
    }

    fn moved(&self, moves: &Moves) -> Self {
        Self {
            roots: self.roots.map(|root| moves.of(root)),
            ..*self
        }
    }

    #[inline]
    fn insert<T: Time, E>(
        &mut self,
        nodes: &mut Nodes<T, E, Family>,
        first: Link,
        node: Link,
    ) -> Link {
        let rank = self.add(nodes, node, 0);
        if first.is_none() || !nodes.precedes(first, self.roots[rank]) {
            self.first_rank = rank;
        }
        self.roots[self.first_rank]
    }

    #[inline]
    fn unlink_first<T: Time, E>(&mut self, nodes: &mut Nodes<T, E, Family>, first: Link) -> Link {
        self.take(self.first_rank);
        let mut child = nodes[first].child;
        for rank in (0..self.first_rank).rev() {
            let sibling = nodes[child].sibling;
            self.add(nodes, mem::replace(&mut child, sibling), rank);
        }
        self.first_rank = self.earliest_rank(nodes);
        self.roots[self.first_rank]
    }

    /// Halves the node's tree until the node is alone, and puts the other halves back.
    fn unlink<T: Time, E>(&mut self, nodes: &mut Nodes<T, E, Family>, _: Link, node: Link) {
        let holds_node = |&rank: &usize| contains(nodes, self.roots[rank], node);
        let rank = self.ranks().find(holds_node).expect("a node is in a tree");
        let mut tree = self.take(rank);
        for rank in (0..rank).rev() {
            let mut half = nodes[tree].child;
            nodes[tree].child = nodes[half].sibling;
            if contains(nodes, half, node) {
                mem::swap(&mut tree, &mut half);
            }
            self.add(nodes, half, rank);
        }
        self.first_rank = self.earliest_rank(nodes);
    }

    fn check<T: Time, E>(&self, nodes: &Nodes<T, E, Family>, first: Link) -> Result<(), Violation> {
        let spelled = self.occupied as usize == nodes.len();
        Violation::check(spelled, "the trees spell the length in binary")?;
        let known =
            self.first_rank == self.earliest_rank(nodes) && first == self.roots[self.first_rank];
        Violation::check(known, "the earliest root is known")?;
        let roots = self
            .ranks()
            .map(|rank| (self.roots[rank], (Link::NONE, rank)));
        nodes.check_walk(roots.collect(), |node, (parent, rank)| {
            nodes.check_below(parent, node)?;
            let Family { child, sibling } = nodes[node];
            Violation::check(child.is_some() == (rank > 0), "rank k has k children")?;
            let sibling = if parent.is_some() {
                sibling
            } else {
                Link::NONE
            };
            let lower = rank.saturating_sub(1);
            Ok([(child, (node, lower)), (sibling, (parent, lower))])
        })
    }
}
