//! Trees whose nodes have any number of children, as in the pairing heap and the binomial queue.

use std::mem;

use pes_core::Time;
use pes_core::pool::{Link, Moves};

use super::Nodes;

#[derive(Clone, Copy, Default)]
pub struct Family {
    /// The child adopted last.
    pub(super) child: Link,
    /// The sibling adopted before this node. Means nothing in a root.
    pub(super) sibling: Link,
}

impl Family {
    pub(super) fn moved(self, moves: &Moves) -> Self {
        Self {
            child: moves.of(self.child),
            sibling: moves.of(self.sibling),
        }
    }
}

/// Makes the later of two roots a child of the earlier, and returns the earlier.
#[inline]
pub(super) fn join<T: Time, E>(nodes: &mut Nodes<T, E, Family>, a: Link, b: Link) -> Link {
    let (parent, child) = nodes.ordered_without_branch(a, b);
    nodes[child].sibling = mem::replace(&mut nodes[parent].child, child);
    parent
}
