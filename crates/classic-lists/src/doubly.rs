//! The sorted, doubly linked list under the median-pointer list and Henriksen's.

use pes_core::list::{chain, check_sorted};
use pes_core::pool::{Link, Moves, Pool};
use pes_core::{Time, Violation};

#[derive(Clone, Copy, Default)]
struct Neighbours {
    previous: Link,
    next: Link,
}

impl Neighbours {
    fn moved(&self, moves: &Moves) -> Self {
        Self {
            previous: moves.of(self.previous),
            next: moves.of(self.next),
        }
    }
}

/// A ring in which [`Link::NONE`] stands between the last node and the first.
pub(crate) struct Ring<T, E> {
    nodes: Pool<T, E, Neighbours>,
    ends: Neighbours,
}

impl<T, E> Default for Ring<T, E> {
    fn default() -> Self {
        Self {
            nodes: Pool::new(),
            ends: Neighbours::default(),
        }
    }
}

impl<T: Clone, E: Clone> Ring<T, E> {
    /// As [`Pool::clone_packed`].
    pub fn clone_packed(&self) -> (Self, Moves) {
        let links = chain(self.ends.next, |link| self.nodes[link].links.next);
        let (nodes, moves) = self.nodes.clone_packed(links, Neighbours::moved);
        let ends = self.ends.moved(&moves);
        (Self { nodes, ends }, moves)
    }
}

impl<T: Time, E> Ring<T, E> {
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn get(&self, link: Link) -> Option<(T, &E)> {
        self.nodes.get(link).map(|node| (node.time, &node.event))
    }

    pub fn next(&self, link: Link) -> Link {
        self.nodes
            .get(link)
            .map_or(self.ends, |node| node.links)
            .next
    }

    pub fn previous(&self, link: Link) -> Link {
        self.nodes
            .get(link)
            .map_or(self.ends, |node| node.links)
            .previous
    }

    pub fn first(&self) -> Link {
        self.ends.next
    }

    pub fn last(&self) -> Link {
        self.ends.previous
    }

    /// Whether there is a node at `link` and it is later than `time`.
    pub fn is_later(&self, link: Link, time: T) -> bool {
        self.nodes
            .get(link)
            .is_some_and(|node| time.precedes(node.time))
    }

    fn neighbours(&mut self, link: Link) -> &mut Neighbours {
        self.nodes
            .get_mut(link)
            .map_or(&mut self.ends, |node| &mut node.links)
    }

    pub fn insert_after(&mut self, previous: Link, time: T, event: E) {
        let next = self.next(previous);
        let link = self
            .nodes
            .insert(time, event, Neighbours { previous, next });
        self.neighbours(previous).next = link;
        self.neighbours(next).previous = link;
    }

    pub fn remove(&mut self, link: Link) -> (T, E) {
        let node = self.nodes.vacate(link);
        self.neighbours(node.links.previous).next = node.links.next;
        self.neighbours(node.links.next).previous = node.links.previous;
        (node.time, node.event)
    }

    pub fn links_from(&self, start: Link) -> impl Iterator<Item = Link> {
        chain(start, |link| self.next(link))
    }

    /// The first match at `time` from `start` on, and how many nodes come before it.
    pub fn find(
        &self,
        start: Link,
        time: T,
        mut matches: impl FnMut(&E) -> bool,
    ) -> Option<(usize, Link)> {
        let reached = |&link: &Link| time.is_valid() && !self.is_later(link, time);
        self.links_from(start)
            .take_while(reached)
            .enumerate()
            .find(|&(_, link)| {
                let node = &self.nodes[link];
                !node.time.precedes(time) && matches(&node.event)
            })
    }

    pub fn iter(&self) -> impl Iterator<Item = (T, &E)> {
        self.links_from(self.first())
            .filter_map(|link| self.get(link))
    }

    pub fn check(&self) -> Result<(), Violation> {
        let mut links = self.links_from(self.first()).chain([Link::NONE]);
        Violation::check(
            links.all(|link| self.previous(self.next(link)) == link),
            "links agree in both directions",
        )?;
        Violation::check(
            check_sorted(self.iter())? == self.len(),
            "every node is in the list",
        )
    }
}
