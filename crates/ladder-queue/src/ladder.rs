//! The middle tier: a stack of rungs, each one dividing the times before the current bucket of
//! the one above.

use pes_core::{Time, Violation};

use crate::LadderConfig;
use crate::rung::{Bucket, Extent, Rung};

/// A bucket keeps an array for up to this many events. Larger ones would pile up, one in each
/// bucket that was ever full.
pub(crate) const KEPT_CAPACITY: usize = 64;

/// Rungs are too large for the queue once one has this many buckets for each event left.
const BUCKETS_PER_EVENT: usize = 8;

pub(crate) struct Ladder<T, E> {
    /// Coarsest first.
    pub(crate) rungs: Vec<Rung<T, E>>,
    /// The empty buckets of finished rungs, the last finished on top.
    spare: Vec<Vec<Bucket<T, E>>>,
    /// The fewest events that justify the largest rung made since there was none.
    pub(crate) fewest_events: usize,
}

/// Leaves out the spare buckets.
impl<T: Clone, E: Clone> Clone for Ladder<T, E> {
    fn clone(&self) -> Self {
        Self {
            rungs: self.rungs.clone(),
            spare: Vec::new(),
            fewest_events: self.fewest_events,
        }
    }
}

impl<T: Time, E> Ladder<T, E> {
    pub(crate) fn new() -> Self {
        Self {
            rungs: Vec::new(),
            spare: Vec::new(),
            fewest_events: 0,
        }
    }

    /// The bucket for `time` in the coarsest rung that has not passed it.
    #[inline]
    pub(crate) fn bucket_for(&mut self, time: T) -> Option<&mut Bucket<T, E>> {
        self.rungs.iter_mut().find_map(|rung| rung.bucket_for(time))
    }

    /// Moves past the earliest bucket that has events, and returns it to be emptied.
    #[inline]
    pub(crate) fn next_bucket(&mut self) -> Option<&mut Bucket<T, E>> {
        while !self.rungs.last_mut()?.skip_empty_buckets() {
            self.finish_rung();
        }
        self.rungs.last_mut().map(Rung::pass_bucket)
    }

    /// Whether a rung can be added, if need be in place of one that is used up.
    pub(crate) fn has_room(&self, config: &LadderConfig) -> bool {
        self.rungs.len() < config.max_rungs || self.finest_is_used_up()
    }

    /// Spreads `events`, whose times differ, over a new finest rung.
    pub(crate) fn spawn(
        &mut self,
        events: &mut Bucket<T, E>,
        extent: Extent<T>,
        config: &LadderConfig,
    ) {
        if self.finest_is_used_up() {
            self.finish_rung();
        }
        let count = config.buckets_for(events.len());
        // Events within the threshold need no rung. Waiting for half to leave pays for the restart.
        let needs_a_rung = config.threshold.saturating_add(1).min(events.len() / 2);
        let fills_this_rung = count as usize / BUCKETS_PER_EVENT;
        self.fewest_events = self.fewest_events.max(needs_a_rung.max(fills_this_rung));
        let buckets = self.spare.pop().unwrap_or_default();
        self.rungs
            .push(Rung::spread(events, extent, count, buckets));
    }

    fn finest_is_used_up(&self) -> bool {
        self.rungs
            .last()
            .is_some_and(|rung| rung.ahead().is_empty())
    }

    /// Takes away the finest rung, which has no events.
    fn finish_rung(&mut self) {
        self.spare.extend(self.rungs.pop().map(Rung::into_buckets));
        if self.rungs.is_empty() {
            self.fewest_events = 0;
        }
    }

    /// Moves every event to `top`, and takes away the rungs.
    pub(crate) fn empty_into(&mut self, top: &mut Bucket<T, E>) {
        for bucket in self.buckets_mut() {
            top.append(bucket);
            if bucket.capacity() > KEPT_CAPACITY {
                *bucket = Vec::new();
            }
        }
        while !self.rungs.is_empty() {
            self.finish_rung();
        }
    }

    pub(crate) fn buckets(&self) -> impl Iterator<Item = &Bucket<T, E>> {
        self.rungs.iter().flat_map(Rung::ahead)
    }

    pub(crate) fn buckets_mut(&mut self) -> impl Iterator<Item = &mut Bucket<T, E>> {
        self.rungs.iter_mut().flat_map(Rung::ahead_mut)
    }

    /// The level of the rung that takes `time`.
    pub(crate) fn level_of(&self, time: T) -> Option<usize> {
        self.rungs
            .iter()
            .position(|rung| rung.index_of(time).is_some())
    }

    pub(crate) fn check(&self) -> Result<(), Violation> {
        self.rungs.iter().enumerate().try_for_each(|(level, rung)| {
            Violation::check(
                rung.is_well_spread(),
                "each event is in the bucket of its time",
            )?;
            let mut events = rung.ahead().iter().flatten();
            let belong = events.all(|&(time, _)| self.level_of(time) == Some(level));
            Violation::check(belong, "each event is in the coarsest rung not past it")
        })
    }
}
