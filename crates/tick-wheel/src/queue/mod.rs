//! The public queue: a ring while the load suits one, and a general queue for all else.

use pes_core::{Key, KeyOf, PendingEventSet, Time, Violation, in_pop_order, refuse_nan};
use radix_wheel::RadixWheel;

use crate::gauge::Gauge;
use crate::primitive::is_float;
use crate::ring::Ring;

const DEFAULT_SLOTS: usize = 256;
/// Bounds the search for the next event.
const MAX_SLOTS: usize = 4096;
/// Passing this many empty slots counts as a miss: so few events are quicker to sort.
const LONG_GAP: usize = 32;
/// A search of a ring that holds fewer events, with most in the overflow, counts as this many.
const FEW_EVENTS: usize = 4;

/// A timing wheel: a list for each of the next few hundred ticks. See the [crate docs](crate).
pub struct TickWheel<T: Time, E> {
    ring: Option<Ring<T, E>>,
    gauge: Gauge,
    slots: usize,
    /// Its events are older than any of the same time in the ring, because the ring takes every
    /// push of a time that it holds. So ties stay in order, and no event ever moves to the ring.
    overflow: RadixWheel<T, E>,
}

impl<T: Time, E> TickWheel<T, E> {
    /// An empty queue for delays under 256 ticks. Allocates nothing.
    pub const fn new() -> Self {
        Self::with_slots(DEFAULT_SLOTS)
    }

    /// An empty queue for delays under `slots` ticks. Allocates nothing.
    ///
    /// The number is rounded up to a power of two, and is at most 4,096. It affects only speed and
    /// memory, since longer delays work too.
    pub const fn with_slots(slots: usize) -> Self {
        let slots = match slots {
            ..MAX_SLOTS => slots.next_power_of_two(),
            _ => MAX_SLOTS,
        };
        Self {
            ring: None,
            gauge: Gauge::new(slots),
            slots,
            overflow: RadixWheel::new(),
        }
    }

    /// The number of slots. A delay must be shorter than this to go into one.
    pub const fn slots(&self) -> usize {
        self.slots
    }

    /// Gives back the memory that the pending events do not need. Takes O(n) time.
    pub fn shrink_to_fit(&mut self) {
        self.drop_ring();
        self.overflow.shrink_to_fit();
    }

    /// Every pending event, in any order, to change it in place.
    pub fn iter_mut(&mut self) -> impl Iterator<Item = (T, &mut E)> {
        self.spill(Ring::move_all);
        self.overflow.iter_mut()
    }

    /// The heap memory that the queue holds, without any that its events own.
    pub fn allocated_bytes(&self) -> usize {
        let ring = self.ring().map(|ring| ring.slots().allocated_bytes());
        ring.unwrap_or(0) + self.overflow.allocated_bytes()
    }

    #[inline(always)]
    fn ring(&self) -> Option<&Ring<T, E>> {
        self.ring.as_ref().filter(|_| !is_float::<T>())
    }

    #[inline(always)]
    fn ring_mut(&mut self) -> Option<&mut Ring<T, E>> {
        self.ring.as_mut().filter(|_| !is_float::<T>())
    }

    fn in_ring(&self) -> impl Iterator<Item = (T, &E)> {
        self.ring().into_iter().flat_map(Ring::iter)
    }

    /// Shows the gauge a push while there is no ring. The next event stands in for the present.
    #[cold]
    #[inline(never)]
    fn watch(&mut self, key: KeyOf<T>) {
        let next = self.overflow.peek_time().map(Time::key);
        let distance = next.map_or(Key::MAX, |next| key.max(next) - key.min(next));
        if self.gauge.fills(distance < (self.slots as u64).into()) {
            let now = next.map_or(key, |next| key.min(next));
            self.ring = Some(Ring::new(self.slots, now));
        }
    }

    /// Charges the ring with `misses`, and drops it if it has had too many.
    #[inline]
    fn charge(&mut self, misses: usize) {
        if let Some(ring) = &self.ring
            && self.gauge.empties(ring.slots().pushes(), misses)
        {
            self.drop_ring();
        }
    }

    #[inline(never)]
    fn drop_ring(&mut self) {
        if let Some(mut ring) = self.ring.take() {
            ring.move_all(&mut self.overflow);
            self.gauge.rest_after(ring.slots().pushes());
        }
    }

    /// Has the ring move some events to the overflow. Each counts as a miss.
    fn spill(&mut self, move_out: impl FnOnce(&mut Ring<T, E>, &mut RadixWheel<T, E>)) {
        if let Some(ring) = &mut self.ring {
            let before = self.overflow.len();
            move_out(ring, &mut self.overflow);
            self.charge(self.overflow.len() - before);
        }
    }

    /// Prepares for a push that the ring does not reach.
    #[cold]
    #[inline(never)]
    fn miss(&mut self, key: KeyOf<T>) {
        if self.ring().is_some_and(|ring| key < ring.now()) {
            self.spill(Ring::move_present);
        }
        self.charge(1);
    }

    /// Pops from the ring, wherever its next chunk is, unless the overflow is next.
    #[cold]
    #[inline(never)]
    fn pop_slowly(&mut self) -> Option<(T, E)> {
        let (gap, len) = (self.ring()?.gap(), self.ring()?.slots().len());
        let is_idle = len < FEW_EVENTS && self.overflow.len() > len;
        self.charge(gap.unwrap_or(0) / LONG_GAP + usize::from(is_idle) * FEW_EVENTS);
        let ring = self.ring.as_mut()?;
        match gap.map(|gap| ring.key_after(gap)) {
            Some(key) if precedes(key, &self.overflow) => ring.pop_from(key),
            _ => {
                ring.follow(self.overflow.peek_time()?.key());
                None
            }
        }
    }
}

#[inline(always)]
fn precedes<T: Time, E>(key: KeyOf<T>, overflow: &RadixWheel<T, E>) -> bool {
    overflow.peek_time().is_none_or(|next| key < next.key())
}

impl<T: Time, E> PendingEventSet for TickWheel<T, E> {
    type Time = T;
    type Event = E;

    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    fn push(&mut self, time: T, event: E) {
        let () = T::FITS_A_KEY;
        refuse_nan(time);
        let key = time.key();
        if let Some(ring) = self.ring_mut() {
            if ring.reaches(key) {
                return ring.push(key, time, event);
            }
            self.miss(key);
        } else if !is_float::<T>() && !self.gauge.is_resting() {
            self.watch(key);
        }
        self.overflow.push(time, event);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pop(&mut self) -> Option<(T, E)> {
        if let Some(ring) = self.ring.as_mut().filter(|_| !is_float::<T>()) {
            if let Some(entry) = ring.pop() {
                return Some(entry);
            }
            if let Some(entry) = ring.pop_nearby(|key| precedes(key, &self.overflow)) {
                return Some(entry);
            }
            if let Some(entry) = self.pop_slowly() {
                return Some(entry);
            }
        }
        self.overflow.pop()
    }

    #[inline]
    fn peek(&self) -> Option<(T, &E)> {
        let other = self.overflow.peek();
        let own = self.ring().and_then(Ring::peek);
        own.filter(|(time, _)| other.is_none_or(|(other, _)| time.precedes(other)))
            .or(other)
    }

    #[inline]
    fn len(&self) -> usize {
        self.ring().map_or(0, |ring| ring.slots().len()) + self.overflow.len()
    }

    fn remove(&mut self, time: T, matches: impl FnMut(&E) -> bool) -> Option<E> {
        if time.is_valid() && self.ring().is_some_and(|ring| ring.reaches(time.key())) {
            self.spill(|ring, overflow| ring.move_tick(time.key(), overflow));
        }
        self.overflow.remove(time, matches)
    }

    fn retain(&mut self, keep: impl FnMut(T, &E) -> bool) {
        self.spill(Ring::move_all);
        self.overflow.retain(keep);
    }

    fn iter(&self) -> impl Iterator<Item = (T, &E)> {
        in_pop_order(self.overflow.iter().chain(self.in_ring()))
    }

    fn iter_unordered(&self) -> impl Iterator<Item = (T, &E)> {
        self.overflow.iter_unordered().chain(self.in_ring())
    }

    fn clear(&mut self) {
        *self = Self::with_slots(self.slots);
    }

    #[inline]
    fn preview(&mut self, mut visit: impl FnMut(T, &E)) {
        if let Some(ring) = self.ring_mut() {
            ring.preview(&mut visit);
        }
        self.overflow.preview(visit);
    }

    fn check_invariants(&self) -> Result<(), Violation> {
        self.overflow.check_invariants()?;
        let other = self.overflow.peek_time().map(Time::key);
        self.ring()
            .map_or(Ok(()), |ring| ring.check_invariants(other))
    }
}

/// The clone starts without a ring, so that a snapshot takes no more memory than its events.
impl<T: Time, E: Clone> Clone for TickWheel<T, E> {
    fn clone(&self) -> Self {
        let mut overflow = self.overflow.clone();
        overflow.extend(self.in_ring().map(|(time, event)| (time, event.clone())));
        Self {
            overflow,
            ..Self::with_slots(self.slots)
        }
    }
}

impl<T: Time, E> Default for TickWheel<T, E> {
    fn default() -> Self {
        Self::new()
    }
}

pes_core::impl_queue_traits!(TickWheel; checkpoints, by_reference);

#[cfg(test)]
mod tests;
