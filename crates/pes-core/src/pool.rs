//! Storage for linked structures: nodes in one array, joined by 32-bit links.
//!
//! Cloning and dropping a pool walk the array, so they never recurse however deep the links go.

use alloc::vec::Vec;
use core::mem;
use core::ops::{Index, IndexMut};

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
    free: Link,
    len: usize,
}

impl<T, E, L> Pool<T, E, L> {
    /// An empty pool. Allocates nothing.
    pub const fn new() -> Self {
        Self {
            cells: Vec::new(),
            free: Link::NONE,
            len: 0,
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
    #[inline]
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
            None => {
                let index = self.cells.len();
                assert!(
                    index < u32::MAX as usize,
                    "the queue is full: 32-bit links reach at most 4,294,967,295 nodes"
                );
                self.cells.push(used);
                Link(index as u32)
            }
        };
        self.len += 1;
        link
    }

    /// Takes a node out. The caller has unlinked it.
    #[inline]
    pub fn remove(&mut self, link: Link) -> Node<T, E, L> {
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

    /// Every node, in storage order.
    pub fn iter(&self) -> impl Iterator<Item = (Link, &Node<T, E, L>)> {
        let cells = self.cells.iter().enumerate();
        cells.filter_map(|(index, cell)| match cell {
            Cell::Used(node) => Some((Link(index as u32), node)),
            Cell::Free { .. } => None,
        })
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
mod tests {
    use super::*;

    #[test]
    fn the_tag_takes_no_room_in_a_list_node() {
        assert_eq!(size_of::<Cell<f64, u64, Link>>(), 24);
    }

    #[test]
    fn freed_places_are_used_again() {
        let mut pool = Pool::new();
        let first = pool.insert(1, 'a', ());
        let second = pool.insert(2, 'b', ());
        assert_eq!(pool.remove(first).event, 'a');
        assert!(pool.get(first).is_none() && pool.get(Link::NONE).is_none());
        assert_eq!(pool.insert(3, 'c', ()), first);
        assert_eq!((pool.len(), pool[second].event), (2, 'b'));
    }
}
