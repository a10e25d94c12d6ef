//! The pairing heap.

use std::mem;

use pes_core::pool::{Link, Moves};
use pes_core::{Time, Violation};

use super::family::{Family, join};
use super::{LinkedHeap, Nodes, Shape};

/// The two-pass pairing heap of Fredman, Sedgewick, Sleator and Tarjan (1986).
///
/// A push is one comparison with the root. A pop joins the root's children in pairs, then the
/// pairs from last to first.
pub type PairingHeap<T, E> = LinkedHeap<T, E, Pairing>;

#[derive(Clone, Default)]
pub struct Pairing;

/// Joins the children of `parent` into one tree, whose root has no sibling.
#[inline]
fn pair_children<T: Time, E>(nodes: &mut Nodes<T, E, Family>, parent: Link) -> Link {
    let mut next = nodes[parent].child;
    let mut pairs = Link::NONE;
    while next.is_some() {
        let mut pair = next;
        next = nodes[pair].sibling;
        if next.is_some() {
            let partner = next;
            next = nodes[partner].sibling;
            pair = join(nodes, pair, partner);
        }
        nodes[pair].sibling = mem::replace(&mut pairs, pair);
    }
    let mut root = pairs;
    if root.is_some() {
        let mut pair = mem::take(&mut nodes[root].sibling);
        while pair.is_some() {
            let earlier_pair = mem::take(&mut nodes[pair].sibling);
            root = join(nodes, root, pair);
            pair = earlier_pair;
        }
    }
    root
}

impl Shape for Pairing {
    type Links = Family;

    fn moved_links(links: &Family, moves: &Moves) -> Family {
        links.moved(moves)
    }

    #[inline]
    fn insert<T: Time, E>(
        &mut self,
        nodes: &mut Nodes<T, E, Family>,
        root: Link,
        node: Link,
    ) -> Link {
        if root.is_none() {
            node
        } else {
            join(nodes, root, node)
        }
    }

    #[inline]
    fn unlink_first<T: Time, E>(&mut self, nodes: &mut Nodes<T, E, Family>, root: Link) -> Link {
        pair_children(nodes, root)
    }

    fn unlink<T: Time, E>(&mut self, nodes: &mut Nodes<T, E, Family>, root: Link, node: Link) {
        let referrer = nodes.referrer(node, |links| [links.child, links.sibling]);
        let next = nodes[node].sibling;
        let Family { child, sibling } = &mut nodes[referrer];
        *(if *child == node { child } else { sibling }) = next;
        let orphans = pair_children(nodes, node);
        if orphans.is_some() {
            join(nodes, root, orphans);
        }
    }

    fn check<T: Time, E>(&self, nodes: &Nodes<T, E, Family>, root: Link) -> Result<(), Violation> {
        nodes.check_walk(vec![(root, Link::NONE)], |node, parent| {
            nodes.check_below(parent, node)?;
            let Family { child, sibling } = nodes[node];
            Violation::check(parent.is_some() || sibling.is_none(), "there is one root")?;
            Ok([(child, node), (sibling, parent)])
        })
    }
}
