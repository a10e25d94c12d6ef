//! Vaucher and Duval's indexed list.

use std::collections::VecDeque;

use pes_core::ConfigError;
use pes_core::list::{List, Nodes, clone_nodes, retain_by_refilling};
use pes_core::pool::Link;
use pes_core::{PendingEventSet, Time, Violation, refuse_nan};

/// The parameters of an [`IndexedList`]. It never changes them itself.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct IndexedConfig {
    /// The time between markers, in the units of [`Time::since`]. Default 1/32.
    pub interval: f64,
    /// The number of intervals before the overflow, from 1 to 2²⁴. Default 256.
    pub intervals: usize,
}

impl Default for IndexedConfig {
    fn default() -> Self {
        Self {
            interval: 1.0 / 32.0,
            intervals: 256,
        }
    }
}

/// A sorted list cut at fixed intervals of time, so that a push searches one piece.
pub struct IndexedList<T, E> {
    nodes: Nodes<T, E>,
    config: IndexedConfig,
    /// One list per interval from the current one on, then the overflow. The first also takes the
    /// past. Allocated by the first push.
    pieces: VecDeque<List>,
    /// Where interval 0 starts.
    origin: Option<T>,
    /// The interval of the latest event popped.
    current: u64,
    /// The first piece that holds an event, if any does.
    first: usize,
}

impl<T: Time, E> IndexedList<T, E> {
    /// An empty queue with the given markers.
    ///
    /// # Errors
    ///
    /// If a parameter is out of range. The error names it.
    pub fn with_config(config: IndexedConfig) -> Result<Self, ConfigError> {
        ConfigError::check(
            config.interval > 0.0 && config.interval.is_finite(),
            "interval",
            "positive and finite",
        )?;
        ConfigError::check(
            (1..=1 << 24).contains(&config.intervals),
            "intervals",
            "from 1 to 16,777,216",
        )?;
        Ok(Self {
            config,
            ..Self::default()
        })
    }

    /// How many intervals after the current one `time` lies.
    fn offset(&self, time: T) -> u64 {
        let distance = self.origin.map_or(0.0, |origin| time.since(origin));
        ((distance / self.config.interval) as u64).saturating_sub(self.current)
    }

    fn piece_of(&self, time: T) -> usize {
        self.offset(time).min(self.config.intervals as u64) as usize
    }

    /// Moves the markers that `now` has passed into the overflow.
    fn move_markers(&mut self, now: T) {
        let (passed, last) = (self.piece_of(now), self.config.intervals);
        if passed == 0 {
            return;
        }
        self.current += self.offset(now);
        self.first = 0;
        let mut overflow = std::mem::take(&mut self.pieces[last]);
        self.pieces.rotate_left(passed);
        while let Some((time, _)) = overflow.peek(&self.nodes) {
            let piece = self.piece_of(time);
            if piece == last {
                break;
            }
            let link = overflow.unlink_after(&mut self.nodes, Link::NONE);
            self.pieces[piece].push_back(&mut self.nodes, link);
        }
        self.pieces[last] = overflow;
    }

    fn find_first(&mut self) {
        while !self.is_empty() && self.pieces[self.first].head.is_none() {
            self.first += 1;
        }
    }
}

impl<T: Time, E> PendingEventSet for IndexedList<T, E> {
    type Time = T;
    type Event = E;

    fn push(&mut self, time: T, event: E) {
        refuse_nan(time);
        if self.is_empty() {
            self.pieces
                .resize(self.config.intervals + 1, List::default());
            (self.origin, self.current) = (Some(time), 0);
        }
        let piece = self.piece_of(time);
        self.first = self.first.min(piece);
        let link = self.nodes.insert(time, event, Link::NONE);
        self.pieces[piece].insert(&mut self.nodes, link, Link::NONE);
    }

    fn pop(&mut self) -> Option<(T, E)> {
        let (time, event) = self.pieces.get_mut(self.first)?.pop(&mut self.nodes)?;
        self.move_markers(time);
        self.find_first();
        Some((time, event))
    }

    fn peek(&self) -> Option<(T, &E)> {
        self.pieces.get(self.first)?.peek(&self.nodes)
    }

    fn len(&self) -> usize {
        self.nodes.len()
    }

    fn remove(&mut self, time: T, matches: impl FnMut(&E) -> bool) -> Option<E> {
        let piece = time.is_valid().then(|| self.piece_of(time))?;
        let event = self
            .pieces
            .get_mut(piece)?
            .remove(&mut self.nodes, time, matches)?;
        self.find_first();
        Some(event)
    }

    fn retain(&mut self, keep: impl FnMut(T, &E) -> bool) {
        retain_by_refilling(self, keep);
    }

    fn iter(&self) -> impl Iterator<Item = (T, &E)> {
        self.pieces.iter().flat_map(|piece| piece.iter(&self.nodes))
    }

    fn check_invariants(&self) -> Result<(), Violation> {
        let mut count = 0;
        for (index, piece) in self.pieces.iter().enumerate() {
            count += piece.check(&self.nodes)?;
            let belongs = |(time, _)| self.piece_of(time) == index && index >= self.first;
            Violation::check(
                piece.iter(&self.nodes).all(belongs),
                "an event lies between its markers",
            )?;
        }
        Violation::check(count == self.len(), "every node is in one piece")
    }
}

impl<T: Clone, E: Clone> Clone for IndexedList<T, E> {
    fn clone(&self) -> Self {
        let (nodes, moves) = clone_nodes(&self.nodes, self.pieces.iter().copied());
        Self {
            nodes,
            pieces: self
                .pieces
                .iter()
                .map(|piece| piece.moved(&moves))
                .collect(),
            origin: self.origin.clone(),
            ..*self
        }
    }
}

impl_queue!(IndexedList {
    nodes,
    config,
    pieces,
    origin,
    current,
    first
});

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_markers_follow_the_clock_out_of_the_overflow() {
        let times = (0..1000).map(|step| (f64::from(step) / 32.0, ()));
        let mut queue: IndexedList<f64, ()> = times.collect();
        let overflow = |queue: &IndexedList<f64, ()>| queue.pieces[256].links(&queue.nodes).count();
        assert_eq!(overflow(&queue), 1000 - 256);
        (0..=500).for_each(|_| _ = queue.pop());
        assert_eq!(overflow(&queue), 500 - 256);
    }
}
