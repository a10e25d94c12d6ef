//! The bottom-up skew heap, in the paper's ring representation.

use std::mem;

use pes_core::pool::{Link, Moves};
use pes_core::{Time, Violation};

use super::{LinkedHeap, Nodes, Shape};

/// The bottom-up skew heap of Sleator and Tarjan (1986).
///
/// It melds the right paths from their lower ends and stops when one runs out, so a push takes
/// amortised constant time.
pub type BottomUpSkewHeap<T, E> = LinkedHeap<T, E, BottomUpSkew>;

#[derive(Clone, Default)]
pub struct BottomUpSkew;

#[derive(Clone, Copy, Default)]
pub struct Links {
    /// The parent. In a root, the lowest node of its right path.
    up: Link,
    /// The lowest node on the right path of the left child; without one, the node itself.
    down: Link,
}

/// Puts `node`, fresh from the bottom of a right path, on top of the heap `melded` and swaps its
/// children. Returns the new root.
#[inline]
fn stack<T: Time, E>(nodes: &mut Nodes<T, E, Links>, node: Link, melded: Link) -> Link {
    if melded.is_none() {
        nodes[node].up = node;
    } else {
        let down = mem::replace(&mut nodes[melded].up, node);
        let up = nodes[node].down;
        nodes[node] = Links { up, down };
    }
    node
}

#[inline]
fn meld<T: Time, E>(nodes: &mut Nodes<T, E, Links>, mut a: Link, mut b: Link) -> Link {
    let (mut a_bottom, mut b_bottom) = (nodes[a].up, nodes[b].up);
    let mut melded = Link::NONE;
    while melded != a {
        if nodes.precedes(a_bottom, b_bottom) {
            (a, a_bottom, b, b_bottom) = (b, b_bottom, a, a_bottom);
        }
        let above = nodes[a_bottom].up;
        melded = stack(nodes, mem::replace(&mut a_bottom, above), melded);
    }
    nodes[b].up = mem::replace(&mut nodes[melded].up, b_bottom);
    b
}

/// The nodes from `bottom` up to, but not including, `top`.
fn climb<T: Time, E>(
    nodes: &Nodes<T, E, Links>,
    bottom: Link,
    top: Link,
) -> impl Iterator<Item = Link> {
    std::iter::successors(Some(bottom), |&node| Some(nodes[node].up))
        .take_while(move |&node| node != top)
}

impl Shape for BottomUpSkew {
    type Links = Links;

    fn moved_links(links: &Links, moves: &Moves) -> Links {
        Links {
            up: moves.of(links.up),
            down: moves.of(links.down),
        }
    }

    #[inline]
    fn insert<T: Time, E>(
        &mut self,
        nodes: &mut Nodes<T, E, Links>,
        root: Link,
        node: Link,
    ) -> Link {
        nodes[node] = Links {
            up: node,
            down: node,
        };
        if root.is_none() {
            node
        } else {
            meld(nodes, root, node)
        }
    }

    /// Both paths end at the old root, which precedes all and so is reached last.
    #[inline]
    fn unlink_first<T: Time, E>(&mut self, nodes: &mut Nodes<T, E, Links>, root: Link) -> Link {
        let Links { up, down } = nodes[root];
        let (mut earlier, mut later) = nodes.ordered(up, down);
        let mut melded = Link::NONE;
        while later != root {
            let above = nodes[later].up;
            melded = stack(nodes, later, melded);
            (earlier, later) = nodes.ordered(earlier, above);
        }
        melded
    }

    /// Cuts off the left subtree, closes the right path over the node, and melds the two.
    fn unlink<T: Time, E>(&mut self, nodes: &mut Nodes<T, E, Links>, root: Link, node: Link) {
        let Links {
            up: parent,
            down: left_bottom,
        } = nodes[node];
        let left = climb(nodes, left_bottom, node).last();
        if let Some(left) = left {
            nodes[left].up = left_bottom;
        }
        let referrer = nodes.referrer(node, |links| [links.up, links.down]);
        let Links { up, down } = &mut nodes[referrer];
        *(if *up == node { up } else { down }) = parent;
        if let Some(left) = left {
            meld(nodes, root, left);
        }
    }

    fn check<T: Time, E>(&self, nodes: &Nodes<T, E, Links>, root: Link) -> Result<(), Violation> {
        // The context is the node at which the path being climbed ends.
        let until = |node: Link, top: Link| (if node == top { Link::NONE } else { node }, top);
        nodes.check_walk(vec![(root, root)], |node, top| {
            let Links { up, down } = nodes[node];
            if node != root {
                nodes.check_below(up, node)?;
            }
            Ok([until(up, top), until(down, node)])
        })
    }
}
