//! Henriksen's list with a binary-searched index.

use std::collections::VecDeque;

use pes_core::list::retain_by_refilling;
use pes_core::pool::Link;
use pes_core::{PendingEventSet, Time, Violation, refuse_nan};

use crate::doubly::Ring;

/// A search pulls an index entry onto every so-manyth node that it passes.
const PULL_EVERY: usize = 4;

/// A sorted, doubly linked list with an index that searches drag to where they are long.
pub struct Henriksen<T, E> {
    ring: Ring<T, E>,
    /// Distinct nodes in list order, each with its time.
    index: VecDeque<(T, Link)>,
}

impl<T: Time, E> Henriksen<T, E> {
    /// The last node that is no later than `time`.
    fn search(&mut self, time: T) -> Link {
        if !self.ring.is_later(self.ring.last(), time) {
            return self.ring.last();
        }
        let mut entry = self
            .index
            .partition_point(|&(other, _)| !time.precedes(other));
        let start = self.index.get(entry).map_or(Link::NONE, |&(_, link)| link);
        let (mut link, mut passed) = (self.ring.previous(start), 0);
        while let Some((later, _)) = self
            .ring
            .get(link)
            .filter(|&(other, _)| time.precedes(other))
        {
            passed += 1;
            if passed % PULL_EVERY == 0 {
                if entry == 0 {
                    self.index.push_front((later, link));
                } else {
                    entry -= 1;
                    self.index[entry] = (later, link);
                }
            }
            link = self.ring.previous(link);
        }
        link
    }
}

impl<T: Time, E> PendingEventSet for Henriksen<T, E> {
    type Time = T;
    type Event = E;

    fn push(&mut self, time: T, event: E) {
        refuse_nan(time);
        let previous = self.search(time);
        self.ring.insert_after(previous, time, event);
    }

    fn pop(&mut self) -> Option<(T, E)> {
        let first = self.ring.first();
        if self.index.front().is_some_and(|&(_, link)| link == first) {
            self.index.pop_front();
        }
        first.is_some().then(|| self.ring.remove(first))
    }

    fn peek(&self) -> Option<(T, &E)> {
        self.ring.get(self.ring.first())
    }

    fn len(&self) -> usize {
        self.ring.len()
    }

    fn remove(&mut self, time: T, matches: impl FnMut(&E) -> bool) -> Option<E> {
        let earlier = self
            .index
            .partition_point(|&(other, _)| other.precedes(time));
        let start = earlier
            .checked_sub(1)
            .map_or(self.ring.first(), |entry| self.index[entry].1);
        let (_, found) = self.ring.find(start, time, matches)?;
        let mut ties = self
            .index
            .range(earlier..)
            .take_while(|&&(other, _)| !time.precedes(other));
        if let Some(offset) = ties.position(|&(_, link)| link == found) {
            self.index.remove(earlier + offset);
        }
        Some(self.ring.remove(found).1)
    }

    fn retain(&mut self, keep: impl FnMut(T, &E) -> bool) {
        retain_by_refilling(self, keep);
    }

    fn iter(&self) -> impl Iterator<Item = (T, &E)> {
        self.ring.iter()
    }

    fn check_invariants(&self) -> Result<(), Violation> {
        self.ring.check()?;
        let mut links = self.ring.links_from(self.ring.first());
        let follows_list = self.index.iter().all(|&(time, indexed)| {
            links.any(|link| link == indexed)
                && self
                    .ring
                    .get(indexed)
                    .is_some_and(|(own, _)| own.key() == time.key())
        });
        Violation::check(
            follows_list,
            "the index names nodes and their times in list order",
        )
    }
}

impl<T: Clone, E: Clone> Clone for Henriksen<T, E> {
    fn clone(&self) -> Self {
        let (ring, moves) = self.ring.clone_packed();
        let entries = self.index.iter();
        let index = entries
            .map(|(time, link)| (time.clone(), moves.of(*link)))
            .collect();
        Self { ring, index }
    }
}

impl_queue!(Henriksen { ring, index });

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_search_indexes_every_fourth_node_it_passes() {
        let mut queue: Henriksen<u32, ()> = (1..=12).map(|time| (time, ())).collect();
        let indexed =
            |queue: &Henriksen<u32, ()>| Vec::from_iter(queue.index.iter().map(|entry| entry.0));
        assert_eq!(indexed(&queue), []);
        queue.push(0, ());
        assert_eq!(indexed(&queue), [1, 5, 9]);
        queue.extend((13..=16).chain([12]).map(|time| (time, ())));
        assert_eq!(indexed(&queue), [1, 5, 13]);
    }
}
