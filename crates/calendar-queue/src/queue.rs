//! A calendar joined to a width rule.

use pes_core::list::{List, retain_and_restore};
use pes_core::{
    ConfigError, PendingEventSet, Time, Violation, impl_queue_traits, in_pop_order, refuse_nan,
};

use crate::days::Days;
use crate::rules::{Configurable, WidthRule};
use crate::sampling::Sample;
use crate::stats::CalendarStats;

/// A calendar queue whose width follows the rule `R`. Name it by an alias, such as
/// [`CalendarQueue`](crate::CalendarQueue).
#[derive(Clone)]
pub struct Calendar<T, E, R> {
    /// Always advanced to the earliest event, which makes `peek` O(1).
    days: Days<T, E>,
    rule: R,
}

impl<T, E, R: Default> Default for Calendar<T, E, R> {
    fn default() -> Self {
        Self {
            days: Days::default(),
            rule: R::default(),
        }
    }
}

impl<T: Time, E, R: WidthRule<T>> Calendar<T, E, R> {
    /// An empty queue.
    pub fn new() -> Self {
        Self::default()
    }

    /// An empty queue with the given parameters, for a rule that has any.
    ///
    /// # Errors
    ///
    /// If a parameter is out of range. The error names it.
    pub fn with_config(config: R::Config) -> Result<Self, ConfigError>
    where
        R: Configurable,
    {
        Ok(Self {
            days: Days::default(),
            rule: R::configure(config)?,
        })
    }

    /// The width, the number of buckets, and how often they have changed.
    pub fn stats(&self) -> CalendarStats {
        self.days.stats()
    }

    /// The work done by pushes and pops.
    #[cfg(feature = "stats")]
    pub fn counters(&self) -> crate::CalendarCounters {
        self.days.counters
    }

    #[inline(always)]
    fn adapt(&mut self, width: Option<f64>) {
        if width.is_some() || self.days.is_outgrown() {
            self.resize(width);
        }
    }

    #[cold]
    fn resize(&mut self, width: Option<f64>) {
        let head = Sample::at_head(&self.days, List::default());
        let width = width.or_else(|| self.rule.width(&self.days, &head));
        self.days.resize(width, head.origin(), List::default());
    }

    #[inline(always)]
    fn find_next(&mut self) -> u64 {
        if self.days.nodes.is_empty() {
            0
        } else {
            self.days.advance()
        }
    }
}

impl<T: Time, E, R: WidthRule<T>> PendingEventSet for Calendar<T, E, R> {
    type Time = T;
    type Event = E;

    #[inline]
    fn push(&mut self, time: T, event: E) {
        refuse_nan(time);
        let link = self.days.allocate(time, event);
        let place = self.days.insert(link, self.days.scale().day(time));
        let width = self.rule.pushed(&self.days, time, place.steps());
        self.adapt(width);
    }

    #[inline]
    fn pop(&mut self) -> Option<(T, E)> {
        let (bucket, nodes) = self.days.open(self.days.today());
        let (time, event) = bucket.pop(nodes)?;
        let passed = self.find_next();
        let width = self.rule.popped(&self.days, time, passed);
        self.adapt(width);
        Some((time, event))
    }

    #[inline]
    fn peek(&self) -> Option<(T, &E)> {
        self.days.list(self.days.today()).peek(&self.days.nodes)
    }

    #[inline]
    fn len(&self) -> usize {
        self.days.nodes.len()
    }

    fn remove(&mut self, time: T, matches: impl FnMut(&E) -> bool) -> Option<E> {
        let day = time.is_valid().then(|| self.days.scale().day(time))?;
        let (bucket, nodes) = self.days.open(day);
        let event = bucket.remove(nodes, time, matches)?;
        self.find_next();
        self.adapt(None);
        Some(event)
    }

    fn retain(&mut self, keep: impl FnMut(T, &E) -> bool) {
        let events = self.days.take_all(List::default());
        retain_and_restore(self, events, keep, |queue, events| {
            queue.days.restore(events);
            queue.adapt(None);
        });
    }

    fn iter(&self) -> impl Iterator<Item = (T, &E)> {
        in_pop_order(self.days.events())
    }

    fn iter_unordered(&self) -> impl Iterator<Item = (T, &E)> {
        self.days.events()
    }

    fn check_invariants(&self) -> Result<(), Violation> {
        let first_day = self.peek_time().map(|time| self.days.scale().day(time));
        Violation::check(
            self.is_empty() || first_day == Some(self.days.today()),
            "the earliest event is today",
        )?;
        Violation::check(!self.days.is_outgrown(), "the buckets suit the size")?;
        self.days.check(0)
    }
}

impl_queue_traits!(Calendar<T, E, R: WidthRule<T>>; checkpoints, by_reference);
