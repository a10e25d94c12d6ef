//! The trait of every sequential queue.

use alloc::vec::Vec;

use crate::{DrainUntil, PushError, Time, Violation};

/// A priority queue of events, ordered by time.
///
/// # The contract
///
/// 1. Earliest time first; equal times leave in push order. Any queue can replace any other and a
///    simulation gives the same result, bit for bit. Nothing depends on a random seed, an address
///    or the CPU.
/// 2. Any time may be pushed at any moment: negative, infinite, the type's extremes, or earlier
///    than the last pop. `-0.0` ties with `0.0`. A time comes back exactly as it was pushed.
/// 3. NaN is refused, and the queue is unchanged.
/// 4. [`peek`](Self::peek) is O(1) and shows what [`pop`](Self::pop) would return.
/// 5. Ties are ordinary input. Adding to a run of equal times at the end of a list or bucket is
///    O(1), and ties never cause endless splitting or resizing.
/// 6. No operation recurses on the queue's size, `Drop`, `Clone` and `Debug` included, and none
///    takes time or memory in proportion to a gap between times.
/// 7. Each event is dropped exactly once. After a panic in a `remove` or `retain` closure the
///    queue is valid and holds every event that was not rejected.
/// 8. Memory follows the peak number of pending events, not the number of operations. A capacity
///    limit is documented and panics clearly.
///
/// The `pes-conformance` crate checks these on any implementation.
pub trait PendingEventSet {
    /// When an event happens.
    type Time: Time;
    /// What happens.
    type Event;

    /// Adds an event behind all others at the same time.
    ///
    /// # Panics
    ///
    /// If `time` is NaN; see [`try_push`](Self::try_push).
    fn push(&mut self, time: Self::Time, event: Self::Event);

    /// Takes out the earliest event.
    fn pop(&mut self) -> Option<(Self::Time, Self::Event)>;

    /// The event that [`pop`](Self::pop) would return.
    fn peek(&self) -> Option<(Self::Time, &Self::Event)>;

    /// The number of pending events.
    fn len(&self) -> usize;

    /// Takes out the first event at exactly `time` that matches. No event is at NaN.
    ///
    /// `matches` may be shown the events at `time` in any order.
    fn remove(
        &mut self,
        time: Self::Time,
        matches: impl FnMut(&Self::Event) -> bool,
    ) -> Option<Self::Event>
    where
        Self: Sized;

    /// Drops the events that `keep` rejects. It sees each event once, in no particular order.
    fn retain(&mut self, keep: impl FnMut(Self::Time, &Self::Event) -> bool)
    where
        Self: Sized;

    /// Every pending event, in pop order. May sort a list of references.
    fn iter(&self) -> impl Iterator<Item = (Self::Time, &Self::Event)>
    where
        Self: Sized;

    /// Every pending event, in any order. The queues of this workspace do not sort for it; the
    /// provided method calls [`iter`](Self::iter).
    fn iter_unordered(&self) -> impl Iterator<Item = (Self::Time, &Self::Event)>
    where
        Self: Sized,
    {
        self.iter()
    }

    /// Whether no event is pending.
    #[inline]
    fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The time of the earliest event.
    #[inline]
    fn peek_time(&self) -> Option<Self::Time> {
        self.peek().map(|(time, _)| time)
    }

    /// Drops every event.
    fn clear(&mut self) {
        while self.pop().is_some() {}
    }

    /// Like [`push`](Self::push), but gives the event back if `time` is NaN.
    #[inline]
    fn try_push(
        &mut self,
        time: Self::Time,
        event: Self::Event,
    ) -> Result<(), PushError<Self::Event>> {
        if !time.is_valid() {
            return Err(PushError { event });
        }
        self.push(time, event);
        Ok(())
    }

    /// Takes out the earliest event if its time is at most `limit`. No time is at most NaN.
    #[inline]
    fn pop_until(&mut self, limit: Self::Time) -> Option<(Self::Time, Self::Event)> {
        if !limit.is_valid() || limit.precedes(self.peek_time()?) {
            return None;
        }
        self.pop()
    }

    /// Pops the events up to and including `limit`. What is not consumed stays queued.
    #[inline]
    fn drain_until(&mut self, limit: Self::Time) -> DrainUntil<'_, Self>
    where
        Self: Sized,
    {
        DrainUntil::new(self, limit)
    }

    /// Pops the events that tie with the earliest, rank included. What is not consumed stays
    /// queued.
    #[inline]
    fn drain_simultaneous(&mut self) -> DrainUntil<'_, Self>
    where
        Self: Sized,
    {
        DrainUntil::simultaneous(self)
    }

    /// Shows events that will leave soon and have not been shown yet, so that a model can prefetch
    /// their state. Call it after each pop.
    ///
    /// It is a hint: it may skip an event or show one again, and it never changes a result. Every
    /// event that it shows is pending. The provided method shows nothing.
    #[inline]
    fn preview(&mut self, visit: impl FnMut(Self::Time, &Self::Event))
    where
        Self: Sized,
    {
        let _ = visit;
    }

    /// Walks the whole structure and reports the first broken invariant. Meant for tests; a queue
    /// that states no invariants passes.
    fn check_invariants(&self) -> Result<(), Violation> {
        Ok(())
    }
}

/// Sorts events by time, for [`PendingEventSet::iter`]. Equal times must arrive in push order.
pub fn in_pop_order<'a, T: Time, E: 'a>(
    events: impl Iterator<Item = (T, &'a E)>,
) -> impl Iterator<Item = (T, &'a E)> {
    let mut events: Vec<_> = events.collect();
    crate::bucket::sort(&mut events);
    events.into_iter()
}
