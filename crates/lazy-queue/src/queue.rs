//! The operations, which tie the three futures together.

use pes_core::{ConfigError, PendingEventSet, Time, Violation, in_pop_order, refuse_nan};

use crate::control::Control;
use crate::far::{FarFuture, Landing};
use crate::form::Form;
use crate::near::NearFuture;
use crate::{Criterion, LazyConfig, LazyStats};

/// The structure behind all three forms. Use it as [`LazyQueue`](crate::LazyQueue),
/// [`LazyListQueue`](crate::LazyListQueue) or [`LazySkewQueue`](crate::LazySkewQueue).
#[derive(Clone)]
pub struct Lazy<T, E, F> {
    /// Empty only if the whole queue is, so that `peek` has nothing to sort.
    near: NearFuture<T, E, F>,
    far: FarFuture<T, E, F>,
    control: Control,
}

impl<T: Time, E, F: Form<T, E>> Lazy<T, E, F> {
    /// An empty queue with the default parameters of its form. Allocates nothing.
    pub fn new() -> Self {
        Self::with_valid_config(F::CONFIG)
    }

    /// An empty queue with other parameters.
    ///
    /// # Errors
    ///
    /// If a parameter is out of range.
    pub fn with_config(config: LazyConfig) -> Result<Self, ConfigError> {
        config.validate()?;
        Ok(Self::with_valid_config(config))
    }

    fn with_valid_config(config: LazyConfig) -> Self {
        Self {
            near: NearFuture::new(),
            far: FarFuture::new(config.elements_per_month),
            control: Control::new(config),
        }
    }

    /// The parameters in use.
    pub fn config(&self) -> LazyConfig {
        self.control.config
    }

    /// The present months, and counts of what the queue has done since it was made or cleared.
    pub fn stats(&self) -> LazyStats {
        self.far.report(self.control.stats)
    }

    /// Takes out the near future, latest first. It has events unless the queue is empty, and all
    /// that stay behind are later. For `parallel-queues`; outside the stable API.
    #[doc(hidden)]
    pub fn take_near_future(&mut self) -> Vec<(T, E)> {
        let events = self.near.take_latest_first();
        self.after_pops(events.len());
        events
    }

    #[inline]
    fn after_pops(&mut self, count: usize) {
        self.control.work += count as u64;
        self.control.building_up = false;
        self.after_shrinking();
    }

    #[inline]
    fn after_shrinking(&mut self) {
        self.refill_if_empty();
        if self.len() < self.far.month_count() {
            self.shed_months();
        }
    }

    /// Criterion 1 is due long before the next month is, if the near future outlasts the other
    /// events. Until then every scan would pass all the empty months.
    #[cold]
    fn shed_months(&mut self) {
        if self.is_empty() && self.control.config.fixed_months.is_none() {
            self.far.drop_months();
        } else if let breached @ Some(_) = self.control.ill_fitting(&self.far, self.len()) {
            self.resize(breached);
        }
    }

    #[inline]
    fn push_near(&mut self, time: T, event: E) {
        #[cfg(feature = "stats")]
        {
            self.control.stats.near_pushes += 1;
        }
        self.near.inserted.push(time, event);
        if self.far.scale.is_some() {
            self.check_near_future(time);
        } else if self.near.len() > self.control.config.min_size {
            self.resize(None);
        }
    }

    /// Criteria 1 and 4 are checked here too: a lone late event may have drawn the near future far
    /// ahead, and no month would be fetched until that event is popped.
    fn check_near_future(&mut self, time: T) {
        let (control, len) = (&mut self.control, self.near.len() + self.far.len());
        let overfull = control.overfull(Criterion::NearFuture, &self.near.inserted, time, len);
        if let breached @ Some(_) = overfull.or_else(|| control.ill_fitting(&self.far, len)) {
            self.resize(breached);
        }
    }

    #[inline]
    fn push_far(&mut self, month: usize, time: T, event: E) {
        let landing = self.far.push(month, time, event);
        #[cfg(feature = "stats")]
        match landing {
            Landing::VeryFarFuture => self.control.stats.very_far_pushes += 1,
            _ => self.control.stats.far_pushes += 1,
        }
        if landing != Landing::Month || self.near.is_empty() {
            self.check_far_future(landing, time);
        }
    }

    #[inline(never)]
    fn check_far_future(&mut self, landing: Landing, time: T) {
        self.refill_if_empty();
        let (len, control) = (self.len(), &mut self.control);
        let breached = if landing == Landing::VeryFarFuture {
            control.overfull(Criterion::VeryFarFuture, &self.far.very_far, time, len)
        } else if control.building_up {
            control.ill_fitting(&self.far, len)
        } else {
            None
        };
        if breached.is_some() {
            self.resize(breached);
        }
    }

    #[inline]
    fn refill_if_empty(&mut self) {
        if self.near.is_empty() {
            self.refill();
        }
    }

    /// The paper's GetNextMonth.
    #[inline(never)]
    fn refill(&mut self) {
        if self.far.len() == 0 {
            self.control.building_up = true;
            return;
        }
        self.control.work += self.far.skip_empty_months() as u64;
        let ill_fitting = self.control.ill_fitting(&self.far, self.far.len());
        match ill_fitting.or_else(|| self.control.peak_ahead(&self.far)) {
            None => self.load_month(),
            breached => self.resize(breached),
        }
    }

    fn load_month(&mut self) {
        let spent = self.near.load(self.far.take_month());
        self.far.release(spent);
    }

    #[cold]
    fn resize(&mut self, breached: Option<Criterion>) {
        self.control.resize(breached, &mut self.near, &mut self.far);
        if self.near.is_empty() {
            self.load_month();
        }
    }
}

impl<T: Time, E, F: Form<T, E>> Default for Lazy<T, E, F> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: Time, E, F: Form<T, E>> PendingEventSet for Lazy<T, E, F> {
    type Time = T;
    type Event = E;

    #[inline]
    fn push(&mut self, time: T, event: E) {
        refuse_nan(time);
        self.control.work += 1;
        match self.far.month_of(time) {
            Some(month) => self.push_far(month, time, event),
            None => self.push_near(time, event),
        }
    }

    #[inline]
    fn pop(&mut self) -> Option<(T, E)> {
        let first = self.near.pop()?;
        self.after_pops(1);
        Some(first)
    }

    #[inline]
    fn peek(&self) -> Option<(T, &E)> {
        self.near.peek()
    }

    #[inline]
    fn len(&self) -> usize {
        self.near.len() + self.far.len()
    }

    fn remove(&mut self, time: T, matches: impl FnMut(&E) -> bool) -> Option<E> {
        if !time.is_valid() {
            return None;
        }
        let event = match self.far.month_of(time) {
            Some(month) => self.far.remove(month, time, matches),
            None => self.near.remove(time, matches),
        }?;
        self.control.work += 1;
        self.after_shrinking();
        Some(event)
    }

    fn retain(&mut self, mut keep: impl FnMut(T, &E) -> bool) {
        self.control.work += self.len() as u64;
        let queue = Settle(self);
        queue.0.near.retain(&mut keep);
        queue.0.far.retain(keep);
    }

    fn iter(&self) -> impl Iterator<Item = (T, &E)> {
        in_pop_order(self.near.iter().chain(self.far.iter()))
    }

    fn iter_unordered(&self) -> impl Iterator<Item = (T, &E)> {
        self.near.iter_unordered().chain(self.far.iter_unordered())
    }

    fn clear(&mut self) {
        *self = Self::with_valid_config(self.config());
    }

    fn check_invariants(&self) -> Result<(), Violation> {
        let has_next = !self.near.is_empty() || self.is_empty();
        Violation::check(has_next, "the near future holds the next event")?;
        let before = self
            .near
            .iter_unordered()
            .all(|(time, _)| self.far.month_of(time).is_none());
        Violation::check(before, "the near future is before the first month")?;
        self.near.check()?;
        self.far.check()
    }
}

/// Restores the counts and the near future when dropped, so also after a panic.
struct Settle<'a, T: Time, E, F: Form<T, E>>(&'a mut Lazy<T, E, F>);

impl<T: Time, E, F: Form<T, E>> Drop for Settle<'_, T, E, F> {
    fn drop(&mut self) {
        self.0.far.recount();
        self.0.after_shrinking();
    }
}
