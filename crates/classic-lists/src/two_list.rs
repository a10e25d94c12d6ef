//! The two-list structure of Blackstone, Hogg and Phillips.

use std::mem;

use pes_core::in_pop_order;
use pes_core::list::retain_and_restore;
use pes_core::list::{List, Nodes, Place, clone_nodes};
use pes_core::pool::Link;
use pes_core::{PendingEventSet, Time, Violation, refuse_nan};

/// A short sorted list of the next events, refilled by scanning an unsorted list of the rest.
pub struct TwoList<T, E> {
    nodes: Nodes<T, E>,
    /// Empty only if the queue is.
    near: List,
    /// All later than the near list, with ties in push order.
    far: List,
    /// Steps that searches of the near list have taken beyond its intended length.
    excess_steps: usize,
}

impl<T: Time, E> TwoList<T, E> {
    /// The intended length of the near list, which balances searching it against scanning.
    fn quota(&self) -> usize {
        2 * self.len().isqrt()
    }

    /// Divides all events anew, at the time that leaves the quota in the near list.
    fn divide(&mut self) {
        let mut all = mem::take(&mut self.near);
        all.append(&mut self.nodes, mem::take(&mut self.far));
        self.excess_steps = 0;
        let mut keys: Vec<_> = all.iter(&self.nodes).map(|(time, _)| time.key()).collect();
        let Some(last) = keys.len().checked_sub(1) else {
            return;
        };
        let boundary = *keys.select_nth_unstable(self.quota().min(last)).1;
        let mut latest = Link::NONE;
        while all.head.is_some() {
            let link = all.unlink_after(&mut self.nodes, Link::NONE);
            if self.nodes[link].time.key() <= boundary {
                self.near
                    .insert(&mut self.nodes, link, mem::replace(&mut latest, link));
            } else {
                self.far.push_back(&mut self.nodes, link);
            }
        }
    }

    fn refill(&mut self) {
        if self.near.head.is_none() {
            self.divide();
        }
    }
}

impl<T: Time, E> PendingEventSet for TwoList<T, E> {
    type Time = T;
    type Event = E;

    fn push(&mut self, time: T, event: E) {
        refuse_nan(time);
        let link = self.nodes.insert(time, event, Link::NONE);
        if self.near.head.is_some() && self.nodes[self.near.tail].time.precedes(time) {
            self.far.push_back(&mut self.nodes, link);
        } else if let Place::Inside(steps) = self.near.insert(&mut self.nodes, link, Link::NONE) {
            self.excess_steps += (steps as usize).saturating_sub(self.quota());
            if self.excess_steps > self.len() {
                self.divide();
            }
        }
    }

    fn pop(&mut self) -> Option<(T, E)> {
        let entry = self.near.pop(&mut self.nodes)?;
        self.refill();
        Some(entry)
    }

    fn peek(&self) -> Option<(T, &E)> {
        self.near.peek(&self.nodes)
    }

    fn len(&self) -> usize {
        self.nodes.len()
    }

    fn remove(&mut self, time: T, mut matches: impl FnMut(&E) -> bool) -> Option<E> {
        if let Some(event) = self.near.remove(&mut self.nodes, time, &mut matches) {
            self.refill();
            return Some(event);
        }
        let is_match = |(other, event): (T, &E)| {
            time.is_valid() && other.key() == time.key() && matches(event)
        };
        let position = self.far.iter(&self.nodes).position(is_match)?;
        let before = self.far.links(&self.nodes).take(position).last();
        let link = self
            .far
            .unlink_after(&mut self.nodes, before.unwrap_or_default());
        Some(self.nodes.vacate(link).event)
    }

    fn retain(&mut self, keep: impl FnMut(T, &E) -> bool) {
        self.near.append(&mut self.nodes, mem::take(&mut self.far));
        let events = std::iter::from_fn(|| self.near.pop(&mut self.nodes)).collect();
        retain_and_restore(self, events, keep, Self::extend);
    }

    fn iter(&self) -> impl Iterator<Item = (T, &E)> {
        self.near
            .iter(&self.nodes)
            .chain(in_pop_order(self.far.iter(&self.nodes)))
    }

    fn iter_unordered(&self) -> impl Iterator<Item = (T, &E)> {
        self.near
            .iter(&self.nodes)
            .chain(self.far.iter(&self.nodes))
    }

    fn check_invariants(&self) -> Result<(), Violation> {
        let near = self.near.check(&self.nodes)?;
        let is_later =
            |&(time, _): &(T, &E)| near > 0 && self.nodes[self.near.tail].time.precedes(time);
        let far = self.far.iter(&self.nodes).filter(is_later).count();
        Violation::check(
            near + far == self.len(),
            "every node is in the near list, or later and in the far list",
        )
    }
}

impl<T: Clone, E: Clone> Clone for TwoList<T, E> {
    fn clone(&self) -> Self {
        let (nodes, moves) = clone_nodes(&self.nodes, [self.near, self.far]);
        Self {
            nodes,
            near: self.near.moved(&moves),
            far: self.far.moved(&moves),
            ..*self
        }
    }
}

impl_queue!(TwoList {
    nodes,
    near,
    far,
    excess_steps
});

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_early_outlier_does_not_leave_everything_in_the_near_list() {
        let times = [u32::MAX].into_iter().chain(0..10_000);
        let queue: TwoList<u32, ()> = times.map(|time| (time, ())).collect();
        assert!(queue.near.links(&queue.nodes).count() <= queue.quota());
    }
}
