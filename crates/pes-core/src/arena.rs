//! Storage for linked structures whose nodes must never move: `typed-arena` plus a free list.
//!
//! Growth adds a chunk of twice the size and copies nothing. A link is an address, so following
//! one is `unsafe`; where nodes may move, [`pool`](crate::pool) does the same job safely.
#![allow(unsafe_code, reason = "links are raw pointers")]

use core::ptr::NonNull;
use core::{fmt, mem};

/// If `N` holds a link, the tag takes no room.
enum Place<N> {
    Used(N),
    Free { next: Link<N> },
}

/// The address of a place in an [`Arena`], or [`Link::NONE`].
pub struct Link<N>(NonNull<Place<N>>);

impl<N> Link<N> {
    /// The link to no node.
    // Places are aligned to pointers, so none has this address.
    pub const NONE: Self = Self(NonNull::<u8>::dangling().cast());

    /// Whether this is [`Link::NONE`].
    #[inline]
    pub fn is_none(self) -> bool {
        self == Self::NONE
    }

    /// Whether this links to a place.
    #[inline]
    pub fn is_some(self) -> bool {
        self != Self::NONE
    }

    /// The address, to prefetch or to print.
    #[inline]
    pub fn address(self) -> usize {
        self.0.addr().get()
    }

    /// The node.
    ///
    /// # Safety
    ///
    /// Throughout `'a`, the link's arena must live, and the place must be neither filled, emptied
    /// nor borrowed mutably.
    ///
    /// # Panics
    ///
    /// If the link is [`NONE`](Self::NONE) or its place is free.
    #[inline]
    pub unsafe fn node<'a>(self) -> &'a N {
        // SAFETY: a place stays where it is, and initialised, as long as its arena lives. The
        // caller rules out writes.
        match unsafe { self.place().as_ref() } {
            Place::Used(node) => node,
            Place::Free { .. } => dangling(),
        }
    }

    /// Like [`node`](Self::node), for writing.
    ///
    /// # Safety
    ///
    /// Throughout `'a`, the link's arena must live, and nothing else may use the place.
    #[inline]
    pub unsafe fn node_mut<'a>(self) -> &'a mut N {
        // SAFETY: as in `node`, and the caller rules out reads too.
        match unsafe { self.place().as_mut() } {
            Place::Used(node) => node,
            Place::Free { .. } => dangling(),
        }
    }

    #[inline]
    fn place(self) -> NonNull<Place<N>> {
        if self.is_none() {
            dangling();
        }
        self.0
    }
}

#[cold]
fn dangling() -> ! {
    panic!("a link leads to no node")
}

impl<N> Clone for Link<N> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<N> Copy for Link<N> {}

impl<N> PartialEq for Link<N> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<N> Eq for Link<N> {}

impl<N> fmt::Debug for Link<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Link").field(&self.0).finish()
    }
}

// SAFETY: safe code can only compare a link. Whoever follows one answers for the node's threads.
unsafe impl<N> Send for Link<N> {}
// SAFETY: as for `Send`.
unsafe impl<N> Sync for Link<N> {}

/// Nodes at fixed addresses. Freed places are used again, latest first.
///
/// Dropping it drops the remaining nodes chunk by chunk, without following links.
pub struct Arena<N> {
    /// Made by the first insertion, since an empty `typed_arena::Arena` allocates.
    places: Option<typed_arena::Arena<Place<N>>>,
    /// Heads a chain of all the free places.
    free: Link<N>,
}

// SAFETY: `typed_arena::Arena` is not `Sync` because of its `RefCell`, which only `&mut self`
// reaches here.
unsafe impl<N: Sync> Sync for Arena<N> {}

// That `RefCell` is never seen half-changed, for the same reason.
impl<N: core::panic::RefUnwindSafe> core::panic::RefUnwindSafe for Arena<N> {}

impl<N> Arena<N> {
    /// Chunks double from this size, so they hold just under a power of two in all.
    const FIRST_CHUNK: usize = 16;

    /// An empty arena. Allocates nothing.
    pub const fn new() -> Self {
        Self {
            places: None,
            free: Link::NONE,
        }
    }

    /// Adds a node. Touches no place that is in use.
    #[inline]
    pub fn insert(&mut self, node: N) -> Link<N> {
        if self.free.is_none() {
            self.add_free_place();
        }
        let link = self.free;
        // SAFETY: the place is in this arena, and being free it holds no node to be borrowed.
        let place = unsafe { link.place().as_mut() };
        let Place::Free { next } = *place else {
            dangling()
        };
        *place = Place::Used(node);
        self.free = next;
        link
    }

    /// Not by `alloc`: unoptimised, that copies its argument a dozen times, and a large node would
    /// overflow the stack.
    #[inline]
    fn add_free_place(&mut self) {
        let first_chunk = || typed_arena::Arena::with_capacity(Self::FIRST_CHUNK);
        let places = self.places.get_or_insert_with(first_chunk);
        // SAFETY: the one place is written at once, and nothing in between can panic.
        let place = unsafe { &mut places.alloc_uninitialized(1)[0] };
        self.free = Link(NonNull::from(place.write(Place::Free { next: self.free })));
    }

    /// Takes a node out. Touches no other place.
    ///
    /// # Safety
    ///
    /// The link must be [`NONE`](Link::NONE) or from this arena, and its node not borrowed.
    ///
    /// # Panics
    ///
    /// If the link is [`NONE`](Link::NONE) or its place is free.
    #[inline]
    pub unsafe fn remove(&mut self, link: Link<N>) -> N {
        // SAFETY: the caller's promises.
        let place @ Place::Used(_) = (unsafe { link.place().as_mut() }) else {
            dangling()
        };
        let next = mem::replace(&mut self.free, link);
        match mem::replace(place, Place::Free { next }) {
            Place::Used(node) => node,
            Place::Free { .. } => dangling(),
        }
    }
}

impl<N> Default for Arena<N> {
    fn default() -> Self {
        Self::new()
    }
}

impl<N> fmt::Debug for Arena<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Arena").finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests {
    use alloc::rc::Rc;

    use super::*;

    #[test]
    fn the_tag_takes_no_room_in_a_list_node() {
        type Node = (f64, u64, Link<()>);
        assert_eq!(size_of::<Place<Node>>(), size_of::<Node>());
    }

    #[test]
    fn nodes_stay_put_and_freed_places_are_used_again() {
        let mut arena = Arena::new();
        let first = arena.insert(7);
        (0..1000).for_each(|n| _ = arena.insert(n));
        // SAFETY: the link is this arena's, and nothing is borrowed.
        assert_eq!(unsafe { arena.remove(first) }, 7);
        assert_eq!(arena.insert(8), first);
    }

    #[test]
    fn the_remaining_nodes_are_dropped_once() {
        let (mut arena, counted) = (Arena::new(), Rc::new(()));
        let links = [(); 40].map(|()| arena.insert(counted.clone()));
        // SAFETY: the link is this arena's, and nothing is borrowed.
        let taken = unsafe { arena.remove(links[20]) };
        drop(arena);
        assert_eq!(Rc::strong_count(&taken), 2);
    }

    #[test]
    #[should_panic = "a link leads to no node"]
    fn a_stale_link_is_refused() {
        let mut arena = Arena::new();
        let link = arena.insert(1);
        // SAFETY: the link is this arena's, and nothing is borrowed.
        unsafe { (arena.remove(link), link.node()) };
    }
}
