//! The head list in front of the calendar.

use std::mem;

use calendar_queue::CalendarStats;
use calendar_queue::parts::{Days, MIN_BUCKETS, Sample, buckets_due};
#[cfg(feature = "stats")]
use calendar_queue::{CalendarCounters, Insertions};
use pes_core::list::{List, Place, retain_and_restore};
use pes_core::{
    ConfigError, PendingEventSet, Time, Violation, impl_queue_traits, in_pop_order, refuse_nan,
};

use crate::SmartConfig;
use crate::day_bin::Bin;
use crate::feedback::{Bins, Change, Feedback};

/// Bahr and DeMara's Smart Priority Queue.
#[derive(Clone)]
pub struct SmartQueue<T, E> {
    /// Every event up to the end of `head_day`. Empty only if the queue is.
    head: List,
    head_day: i64,
    /// The later events, and the nodes of the head list too.
    days: Days<T, E, Bin>,
    /// The bins that Brown's thresholds give for the size. Feedback may have chosen another number.
    usual_bins: usize,
    feedback: Feedback,
    #[cfg(feature = "stats")]
    head_insertions: Insertions,
}

impl<T, E> Default for SmartQueue<T, E> {
    fn default() -> Self {
        Self {
            head: List::default(),
            head_day: 0,
            days: Days::default(),
            usual_bins: MIN_BUCKETS,
            feedback: Feedback::default(),
            #[cfg(feature = "stats")]
            head_insertions: Insertions::default(),
        }
    }
}

impl<T: Time, E> SmartQueue<T, E> {
    /// An empty queue with the paper's parameters.
    pub fn new() -> Self {
        Self::default()
    }

    /// An empty queue with the given parameters.
    ///
    /// # Errors
    ///
    /// If a parameter is out of range. The error names it.
    pub fn with_config(config: SmartConfig) -> Result<Self, ConfigError> {
        let mut queue = Self::default();
        queue.feedback.config = config.validate()?;
        Ok(queue)
    }

    /// The calendar's width and number of bins, and how often they have changed.
    pub fn stats(&self) -> CalendarStats {
        self.days.stats()
    }

    /// The work done in the calendar: the `index` rows of the paper's Table 4.
    #[cfg(feature = "stats")]
    pub fn counters(&self) -> CalendarCounters {
        self.days.counters
    }

    /// Insertions in the head list: the `linear` rows of the paper's Table 4.
    #[cfg(feature = "stats")]
    pub fn head_insertions(&self) -> Insertions {
        self.head_insertions
    }

    /// All comparisons of times: in the head list, in the calendar, and the one that turns a push
    /// away from the head list.
    #[cfg(feature = "stats")]
    pub fn comparisons(&self) -> u64 {
        let bins = self.days.counters.insertions;
        let turned_away = bins.empty + bins.head + bins.tail + bins.inside;
        self.head_insertions.comparisons + self.days.counters.comparisons() + turned_away
    }

    #[inline(always)]
    fn count_head_insertion(&mut self, _place: Place) {
        #[cfg(feature = "stats")]
        self.head_insertions.record(_place);
    }

    /// Moves whole bins to the head list, which is empty.
    fn transfer(&mut self) {
        let (scale, bins) = (self.days.scale(), self.days.buckets().len() as u64);
        let mut moved = 0;
        while moved < self.feedback.config.min_head_len.min(self.len()) {
            self.feedback.new_bin(self.days.advance(), bins);
            self.head_day = self.days.today();
            let (bin, nodes) = self.days.open(self.head_day);
            let (day, count) = bin.take_day(nodes, scale);
            self.head.append(nodes, day);
            moved += count;
        }
    }

    /// Restores the invariants after events have left.
    #[inline(always)]
    fn settle(&mut self) {
        if let Some(bins) = buckets_due(self.len(), self.usual_bins) {
            self.follow_size(bins);
        } else if self.head.head.is_none() {
            self.transfer();
            self.review(self.head_day);
        }
    }

    /// Changes the width or the bins if that pays. The work that led here was on `day`.
    #[inline]
    fn review(&mut self, day: i64) {
        if !self.feedback.is_due() {
            return;
        }
        let CalendarStats { width, buckets, .. } = self.stats();
        let bins = Bins {
            present: buckets,
            usual: self.usual_bins,
        };
        match self.feedback.cost_test(self.len(), bins) {
            // Once the days run out, all later times crowd into the last. Narrower bins would
            // only make that worse, so the width is sampled afresh.
            Some(_) if day == i64::MAX => self.resize(buckets, None),
            Some(Change::Width(factor)) => self.resize(buckets, Some(width * factor)),
            Some(Change::Bins(count)) => self.resize(count, Some(width)),
            None => {}
        }
    }

    /// Starts afresh from Brown's calendar for the size.
    #[cold]
    fn follow_size(&mut self, bins: usize) {
        self.usual_bins = bins;
        self.resize(bins, None);
    }

    #[cold]
    fn resize(&mut self, bins: usize, width: Option<f64>) {
        let sample = Sample::at_head(&self.days, self.head);
        let width = width.or_else(|| sample.width(&self.days));
        self.days
            .resize_to(bins, width, sample.origin(), mem::take(&mut self.head));
        self.transfer();
        self.feedback.note_change(self.len());
    }
}

impl<T: Time, E> PendingEventSet for SmartQueue<T, E> {
    type Time = T;
    type Event = E;

    #[inline]
    fn push(&mut self, time: T, event: E) {
        refuse_nan(time);
        self.feedback.operations += 1;
        let first = self.peek_time();
        let link = self.days.allocate(time, event);
        let mut overflowed = false;
        if first.is_none_or(|first| time.precedes(first)) {
            self.head
                .link_after(&mut self.days.nodes, Default::default(), link);
            self.days.latest = link;
            if first.is_none() {
                self.head_day = self.days.scale().day(time);
            }
            self.count_head_insertion(first.map_or(Place::Alone, |_| Place::Head));
        } else {
            let scale = self.days.scale();
            let day = scale.day(time);
            if day <= self.head_day {
                let latest = mem::replace(&mut self.days.latest, link);
                let place = self.head.insert(&mut self.days.nodes, link, latest);
                self.count_head_insertion(place);
                overflowed = self.feedback.head_insertion(place);
            } else {
                let place = self.days.insert(link, day);
                let days = &self.days;
                let in_later_year = || scale.day(days.nodes[days.list(day).head].time) < day;
                overflowed = self.feedback.bin_insertion(place, in_later_year);
            }
        }
        if let Some(bins) = buckets_due(self.len(), self.usual_bins) {
            self.follow_size(bins);
        } else if overflowed {
            self.review(self.days.scale().day(time));
        }
    }

    #[inline]
    fn pop(&mut self) -> Option<(T, E)> {
        let entry = self.head.pop(&mut self.days.nodes)?;
        self.feedback.operations += 1;
        self.settle();
        Some(entry)
    }

    #[inline]
    fn peek(&self) -> Option<(T, &E)> {
        self.head.peek(&self.days.nodes)
    }

    #[inline]
    fn len(&self) -> usize {
        self.days.nodes.len()
    }

    fn remove(&mut self, time: T, matches: impl FnMut(&E) -> bool) -> Option<E> {
        let scale = self.days.scale();
        let day = time.is_valid().then(|| scale.day(time))?;
        let (bin, nodes) = self.days.open(day);
        let event = if day <= self.head_day {
            self.head.remove(nodes, time, matches)
        } else {
            bin.remove(nodes, scale, time, matches)
        }?;
        self.feedback.operations += 1;
        self.settle();
        Some(event)
    }

    fn retain(&mut self, keep: impl FnMut(T, &E) -> bool) {
        let events = self.days.take_all(mem::take(&mut self.head));
        retain_and_restore(self, events, keep, |queue, events| {
            queue.days.restore(events);
            queue.settle();
        });
    }

    fn iter(&self) -> impl Iterator<Item = (T, &E)> {
        self.head
            .iter(&self.days.nodes)
            .chain(in_pop_order(self.days.events()))
    }

    fn iter_unordered(&self) -> impl Iterator<Item = (T, &E)> {
        self.head.iter(&self.days.nodes).chain(self.days.events())
    }

    fn check_invariants(&self) -> Result<(), Violation> {
        let (nodes, scale) = (&self.days.nodes, self.days.scale());
        let held = self.head.check(nodes)?;
        self.days.check(held)?;
        Violation::check(
            held > 0 || self.is_empty(),
            "the head list has the next event",
        )?;
        let is_near = |(time, _)| scale.day(time) <= self.head_day;
        let divided = self.head.iter(nodes).all(is_near) && !self.days.events().any(is_near);
        Violation::check(divided, "the head list ends with its day")?;
        let mut bins = self.days.buckets().iter();
        Violation::check(
            bins.all(|bin| bin.is_marked_rightly(nodes, scale)),
            "a bin knows where its first year ends",
        )
    }
}

impl_queue_traits!(SmartQueue; checkpoints, by_reference);
