//! The public queue: the tiers, and runs beside them while most times tie.

use alloc::boxed::Box;
use core::mem;

use pes_core::{PendingEventSet, Time, Violation, refuse_nan};

use crate::Entry;
use crate::cpu::Cpu;
use crate::runs::{Runs, price};
use crate::scan::Scan;
use crate::tiers::Tiers;

/// The pushes between two looks for ties. They grow each time that runs turn out not to pay.
/// A prime keeps the looks from falling in step with a model.
const MIN_PATIENCE: u16 = 251;
/// The events at the head of the queue that such a look covers.
const SAMPLE: usize = 16;

/// A hierarchical timing wheel over the bits of the time. See the [crate docs](crate).
#[repr(C)] // What a push and a pop read lies together.
pub struct RadixWheel<T: Time, E> {
    runs: Option<Box<Runs<T, E>>>,
    /// The pushes until the next look for ties, and the number that it started from.
    countdown: u16,
    patience: u16,
    tiers: Tiers<T, E>,
}

impl<T: Time, E> RadixWheel<T, E> {
    /// Half-empty chunks of larger entries would take too much memory.
    const MAY_HAVE_RUNS: bool = size_of::<Entry<T, E>>() <= 64;

    /// An empty queue. Allocates nothing.
    pub const fn new() -> Self {
        Self::on(None)
    }

    pub(crate) const fn on(cpu: Option<Cpu>) -> Self {
        Self {
            runs: None,
            countdown: MIN_PATIENCE,
            patience: MIN_PATIENCE,
            tiers: Tiers::new(cpu),
        }
    }

    /// Gives back the memory that the pending events do not need. Takes O(n) time.
    pub fn shrink_to_fit(&mut self) {
        let (len, cpu) = (self.len(), self.tiers.front().cpu());
        let entries = self.take_all().into_iter();
        self.tiers = Tiers::packed(entries.map(|(time, event)| Entry { time, event }), len, cpu);
    }

    /// Every pending event, in any order, to change it in place.
    pub fn iter_mut(&mut self) -> impl Iterator<Item = (T, &mut E)> {
        let in_runs = self.runs.iter_mut().flat_map(|runs| runs.iter_mut());
        let entries = self.tiers.iter_mut().chain(in_runs);
        entries.map(|entry| (entry.time, &mut entry.event))
    }

    /// The heap memory that the queue holds, without any that its events own.
    pub fn allocated_bytes(&self) -> usize {
        self.tiers.allocated_bytes() + self.runs().map_or(0, Runs::allocated_bytes)
    }

    fn take_all(&mut self) -> Self {
        mem::replace(self, Self::on(self.tiers.front().cpu()))
    }

    #[inline]
    fn runs(&self) -> Option<&Runs<T, E>> {
        self.runs.as_deref().filter(|_| Self::MAY_HAVE_RUNS)
    }

    #[inline(never)]
    fn push_with_runs(&mut self, entry: Entry<T, E>) {
        if let Some(runs) = &mut self.runs {
            runs.push(entry, &mut self.tiers);
            if runs.should_end() {
                self.end_runs();
            }
        }
    }

    #[inline(never)]
    fn pop_with_runs(&mut self) -> Option<Entry<T, E>> {
        self.runs.as_mut()?.pop(&mut self.tiers)
    }

    /// Starts runs if the next events have few different times.
    #[cold]
    #[inline(never)]
    fn look_for_ties(&mut self) {
        self.countdown = self.patience;
        let (mut times, mut events, mut last) = (0, 0, None);
        for key in self.tiers.front().keys().take(SAMPLE) {
            times += usize::from(last.replace(key) != Some(key));
            events += 1;
        }
        let price = price(self.tiers.len());
        if events - times >= price * times {
            self.runs = Some(Box::new(Runs::new(price)));
        }
    }

    /// Moves all events to the tiers.
    #[cold]
    fn end_runs(&mut self) {
        if let Some(runs) = self.runs.take() {
            self.patience = match runs.have_paid() {
                true => MIN_PATIENCE,
                false => self.patience.saturating_mul(4),
            };
            self.countdown = self.patience;
            runs.dissolve(&mut self.tiers);
        }
    }
}

impl<T: Time, E> PendingEventSet for RadixWheel<T, E> {
    type Time = T;
    type Event = E;

    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    fn push(&mut self, time: T, event: E) {
        let () = T::FITS_A_KEY;
        refuse_nan(time);
        let (key, entry) = (time.key(), Entry { time, event });
        if Self::MAY_HAVE_RUNS
            && let Some(runs) = &mut self.runs
        {
            if let Err(entry) = runs.push_quickly(key, entry) {
                self.push_with_runs(entry);
            }
        } else {
            self.tiers.push(key, entry);
            if Self::MAY_HAVE_RUNS {
                self.countdown -= 1;
                if self.countdown == 0 {
                    self.look_for_ties();
                }
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pop(&mut self) -> Option<(T, E)> {
        if Self::MAY_HAVE_RUNS
            && let Some(runs) = &mut self.runs
        {
            if let Some(Entry { time, event }) = runs.pop_quickly() {
                return Some((time, event));
            }
            let Entry { time, event } = self.pop_with_runs()?;
            return Some((time, event));
        }
        let Entry { time, event } = self.tiers.pop()?;
        Some((time, event))
    }

    #[inline]
    fn peek(&self) -> Option<(T, &E)> {
        let first = self.runs().and_then(Runs::first);
        first.or(self.tiers.front().first()).map(Entry::as_pair)
    }

    #[inline]
    fn len(&self) -> usize {
        self.tiers.len() + self.runs().map_or(0, Runs::len)
    }

    #[inline]
    fn is_empty(&self) -> bool {
        self.peek().is_none()
    }

    #[inline]
    fn preview(&mut self, mut visit: impl FnMut(T, &E)) {
        let mut visit = |entry: &Entry<T, E>| visit(entry.time, &entry.event);
        if Self::MAY_HAVE_RUNS
            && let Some(runs) = &mut self.runs
        {
            runs.preview(&mut visit);
        }
        self.tiers.preview(visit);
    }

    fn remove(&mut self, time: T, matches: impl FnMut(&E) -> bool) -> Option<E> {
        if !time.is_valid() {
            return None;
        }
        self.end_runs();
        self.tiers.remove(time.key(), matches)
    }

    fn retain(&mut self, mut keep: impl FnMut(T, &E) -> bool) {
        self.end_runs();
        self.tiers.retain(|entry| keep(entry.time, &entry.event));
    }

    fn iter(&self) -> impl Iterator<Item = (T, &E)> {
        Runs::interleave(self.runs(), self.tiers.iter()).map(Entry::as_pair)
    }

    fn iter_unordered(&self) -> impl Iterator<Item = (T, &E)> {
        let in_runs = self.runs().into_iter().flat_map(Runs::slices);
        let behind = Scan::new(self.tiers.slices_behind().chain(in_runs));
        self.tiers.front().iter().chain(behind).map(Entry::as_pair)
    }

    fn clear(&mut self) {
        drop(self.take_all());
    }

    fn check_invariants(&self) -> Result<(), Violation> {
        self.tiers.check_invariants()?;
        (self.runs.iter()).try_for_each(|runs| runs.check_invariants(&self.tiers))
    }
}

impl<T: Time, E: Clone> Clone for RadixWheel<T, E> {
    fn clone(&self) -> Self {
        let mut tiers = self.tiers.clone();
        for entry in self.runs().into_iter().flat_map(Runs::slices).flatten() {
            tiers.push_apart(entry.clone());
        }
        Self {
            runs: None,
            tiers,
            ..*self
        }
    }
}

impl<T: Time, E> Default for RadixWheel<T, E> {
    fn default() -> Self {
        Self::new()
    }
}

pes_core::impl_queue_traits!(RadixWheel; checkpoints);
