//! The top-down skew heap.

use std::mem;

use pes_core::pool::{Link, Moves};
use pes_core::{Time, Violation};

use super::{LinkedHeap, Nodes, Shape};

/// The top-down skew heap of Sleator and Tarjan (1986).
///
/// Push and pop both meld two heaps along their right paths, swapping the children of every node
/// passed so that those paths stay short.
pub type SkewHeap<T, E> = LinkedHeap<T, E, Skew>;

#[derive(Clone, Default)]
pub struct Skew;

#[derive(Clone, Copy, Default)]
pub struct Links {
    left: Link,
    right: Link,
}

#[inline]
fn meld<T: Time, E>(nodes: &mut Nodes<T, E, Links>, a: Link, b: Link) -> Link {
    if a.is_none() || b.is_none() {
        return if a.is_none() { b } else { a };
    }
    let (root, mut other) = nodes.ordered(a, b);
    let mut tail = root;
    loop {
        let Links { left, right } = nodes[tail];
        if right.is_none() {
            nodes[tail] = Links {
                left: other,
                right: left,
            };
            return root;
        }
        let next;
        (next, other) = nodes.ordered(right, other);
        nodes[mem::replace(&mut tail, next)] = Links {
            left: next,
            right: left,
        };
    }
}

#[inline]
fn meld_children<T: Time, E>(nodes: &mut Nodes<T, E, Links>, node: Link) -> Link {
    let Links { left, right } = nodes[node];
    meld(nodes, left, right)
}

impl Shape for Skew {
    type Links = Links;

    fn moved_links(links: &Links, moves: &Moves) -> Links {
        Links {
            left: moves.of(links.left),
            right: moves.of(links.right),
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
        meld_children(nodes, root)
    }

    fn unlink<T: Time, E>(&mut self, nodes: &mut Nodes<T, E, Links>, _: Link, node: Link) {
        let parent = nodes.referrer(node, |links| [links.left, links.right]);
        let heir = meld_children(nodes, node);
        let Links { left, right } = &mut nodes[parent];
        *(if *left == node { left } else { right }) = heir;
    }

    fn check<T: Time, E>(&self, nodes: &Nodes<T, E, Links>, root: Link) -> Result<(), Violation> {
        nodes.check_walk(vec![(root, Link::NONE)], |node, parent| {
            nodes.check_below(parent, node)?;
            Ok([(nodes[node].left, node), (nodes[node].right, node)])
        })
    }
}
