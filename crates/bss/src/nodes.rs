//! The two kinds of node and their storage. All of the crate's `unsafe` is here.
//!
//! Memory safety rests on one rule: *a link is used only with the [`Store`] that made it.* Links
//! are private to a queue, which keeps its two stores for life and is cloned by pushing. Any other
//! mistake with a link is a panic or a wrong answer.
#![allow(unsafe_code, reason = "nodes that never move are reached by address")]

use std::ops::{Index, IndexMut};

use pes_core::arena::{Arena, Link};

/// A node of the lowest level: the paper's event notice.
pub(crate) struct Notice<T, E> {
    pub time: T,
    pub next: NoticeLink<T, E>,
    pub event: E,
}

/// A node or header of a supporting level. It stands at the left end of a segment.
pub(crate) struct Auxiliary<T, E> {
    /// The time of the notice at the foot of the column. A header's is never read.
    pub time: T,
    pub next: AuxiliaryLink<T, E>,
    pub down: Down<T, E>,
    /// The number of nodes in the level below, strictly between `down` and `next`'s `down`.
    pub span: usize,
    /// Where the segment's first nodes were at its last split.
    pub hints: Hints,
}

pub(crate) type Hints = [Hint; 4];

/// An address that a search is likely to read. Fetching several at once overlaps the cache misses
/// that a walk along a list would take one after another. A stale hint does no harm.
#[derive(Clone, Copy)]
pub(crate) struct Hint(usize);

impl Hint {
    #[inline]
    pub fn at<T, E>(node: Down<T, E>) -> Self {
        Self(match node {
            Down::Notice(notice) => notice.address(),
            Down::Auxiliary(auxiliary) => auxiliary.address(),
        })
    }

    #[inline]
    pub fn prefetch(self) {
        #[cfg_attr(any(not(target_arch = "x86_64"), miri), expect(unused_variables))]
        let address = std::ptr::without_provenance::<i8>(self.0);
        #[cfg(all(target_arch = "x86_64", not(miri)))]
        // SAFETY: every x86-64 has SSE, and a prefetch never faults, whatever the address.
        unsafe {
            use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
            _mm_prefetch::<_MM_HINT_T0>(address);
        }
    }
}

pub(crate) type NoticeLink<T, E> = Link<Notice<T, E>>;
pub(crate) type AuxiliaryLink<T, E> = Link<Auxiliary<T, E>>;

/// A node of either kind. The header of the notices is `Notice(Link::NONE)`.
pub(crate) enum Down<T, E> {
    Notice(NoticeLink<T, E>),
    Auxiliary(AuxiliaryLink<T, E>),
}

impl<T, E> Clone for Down<T, E> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T, E> Copy for Down<T, E> {}

impl<T, E> PartialEq for Down<T, E> {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Notice(own), Self::Notice(other)) => own == other,
            (Self::Auxiliary(own), Self::Auxiliary(other)) => own == other,
            _ => false,
        }
    }
}

/// An arena whose nodes are borrowed through it, so that the compiler checks the borrows.
pub(crate) struct Store<N>(Arena<N>);

impl<N> Store<N> {
    pub const fn new() -> Self {
        Self(Arena::new())
    }

    #[inline]
    pub fn insert(&mut self, node: N) -> Link<N> {
        self.0.insert(node)
    }

    #[inline]
    pub fn remove(&mut self, link: Link<N>) -> N {
        // SAFETY: the link is this store's, and `&mut self` shows that no node is borrowed.
        unsafe { self.0.remove(link) }
    }
}

impl<N> Index<Link<N>> for Store<N> {
    type Output = N;

    #[inline]
    fn index(&self, link: Link<N>) -> &N {
        // SAFETY: the link is this store's, and every write needs `&mut self`.
        unsafe { link.node() }
    }
}

impl<N> IndexMut<Link<N>> for Store<N> {
    #[inline]
    fn index_mut(&mut self, link: Link<N>) -> &mut N {
        // SAFETY: the link is this store's, and every other use of the node borrows `self`.
        unsafe { link.node_mut() }
    }
}
