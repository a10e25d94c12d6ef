//! A queue ordered by time, then by a rank that needs only `Ord`.
//!
//! The wheel orders the times. Ranks are compared only among the events of one time, and only
//! once that time is the earliest:
//!
//! ```text
//!  push, later than the next event ──► wheel ──► all of its earliest time, sorted by rank ─┐
//!  any other push ─────────────────────────────────────────────────────────────► head ◄────┘
//! ```

mod arrivals;
mod entry;
mod head;
mod iter;
mod std_traits;

use pes_core::{PendingEventSet, PushError, Time, Violation, refuse_nan};

use crate::RadixWheel;
use entry::Ranked;
use head::Head;
pub use iter::{RankedIntoIter, RankedIter};

/// The wheel's preview reaches no further. Events that tie with none leave without being counted.
const MOST_SHOWN: usize = 128;

/// An event queue ordered by time, then by rank, lowest first, then by push order.
///
/// The rank is any `Ord` type, of any width, and only its `cmp` is used. With `E = ()` the queue pops exactly as
/// `BinaryHeap<Reverse<(T, R)>>` does. An event pushed at the time that is being popped takes its
/// place by rank among those that are left.
///
/// ```
/// use std::time::Duration;
/// use radix_wheel::RankedWheel;
///
/// let now = Duration::from_secs(1);
/// let mut queue = RankedWheel::new();
/// queue.push(now, ("host b", 7u64), "timeout");
/// queue.push(now, ("host a", 9), "packet");
/// assert_eq!(queue.pop(), Some((now, ("host a", 9), "packet")));
///
/// queue.push(now, ("host a", 10), "reply");
/// assert_eq!(queue.peek(), Some((now, &("host a", 10), &"reply")));
/// ```
///
/// An event costs what it does in a [`RadixWheel`], plus amortised O(log n) comparisons if
/// others share its time. The pop that uncovers a time sorts that time's events.
///
/// Times follow [the contract](PendingEventSet#the-contract) of the other queues. If the rank's
/// `Ord` panics or is no total order, the order within a time is unspecified, and a panic may drop
/// two events that were being moved. The others still leave in order of time.
///
/// With the `serde` feature it is saved as `((time, rank), event)` items in pop order, so it
/// exchanges checkpoints with any queue whose time is the pair `(T, R)`.
#[derive(Clone)]
pub struct RankedWheel<T: Time, R, E> {
    /// Holds the next event, and all that share its time. Empty only if the queue is.
    head: Head<T, R, E>,
    /// An event here is newer than those in the head that have its time.
    wheel: RadixWheel<T, (R, E)>,
    /// About how many of the wheel's events its preview has shown. It skips long runs of ties.
    shown: usize,
}

impl<T: Time, R, E> RankedWheel<T, R, E> {
    /// An empty queue. Allocates nothing.
    pub const fn new() -> Self {
        Self {
            head: Head::new(),
            wheel: RadixWheel::new(),
            shown: 0,
        }
    }

    /// The event that [`pop`](Self::pop) would return, in O(1).
    #[inline]
    pub fn peek(&self) -> Option<(T, &R, &E)> {
        self.head.first().map(Ranked::as_triple)
    }

    /// The time of the earliest event.
    #[inline]
    pub fn peek_time(&self) -> Option<T> {
        self.head.first().map(|first| first.time)
    }

    /// The number of pending events.
    #[inline]
    pub fn len(&self) -> usize {
        self.head.len() + self.wheel.len()
    }

    /// Whether no event is pending.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.head.first().is_none()
    }

    /// Drops every event.
    pub fn clear(&mut self) {
        drop(core::mem::take(self));
    }

    /// Every pending event, in any order. Neither sorts nor allocates.
    pub fn iter_unordered(&self) -> impl Iterator<Item = (T, &R, &E)> {
        let later = self.wheel.iter_unordered();
        let later = later.map(|(time, (rank, event))| (time, rank, event));
        self.head.iter().map(Ranked::as_triple).chain(later)
    }

    /// Every pending event for editing, in any order.
    pub fn iter_mut(&mut self) -> impl Iterator<Item = (T, &R, &mut E)> {
        let later = self.wheel.iter_mut();
        let later = later.map(|(time, (rank, event))| (time, &*rank, event));
        let head = self.head.iter_mut();
        head.map(|Ranked { time, rank, event }| (*time, &*rank, event))
            .chain(later)
    }

    /// Shows events that will leave soon and have not been shown yet, as
    /// [`PendingEventSet::preview`] does. It is a hint, and never changes a result.
    #[inline]
    pub fn preview(&mut self, mut visit: impl FnMut(T, &R, &E)) {
        self.head
            .preview(|ranked| visit(ranked.time, &ranked.rank, &ranked.event));
        self.wheel.preview(|time, (rank, event)| {
            self.shown = MOST_SHOWN.min(self.shown + 1);
            visit(time, rank, event);
        });
    }

    /// The bytes that the queue holds on the heap, without what its ranks and events own.
    pub fn allocated_bytes(&self) -> usize {
        self.head.allocated_bytes() + self.wheel.allocated_bytes()
    }

    /// Gives back the memory that the pending events do not need. Takes O(n) time.
    pub fn shrink_to_fit(&mut self) {
        self.head.shrink_to_fit();
        self.wheel.shrink_to_fit();
    }
}

// An unoptimised build does not inline what moves events: each copy would widen the caller's frame.
impl<T: Time, R: Ord, E> RankedWheel<T, R, E> {
    /// Adds an event behind all others of the same time and rank.
    ///
    /// # Panics
    ///
    /// If `time` is NaN; see [`try_push`](Self::try_push).
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    pub fn push(&mut self, time: T, rank: R, event: E) {
        let () = T::FITS_A_KEY;
        refuse_nan(time);
        match self.peek_time() {
            Some(next) if next.precedes(time) => self.wheel.push(time, (rank, event)),
            _ => self.head.push(Ranked { time, rank, event }),
        }
    }

    /// Like [`push`](Self::push), but gives the rank and the event back if `time` is NaN.
    #[inline]
    pub fn try_push(&mut self, time: T, rank: R, event: E) -> Result<(), PushError<(R, E)>> {
        if !time.is_valid() {
            return self.wheel.try_push(time, (rank, event));
        }
        self.push(time, rank, event);
        Ok(())
    }

    /// Takes out the earliest event.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn pop(&mut self) -> Option<(T, R, E)> {
        let Ranked { time, rank, event } = self.head.pop()?;
        match self.peek_time() {
            Some(next) if !time.precedes(next) => {}
            next => self.uncover_next_time(next),
        }
        Some((time, rank, event))
    }

    /// Takes out the earliest event if its time is at most `limit`. No time is at most NaN.
    #[inline]
    pub fn pop_until(&mut self, limit: T) -> Option<(T, R, E)> {
        if !limit.is_valid() || limit.precedes(self.peek_time()?) {
            return None;
        }
        self.pop()
    }

    /// Pops the events up to and including `limit`. What is not consumed stays queued.
    #[must_use = "events are popped only as the iterator is consumed"]
    pub fn drain_until(&mut self, limit: T) -> impl Iterator<Item = (T, R, E)> {
        core::iter::from_fn(move || self.pop_until(limit))
    }

    /// Drops the events that `keep` rejects. It sees each event once, in no particular order. If
    /// it panics, the queue holds every event that was not rejected.
    pub fn retain(&mut self, mut keep: impl FnMut(T, &R, &E) -> bool) {
        // The next event goes last: until then, nothing has to take its place.
        self.wheel
            .retain(|time, (rank, event)| keep(time, rank, event));
        self.head
            .retain_behind_first(|ranked| keep(ranked.time, &ranked.rank, &ranked.event));
        if let Some((time, rank, event)) = self.peek()
            && !keep(time, rank, event)
        {
            self.pop();
        }
    }

    /// Every pending event, in pop order. Sorts references to the events that it reaches.
    pub fn iter(&self) -> RankedIter<'_, T, R, E> {
        RankedIter::new(self)
    }

    /// Walks the whole structure and reports the first broken invariant. Meant for tests.
    pub fn check_invariants(&self) -> Result<(), Violation> {
        let head_leads = self.wheel.peek_time().is_none_or(|later| {
            let next = self.peek_time();
            next.is_some_and(|next| next.precedes(later))
        });
        Violation::check(head_leads, "the head holds all of the earliest time")?;
        self.head.check_invariants()?;
        self.wheel.check_invariants()
    }

    /// Moves the wheel's earliest time to the head, unless the head's `next` time is earlier.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn uncover_next_time(&mut self, next: Option<T>) {
        let Some(time) = self.wheel.peek_time() else {
            return;
        };
        if let Some(next) = next
            && !time.precedes(next)
        {
            if !next.precedes(time) {
                self.join_ties(time);
            }
            return;
        }
        if let Some(first) = self.wheel.pop() {
            self.head.push_earliest(first.into());
        }
        if self.wheel.peek_time().is_some_and(|t| !time.precedes(t)) {
            self.gather_ties(time);
        }
    }

    /// The head has just taken the oldest event at `time`.
    #[inline(never)]
    fn gather_ties(&mut self, time: T) {
        let before = self.wheel.len();
        let ties = self.wheel.drain_until(time);
        self.head.extend_earliest(ties.map(Ranked::from));
        let gathered = 1 + before - self.wheel.len();
        if gathered > 2 * self.shown {
            self.head.mark_unshown();
        }
        self.shown = self.shown.saturating_sub(gathered);
    }

    /// The head has events at `time` from before a push into the past covered them.
    #[inline(never)]
    fn join_ties(&mut self, time: T) {
        for tie in self.wheel.drain_until(time) {
            self.head.push(tie.into());
        }
    }
}
