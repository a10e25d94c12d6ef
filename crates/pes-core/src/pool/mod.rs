//! Storage for linked structures: nodes in one array, joined by 32-bit links.
//!
//! Cloning and dropping a pool walk the array, so they never recurse however deep the links go.
//!
//! A node never moves, so the array cannot shrink around the few that outlive a crowd. Instead the
//! pool sweeps the vacant places out of play, and [`Pool::iter`] visits only those in play:
//!
//! ```text
//! [ used or free .. ][ .. x ......... x .... x ]
//!                    ^ frontier       x: stragglers, still in play
//! ```

mod packing;

use alloc::vec::Vec;
use core::mem;
use core::ops::{Index, IndexMut};

#[doc(hidden)]
pub use packing::Moves;

/// A sweep is due when fewer than one place in this many holds a node.
const PLACES_PER_NODE: u64 = 3;
/// So many vacant places are never worth a sweep.
const SLACK: u64 = 32;

/// The place of a node in its [`Pool`], or [`Link::NONE`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Link(u32);

impl Link {
    /// The link to no node.
    pub const NONE: Self = Self(u32::MAX);

    /// Whether this is [`Link::NONE`].
    #[inline]
    pub fn is_none(self) -> bool {
        self == Self::NONE
    }

    /// Whether this links to a node.
    #[inline]
    pub fn is_some(self) -> bool {
        self != Self::NONE
    }
}

impl Default for Link {
    fn default() -> Self {
        Self::NONE
    }
}

/// An event with its time and the structure's own fields.
#[derive(Clone, Debug)]
pub struct Node<T, E, L> {
    /// When the event happens.
    pub time: T,
    /// The event.
    pub event: E,
    /// Links, and whatever else the structure keeps per node.
    pub links: L,
    /// Lets `Cell` keep its tag in what would be this struct's padding.
    _niche: bool,
}

#[derive(Clone, Debug)]
enum Cell<T, E, L> {
    Used(Node<T, E, L>),
    Free { next: Link },
}

/// Up to 2³² − 1 nodes. Freed places are used again, latest first.
///
/// Indexing with a link to no node panics.
#[derive(Clone, Debug)]
pub struct Pool<T, E, L> {
    cells: Vec<Cell<T, E, L>>,
    /// The first of the vacant places in play.
    free: Link,
    len: usize,
    /// Every place before this one is in play.
    frontier: usize,
    /// The other places in play, last first.
    stragglers: Vec<u32>,
}

impl<T, E, L> Pool<T, E, L> {
    /// An empty pool. Allocates nothing.
    pub const fn new() -> Self {
        Self {
            cells: Vec::new(),
            free: Link::NONE,
            len: 0,
            frontier: 0,
            stragglers: Vec::new(),
        }
    }

    /// The number of nodes.
    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there is no node.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Adds a node.
    ///
    /// # Panics
    ///
    /// If the pool is full.
    #[inline(always)]
    pub fn insert(&mut self, time: T, event: E, links: L) -> Link {
        let used = Cell::Used(Node {
            time,
            event,
            links,
            _niche: false,
        });
        let link = match self.cells.get_mut(self.free.0 as usize) {
            Some(cell) => {
                let Cell::Free { next } = *cell else {
                    dangling()
                };
                *cell = used;
                mem::replace(&mut self.free, next)
            }
            None => self.bring_into_play(used),
        };
        self.len += 1;
        link
    }

    #[inline(never)]
    fn bring_into_play(&mut self, used: Cell<T, E, L>) -> Link {
        while self.stragglers.last() == Some(&(self.frontier as u32)) {
            self.stragglers.pop();
            self.frontier += 1;
        }
        let index = self.frontier;
        assert!(
            index < u32::MAX as usize,
            "the queue is full: 32-bit links reach at most 4,294,967,295 nodes"
        );
        match self.cells.get_mut(index) {
            Some(cell) => *cell = used,
            None => self.cells.push(used),
        }
        self.frontier += 1;
        Link(index as u32)
    }

    /// Takes a node out. The caller has unlinked it. Amortised O(1).
    #[inline]
    pub fn remove(&mut self, link: Link) -> Node<T, E, L> {
        let node = self.vacate(link);
        if self.is_sparse() {
            self.sweep();
        }
        node
    }

    /// [`remove`](Self::remove) that never pauses to sweep, for an owner that follows its links
    /// and has no use for [`iter`](Self::iter).
    #[doc(hidden)]
    #[inline]
    pub fn vacate(&mut self, link: Link) -> Node<T, E, L> {
        let Some(cell @ Cell::Used(_)) = self.cells.get_mut(link.0 as usize) else {
            dangling()
        };
        let next = mem::replace(&mut self.free, link);
        self.len -= 1;
        match mem::replace(cell, Cell::Free { next }) {
            Cell::Used(node) => node,
            Cell::Free { .. } => dangling(),
        }
    }

    /// The node at `link`, if there is one.
    #[inline]
    pub fn get(&self, link: Link) -> Option<&Node<T, E, L>> {
        match self.cells.get(link.0 as usize)? {
            Cell::Used(node) => Some(node),
            Cell::Free { .. } => None,
        }
    }

    /// The node at `link`, if there is one.
    #[inline]
    pub fn get_mut(&mut self, link: Link) -> Option<&mut Node<T, E, L>> {
        match self.cells.get_mut(link.0 as usize)? {
            Cell::Used(node) => Some(node),
            Cell::Free { .. } => None,
        }
    }

    /// Every node, in storage order. Takes time in proportion to their number, however many
    /// there once were.
    pub fn iter(&self) -> impl Iterator<Item = (Link, &Node<T, E, L>)> {
        scans::add(self.places_in_play());
        let stragglers = self.stragglers.iter().rev().copied();
        let places = (0..self.frontier as u32).chain(stragglers).map(Link);
        places.filter_map(|link| Some((link, self.get(link)?)))
    }

    /// Drops every node, and keeps the array.
    #[doc(hidden)]
    pub fn clear(&mut self) {
        (self.free, self.len, self.frontier) = (Link::NONE, 0, 0);
        self.stragglers.clear();
        self.cells.clear();
    }

    /// Whether most places in play are vacant.
    #[doc(hidden)]
    #[inline]
    pub fn is_sparse(&self) -> bool {
        self.places_in_play() as u64 > PLACES_PER_NODE * self.len as u64 + SLACK
    }

    #[inline]
    fn places_in_play(&self) -> usize {
        self.frontier + self.stragglers.len()
    }

    /// Takes every vacant place out of play.
    #[cold]
    fn sweep(&mut self) {
        let mut used = Vec::with_capacity(self.len);
        self.iter().for_each(|(link, _)| used.push(link.0));
        let end = used.last().map_or(0, |&last| last as usize + 1);
        self.cells.truncate(end);
        used.reverse();
        (self.free, self.frontier, self.stragglers) = (Link::NONE, 0, used);
    }
}

/// A count of the places that scans visit, so that a test can see work that looks at no time.
#[doc(hidden)]
pub mod scans {
    #[cfg(feature = "std")]
    std::thread_local! {
        static PLACES: core::cell::Cell<u64> = const { core::cell::Cell::new(0) };
    }

    /// The places in play, summed over every scan of a pool that this thread has begun.
    #[cfg(feature = "std")]
    pub fn places() -> u64 {
        PLACES.get()
    }

    #[inline]
    pub(super) fn add(_places: usize) {
        #[cfg(feature = "std")]
        PLACES.set(PLACES.get().wrapping_add(_places as u64));
    }
}

#[cold]
fn dangling() -> ! {
    panic!("a link leads to no node")
}

impl<T, E, L> Default for Pool<T, E, L> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T, E, L> Index<Link> for Pool<T, E, L> {
    type Output = Node<T, E, L>;

    #[inline]
    fn index(&self, link: Link) -> &Self::Output {
        self.get(link).unwrap_or_else(|| dangling())
    }
}

impl<T, E, L> IndexMut<Link> for Pool<T, E, L> {
    #[inline]
    fn index_mut(&mut self, link: Link) -> &mut Self::Output {
        self.get_mut(link).unwrap_or_else(|| dangling())
    }
}

#[cfg(test)]
mod tests;
