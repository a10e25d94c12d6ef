//! The calendar itself: a ring of sorted lists, one per day of the year.

use std::mem;
use std::ops::Range;

#[cfg(feature = "stats")]
use pes_core::list::Insertions;
use pes_core::list::{List, Nodes, Place};
use pes_core::pool::Link;
use pes_core::{Time, Violation};

use crate::sampling;

const MIN_BUCKETS: usize = 2;
/// A run of empty days this long is worth remembering.
const LONG_SILENCE: u64 = 8;

/// The shape of a calendar.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct CalendarStats {
    /// How often the events were moved to a new calendar, for any reason.
    pub resizes: u64,
    /// How many of those kept the number of buckets and only changed the width.
    pub retunes: u64,
    /// The time that a bucket covers, in the units of [`Time::since`].
    pub width: f64,
    /// The number of buckets.
    pub buckets: usize,
}

/// The work done in a calendar, apart from resizes.
#[cfg(feature = "stats")]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct CalendarCounters {
    /// Insertions into buckets.
    pub insertions: Insertions,
    /// Searches for the next event.
    pub searches: u64,
    /// Buckets that they passed.
    pub buckets_passed: u64,
    /// Searches of all buckets after a year without an event.
    pub direct_searches: u64,
}

#[cfg(feature = "stats")]
impl CalendarCounters {
    /// Comparisons of times: those of insertions, and one for each bucket that a search looked at,
    /// to tell whether its first event is in this year.
    pub fn comparisons(&self) -> u64 {
        self.insertions.comparisons + self.searches + self.buckets_passed
    }
}

/// Maps times to days.
#[derive(Clone, Copy)]
pub struct Scale<T> {
    origin: Option<T>,
    days_per_unit: f64,
}

impl<T: Time> Scale<T> {
    /// The day of `time`. It never falls as `time` rises, and saturates at both ends.
    #[inline(always)]
    pub fn day(self, time: T) -> i64 {
        self.origin
            .map_or(0, |origin| (time.since(origin) * self.days_per_unit) as i64)
    }
}

/// A sorted list, and whatever a calendar keeps beside it.
pub trait Bucket: Copy + Default {
    /// The list.
    fn list(self) -> List;
    /// As [`List::insert`].
    fn file<T: Time, E>(
        &mut self,
        nodes: &mut Nodes<T, E>,
        link: Link,
        latest: Link,
        scale: Scale<T>,
    ) -> Place;
}

impl Bucket for List {
    #[inline]
    fn list(self) -> List {
        self
    }

    #[inline(always)]
    fn file<T: Time, E>(
        &mut self,
        nodes: &mut Nodes<T, E>,
        link: Link,
        latest: Link,
        _: Scale<T>,
    ) -> Place {
        self.insert(nodes, link, latest)
    }
}

/// A calendar that leaves the choice of width to its owner.
#[derive(Clone)]
pub struct Days<T, E, B = List> {
    /// Every event. The owner may keep some in lists of its own.
    pub nodes: Nodes<T, E>,
    /// The node last pushed.
    pub latest: Link,
    /// The work done so far.
    #[cfg(feature = "stats")]
    pub counters: CalendarCounters,
    /// A power of two of them. Day `d` is in bucket `d` modulo their number.
    buckets: Vec<B>,
    scale: Scale<T>,
    width: f64,
    /// No event in a bucket is on an earlier day. After `advance`, one is on this day.
    today: i64,
    /// Days known to be empty, so that a far event is not searched for after every near one.
    silence: Range<i64>,
    resizes: u64,
    retunes: u64,
}

impl<T, E, B: Bucket> Default for Days<T, E, B> {
    fn default() -> Self {
        Self {
            nodes: Nodes::new(),
            latest: Link::NONE,
            #[cfg(feature = "stats")]
            counters: CalendarCounters::default(),
            buckets: vec![B::default(); MIN_BUCKETS],
            scale: Scale {
                origin: None,
                days_per_unit: 1.0,
            },
            width: 1.0,
            today: i64::MAX,
            silence: 0..0,
            resizes: 0,
            retunes: 0,
        }
    }
}

impl<T: Time, E, B: Bucket> Days<T, E, B> {
    /// The present shape.
    #[inline]
    pub fn stats(&self) -> CalendarStats {
        CalendarStats {
            resizes: self.resizes,
            retunes: self.retunes,
            width: self.width,
            buckets: self.buckets.len(),
        }
    }

    /// The map from times to days.
    #[inline]
    pub fn scale(&self) -> Scale<T> {
        self.scale
    }

    /// The day that the search for the next event has reached.
    #[inline]
    pub fn today(&self) -> i64 {
        self.today
    }

    /// Every bucket.
    pub fn buckets(&self) -> &[B] {
        &self.buckets
    }

    #[inline(always)]
    fn index(&self, day: i64) -> usize {
        day as usize & (self.buckets.len() - 1)
    }

    /// The list that holds `day`.
    #[inline(always)]
    pub fn list(&self, day: i64) -> List {
        self.buckets[self.index(day)].list()
    }

    /// The bucket that holds `day`, and the nodes.
    #[inline(always)]
    pub fn open(&mut self, day: i64) -> (&mut B, &mut Nodes<T, E>) {
        let index = self.index(day);
        (&mut self.buckets[index], &mut self.nodes)
    }

    /// Makes a node that is in no list yet. The first event of all starts the calendar afresh.
    #[inline(always)]
    pub fn allocate(&mut self, time: T, event: E) -> Link {
        if self.nodes.is_empty() {
            (self.scale.origin, self.today, self.silence) = (Some(time), i64::MAX, 0..0);
        }
        self.nodes.insert(time, event, Link::NONE)
    }

    /// Puts a pushed node in the bucket of its `day`.
    #[inline(always)]
    pub fn insert(&mut self, link: Link, day: i64) -> Place {
        let place = self.file(link, day);
        #[cfg(feature = "stats")]
        self.counters.insertions.record(place);
        place
    }

    #[inline(always)]
    fn file(&mut self, link: Link, day: i64) -> Place {
        self.today = self.today.min(day);
        if day < self.silence.end && day >= self.silence.start {
            self.silence.start = day + 1;
        }
        let (latest, scale) = (mem::replace(&mut self.latest, link), self.scale);
        let (bucket, nodes) = self.open(day);
        bucket.file(nodes, link, latest, scale)
    }

    #[inline(always)]
    fn first_day(&self, list: List) -> Option<i64> {
        self.nodes
            .get(list.head)
            .map(|node| self.scale.day(node.time))
    }

    /// Moves on to the day of the earliest event in the buckets, of which there must be one.
    /// Returns the buckets passed; a direct search makes that twice their number.
    #[inline(always)]
    pub fn advance(&mut self) -> u64 {
        let start = self.today;
        let year = self.buckets.len() as u64;
        let mut passed = 0;
        while self.first_day(self.list(self.today)) != Some(self.today) {
            passed += 1;
            if passed == year {
                self.search_directly();
                passed += year;
                break;
            }
            self.today += 1;
            if self.today < self.silence.end && self.today >= self.silence.start {
                self.today = self.silence.end;
            }
        }
        if passed >= LONG_SILENCE && self.silence.end <= self.today {
            self.silence = start..self.today;
        }
        #[cfg(feature = "stats")]
        {
            self.counters.searches += 1;
            self.counters.buckets_passed += passed;
        }
        passed
    }

    #[cold]
    fn search_directly(&mut self) {
        let days = self
            .buckets
            .iter()
            .filter_map(|bucket| self.first_day(bucket.list()));
        self.today = days.min().expect("a bucket holds an event");
        #[cfg(feature = "stats")]
        {
            self.counters.direct_searches += 1;
        }
    }

    /// Whether the size has crossed one of Brown's thresholds.
    #[inline(always)]
    pub fn is_outgrown(&self) -> bool {
        let (size, buckets) = (self.nodes.len(), self.buckets.len());
        size > 2 * buckets || size + 2 < buckets / 2
    }

    /// Moves every event, those of the owner's list `held` too, to a calendar that suits the size.
    /// A missing, zero or infinite `width` leaves the width as it is.
    #[cold]
    pub fn resize(&mut self, width: Option<f64>, held: List) {
        let size = self.nodes.len();
        let count = match self.buckets.len() {
            count if !self.is_outgrown() => count,
            count if size > count => size.next_power_of_two() / 2,
            _ => (size + 2).next_power_of_two(),
        };
        self.resizes += 1;
        self.retunes += u64::from(count == self.buckets.len());
        self.width = width
            .filter(|width| width.is_normal() && *width > 0.0)
            .unwrap_or(self.width);
        self.scale = Scale {
            origin: sampling::origin(&self.nodes),
            days_per_unit: self.width.recip(),
        };
        (self.today, self.silence, self.latest) = (i64::MAX, 0..0, Link::NONE);
        let old = mem::replace(&mut self.buckets, vec![B::default(); count]);
        for mut list in old.into_iter().map(B::list).chain([held]) {
            while list.head.is_some() {
                let link = list.unlink_after(&mut self.nodes, Link::NONE);
                self.file(link, self.scale.day(self.nodes[link].time));
            }
        }
    }

    /// Takes out every event, those of `held` too, with ties in push order.
    pub fn take_all(&mut self, held: List) -> Vec<(T, E)> {
        let mut events = Vec::with_capacity(self.nodes.len());
        let lists = self
            .buckets
            .iter_mut()
            .map(|bucket| mem::take(bucket).list());
        for mut list in lists.chain([held]) {
            events.extend(std::iter::from_fn(|| list.pop(&mut self.nodes)));
        }
        (self.today, self.latest) = (i64::MAX, Link::NONE);
        events
    }

    /// Puts events from [`take_all`](Self::take_all) back in the buckets.
    pub fn restore(&mut self, events: Vec<(T, E)>) {
        for (time, event) in events {
            let link = self.nodes.insert(time, event, Link::NONE);
            self.file(link, self.scale.day(time));
        }
    }

    /// The events in the buckets, with ties in push order.
    pub fn events(&self) -> impl Iterator<Item = (T, &E)> {
        self.buckets
            .iter()
            .flat_map(|bucket| bucket.list().iter(&self.nodes))
    }

    /// Checks the buckets, given that the owner's lists have `held` events.
    pub fn check(&self, held: usize) -> Result<(), Violation> {
        let mut count = held;
        for (index, bucket) in self.buckets.iter().enumerate() {
            count += bucket.list().check(&self.nodes)?;
            for (time, _) in bucket.list().iter(&self.nodes) {
                let day = self.scale.day(time);
                Violation::check(self.index(day) == index, "an event is in its day's bucket")?;
                Violation::check(day >= self.today, "no event is before today")?;
                Violation::check(!self.silence.contains(&day), "no event is in the silence")?;
            }
        }
        Violation::check(count == self.nodes.len(), "every node is in one list")
    }
}
