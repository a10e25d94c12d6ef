//! The splay tree.

use std::mem;

use pes_core::pool::{Link, Moves};
use pes_core::{Time, Violation};

use super::{LinkedHeap, Nodes, Shape};

/// The splay tree of Sleator and Tarjan (1985), as Jones (1986) used it for event sets.
///
/// A binary search tree. A push splays the new event to the root, top-down; a pop halves the
/// path to the leftmost node.
pub type SplayTree<T, E> = LinkedHeap<T, E, Splay>;

#[derive(Clone, Default)]
pub struct Splay {
    /// The tree of all nodes but the first, which waits outside for `peek`.
    root: Link,
}

const LEFT: usize = 0;
const RIGHT: usize = 1;

type Children = [Link; 2];

/// One of the two trees that a splay builds, growing towards the other.
#[derive(Default)]
struct Half {
    root: Link,
    /// The node whose inner child is still open.
    edge: Link,
}

impl Half {
    #[inline]
    fn attach<T: Time, E>(&mut self, nodes: &mut Nodes<T, E, Children>, inner: usize, tree: Link) {
        match mem::replace(&mut self.edge, tree) {
            Link::NONE => self.root = tree,
            edge => nodes[edge][inner] = tree,
        }
    }

    /// Takes `node`, which has `pivot` on its `inner` side, and the next node too if the path goes
    /// straight on. Returns where the path continues.
    #[inline(always)]
    fn take<T: Time, E>(
        &mut self,
        nodes: &mut Nodes<T, E, Children>,
        inner: usize,
        mut node: Link,
        pivot: Link,
        is_earlier: impl Fn(&Nodes<T, E, Children>, Link) -> bool,
    ) -> Link {
        let mut next = nodes[node][inner];
        if next.is_some() && next != pivot && is_earlier(nodes, next) == (inner == RIGHT) {
            nodes[node][inner] = mem::replace(&mut nodes[next][1 - inner], node);
            node = next;
            next = nodes[node][inner];
        }
        self.attach(nodes, inner, node);
        next
    }
}

/// Splays `tree` around `pivot`, which is in it or has no children, and makes `pivot` the root.
#[inline]
fn splay<T: Time, E>(
    nodes: &mut Nodes<T, E, Children>,
    mut tree: Link,
    pivot: Link,
    is_earlier: impl Copy + Fn(&Nodes<T, E, Children>, Link) -> bool,
) {
    let (mut earlier, mut later) = (Half::default(), Half::default());
    while tree.is_some() && tree != pivot {
        tree = if is_earlier(nodes, tree) {
            earlier.take(nodes, RIGHT, tree, pivot, is_earlier)
        } else {
            later.take(nodes, LEFT, tree, pivot, is_earlier)
        };
    }
    let [left, right] = nodes[pivot];
    earlier.attach(nodes, RIGHT, left);
    later.attach(nodes, LEFT, right);
    nodes[pivot] = [earlier.root, later.root];
}

/// Unlinks the leftmost node of the tree at `root`, rotating every other node on the way.
#[inline]
fn take_leftmost<T: Time, E>(nodes: &mut Nodes<T, E, Children>, root: &mut Link) -> Link {
    let mut rest = Half::default();
    let mut node = *root;
    while node.is_some() {
        let [left, right] = nodes[node];
        if left.is_none() {
            rest.attach(nodes, LEFT, right);
            break;
        }
        let far_left = nodes[left][LEFT];
        if far_left.is_none() {
            rest.attach(nodes, LEFT, node);
            node = left;
        } else {
            nodes[node][LEFT] = mem::replace(&mut nodes[left][RIGHT], node);
            rest.attach(nodes, LEFT, left);
            node = far_left;
        }
    }
    *root = rest.root;
    node
}

impl Shape for Splay {
    type Links = Children;

    fn moved_links(links: &Children, moves: &Moves) -> Children {
        links.map(|child| moves.of(child))
    }

    fn moved(&self, moves: &Moves) -> Self {
        Self {
            root: moves.of(self.root),
        }
    }

    #[inline]
    fn insert<T: Time, E>(
        &mut self,
        nodes: &mut Nodes<T, E, Children>,
        first: Link,
        node: Link,
    ) -> Link {
        if first.is_none() {
            return node;
        }
        // The new node is the latest of its time, so times alone decide.
        let time = nodes.time(node);
        if time.precedes(nodes.time(first)) {
            nodes[first] = Children::default();
            splay(nodes, mem::replace(&mut self.root, first), first, |_, _| {
                false
            });
            return node;
        }
        let tree = mem::replace(&mut self.root, node);
        splay(nodes, tree, node, |nodes, other| {
            !time.precedes(nodes.time(other))
        });
        first
    }

    #[inline]
    fn unlink_first<T: Time, E>(&mut self, nodes: &mut Nodes<T, E, Children>, _: Link) -> Link {
        take_leftmost(nodes, &mut self.root)
    }

    fn unlink<T: Time, E>(&mut self, nodes: &mut Nodes<T, E, Children>, _: Link, node: Link) {
        splay(nodes, self.root, node, |nodes, other| {
            nodes.precedes(other, node)
        });
        let [left, mut right] = nodes[node];
        self.root = if right.is_none() {
            left
        } else {
            let successor = take_leftmost(nodes, &mut right);
            nodes[successor] = [left, right];
            successor
        };
    }

    fn find<T: Time, E>(
        &self,
        nodes: &Nodes<T, E, Children>,
        first: Link,
        time: T,
        mut matches: impl FnMut(&E) -> bool,
    ) -> Option<Link> {
        let mut candidate = first;
        let mut subtree = self.root;
        let mut ancestors = Vec::new();
        loop {
            let (at, event) = nodes.get(candidate).filter(|&(at, _)| !time.precedes(at))?;
            if !at.precedes(time) && matches(event) {
                return Some(candidate);
            }
            while let Some((at, _)) = nodes.get(subtree) {
                if at.precedes(time) {
                    subtree = nodes[subtree][RIGHT];
                } else {
                    ancestors.push(subtree);
                    subtree = nodes[subtree][LEFT];
                }
            }
            candidate = ancestors.pop()?;
            subtree = nodes[candidate][RIGHT];
        }
    }

    fn check<T: Time, E>(
        &self,
        nodes: &Nodes<T, E, Children>,
        first: Link,
    ) -> Result<(), Violation> {
        // The context is the pair of nodes that a subtree lies between.
        let start = (first, (Link::NONE, Link::NONE));
        nodes.check_walk(vec![start], |node, (low, high)| {
            let ordered = |a: Link, b: Link| a.is_none() || b.is_none() || nodes.precedes(a, b);
            let between = ordered(low, node) && ordered(node, high);
            Violation::check(between, "the tree is in search order")?;
            let [left, right] = if node == first {
                [Link::NONE, self.root]
            } else {
                nodes[node]
            };
            Ok([(left, (low, node)), (right, (node, high))])
        })
    }
}
