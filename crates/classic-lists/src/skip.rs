//! Pugh's skip list.

use pes_core::list::{List, Nodes, clone_nodes, retain_by_refilling};
use pes_core::pool::Link;
use pes_core::{PendingEventSet, Time, Violation, refuse_nan};

/// Enough for 2³² events when one node in four rises a level.
const LANES: usize = 16;

/// A sorted list under ever sparser lanes, whose nodes are chosen by a generator with a fixed seed.
pub struct SkipList<T, E> {
    nodes: Nodes<T, E>,
    base: List,
    /// The nodes of the lanes. The "event" of each is its link to the node below.
    stops: Nodes<T, Link>,
    /// Lowest first.
    lanes: [List; LANES],
    random: u64,
}

impl<T: Time, E> SkipList<T, E> {
    /// How many lanes the next event joins: at least k with chance 4⁻ᵏ.
    fn draw_height(&mut self) -> usize {
        // Knuth's 64-bit linear congruential generator, whose high bits are the good ones.
        self.random = self
            .random
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1_442_695_040_888_963_407);
        (self.random.leading_zeros() as usize / 2).min(LANES)
    }

    /// The last stop in each lane whose time `passes`, and the base node under the lowest.
    fn descend(&self, passes: impl Fn(T) -> bool) -> ([Link; LANES], Link) {
        let (mut path, mut at) = ([Link::NONE; LANES], Link::NONE);
        let height = self
            .lanes
            .iter()
            .take_while(|lane| lane.head.is_some())
            .count();
        for level in (0..height).rev() {
            let mut next = self
                .stops
                .get(at)
                .map_or(self.lanes[level].head, |stop| stop.links);
            while let Some(stop) = self.stops.get(next).filter(|stop| passes(stop.time)) {
                (at, next) = (next, stop.links);
            }
            path[level] = at;
            at = self.stops.get(at).map_or(Link::NONE, |stop| stop.event);
        }
        (path, at)
    }
}

impl<T: Time, E> PendingEventSet for SkipList<T, E> {
    type Time = T;
    type Event = E;

    fn push(&mut self, time: T, event: E) {
        refuse_nan(time);
        let is_last = self.is_empty() || !time.precedes(self.nodes[self.base.tail].time);
        let (path, start) = if is_last {
            (self.lanes.map(List::last), self.base.last())
        } else {
            self.descend(|other| !time.precedes(other))
        };
        let mut below = self.nodes.insert(time, event, Link::NONE);
        if start.is_none() {
            self.base.insert(&mut self.nodes, below, Link::NONE);
        } else {
            self.base.insert_from(&mut self.nodes, start, below);
        }
        let height = self.draw_height();
        for (lane, &before) in self.lanes.iter_mut().zip(&path[..height]) {
            below = self.stops.insert(time, below, Link::NONE);
            lane.link_after(&mut self.stops, before, below);
        }
    }

    fn pop(&mut self) -> Option<(T, E)> {
        let mut below = self.base.head;
        for lane in &mut self.lanes {
            if lane
                .peek(&self.stops)
                .is_none_or(|(_, &down)| down != below)
            {
                break;
            }
            below = lane.head;
            lane.pop(&mut self.stops);
        }
        self.base.pop(&mut self.nodes)
    }

    fn peek(&self) -> Option<(T, &E)> {
        self.base.peek(&self.nodes)
    }

    fn len(&self) -> usize {
        self.nodes.len()
    }

    fn remove(&mut self, time: T, matches: impl FnMut(&E) -> bool) -> Option<E> {
        let (path, start) = self.descend(|other| other.precedes(time));
        // A start is earlier than `time`, so it is never the match itself.
        let from = |list: List, start: Link| {
            if start.is_none() {
                list
            } else {
                List {
                    head: start,
                    ..list
                }
            }
        };
        let before = from(self.base, start).find(&self.nodes, time, matches)?;
        let found = self.base.unlink_after(&mut self.nodes, before);
        let mut below = found;
        for (lane, start) in self.lanes.iter_mut().zip(path) {
            let Some(before) = from(*lane, start).find(&self.stops, time, |&down| down == below)
            else {
                break;
            };
            below = lane.unlink_after(&mut self.stops, before);
            self.stops.vacate(below);
        }
        Some(self.nodes.vacate(found).event)
    }

    fn retain(&mut self, keep: impl FnMut(T, &E) -> bool) {
        retain_by_refilling(self, keep);
    }

    fn iter(&self) -> impl Iterator<Item = (T, &E)> {
        self.base.iter(&self.nodes)
    }

    fn check_invariants(&self) -> Result<(), Violation> {
        Violation::check(
            self.base.check(&self.nodes)? == self.len(),
            "every node is in the list",
        )?;
        let mut lower: Vec<Link> = self.base.links(&self.nodes).collect();
        let mut stops = 0;
        for lane in self.lanes {
            stops += lane.check(&self.stops)?;
            let mut below = lower.into_iter();
            let stands = lane
                .iter(&self.stops)
                .all(|(_, &down)| below.any(|link| link == down));
            Violation::check(stands, "a lane's stops stand on the level below, in order")?;
            lower = lane.links(&self.stops).collect();
        }
        Violation::check(stops == self.stops.len(), "every stop is in one lane")
    }
}

impl<T: Clone, E: Clone> Clone for SkipList<T, E> {
    fn clone(&self) -> Self {
        let (nodes, node_moves) = clone_nodes(&self.nodes, [self.base]);
        let (mut stops, stop_moves) = clone_nodes(&self.stops, self.lanes);
        for (level, lane) in self.lanes.iter().enumerate() {
            let below = if level == 0 { &node_moves } else { &stop_moves };
            for stop in lane.links(&self.stops) {
                stops[stop_moves.of(stop)].event = below.of(self.stops[stop].event);
            }
        }
        Self {
            nodes,
            base: self.base.moved(&node_moves),
            stops,
            lanes: self.lanes.map(|lane| lane.moved(&stop_moves)),
            random: self.random,
        }
    }
}

impl_queue!(SkipList {
    nodes,
    base,
    stops,
    lanes,
    random
});

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_lane_has_a_quarter_of_the_one_below() {
        let queue: SkipList<u32, ()> = (0..64_000).map(|time| (time, ())).collect();
        for (lane, expected) in queue.lanes.iter().zip([16_000, 4_000, 1_000]) {
            assert!(lane.links(&queue.stops).count().abs_diff(expected) < expected / 10);
        }
    }
}
