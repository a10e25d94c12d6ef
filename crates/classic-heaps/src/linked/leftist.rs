//! The leftist tree.

use std::mem;

use pes_core::pool::{Link, Moves};
use pes_core::{Time, Violation};

use super::{LinkedHeap, Nodes, Shape};

/// The leftist tree of Crane (1972).
///
/// Each node keeps its shorter way to a leaf on the right, so a meld along the right paths takes
/// O(log n) steps even in the worst case.
pub type LeftistTree<T, E> = LinkedHeap<T, E, Leftist>;

#[derive(Clone, Default)]
pub struct Leftist;

#[derive(Clone, Copy, Default)]
pub struct Links {
    left: Link,
    right: Link,
    /// The number of nodes below this one on its right path. The left child's is no less than the
    /// right child's.
    rank: u8,
}

/// The number of nodes on the right path of `tree`.
#[inline]
fn path_length<T: Time, E>(nodes: &Nodes<T, E, Links>, tree: Link) -> u8 {
    if tree.is_none() {
        0
    } else {
        nodes[tree].rank + 1
    }
}

/// The links of a node with children `a` and `b`.
#[inline]
fn over<T: Time, E>(nodes: &Nodes<T, E, Links>, a: Link, b: Link) -> Links {
    let (a_length, b_length) = (path_length(nodes, a), path_length(nodes, b));
    let (left, right) = if a_length >= b_length { (a, b) } else { (b, a) };
    let rank = a_length.min(b_length);
    Links { left, right, rank }
}

#[inline]
fn meld<T: Time, E>(nodes: &mut Nodes<T, E, Links>, mut a: Link, mut b: Link) -> Link {
    // On the way down the right links are reversed, to find the way back.
    let mut above = Link::NONE;
    while a.is_some() && b.is_some() {
        let next;
        (next, b) = nodes.ordered(a, b);
        a = mem::replace(&mut nodes[next].right, above);
        above = next;
    }
    let mut melded = if a.is_some() { a } else { b };
    while above.is_some() {
        let Links { left, right, .. } = nodes[above];
        nodes[above] = over(nodes, left, melded);
        melded = mem::replace(&mut above, right);
    }
    melded
}

impl Shape for Leftist {
    type Links = Links;

    fn moved_links(links: &Links, moves: &Moves) -> Links {
        Links {
            left: moves.of(links.left),
            right: moves.of(links.right),
            rank: links.rank,
        }
    }

    #[inline]
    fn insert<T: Time, E>(
        &mut self,
        nodes: &mut Nodes<T, E, Links>,
        root: Link,
        node: Link,
    ) -> Link {
        meld(nodes, root, node)
    }

    #[inline]
    fn unlink_first<T: Time, E>(&mut self, nodes: &mut Nodes<T, E, Links>, root: Link) -> Link {
        let Links { left, right, .. } = nodes[root];
        meld(nodes, left, right)
    }

    fn unlink<T: Time, E>(&mut self, nodes: &mut Nodes<T, E, Links>, root: Link, mut node: Link) {
        let Links { left, right, .. } = mem::take(&mut nodes[node]);
        let mut heir = meld(nodes, left, right);
        // Ranks change for at most log n ancestors.
        while node != root {
            let parent = nodes.referrer(node, |links| [links.left, links.right]);
            let Links { left, right, rank } = nodes[parent];
            let sibling = if left == node { right } else { left };
            nodes[parent] = over(nodes, sibling, heir);
            if nodes[parent].rank == rank {
                break;
            }
            (node, heir) = (parent, parent);
        }
    }

    fn check<T: Time, E>(&self, nodes: &Nodes<T, E, Links>, root: Link) -> Result<(), Violation> {
        nodes.check_walk(vec![(root, Link::NONE)], |node, parent| {
            nodes.check_below(parent, node)?;
            let Links { left, right, rank } = nodes[node];
            Violation::check(
                rank == path_length(nodes, right) && rank <= path_length(nodes, left),
                "a node's rank is the length of its right path, which is its shortest",
            )?;
            Ok([(left, node), (right, node)])
        })
    }
}
