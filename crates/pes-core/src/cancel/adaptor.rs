//! Handles over any queue.
//!
//! Cancelling empties the cell and leaves its slot in the queue, dead. A dead slot goes when it
//! reaches the front, or in a sweep once the dead outnumber the live.

use super::{Order, Slot, Table, Timers};
use crate::{PendingEventSet, Time, Violation};

/// Keeps a nearly empty queue from being swept at every cancel.
const SWEEP_SLACK: usize = 64;

/// A queue whose events can be cancelled, rescheduled and looked up by [`Handle`](crate::Handle).
///
/// It puts handles on a queue of your choice. `radix_wheel::CancellableWheel` has the same methods,
/// and is faster.
///
/// `Q` is any queue of [`Slot`]s, as in `Cancellable<RadixWheel<f64, Slot>, Job>`. The events stay
/// in one place while `Q` moves 8-byte slots, which also suits large events.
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
    pub(super) timers: Timers<Q::Time, E, Q>,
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
        let timers = Timers::new(queue);
        Self { timers }
    }

    /// The queue underneath, for its statistics. Its length includes dead slots.
    pub fn inner(&self) -> &Q {
        self.timers.order()
    }
}

impl<Q: PendingEventSet<Event = Slot> + Default, E> Default for Cancellable<Q, E> {
    fn default() -> Self {
        Self::new()
    }
}

crate::impl_timers!([Q: PendingEventSet<Event = Slot>, E] Cancellable<Q, E>, Q::Time, Q);
crate::impl_queue_traits!(
    @by_reference [Q: PendingEventSet<Event = Slot>, E] Cancellable<Q, E>, Q::Time, E
);

impl<T: Time, Q: PendingEventSet<Time = T, Event = Slot>> Order<T> for Q {
    #[inline]
    fn first(&self) -> Option<u32> {
        self.peek().map(|(_, slot)| slot.place())
    }

    #[inline]
    fn take_first(&mut self) -> Option<u32> {
        self.pop().map(|(_, slot)| slot.place())
    }

    #[inline]
    fn settle<E>(&mut self, table: &Table<T, E>) {
        if self.len() > table.len() && first_is_dead(self, table) {
            skim(self, table);
        }
    }

    #[inline]
    fn insert<E>(&mut self, time: T, slot: Slot, _: &Table<T, E>) {
        self.push(time, slot);
    }

    #[inline]
    fn replace<E>(&mut self, old_time: T, time: T, slot: Slot, table: &Table<T, E>) {
        self.push(time, slot);
        self.vacate(old_time, slot.place(), table);
    }

    #[inline]
    fn vacate<E>(&mut self, _: T, place: u32, table: &Table<T, E>) {
        if self.len() > 2 * table.len() + SWEEP_SLACK {
            sweep(self, table);
        } else if self.first() == Some(place) {
            skim(self, table);
        }
    }

    fn find<E>(
        &mut self,
        time: T,
        mut matches: impl FnMut(&E) -> bool,
        table: &Table<T, E>,
    ) -> Option<Slot> {
        let found = self.remove(time, |&slot| table.event(slot).is_some_and(&mut matches))?;
        skim(self, table);
        Some(found)
    }

    fn slots<E>(&self, _: &Table<T, E>) -> impl Iterator<Item = Slot> {
        self.iter().map(|(_, &slot)| slot)
    }

    #[inline]
    fn preview_slots<E>(&mut self, mut visit: impl FnMut(Slot), _: &Table<T, E>) {
        self.preview(|_, &slot| visit(slot));
    }

    fn reset(&mut self) {
        self.clear();
    }

    fn check<E>(&self, table: &Table<T, E>) -> Result<(), Violation> {
        self.check_invariants()?;
        let mut live = self.iter().filter(|&(_, &slot)| table.is_live(slot));
        let agree = live.all(|(time, slot)| {
            let due = table.get(slot.place());
            due.is_some_and(|(due, _)| due.key() == time.key())
        });
        Violation::check(agree, "a live slot is queued at its event's time")
    }
}

#[inline]
fn first_is_dead<Q: PendingEventSet<Event = Slot>, E>(
    queue: &Q,
    table: &Table<Q::Time, E>,
) -> bool {
    queue.peek().is_some_and(|(_, &slot)| !table.is_live(slot))
}

#[inline(never)]
fn sweep<Q: PendingEventSet<Event = Slot>, E>(queue: &mut Q, table: &Table<Q::Time, E>) {
    queue.retain(|_, &slot| table.is_live(slot));
}

/// Pops dead slots off the front.
#[inline(never)]
fn skim<Q: PendingEventSet<Event = Slot>, E>(queue: &mut Q, table: &Table<Q::Time, E>) {
    while first_is_dead(queue, table) {
        queue.pop();
    }
}
