//! Jones's concurrent skew heap.

use pes_core::{SharedEventSet, Time};

use crate::entry::Entry;
use crate::linked::{Children, Entrance, Linked, Subtree};
use crate::sync::{MutexGuard, couple};

/// Jones's top-down skew heap, with a lock for the root pointer and one in each node.
///
/// Push and pop are both a meld, which holds at most two locks. Melds follow each other down the
/// heap, and part where their paths do.
///
/// Equal times leave in the order in which their pushes locked the root pointer.
pub struct ParallelSkewHeap<T: Time, E>(Linked<T, E, 2>);

impl<T: Time, E> ParallelSkewHeap<T, E> {
    /// An empty heap. Allocates nothing.
    pub fn new() -> Self {
        Self(Linked::new())
    }

    /// Melds two heaps into the empty root pointer.
    ///
    /// The hole to be filled is always under a held lock, and no other thread can enter the two
    /// heaps. Earlier melds may still be inside them, but those never change a heap's top node.
    fn meld(&self, root: MutexGuard<'_, Entrance<T, E, 2>>, mut heaps: [Subtree<T, E, 2>; 2]) {
        couple(root, |hole: &mut Subtree<T, E, 2>| {
            let (earlier, later) = match std::mem::take(&mut heaps) {
                [Some(a), Some(b)] if a.priority() < b.priority() => (a, b),
                [Some(a), Some(b)] => (b, a),
                [a, b] => {
                    *hole = a.or(b);
                    return None;
                }
            };
            let mut children = self.0.lock(&earlier);
            *hole = Some(earlier);
            let Children([left, right]) = &mut *children;
            heaps = [right.take(), Some(later)];
            *right = left.take();
            Some(children)
        });
    }
}

impl<T: Time, E> SharedEventSet for ParallelSkewHeap<T, E> {
    type Time = T;
    type Event = E;

    #[track_caller]
    fn push(&self, time: T, event: E) {
        let entry = Entry::new(time, event);
        let mut root = self.0.enter();
        let heaps = [root.first.take(), Some(root.admit(entry))];
        self.meld(root, heaps);
    }

    fn pop(&self) -> Option<(T, E)> {
        let mut root = self.0.enter();
        let (earliest, Children(heaps)) = root.take_first()?;
        self.meld(root, heaps);
        Some(earliest)
    }

    fn len(&self) -> usize {
        self.0.len()
    }
}
