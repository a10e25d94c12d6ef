//! The calendar itself: a ring of sorted lists, one per day of the year.

use std::mem;
use std::ops::Range;

use pes_core::list::{List, Nodes, Place};
use pes_core::pool::Link;
use pes_core::{Time, Violation};

use crate::bucket::{Bucket, Scale};
#[cfg(feature = "stats")]
use crate::stats::CalendarCounters;
use crate::stats::CalendarStats;

/// The buckets of an empty calendar.
pub const MIN_BUCKETS: usize = 2;
/// A run of empty days this long is worth remembering.
const LONG_SILENCE: u64 = 8;

/// The number of buckets that Brown's thresholds give to `size` events, if it is not `buckets`.
#[inline(always)]
pub fn buckets_due(size: usize, buckets: usize) -> Option<usize> {
    if size > 2 * buckets {
        Some(size.next_power_of_two() / 2)
    } else {
        (size + 2 < buckets / 2).then(|| (size + 2).next_power_of_two())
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
        buckets_due(self.nodes.len(), self.buckets.len()).is_some()
    }

    /// Moves every event, those of the owner's list `held` too, to a calendar that suits the size.
    /// A missing, zero or infinite `width` leaves the width as it is. Days are counted from `origin`.
    #[cold]
    pub fn resize(&mut self, width: Option<f64>, origin: Option<T>, held: List) {
        let count = self.buckets.len();
        let count = buckets_due(self.nodes.len(), count).unwrap_or(count);
        self.resize_to(count, width, origin, held);
    }

    /// As [`resize`](Self::resize), to `count` buckets. That must be a power of two.
    #[cold]
    pub fn resize_to(&mut self, count: usize, width: Option<f64>, origin: Option<T>, held: List) {
        debug_assert!(count.is_power_of_two());
        self.resizes += 1;
        self.retunes += u64::from(count == self.buckets.len());
        self.width = width
            .filter(|width| width.is_normal() && *width > 0.0)
            .unwrap_or(self.width);
        self.scale = Scale {
            origin,
            days_per_unit: self.width.recip(),
        };
        let start = self.index(self.today);
        (self.today, self.silence, self.latest) = (i64::MAX, 0..0, Link::NONE);
        if self.nodes.is_sparse() {
            // Packs the nodes as well, so that a clone copies no more than it needs.
            let events = self.take_all(held);
            self.buckets = vec![B::default(); count];
            return self.restore(events);
        }
        let old = mem::replace(&mut self.buckets, vec![B::default(); count]);
        self.refile(held);
        // From today on, the events come nearly sorted.
        for part in [&old[start..], &old[..start]] {
            part.iter().for_each(|bucket| self.refile(bucket.list()));
        }
    }

    #[inline(always)]
    fn refile(&mut self, mut list: List) {
        let scale = self.scale;
        while let Some(node) = self.nodes.get(list.head) {
            let (link, day) = (
                mem::replace(&mut list.head, node.links),
                scale.day(node.time),
            );
            self.today = self.today.min(day);
            let latest = mem::replace(&mut self.latest, link);
            let (bucket, nodes) = self.open(day);
            if !bucket.try_push_back(nodes, link) {
                bucket.file(nodes, link, latest, scale);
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
        self.nodes.clear();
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
