//! The sorted, singly linked list of the list and calendar queues. Outside the stable API.

mod place;

use alloc::vec::Vec;
use core::hint::select_unpredictable;
use core::{iter, mem};

use crate::pool::{Link, Moves, Pool};
use crate::{PendingEventSet, Time, Violation};
pub use place::{Insertions, Place};

/// The nodes of any number of lists. Each links to the next in its list.
pub type Nodes<T, E> = Pool<T, E, Link>;

/// The two ends of a list.
#[derive(Clone, Copy, Debug, Default)]
pub struct List {
    /// The first node, if any.
    pub head: Link,
    /// The last node. Meaningless in an empty list.
    pub tail: Link,
}

impl List {
    /// Links a node in behind its ties, trying the head and the tail before searching.
    ///
    /// `latest` is none, or the node last inserted in any list, which may since have been freed.
    /// A tie goes straight behind it.
    #[inline(always)]
    pub fn insert<T: Time, E>(
        &mut self,
        nodes: &mut Nodes<T, E>,
        link: Link,
        latest: Link,
    ) -> Place {
        let time = nodes[link].time;
        if self.head.is_none() {
            self.link_after(nodes, Link::NONE, link);
            return Place::Alone;
        }
        if time.precedes(nodes[self.head].time) {
            nodes[link].links = mem::replace(&mut self.head, link);
            return Place::Head;
        }
        if !time.precedes(nodes[self.tail].time) {
            self.link_after(nodes, self.tail, link);
            return Place::Tail;
        }
        let ties = nodes
            .get(latest)
            .is_some_and(|node| node.time.key() == time.key());
        let start = if ties && latest != link {
            latest
        } else {
            self.head
        };
        Place::Inside(self.insert_from(nodes, start, link))
    }

    /// Links a node in by searching from `start`, which is no later. Returns the steps taken.
    #[inline]
    pub fn insert_from<T: Time, E>(
        &mut self,
        nodes: &mut Nodes<T, E>,
        start: Link,
        link: Link,
    ) -> u32 {
        let time = nodes[link].time;
        let (mut before, mut next, mut steps) = (start, nodes[start].links, 1);
        while let Some(node) = nodes.get(next).filter(|node| !time.precedes(node.time)) {
            (before, next, steps) = (next, node.links, steps + 1);
        }
        self.link_after(nodes, before, link);
        steps
    }

    /// Links a node in behind `before`, or at the head if that is none.
    #[inline(always)]
    pub fn link_after<T, E>(&mut self, nodes: &mut Nodes<T, E>, before: Link, link: Link) {
        let next = mem::replace(self.link_from(nodes, before), link);
        nodes[link].links = next;
        if next.is_none() {
            self.tail = link;
        }
    }

    /// Unlinks the node behind `before`, or the head if that is none. The node must exist.
    #[inline(always)]
    pub fn unlink_after<T, E>(&mut self, nodes: &mut Nodes<T, E>, before: Link) -> Link {
        let link = *self.link_from(nodes, before);
        let next = nodes[link].links;
        *self.link_from(nodes, before) = next;
        if before.is_some() && next.is_none() {
            self.tail = before;
        }
        link
    }

    #[inline(always)]
    fn link_from<'a, T, E>(&'a mut self, nodes: &'a mut Nodes<T, E>, before: Link) -> &'a mut Link {
        if before.is_none() {
            &mut self.head
        } else {
            &mut nodes[before].links
        }
    }

    /// The last node, if any.
    #[inline]
    pub fn last(self) -> Link {
        if self.head.is_none() {
            Link::NONE
        } else {
            self.tail
        }
    }

    /// Links a node in at the end, whatever its time.
    #[inline]
    pub fn push_back<T, E>(&mut self, nodes: &mut Nodes<T, E>, link: Link) {
        self.link_after(nodes, self.last(), link);
    }

    /// Links a node in at the end, unless it is earlier than the tail. An empty list takes the
    /// same path, which spares a branch that cannot be predicted.
    #[inline(always)]
    pub fn try_push_back<T: Time, E>(&mut self, nodes: &mut Nodes<T, E>, link: Link) -> bool {
        let (time, is_empty) = (nodes[link].time, self.head.is_none());
        let last = &mut nodes[select_unpredictable(is_empty, link, self.tail)];
        if time.precedes(last.time) {
            return false;
        }
        last.links = link;
        nodes[link].links = Link::NONE;
        (self.head, self.tail) = (select_unpredictable(is_empty, link, self.head), link);
        true
    }

    /// Joins `later` on at the end.
    #[inline]
    pub fn append<T, E>(&mut self, nodes: &mut Nodes<T, E>, later: Self) {
        if later.head.is_some() {
            *self.link_from(nodes, self.last()) = later.head;
            self.tail = later.tail;
        }
    }

    /// Takes out the first event.
    #[inline(always)]
    pub fn pop<T, E>(&mut self, nodes: &mut Nodes<T, E>) -> Option<(T, E)> {
        if self.head.is_none() {
            return None;
        }
        let node = nodes.vacate(self.head);
        self.head = node.links;
        Some((node.time, node.event))
    }

    /// The first event.
    #[inline]
    pub fn peek<T: Time, E>(self, nodes: &Nodes<T, E>) -> Option<(T, &E)> {
        nodes.get(self.head).map(|node| (node.time, &node.event))
    }

    /// The predecessor of the first match at `time`, which is [`Link::NONE`] for the head.
    pub fn find<T: Time, E>(
        self,
        nodes: &Nodes<T, E>,
        time: T,
        mut matches: impl FnMut(&E) -> bool,
    ) -> Option<Link> {
        let mut before = Link::NONE;
        let reached = |&link: &Link| time.is_valid() && !time.precedes(nodes[link].time);
        for link in self.links(nodes).take_while(reached) {
            if !nodes[link].time.precedes(time) && matches(&nodes[link].event) {
                return Some(before);
            }
            before = link;
        }
        None
    }

    /// Takes out the first match at `time`.
    pub fn remove<T: Time, E>(
        &mut self,
        nodes: &mut Nodes<T, E>,
        time: T,
        matches: impl FnMut(&E) -> bool,
    ) -> Option<E> {
        let before = self.find(nodes, time, matches)?;
        let link = self.unlink_after(nodes, before);
        Some(nodes.vacate(link).event)
    }

    /// The links, from head to tail.
    pub fn links<T, E>(self, nodes: &Nodes<T, E>) -> impl Iterator<Item = Link> {
        chain(self.head, |link| nodes[link].links)
    }

    /// The events, from head to tail.
    pub fn iter<T: Time, E>(self, nodes: &Nodes<T, E>) -> impl Iterator<Item = (T, &E)> {
        self.links(nodes)
            .map(|link| (nodes[link].time, &nodes[link].event))
    }

    /// This list in a pool from [`clone_nodes`].
    pub fn moved(self, moves: &Moves) -> Self {
        Self {
            head: moves.of(self.head),
            tail: moves.of(self.tail),
        }
    }

    /// Checks the order and the tail, and returns the length.
    pub fn check<T: Time, E>(self, nodes: &Nodes<T, E>) -> Result<usize, Violation> {
        let last = self.links(nodes).last();
        Violation::check(
            last.is_none_or(|last| last == self.tail),
            "the tail is the last node",
        )?;
        check_sorted(self.iter(nodes))
    }
}

/// [`Pool::clone_packed`] for nodes that are all in `lists`.
pub fn clone_nodes<T: Clone, E: Clone>(
    nodes: &Nodes<T, E>,
    lists: impl IntoIterator<Item = List>,
) -> (Nodes<T, E>, Moves) {
    let links = lists.into_iter().flat_map(|list| list.links(nodes));
    nodes.clone_packed(links, |&next, moves| moves.of(next))
}

/// The links from `first` on, up to the first that is none.
pub fn chain(first: Link, next: impl Fn(Link) -> Link) -> impl Iterator<Item = Link> {
    let some = |link: Link| link.is_some().then_some(link);
    iter::successors(some(first), move |&link| some(next(link)))
}

/// Checks that times never fall, and returns how many there are.
pub fn check_sorted<T: Time, E>(events: impl Iterator<Item = (T, E)>) -> Result<usize, Violation> {
    let mut count = 0;
    let sorted = events
        .inspect(|_| count += 1)
        .is_sorted_by_key(|(time, _)| time.key());
    Violation::check(sorted, "a list is sorted by time").map(|()| count)
}

/// Filters `events`, taken out of `queue`, and hands the rest to `restore`, even after a panic.
pub fn retain_and_restore<Q, T: Time, E>(
    queue: &mut Q,
    events: Vec<(T, E)>,
    mut keep: impl FnMut(T, &E) -> bool,
    restore: fn(&mut Q, Vec<(T, E)>),
) {
    struct Guard<'a, Q, V: Default>(&'a mut Q, V, fn(&mut Q, V));

    impl<Q, V: Default> Drop for Guard<'_, Q, V> {
        fn drop(&mut self) {
            (self.2)(self.0, mem::take(&mut self.1));
        }
    }

    let mut guard = Guard(queue, events, restore);
    guard.1.retain(|(time, event)| keep(*time, event));
}

/// `retain` for a queue that is cheap to empty and to fill in order.
pub fn retain_by_refilling<Q>(queue: &mut Q, keep: impl FnMut(Q::Time, &Q::Event) -> bool)
where
    Q: PendingEventSet + Extend<(Q::Time, Q::Event)>,
{
    let events = iter::from_fn(|| queue.pop()).collect();
    retain_and_restore(queue, events, keep, Q::extend);
}
