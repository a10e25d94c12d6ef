//! Cancelling and rescheduling by handle, over any queue.
//!
//! ```text
//! Handle (index, generation) ──► slab cell: time, event ◄── Slot (index, version) in the queue
//! ```
//!
//! Cancelling empties the cell and leaves its slot in the queue, dead. A dead slot goes when it
//! reaches the front, or in a sweep once the dead outnumber the live.

#[cfg(feature = "serde")]
mod saved;
mod slab;
#[cfg(test)]
mod tests;

use slab::Slab;
pub use slab::{Handle, Slot};

use crate::{PendingEventSet, PushError, Time, Violation, refuse_nan};

/// Keeps a nearly empty queue from being swept at every cancel.
const SWEEP_SLACK: usize = 64;

/// A queue whose events can be cancelled, rescheduled and looked up by [`Handle`].
///
/// `Q` is any queue of [`Slot`]s, as in `Cancellable<RadixWheel<f64, Slot>, Job>`. The events stay
/// in one place while `Q` moves 8-byte slots, so this is also the fast way to hold large events.
///
/// ```
/// use pes_core::{Cancellable, PendingEventSet, Slot};
/// use radix_wheel::RadixWheel;
///
/// let mut queue = Cancellable::<RadixWheel<f64, Slot>, &str>::new();
/// let timeout = queue.schedule(1.0, "timeout");
/// let retry = queue.schedule(2.0, "retry");
///
/// assert_eq!(queue.cancel(timeout), Some("timeout"));
/// assert!(queue.reschedule(retry, 5.0));
/// assert_eq!(queue.pop(), Some((5.0, "retry")));
/// assert_eq!(queue.cancel(retry), None);
/// ```
///
/// Looking up is O(1). Cancelling is amortised O(1), beyond the pop that the event would have cost
/// anyway. `Q` never holds more than twice the peak number of events, plus 65. At most 2³² − 1
/// events can be pending.
#[derive(Clone)]
pub struct Cancellable<Q: PendingEventSet, E> {
    /// One live slot per event, and dead ones. The front is never dead.
    queue: Q,
    slab: Slab<Q::Time, E>,
}

impl<Q: PendingEventSet<Event = Slot>, E> Cancellable<Q, E> {
    /// An empty queue.
    pub fn new() -> Self
    where
        Q: Default,
    {
        Self::with_queue(Q::default())
    }

    /// An empty queue on top of one that you have configured. Any slots in it are discarded.
    pub fn with_queue(mut queue: Q) -> Self {
        queue.clear();
        let slab = Slab::new();
        Self { queue, slab }
    }

    #[doc(hidden)]
    pub const fn over_empty(queue: Q) -> Self {
        let slab = Slab::new();
        Self { queue, slab }
    }

    #[doc(hidden)]
    pub fn table_bytes(&self) -> usize {
        self.slab.cells.capacity() * size_of::<slab::Cell<Q::Time, E>>()
    }

    /// Every pending event, in any order, to change in place.
    pub fn iter_mut(&mut self) -> impl Iterator<Item = (Q::Time, &mut E)> {
        let cells = self.slab.cells.iter_mut();
        cells.filter_map(|cell| match &mut cell.content {
            slab::Content::Event(time, event) => Some((*time, event)),
            slab::Content::Vacant { .. } => None,
        })
    }

    /// Gives back memory that the pending events do not need.
    pub fn shrink_to_fit(&mut self) {
        self.sweep();
        self.slab.cells.shrink_to_fit();
    }

    /// The queue underneath, for its statistics. Its length includes dead slots.
    pub fn inner(&self) -> &Q {
        &self.queue
    }

    /// Adds an event behind all others at the same time, and returns its handle.
    ///
    /// # Panics
    ///
    /// If `time` is NaN; see [`try_schedule`](Self::try_schedule).
    #[inline]
    #[track_caller]
    pub fn schedule(&mut self, time: Q::Time, event: E) -> Handle {
        refuse_nan(time);
        let index = self.slab.vacancy();
        self.enqueue(time, index);
        self.slab.fill(time, event)
    }

    /// Like [`schedule`](Self::schedule), but gives the event back if `time` is NaN.
    #[inline]
    pub fn try_schedule(&mut self, time: Q::Time, event: E) -> Result<Handle, PushError<E>> {
        if !time.is_valid() {
            return Err(PushError { event });
        }
        Ok(self.schedule(time, event))
    }

    /// Takes an event out. `None` if it has fired or was cancelled.
    #[inline]
    pub fn cancel(&mut self, handle: Handle) -> Option<E> {
        self.slab.get(handle)?;
        let event = self.slab.take(handle.index);
        self.bury(handle.index);
        Some(event)
    }

    /// Moves an event to `time`, earlier or later, behind all others at that time. The handle
    /// stays valid. `false` if the event has fired or was cancelled.
    ///
    /// # Panics
    ///
    /// If `time` is NaN. The event stays where it was.
    #[inline]
    #[track_caller]
    pub fn reschedule(&mut self, handle: Handle, time: Q::Time) -> bool {
        refuse_nan(time);
        if !self.contains(handle) {
            return false;
        }
        self.enqueue(time, handle.index);
        if let Some((due, _)) = self.slab.get_mut(handle) {
            *due = time;
        }
        self.bury(handle.index);
        true
    }

    /// Whether an event is still pending.
    #[inline]
    pub fn contains(&self, handle: Handle) -> bool {
        self.get(handle).is_some()
    }

    /// A pending event and its time.
    #[inline]
    pub fn get(&self, handle: Handle) -> Option<(Q::Time, &E)> {
        self.slab.get(handle)
    }

    /// A pending event and its time, to change the event in place.
    #[inline]
    pub fn get_mut(&mut self, handle: Handle) -> Option<(Q::Time, &mut E)> {
        self.slab
            .get_mut(handle)
            .map(|(time, event)| (*time, event))
    }

    /// The time of a pending event.
    #[inline]
    pub fn time_of(&self, handle: Handle) -> Option<Q::Time> {
        self.get(handle).map(|(time, _)| time)
    }

    /// The handle of the event that [`pop`](PendingEventSet::pop) would return.
    #[inline]
    pub fn peek_handle(&self) -> Option<Handle> {
        let (_, slot) = self.queue.peek()?;
        Some(self.slab.handle(slot.index))
    }

    /// Queues a new slot for a cell, which kills the cell's earlier one.
    #[inline]
    fn enqueue(&mut self, time: Q::Time, index: u32) {
        let next = self.slab.cell_mut(index).version.checked_add(1);
        let version = next.unwrap_or_else(|| self.restart_versions(index));
        self.queue.push(time, Slot { index, version });
        self.slab.cell_mut(index).version = version;
    }

    /// Clears the queue of a cell's slots, so that none comes back to life with a reused version.
    #[cold]
    fn restart_versions(&mut self, index: u32) -> u32 {
        self.slab.cell_mut(index).version = 0;
        self.sweep();
        1
    }

    /// Restores the invariants after a slot of this cell has died.
    #[inline]
    fn bury(&mut self, index: u32) {
        if self.queue.len() > 2 * self.slab.len() + SWEEP_SLACK {
            self.sweep();
        } else if self
            .queue
            .peek()
            .is_some_and(|(_, front)| front.index == index)
        {
            self.skim();
        }
    }

    #[inline(never)]
    fn sweep(&mut self) {
        let slab = &self.slab;
        self.queue.retain(|_, &slot| slab.event(slot).is_some());
    }

    /// Pops dead slots off the front.
    #[inline(never)]
    fn skim(&mut self) {
        while self.front_is_dead() {
            self.queue.pop();
        }
    }

    #[inline]
    fn front_is_dead(&self) -> bool {
        let front = self.queue.peek();
        front.is_some_and(|(_, &slot)| self.slab.event(slot).is_none())
    }

    /// Takes the event of a live slot that has just left the queue.
    #[inline]
    fn redeem(&mut self, slot: Slot) -> E {
        let event = self.slab.take(slot.index);
        if self.queue.len() > self.slab.len() && self.front_is_dead() {
            self.skim();
        }
        event
    }

    fn live_slots(&self) -> impl Iterator<Item = (Q::Time, Slot, &E)> {
        let slots = self.queue.iter();
        slots.filter_map(|(time, &slot)| Some((time, slot, self.slab.event(slot)?)))
    }
}

impl<Q: PendingEventSet<Event = Slot>, E> PendingEventSet for Cancellable<Q, E> {
    type Time = Q::Time;
    type Event = E;

    #[inline]
    #[track_caller]
    fn push(&mut self, time: Q::Time, event: E) {
        self.schedule(time, event);
    }

    #[inline]
    fn pop(&mut self) -> Option<(Q::Time, E)> {
        let (time, slot) = self.queue.pop()?;
        Some((time, self.redeem(slot)))
    }

    #[inline]
    fn peek(&self) -> Option<(Q::Time, &E)> {
        let (time, &slot) = self.queue.peek()?;
        Some((time, self.slab.event(slot)?))
    }

    #[inline]
    fn peek_time(&self) -> Option<Q::Time> {
        self.queue.peek_time()
    }

    #[inline]
    fn len(&self) -> usize {
        self.slab.len()
    }

    fn remove(&mut self, time: Q::Time, mut matches: impl FnMut(&E) -> bool) -> Option<E> {
        let slab = &self.slab;
        let slot = self
            .queue
            .remove(time, |&slot| slab.event(slot).is_some_and(&mut matches))?;
        Some(self.redeem(slot))
    }

    fn retain(&mut self, mut keep: impl FnMut(Q::Time, &E) -> bool) {
        // In the slab's order, so that later handles do not depend on which queue `Q` is.
        for index in 0..self.slab.cells.len() as u32 {
            let handle = self.slab.handle(index);
            if self
                .get(handle)
                .is_some_and(|(time, event)| !keep(time, event))
            {
                self.cancel(handle);
            }
        }
    }

    fn iter(&self) -> impl Iterator<Item = (Q::Time, &E)> {
        self.live_slots().map(|(time, _, event)| (time, event))
    }

    fn check_invariants(&self) -> Result<(), Violation> {
        self.queue.check_invariants()?;
        Violation::check(!self.front_is_dead(), "the front slot is live")?;
        let mut live = 0;
        for (time, slot, _) in self.live_slots() {
            let due = self.time_of(self.slab.handle(slot.index));
            let agree = due.is_some_and(|due| due.key() == time.key());
            Violation::check(agree, "a live slot is queued at its event's time")?;
            live += 1;
        }
        Violation::check(live == self.len(), "each event has one live slot")?;
        let cells = self.slab.cells.len();
        let vacant = self.slab.vacancies().take(cells + 1).count();
        Violation::check(
            live + vacant == cells,
            "each cell is used, listed or retired",
        )
    }
}

impl<Q: PendingEventSet<Event = Slot> + Default, E> Default for Cancellable<Q, E> {
    fn default() -> Self {
        Self::new()
    }
}

crate::impl_queue_traits!(@each [std by_reference] [Q: PendingEventSet<Event = Slot>, E] Cancellable<Q, E>, Q::Time, E);
