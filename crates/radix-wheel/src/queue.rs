//! The public queue: a short sorted front, and a wheel behind it once the front is not enough.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::{iter, mem};

use pes_core::{PendingEventSet, Time, Violation, in_pop_order, refuse_nan};

use crate::cpu::Cpu;
use crate::wheel::Wheel;
use crate::{Entry, front};

/// A queue uses its wheel from when it outgrows this many events...
const START_WHEEL_ABOVE: usize = 28;
/// ...until a refill leaves it with no more than this many, all in the front.
const REST_WHEEL_AT: usize = 12;

/// A hierarchical timing wheel over the bits of the time. See the [crate docs](crate).
#[derive(Clone)]
pub struct RadixWheel<T: Time, E> {
    /// The earliest entries, sorted, the very earliest last. Empty only if the queue is.
    front: Vec<Entry<T, E>>,
    wheel: Option<Box<Wheel<T, E>>>,
    /// Where the wheel, empty, is kept while the queue is small again.
    resting: Option<Box<Wheel<T, E>>>,
    portable: bool,
}

impl<T: Time, E> RadixWheel<T, E> {
    /// An empty queue. Allocates nothing.
    pub const fn new() -> Self {
        Self::with_path(false)
    }

    pub(crate) const fn with_path(portable: bool) -> Self {
        Self {
            front: Vec::new(),
            wheel: None,
            resting: None,
            portable,
        }
    }

    /// Gives back the memory that the pending events do not need. Takes O(n) time.
    pub fn shrink_to_fit(&mut self) {
        let old = mem::replace(self, Self::with_path(self.portable));
        self.extend(old);
        self.front.shrink_to_fit();
    }

    /// Every pending event, in any order, to change it in place.
    pub fn iter_mut(&mut self) -> impl Iterator<Item = (T, &mut E)> {
        self.empty_late_heap();
        let behind = self.wheel.iter_mut().flat_map(|wheel| wheel.iter_mut());
        let entries = self.front.iter_mut().chain(behind);
        entries.map(|entry| (entry.time, &mut entry.event))
    }

    /// The heap memory that the queue holds, without any that its events own.
    pub fn allocated_bytes(&self) -> usize {
        let wheels = self.wheel.iter().chain(&self.resting);
        let behind: usize = wheels.map(|wheel| wheel.allocated_bytes()).sum();
        self.front.capacity() * size_of::<Entry<T, E>>() + behind
    }

    #[cold]
    fn start_wheel(&mut self) {
        let cpu = if self.portable {
            Cpu::Portable
        } else {
            Cpu::detect()
        };
        let wheel = self
            .resting
            .take()
            .unwrap_or_else(|| Box::new(Wheel::new(cpu)));
        self.wheel.insert(wheel).rewind(&mut self.front);
    }

    #[cold]
    fn rest_wheel(&mut self) {
        self.resting = self.wheel.take();
        if let Some(wheel) = &mut self.resting {
            wheel.reset();
        }
    }

    #[inline(always)]
    fn refill_if_empty(&mut self) {
        if self.front.is_empty()
            && let Some(wheel) = &mut self.wheel
        {
            wheel.refill(&mut self.front);
            if wheel.len() == 0 && self.front.len() <= REST_WHEEL_AT {
                self.rest_wheel();
            }
        }
    }

    /// The late heap cannot be searched or edited in place.
    fn empty_late_heap(&mut self) {
        if let Some(wheel) = &mut self.wheel
            && wheel.has_late_events()
        {
            wheel.rewind(&mut self.front);
        }
    }
}

impl<T: Time, E> PendingEventSet for RadixWheel<T, E> {
    type Time = T;
    type Event = E;

    #[inline(always)]
    #[track_caller]
    fn push(&mut self, time: T, event: E) {
        refuse_nan(time);
        let entry = Entry { time, event };
        if let Some(wheel) = &mut self.wheel {
            return wheel.push(entry, &mut self.front);
        }
        front::insert_unpredictable(&mut self.front, entry);
        if self.front.len() > START_WHEEL_ABOVE {
            self.start_wheel();
        }
    }

    #[inline(always)]
    fn pop(&mut self) -> Option<(T, E)> {
        let Entry { time, event } = self.front.pop()?;
        self.refill_if_empty();
        Some((time, event))
    }

    #[inline]
    fn peek(&self) -> Option<(T, &E)> {
        self.front.last().map(Entry::as_pair)
    }

    #[inline]
    fn len(&self) -> usize {
        self.front.len() + self.wheel.as_ref().map_or(0, |wheel| wheel.len())
    }

    #[inline]
    fn is_empty(&self) -> bool {
        self.front.is_empty()
    }

    fn remove(&mut self, time: T, mut matches: impl FnMut(&E) -> bool) -> Option<E> {
        if !time.is_valid() {
            return None;
        }
        let key = time.key();
        if self
            .wheel
            .as_ref()
            .is_none_or(|wheel| key <= wheel.cursor())
        {
            self.empty_late_heap();
            let mut entries = self.front.iter();
            if let Some(place) =
                entries.rposition(|entry| entry.key() == key && matches(&entry.event))
            {
                let entry = self.front.remove(place);
                self.refill_if_empty();
                return Some(entry.event);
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
        queue.0.front.retain(&mut keep);
        if let Some(wheel) = &mut queue.0.wheel {
            wheel.retain(keep);
        }
    }

    fn iter(&self) -> impl Iterator<Item = (T, &E)> {
        let behind = self.wheel.iter().flat_map(|wheel| wheel.iter());
        let sorted = self.front.iter().rev().map(Entry::as_pair);
        // Looking at the next few events should not sort them all.
        sorted.chain(iter::once(behind.map(Entry::as_pair)).flat_map(in_pop_order))
    }

    fn iter_unordered(&self) -> impl Iterator<Item = (T, &E)> {
        let behind = self.wheel.iter().flat_map(|wheel| wheel.iter());
        self.front.iter().chain(behind).map(Entry::as_pair)
    }

    fn clear(&mut self) {
        drop(mem::replace(self, Self::with_path(self.portable)));
    }

    fn check_invariants(&self) -> Result<(), Violation> {
        let keys = self.front.iter().rev().map(Entry::key);
        Violation::check(keys.is_sorted(), "the front is sorted")?;
        self.wheel
            .as_ref()
            .map_or(Ok(()), |wheel| wheel.check_invariants(&self.front))
    }
}

impl<T: Time, E> Default for RadixWheel<T, E> {
    fn default() -> Self {
        Self::new()
    }
}

pes_core::impl_queue_traits!(RadixWheel; checkpoints, by_reference);
