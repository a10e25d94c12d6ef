//! Nodes with a lock each, for the list and the skew heap. All of the crate's `unsafe` is here.
//!
//! Lock coupling keeps a node locked after letting go of its parent, which the borrow checker
//! cannot follow. It is sound because:
//!
//! 1. Each node has one [`Owner`], which never leaves its queue or a call on that queue.
//! 2. A node is reached only through its owner, and only its lock is written to.
//! 3. A guard may outlast the borrow of the owner, but a node is freed only by a thread that has
//!    the owner and has since had the lock. By then all guards are gone, and none can be made.
#![allow(unsafe_code, reason = "a guard outlives the guard that led to it")]

use pes_core::Time;
use pes_core::arena::{Arena, Link};

use crate::entry::{Entry, Priority, Tally};
use crate::sync::{Mutex, MutexGuard, POISONED, PaddedMutex, lock};

struct Node<T: Time, E, const N: usize> {
    entry: Entry<T, E>,
    children: Mutex<Children<T, E, N>>,
}

/// The only link to a node. Dropping it leaves the node to the arena.
pub(crate) struct Owner<T: Time, E, const N: usize>(Link<Node<T, E, N>>);

pub(crate) type Subtree<T, E, const N: usize> = Option<Owner<T, E, N>>;

/// What a node's lock guards. Lock coupling goes through the first child.
pub(crate) struct Children<T: Time, E, const N: usize>(pub [Subtree<T, E, N>; N]);

/// What the queue's first lock guards.
pub(crate) struct Entrance<T: Time, E, const N: usize> {
    pub first: Subtree<T, E, N>,
    nodes: Arena<Node<T, E, N>>,
    tally: Tally,
}

/// A structure whose nodes have `N` children each.
pub(crate) struct Linked<T: Time, E, const N: usize>(PaddedMutex<Entrance<T, E, N>>);

impl<T: Time, E, const N: usize> Linked<T, E, N> {
    pub fn new() -> Self {
        Self(PaddedMutex::new(Entrance {
            first: None,
            nodes: Arena::new(),
            tally: Tally::default(),
        }))
    }

    pub fn len(&self) -> usize {
        self.enter().tally.len
    }

    #[inline]
    pub fn enter(&self) -> MutexGuard<'_, Entrance<T, E, N>> {
        lock(&self.0)
    }

    /// Locks a node, once the operation ahead has left it.
    #[inline]
    pub fn lock(&self, owner: &Owner<T, E, N>) -> MutexGuard<'_, Children<T, E, N>> {
        // SAFETY: the arena lives as long as `self` (1), and the node outlives the guard (2, 3).
        lock(unsafe { &owner.0.node().children })
    }
}

impl<T: Time, E, const N: usize> Owner<T, E, N> {
    /// Never changes, so reading it takes no lock.
    #[inline]
    pub fn priority(&self) -> Priority<T> {
        // SAFETY: the arena lives (1), and freeing the node would take `self` (3).
        unsafe { self.0.node() }.entry.priority
    }
}

impl<T: Time, E, const N: usize> Entrance<T, E, N> {
    /// Makes a node without children, for the caller to link in.
    #[inline]
    pub fn admit(&mut self, entry: Entry<T, E>) -> Owner<T, E, N> {
        Owner(self.nodes.insert(Node {
            entry: self.tally.admit(entry),
            children: Mutex::new(Children([const { None }; N])),
        }))
    }

    /// Waits out any operation in the first node, then frees it. The caller relinks its children.
    #[inline]
    pub fn take_first(&mut self) -> Option<((T, E), Children<T, E, N>)> {
        let Owner(link) = self.first.take()?;
        // SAFETY: the node is in `self.nodes` (1), and this thread has its owner.
        drop(lock(unsafe { &link.node().children }));
        // SAFETY: the node is in `self.nodes` (1), and no longer borrowed (3).
        let Node { entry, children } = unsafe { self.nodes.remove(link) };
        self.tally.len -= 1;
        let children = children.into_inner().expect(POISONED);
        Some(((entry.time, entry.event), children))
    }
}

impl<T: Time, E, const N: usize> AsMut<Subtree<T, E, N>> for Entrance<T, E, N> {
    fn as_mut(&mut self) -> &mut Subtree<T, E, N> {
        &mut self.first
    }
}

impl<T: Time, E, const N: usize> AsMut<Subtree<T, E, N>> for Children<T, E, N> {
    fn as_mut(&mut self) -> &mut Subtree<T, E, N> {
        &mut self.0[0]
    }
}
