//! The pagoda.

use std::mem;

use pes_core::pool::{Link, Moves};
use pes_core::{Time, Violation};

use super::{LinkedHeap, Nodes, Shape};

/// The pagoda of Françon, Viennot and Vuillemin (1978).
///
/// A heap-ordered tree that is never rebalanced. A meld merges the right branch of one tree with
/// the left branch of the other, from the bottom up.
pub type Pagoda<T, E> = LinkedHeap<T, E, Branches>;

#[derive(Clone, Default)]
pub struct Branches;

const LEFT: usize = 0;
const RIGHT: usize = 1;

/// A branch is a longest run of left children, or of right children, with the node it hangs from.
#[derive(Clone, Copy, Default)]
pub struct Links {
    /// On each side, the next node up the branch; from its top, its lowest node.
    ring: [Link; 2],
    /// The original climbs a whole branch to find a child, and a run of ties is one long branch.
    child: [Link; 2],
}

/// Hangs the tree `below`, if any, from `node`, and returns the lowest node of that branch.
#[inline]
fn hang<T: Time, E>(nodes: &mut Nodes<T, E, Links>, node: Link, side: usize, below: Link) -> Link {
    nodes[node].child[side] = below;
    if below.is_none() {
        node
    } else {
        mem::replace(&mut nodes[below].ring[side], node)
    }
}

/// Melds a left and a right tree. Each one's branch towards the other takes part.
#[inline]
fn meld<T: Time, E>(nodes: &mut Nodes<T, E, Links>, [left, right]: [Link; 2]) -> Link {
    if left.is_none() || right.is_none() {
        return if left.is_none() { right } else { left };
    }
    let tops = [right, left];
    let mut bottoms = [nodes[right].ring[LEFT], nodes[left].ring[RIGHT]];
    let mut melded = Link::NONE;
    loop {
        let side = usize::from(nodes.precedes(bottoms[LEFT], bottoms[RIGHT]));
        let node = bottoms[side];
        let lowest = hang(nodes, node, side, melded);
        bottoms[side] = mem::replace(&mut nodes[node].ring[side], lowest);
        melded = node;
        if node == tops[side] {
            let side = 1 - side;
            nodes[tops[side]].ring[side] = hang(nodes, bottoms[side], side, melded);
            return tops[side];
        }
    }
}

/// Melds the subtrees of a root.
#[inline]
fn meld_children<T: Time, E>(nodes: &mut Nodes<T, E, Links>, root: Link) -> Link {
    let Links { ring, child } = nodes[root];
    for side in [LEFT, RIGHT] {
        if child[side].is_some() {
            nodes[child[side]].ring[side] = ring[side];
        }
    }
    meld(nodes, child)
}

fn is_child<T: Time, E>(nodes: &Nodes<T, E, Links>, node: Link, side: usize) -> bool {
    nodes[nodes[node].ring[side]].child[side] == node
}

impl Shape for Branches {
    type Links = Links;

    fn moved_links(links: &Links, moves: &Moves) -> Links {
        let [ring, child] = [links.ring, links.child].map(|pair| pair.map(|link| moves.of(link)));
        Links { ring, child }
    }

    #[inline]
    fn insert<T: Time, E>(
        &mut self,
        nodes: &mut Nodes<T, E, Links>,
        root: Link,
        node: Link,
    ) -> Link {
        nodes[node].ring = [node; 2];
        meld(nodes, [root, node])
    }

    #[inline]
    fn unlink_first<T: Time, E>(&mut self, nodes: &mut Nodes<T, E, Links>, root: Link) -> Link {
        meld_children(nodes, root)
    }

    fn unlink<T: Time, E>(&mut self, nodes: &mut Nodes<T, E, Links>, _: Link, node: Link) {
        let side = if is_child(nodes, node, LEFT) {
            LEFT
        } else {
            RIGHT
        };
        let mut top = node;
        while is_child(nodes, top, side) {
            top = nodes[top].ring[side];
        }
        let lowest = nodes[top].ring[side];
        let parent = mem::replace(&mut nodes[node].ring[side], lowest);
        let heir = meld_children(nodes, node);
        nodes[top].ring[side] = hang(nodes, parent, side, heir);
    }

    fn check<T: Time, E>(&self, nodes: &Nodes<T, E, Links>, root: Link) -> Result<(), Violation> {
        // The context is the parent and the tops of the node's two branches.
        let start = (root, (Link::NONE, [root; 2]));
        nodes.check_walk(vec![start], |node, (parent, tops)| {
            nodes.check_below(parent, node)?;
            let [left, right] = nodes[node].child;
            for (side, child) in [(LEFT, left), (RIGHT, right)] {
                let below = if child.is_some() { child } else { tops[side] };
                let closed = nodes[below].ring[side] == node;
                Violation::check(closed, "each branch is a ring that leads upwards")?;
            }
            Ok([
                (left, (node, [tops[LEFT], left])),
                (right, (node, [right, tops[RIGHT]])),
            ])
        })
    }
}
