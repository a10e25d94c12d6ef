//! The public queue: the near future, and a wheel behind it once that is not enough.

mod handover;

use alloc::boxed::Box;
use core::mem;

use pes_core::{PendingEventSet, Time, Violation, refuse_nan};

use crate::Entry;
use crate::cpu::Cpu;
use crate::in_order::{by_time, merge};
use crate::near::Near;
use crate::scan::Scan;
use crate::wheel::Wheel;

/// A hierarchical timing wheel over the bits of the time. See the [crate docs](crate).
#[repr(C)] // What a pop reads lies together.
pub struct RadixWheel<T: Time, E> {
    /// Its front is empty only if the queue is.
    near: Near<T, E>,
    wheel: Option<Box<Wheel<T, E>>>,
    /// Whether the pile holds pushes on their way into the wheel, rather than entries before it.
    pile_is_inbox: bool,
    /// Where the wheel, empty, is kept while the queue is small again.
    resting: Option<Box<Wheel<T, E>>>,
    /// Chosen when it is first needed, unless it is given.
    cpu: Option<Cpu>,
}

impl<T: Time, E> RadixWheel<T, E> {
    /// An empty queue. Allocates nothing.
    pub const fn new() -> Self {
        Self::on(None)
    }

    pub(crate) const fn on(cpu: Option<Cpu>) -> Self {
        Self {
            wheel: None,
            pile_is_inbox: false,
            near: Near::new(),
            resting: None,
            cpu,
        }
    }

    /// Gives back the memory that the pending events do not need. Takes O(n) time.
    pub fn shrink_to_fit(&mut self) {
        let old = mem::replace(self, Self::on(self.cpu));
        self.extend(old);
        self.near.shrink(0);
    }

    /// Every pending event, in any order, to change it in place.
    pub fn iter_mut(&mut self) -> impl Iterator<Item = (T, &mut E)> {
        self.empty_late_heap();
        let behind = self.wheel.iter_mut().flat_map(|wheel| wheel.iter_mut());
        let entries = self.near.iter_mut().chain(behind);
        entries.map(|entry| (entry.time, &mut entry.event))
    }

    /// The heap memory that the queue holds, without any that its events own.
    pub fn allocated_bytes(&self) -> usize {
        let wheels = self.wheel.iter().chain(&self.resting);
        let behind: usize = wheels.map(|wheel| wheel.allocated_bytes()).sum();
        self.near.allocated_bytes() + behind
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
        let entry = Entry { time, event };
        if let Err(entry) = self.near.try_push(entry) {
            self.push_slowly(entry);
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pop(&mut self) -> Option<(T, E)> {
        let Entry { time, event } = self.near.pop()?;
        self.refill_if_empty();
        Some((time, event))
    }

    #[inline]
    fn peek(&self) -> Option<(T, &E)> {
        self.near.front().first().map(Entry::as_pair)
    }

    #[inline]
    fn len(&self) -> usize {
        self.near.len() + self.wheel.as_ref().map_or(0, |wheel| wheel.len())
    }

    #[inline]
    fn is_empty(&self) -> bool {
        self.near.front().is_empty()
    }

    fn remove(&mut self, time: T, mut matches: impl FnMut(&E) -> bool) -> Option<E> {
        if !time.is_valid() {
            return None;
        }
        let key = time.key();
        self.empty_inbox();
        if self
            .wheel
            .as_ref()
            .is_none_or(|wheel| key <= wheel.cursor())
        {
            self.empty_late_heap();
            if let Some(event) = self.near.remove(key, &mut matches) {
                self.refill_if_empty();
                return Some(event);
            }
        }
        self.wheel.as_mut()?.remove(key, matches)
    }

    fn retain(&mut self, mut keep: impl FnMut(T, &E) -> bool) {
        struct RefillOnDrop<'a, T: Time, E>(&'a mut RadixWheel<T, E>);
        impl<T: Time, E> Drop for RefillOnDrop<'_, T, E> {
            fn drop(&mut self) {
                self.0.refill_if_empty();
            }
        }
        self.empty_late_heap();
        let queue = RefillOnDrop(self);
        let mut keep = |entry: &Entry<T, E>| keep(entry.time, &entry.event);
        queue.0.near.retain(&mut keep);
        if let Some(wheel) = &mut queue.0.wheel {
            wheel.retain(keep);
        }
    }

    fn iter(&self) -> impl Iterator<Item = (T, &E)> {
        let pile = self.near.pile();
        let (before, inbox) = pile.split_at(if self.pile_is_inbox { 0 } else { pile.len() });
        let wheel = self.wheel.iter().flat_map(|wheel| wheel.iter());
        let behind = merge(wheel, by_time(|| inbox.iter()));
        let near = self.near.front().iter().chain(by_time(|| before.iter()));
        near.chain(behind).map(Entry::as_pair)
    }

    fn iter_unordered(&self) -> impl Iterator<Item = (T, &E)> {
        let near = [self.near.front(), self.near.pile()];
        let behind = self.wheel.iter().flat_map(|wheel| wheel.slices());
        Scan::new(near.into_iter().chain(behind)).map(Entry::as_pair)
    }

    fn clear(&mut self) {
        drop(mem::replace(self, Self::on(self.cpu)));
    }

    fn check_invariants(&self) -> Result<(), Violation> {
        self.near.check_invariants()?;
        self.wheel.as_ref().map_or(Ok(()), |wheel| {
            wheel.check_invariants(&self.near, self.pile_is_inbox)
        })
    }
}

impl<T: Time, E: Clone> Clone for RadixWheel<T, E> {
    fn clone(&self) -> Self {
        Self {
            near: self.near.clone(),
            wheel: self.wheel.clone(),
            resting: None,
            ..*self
        }
    }
}

impl<T: Time, E> Default for RadixWheel<T, E> {
    fn default() -> Self {
        Self::new()
    }
}

pes_core::impl_queue_traits!(RadixWheel; checkpoints, by_reference);
