//! The far future, a ring of unsorted months, and the very far future that overflows from it.

use std::collections::VecDeque;
use std::{iter, mem};

use pes_core::{Time, Violation};

use crate::form::Form;
use crate::month::{Arrays, Month};
use crate::{LazyStats, Months};

/// Maps times to months. It never reverses two times and never parts equal ones, so rounding can
/// cost speed but not order.
#[derive(Clone, Copy)]
pub(crate) struct Scale<T> {
    origin: T,
    length: f64,
    months_per_unit: f64,
    /// How many months have passed since `origin`: a whole number, so subtracting it is exact.
    passed: f64,
}

impl<T: Time> Scale<T> {
    fn new(origin: T, length: f64) -> Self {
        Self {
            origin,
            length,
            months_per_unit: length.recip(),
            passed: 0.0,
        }
    }

    /// The month of `time`, counted from the start of the far future; `None` if it is before.
    #[inline]
    pub(crate) fn month_of(&self, time: T) -> Option<usize> {
        let month = time.since(self.origin) * self.months_per_unit - self.passed;
        (month >= 0.0).then_some(month as u32 as usize)
    }
}

/// Where a push into the far future ended up.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Landing {
    Month,
    /// In a month whose array had to grow.
    GrownMonth,
    VeryFarFuture,
}

#[derive(Clone)]
pub(crate) struct FarFuture<T, E, F> {
    /// `None` while there are no months, and so no events here.
    pub(crate) scale: Option<Scale<T>>,
    months: VecDeque<Month<T, E>>,
    /// The events in all months.
    pub(crate) in_months: usize,
    /// The events in the months from `middle()` on.
    pub(crate) in_far_half: usize,
    /// Exactly the events beyond the last month.
    pub(crate) very_far: F,
    arrays: Arrays<T, E>,
    events_sorted: u64,
}

impl<T: Time, E, F: Form<T, E>> FarFuture<T, E, F> {
    pub(crate) fn new(elements_per_month: usize) -> Self {
        Self {
            scale: None,
            months: VecDeque::new(),
            in_months: 0,
            in_far_half: 0,
            very_far: F::default(),
            arrays: Arrays::new(elements_per_month),
            events_sorted: 0,
        }
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.in_months + self.very_far.len()
    }

    #[inline]
    pub(crate) fn month_count(&self) -> usize {
        self.months.len()
    }

    /// There are no events here.
    pub(crate) fn drop_months(&mut self) {
        (self.scale, self.months) = (None, VecDeque::new());
    }

    pub(crate) fn layout(&self) -> Option<Months> {
        let count = self.months.len();
        self.scale
            .map(|Scale { length, .. }| Months { length, count })
    }

    /// The month of `time`, perhaps beyond the last; `None` if it belongs to the near future.
    #[inline]
    pub(crate) fn month_of(&self, time: T) -> Option<usize> {
        self.scale.as_ref()?.month_of(time)
    }

    #[inline]
    fn middle(&self) -> usize {
        self.months.len() / 2
    }

    /// The earliest time in the first month.
    pub(crate) fn earliest(&self) -> Option<T> {
        let times = self.months.front()?.events.iter().map(|&(time, _)| time);
        times.min_by_key(|time| time.key())
    }

    /// The events in the first `count` months.
    pub(crate) fn in_first(&self, count: usize) -> usize {
        self.months.range(..count).map(Month::len).sum()
    }

    /// `index` is `month_of(time)`.
    #[inline]
    pub(crate) fn push(&mut self, index: usize, time: T, event: E) -> Landing {
        let middle = self.middle();
        let Some(month) = self.months.get_mut(index) else {
            self.very_far.push(time, event);
            return Landing::VeryFarFuture;
        };
        let mut landing = Landing::Month;
        if month.len() == month.events.capacity() {
            self.arrays.grow(&mut month.events, self.in_months);
            landing = Landing::GrownMonth;
        }
        month.events.push((time, event));
        self.in_months += 1;
        self.in_far_half += usize::from(index >= middle);
        landing
    }

    /// Moves the borders on to the first month with events, and returns how many months that
    /// took. If all are empty it jumps. The near future is empty and the far future is not.
    pub(crate) fn skip_empty_months(&mut self) -> usize {
        if self.in_months == 0
            && let (Some(scale), Some(earliest)) = (&mut self.scale, self.very_far.peek_time())
        {
            *scale = Scale::new(earliest, scale.length);
            self.admit_very_far();
        }
        let mut skipped = 0;
        while self.months[0].events.is_empty() {
            let month = self.advance();
            self.release(month.events);
            skipped += 1;
        }
        skipped
    }

    /// Takes out the first month's events, in pop order.
    pub(crate) fn take_month(&mut self) -> Vec<(T, E)> {
        let mut month = self.advance();
        self.events_sorted += month.sort();
        month.events
    }

    /// Takes back an empty array.
    pub(crate) fn release(&mut self, array: Vec<(T, E)>) {
        self.arrays.release(array, self.in_months);
    }

    /// Moves both borders on by a month, and returns the month left behind.
    fn advance(&mut self) -> Month<T, E> {
        self.in_far_half -= self.months[self.middle()].len();
        let first = self.months.pop_front().unwrap_or_default();
        self.months.push_back(Month::default());
        self.in_months -= first.len();
        if let Some(scale) = &mut self.scale {
            scale.passed += 1.0;
        }
        self.admit_very_far();
        first
    }

    /// Moves in the events of the very far future that the months have reached.
    fn admit_very_far(&mut self) {
        while let Some(index) = self
            .very_far
            .peek_time()
            .and_then(|time| self.month_of(time))
            && index < self.months.len()
            && let Some((time, event)) = self.very_far.pop()
        {
            let month = &self.months[index];
            let stays_sorted = month.sorted == month.len();
            self.push(index, time, event);
            self.months[index].sorted += usize::from(stays_sorted);
        }
    }

    pub(crate) fn sort_months(&mut self) {
        self.events_sorted += self.months.iter_mut().map(Month::sort).sum::<u64>();
    }

    /// Deals `near` and all events here out to new months that start at the `earliest` time.
    /// Returns, in pop order, the events beyond them: without months, all.
    pub(crate) fn deal(
        &mut self,
        near: Month<T, E>,
        earliest: T,
        layout: Option<Months>,
    ) -> Vec<(T, E)> {
        let count = layout.map_or(0, |layout| layout.count);
        let new_months = iter::repeat_with(Month::default).take(count).collect();
        let old_months = mem::replace(&mut self.months, new_months);
        let mut very_far = mem::take(&mut self.very_far);
        self.scale = layout.map(|layout| Scale::new(earliest, layout.length));
        (self.in_months, self.in_far_half) = (0, 0);

        let mut beyond = Month::default();
        let mut deal_one = |far: &mut Self, (time, event)| match far.month_of(time) {
            Some(index) if index < count => _ = far.push(index, time, event),
            _ => beyond.events.push((time, event)),
        };
        for Month { mut events, .. } in iter::once(near).chain(old_months) {
            events.drain(..).for_each(|entry| deal_one(self, entry));
            self.release(events);
        }
        iter::from_fn(|| very_far.pop()).for_each(|entry| deal_one(self, entry));

        self.months.iter_mut().for_each(Month::extend_sorted_prefix);
        beyond.extend_sorted_prefix();
        self.events_sorted += beyond.sort();
        beyond.events
    }

    /// `index` is `month_of(time)`.
    pub(crate) fn remove(
        &mut self,
        index: usize,
        time: T,
        matches: impl FnMut(&E) -> bool,
    ) -> Option<E> {
        let Some(month) = self.months.get_mut(index) else {
            return self.very_far.remove(time, matches);
        };
        let event = month.remove(time, matches)?;
        self.in_months -= 1;
        self.in_far_half -= usize::from(index >= self.middle());
        Some(event)
    }

    /// The caller calls `recount` afterwards, also after a panic.
    pub(crate) fn retain(&mut self, mut keep: impl FnMut(T, &E) -> bool) {
        for month in &mut self.months {
            month.sorted = 0;
            month.events.retain(|(time, event)| keep(*time, event));
            month.extend_sorted_prefix();
        }
        self.very_far.retain(keep);
    }

    pub(crate) fn recount(&mut self) {
        (self.in_months, self.in_far_half) = self.counts();
    }

    fn counts(&self) -> (usize, usize) {
        let all = self.in_first(self.months.len());
        (all, all - self.in_first(self.middle()))
    }

    fn iter_months(&self) -> impl Iterator<Item = (T, &E)> {
        let in_months = self.months.iter().flat_map(|month| &month.events);
        in_months.map(|(time, event)| (*time, event))
    }

    /// Every event, with equal times in push order.
    pub(crate) fn iter(&self) -> impl Iterator<Item = (T, &E)> {
        self.iter_months().chain(self.very_far.iter())
    }

    pub(crate) fn iter_unordered(&self) -> impl Iterator<Item = (T, &E)> {
        self.iter_months().chain(self.very_far.iter_unordered())
    }

    /// Adds the figures kept here to `stats`.
    pub(crate) fn report(&self, mut stats: LazyStats) -> LazyStats {
        stats.months = self.layout();
        stats.events_sorted = self.events_sorted;
        stats.arrays_allocated = self.arrays.allocated;
        stats.arrays_recycled = self.arrays.recycled;
        stats
    }

    pub(crate) fn check(&self) -> Result<(), Violation> {
        for (index, Month { events, sorted }) in self.months.iter().enumerate() {
            let belong = events
                .iter()
                .all(|(time, _)| self.month_of(*time) == Some(index));
            Violation::check(belong, "each event is in the month of its time")?;
            let prefix = events.get(..*sorted);
            let in_order = prefix.is_some_and(|prefix| prefix.is_sorted_by_key(|(at, _)| at.key()));
            Violation::check(in_order, "a month's remembered prefix is sorted")?;
        }
        let counted = (self.in_months, self.in_far_half) == self.counts();
        Violation::check(
            counted,
            "the counts of the far future and its far half are right",
        )?;
        let is_beyond = |time| self.month_of(time) >= Some(self.months.len());
        let beyond = self.very_far.peek_time().is_none_or(is_beyond);
        Violation::check(beyond, "the very far future is beyond the last month")?;
        self.very_far.check_invariants()
    }
}
