//! The operations, which move events from Top down the ladder to Bottom.

use std::mem;

use pes_core::bucket::position;
use pes_core::{
    ConfigError, PendingEventSet, Time, Violation, impl_queue_traits, in_pop_order, refuse_nan,
};

use crate::bottom::Bottom;
use crate::ladder::{KEPT_CAPACITY, Ladder};
use crate::rung::{Bucket, Extent};
use crate::stats::count;
use crate::{LadderConfig, LadderStats};

/// Spreading an event costs about as much as shifting this many in Bottom.
const SHIFTS_PER_SPREAD: usize = 16;

/// The ladder queue of Tang, Goh and Thng (2005).
#[derive(Clone)]
pub struct LadderQueue<T, E> {
    /// Exactly the events after `top_start`.
    top: Bucket<T, E>,
    /// `None` only if the queue is empty.
    top_start: Option<T>,
    ladder: Ladder<T, E>,
    /// Empty only if the whole queue is, so that `peek` has nothing to sort.
    bottom: Bottom<T, E>,
    len: usize,
    config: LadderConfig,
    stats: LadderStats,
}

impl<T: Time, E> LadderQueue<T, E> {
    /// An empty queue. Allocates nothing.
    pub fn new() -> Self {
        Self::with_valid_config(LadderConfig::default())
    }

    /// An empty queue with other parameters.
    ///
    /// # Errors
    ///
    /// If a parameter is out of range.
    pub fn with_config(config: LadderConfig) -> Result<Self, ConfigError> {
        config.validate()?;
        Ok(Self::with_valid_config(config))
    }

    fn with_valid_config(config: LadderConfig) -> Self {
        Self {
            top: Vec::new(),
            top_start: None,
            ladder: Ladder::new(),
            bottom: Bottom::new(),
            len: 0,
            config,
            stats: LadderStats::default(),
        }
    }

    /// The parameters in use.
    pub fn config(&self) -> LadderConfig {
        self.config
    }

    /// The present rungs, and counts of what the queue has done since it was made or cleared.
    pub fn stats(&self) -> LadderStats {
        let rungs = &self.ladder.rungs;
        LadderStats {
            rungs: rungs.len(),
            buckets: rungs.iter().map(|rung| rung.ahead().len()).sum(),
            ..self.stats
        }
    }

    #[inline]
    fn is_for_top(&self, time: T) -> bool {
        self.top_start.is_some_and(|start| start.precedes(time))
    }

    #[inline]
    fn push_bottom(&mut self, time: T, event: E) {
        self.top_start.get_or_insert(time);
        self.bottom.insert(time, event);
        let len = self.bottom.events.len();
        // A Bottom that grows only at its ends, as a run of ties does, is cheap at any length.
        if len > self.config.threshold && self.bottom.shifted >= len {
            self.relieve_bottom();
        }
    }

    #[cold]
    fn relieve_bottom(&mut self) {
        if self.ladder.has_room(&self.config) {
            let mut events = self.bottom.take();
            let extent = Extent::of(&events);
            self.stats.rungs_from_bottom += self.hand_down(&mut events, extent);
        } else if self.bottom.shifted / SHIFTS_PER_SPREAD >= self.len {
            self.restart();
        }
        self.refill_if_empty();
    }

    /// Sends every event back to Top, and begins a new epoch.
    #[cold]
    fn restart(&mut self) {
        self.stats.restarts += 1;
        self.top.append(&mut self.bottom.take());
        self.ladder.empty_into(&mut self.top);
        self.refill();
    }

    /// Restores the invariants after events have left.
    #[inline]
    fn settle(&mut self) {
        if self.len < self.ladder.fewest_events {
            self.restart();
        }
        self.refill_if_empty();
    }

    /// Spreads `events` over a new rung if they are many and that is possible, else sorts them
    /// into the empty Bottom. Returns the number of rungs made.
    fn hand_down(&mut self, events: &mut Bucket<T, E>, extent: Extent<T>) -> u64 {
        let spread = events.len() > self.config.threshold
            && !extent.is_one_time()
            && self.ladder.has_room(&self.config);
        if spread {
            self.ladder.spawn(events, extent, &self.config);
        } else {
            self.bottom.fill(events);
        }
        u64::from(spread)
    }

    #[inline]
    fn refill_if_empty(&mut self) {
        if self.bottom.events.is_empty() {
            self.refill();
        }
    }

    #[inline(never)]
    fn refill(&mut self) {
        while self.bottom.events.is_empty() {
            if let Some(bucket) = self.ladder.next_bucket() {
                if bucket.len() <= self.config.threshold && bucket.capacity() <= KEPT_CAPACITY {
                    return self.bottom.fill(bucket);
                }
                let mut events = mem::take(bucket);
                let extent = Extent::of(&events);
                self.stats.rungs_from_buckets += self.hand_down(&mut events, extent);
            } else if self.top.is_empty() {
                self.top_start = None;
                return;
            } else {
                self.start_epoch();
            }
        }
    }

    fn start_epoch(&mut self) {
        let mut events = mem::take(&mut self.top);
        let extent = Extent::of(&events);
        self.top_start = Some(extent.latest);
        self.stats.epochs += 1;
        self.stats.rungs_from_top += self.hand_down(&mut events, extent);
        self.top = events;
    }

    /// The events of Bottom and the rungs.
    fn below_top(&self) -> impl Iterator<Item = &(T, E)> {
        self.bottom
            .events
            .iter()
            .chain(self.ladder.buckets().flatten())
    }

    fn count(&self) -> usize {
        let in_rungs: usize = self.ladder.buckets().map(Vec::len).sum();
        self.top.len() + in_rungs + self.bottom.events.len()
    }
}

impl<T: Time, E> Default for LadderQueue<T, E> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: Time, E> PendingEventSet for LadderQueue<T, E> {
    type Time = T;
    type Event = E;

    #[inline]
    fn push(&mut self, time: T, event: E) {
        refuse_nan(time);
        self.len += 1;
        if self.is_for_top(time) {
            count!(self.stats.top_pushes);
            self.top.push((time, event));
        } else if let Some(bucket) = self.ladder.bucket_for(time) {
            count!(self.stats.rung_pushes);
            bucket.push((time, event));
        } else {
            count!(self.stats.bottom_pushes);
            self.push_bottom(time, event);
        }
    }

    #[inline]
    fn pop(&mut self) -> Option<(T, E)> {
        let first = self.bottom.events.pop_front()?;
        self.len -= 1;
        self.settle();
        Some(first)
    }

    #[inline]
    fn peek(&self) -> Option<(T, &E)> {
        let (time, event) = self.bottom.events.front()?;
        Some((*time, event))
    }

    #[inline]
    fn len(&self) -> usize {
        self.len
    }

    fn remove(&mut self, time: T, matches: impl FnMut(&E) -> bool) -> Option<E> {
        if !time.is_valid() {
            return None;
        }
        let event = if self.is_for_top(time) {
            remove_from(&mut self.top, time, matches)
        } else if let Some(bucket) = self.ladder.bucket_for(time) {
            remove_from(bucket, time, matches)
        } else {
            self.bottom.remove(time, matches)
        }?;
        self.len -= 1;
        self.settle();
        Some(event)
    }

    fn retain(&mut self, mut keep: impl FnMut(T, &E) -> bool) {
        let bottom = self.bottom.take();
        let Settle { queue, bottom } = &mut Settle {
            queue: self,
            bottom,
        };
        for bucket in queue.ladder.buckets_mut().chain([&mut queue.top, bottom]) {
            bucket.retain(|(time, event)| keep(*time, event));
        }
    }

    fn iter(&self) -> impl Iterator<Item = (T, &E)> {
        in_pop_order(self.iter_unordered())
    }

    fn iter_unordered(&self) -> impl Iterator<Item = (T, &E)> {
        let events = self.below_top().chain(&self.top);
        events.map(|(time, event)| (*time, event))
    }

    fn clear(&mut self) {
        *self = Self::with_valid_config(self.config);
    }

    fn check_invariants(&self) -> Result<(), Violation> {
        let check = Violation::check;
        let bottom = || self.bottom.events.iter().map(|&(time, _)| time);
        check(self.len == self.count(), "the length counts every tier")?;
        check(
            self.peek().is_some() == (self.len > 0),
            "Bottom holds the next event",
        )?;
        check(bottom().is_sorted_by_key(Time::key), "Bottom is sorted")?;
        let passed = bottom().all(|time| self.ladder.level_of(time).is_none());
        check(passed, "every rung is past the events in Bottom")?;
        let parted = self.top.iter().all(|&(time, _)| self.is_for_top(time))
            && !self.below_top().any(|&(time, _)| self.is_for_top(time));
        check(parted, "Top holds exactly the events after its start")?;
        check(
            self.ladder.rungs.len() <= self.config.max_rungs,
            "the rungs are within their limit",
        )?;
        self.ladder.check()
    }
}

fn remove_from<T: Time, E>(
    bucket: &mut Bucket<T, E>,
    time: T,
    matches: impl FnMut(&E) -> bool,
) -> Option<E> {
    let index = position(bucket, time, matches)?;
    Some(bucket.remove(index).1)
}

/// Holds Bottom as a `Vec`, whose `retain` keeps the order through a panic, and makes the queue
/// whole again when dropped.
struct Settle<'a, T: Time, E> {
    queue: &'a mut LadderQueue<T, E>,
    bottom: Bucket<T, E>,
}

impl<T: Time, E> Drop for Settle<'_, T, E> {
    fn drop(&mut self) {
        self.queue.bottom.events = mem::take(&mut self.bottom).into();
        self.queue.len = self.queue.count();
        self.queue.settle();
    }
}

impl_queue_traits!(LadderQueue; checkpoints, by_reference);
