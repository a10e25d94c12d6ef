//! A clone that leaves out a pool's vacant places. Outside the stable API.

use alloc::vec::Vec;

use super::{Link, Node, Pool};

/// Where [`Pool::clone_packed`] put each node.
pub struct Moves {
    /// The old places in order, or `None` if no node moved.
    places: Option<Vec<u32>>,
}

impl Moves {
    /// The new link to the node that was at `link`, or none if there was none.
    pub fn of(&self, link: Link) -> Link {
        self.places.as_ref().map_or(link, |places| {
            let found = places.binary_search(&link.0);
            found.map_or(Link::NONE, |index| Link(index as u32))
        })
    }
}

impl<T: Clone, E: Clone, L: Clone> Pool<T, E, L> {
    /// A clone that costs in proportion to the nodes, all of which `links` must name. The nodes
    /// may move: `relink` updates a node's links, and the owner must update its own.
    #[doc(hidden)]
    pub fn clone_packed(
        &self,
        links: impl Iterator<Item = Link>,
        relink: impl Fn(&L, &Moves) -> L,
    ) -> (Self, Moves) {
        if self.cells.len() <= 2 * self.len {
            return (self.clone(), Moves { places: None });
        }
        let mut places = Vec::with_capacity(self.len);
        places.extend(links.map(|link| link.0));
        assert_eq!(places.len(), self.len, "the links name every node");
        places.sort_unstable();
        let moves = Moves {
            places: Some(places),
        };
        let mut packed = Self::new();
        packed.cells.reserve_exact(self.len);
        for &place in moves.places.iter().flatten() {
            let Node {
                time, event, links, ..
            } = &self[Link(place)];
            packed.insert(time.clone(), event.clone(), relink(links, &moves));
        }
        (packed, moves)
    }
}
