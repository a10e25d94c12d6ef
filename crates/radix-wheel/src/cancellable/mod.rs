//! The wheel with handles. `docs/cancellable-wheel.md` explains the design.

mod batch;
mod chains;
mod horizon;
mod inspect;
mod kernel;
mod preview;
mod refill;
mod room;
mod sort;
#[cfg(test)]
mod tests;
mod tournament;
mod trail;
mod tree;

use alloc::vec::Vec;

use pes_core::cancel::Timers;
use pes_core::{Key, KeyOf, Time};

use horizon::Horizon;

/// The most seats of the batch, and of the tournament: one for each bit of a mask.
const SEATS: usize = u64::BITS as usize;
/// A refill that has found only chains goes on until it has this many. The more keys lie before the
/// horizon, the more new events join a chain at once.
const CHAINS_PER_REFILL: usize = 16;
/// So that the tournament has room even if each event of a batch heads a chain.
const MAX_BATCH: usize = SEATS - CHAINS_PER_REFILL;

/// The queue for a simulation that cancels or reschedules: each event has a
/// [`Handle`](pes_core::Handle).
///
/// ```
/// use radix_wheel::{CancellableWheel, PendingEventSet};
///
/// let mut queue = CancellableWheel::new();
/// let timeout = queue.schedule(1.0, "timeout");
/// let retry = queue.schedule(2.0, "retry");
/// queue.push(5.0, "report");
///
/// assert_eq!(queue.cancel(timeout), Some("timeout"));
/// assert!(queue.reschedule(retry, 5.0));
/// assert_eq!(queue.pop(), Some((5.0, "report")));
/// assert_eq!(queue.pop(), Some((5.0, "retry")));
/// assert_eq!(queue.cancel(retry), None);
/// ```
///
/// Only the next few dozen times are kept in order, so scheduling, moving or cancelling a later event
/// is a few stores. Events stay in one place, which also suits large ones.
///
/// | Operation | Time |
/// |---|---|
/// | `peek`, `get`, `contains` | O(1) |
/// | `schedule`, `reschedule`, `cancel` | O(1) expected, O(log n) amortised at worst |
/// | `pop` | O(log n) amortised |
/// | `remove`, `retain` | O(n) |
///
/// Finding the handle of an event that has outlasted a shrinking of the queue takes O(log n). At
/// most 2³² − 65 events can be pending.
#[derive(Clone)]
pub struct CancellableWheel<T: Time, E> {
    timers: Timers<T, E, Horizon<KeyOf<T>>>,
}

impl<T: Time, E> CancellableWheel<T, E> {
    /// An empty queue. Allocates nothing.
    pub const fn new() -> Self {
        let timers = Timers::new(Horizon::new());
        Self { timers }
    }

    /// The bytes that the queue holds on the heap, apart from what the events themselves own.
    pub fn allocated_bytes(&self) -> usize {
        self.timers.table().allocated_bytes() + self.timers.order().allocated_bytes()
    }
}

impl<T: Time, E> Default for CancellableWheel<T, E> {
    fn default() -> Self {
        Self::new()
    }
}

pes_core::impl_timers!([T: Time, E] CancellableWheel<T, E>, T, Horizon<KeyOf<T>>);

#[inline]
fn saturating_add<K: Key>(a: K, b: K) -> K {
    !((!a).max(b) - b)
}

fn capacity_bytes<X>(items: &Vec<X>) -> usize {
    items.capacity() * size_of::<X>()
}

/// The positions of the one bits, from the lowest.
#[inline]
fn ones(mut bits: u64) -> impl Iterator<Item = usize> {
    core::iter::from_fn(move || {
        let lowest = (bits != 0).then(|| bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        lowest
    })
}

/// Counts the steps whose number is not the same in every operation, for the tests.
#[inline]
fn spend(_steps: usize) {
    #[cfg(test)]
    tests::WORK.set(tests::WORK.get() + _steps);
}
