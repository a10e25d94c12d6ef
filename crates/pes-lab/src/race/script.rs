//! A workload written out in full before any clock starts, with the pop order it must give.

use std::any::{Any, TypeId};

use super::types::{LargeEvent, ScriptTime};

/// One turn of a driver's loop: a set of the flags below, done in rising order. At a byte a turn,
/// a script takes little of the cache away from the queue.
pub(super) type Turn = u8;
/// Go over to the queue named by the next of [`Script::indices`].
pub(super) const SWITCH: Turn = 1;
/// Drop the queue, make a new one, and set the present to zero.
pub(super) const RENEW: Turn = 2;
/// Cancel the timer named by the next of [`Script::indices`].
pub(super) const CANCEL: Turn = 4;
pub(super) const POP: Turn = 8;
/// Push at the present plus the next of [`Script::delays`]. With handles, the event is the timer
/// named by the next of [`Script::indices`].
pub(super) const PUSH: Turn = 16;
/// Move a pending timer. It and its time are named as for a push.
pub(super) const RESCHEDULE: Turn = 32;
/// The flags that count as operations.
pub(super) const OPERATIONS: Turn = CANCEL | POP | PUSH | RESCHEDULE;

/// Each flag of `turns` as a turn of its own.
pub(super) fn one_by_one(turns: &[Turn]) -> impl Iterator<Item = Turn> {
    let flags = |turn| [SWITCH, RENEW, CANCEL, POP, PUSH, RESCHEDULE].map(|flag| turn & flag);
    turns
        .iter()
        .copied()
        .flat_map(flags)
        .filter(|&flag| flag != 0)
}

/// A digest of everything popped so far.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Checksum(u64);

impl Checksum {
    #[inline]
    pub fn add(&mut self, time: impl ScriptTime, id: u64) {
        let mixed = (self.0.rotate_left(23) ^ time.digest()).wrapping_mul(-0x61c8_8647_i64 as u64);
        self.0 = mixed.wrapping_add(id);
    }
}

/// Where a run stands at the end of a stretch of turns.
#[derive(Clone, Copy, Default)]
pub(super) struct Checkpoint {
    pub turns: usize,
    /// Pushes, pops, cancels and reschedules.
    pub operations: usize,
    pub times_and_events: Checksum,
    /// With every id taken as 0, for queues that do not keep ties in order.
    pub times: Checksum,
}

/// The operations of a workload, and checksums of what they must pop.
pub struct Script {
    pub(super) turns: Vec<Turn>,
    /// A `Vec` of the script's time type.
    pub(super) delays: Box<dyn Any + Send + Sync>,
    pub(super) event_type: TypeId,
    /// The queues that are switched to or, with handles, the timers that are acted on.
    pub(super) indices: Vec<u32>,
    /// With handles, how many timers there are. They come into use from 0 up.
    pub(super) timers: usize,
    /// With handles, the timer that each pop gives if ties leave in push order.
    pub(super) popped_timers: Vec<u32>,
    pub(super) queues: usize,
    /// Whether a pop moves the present. If not, it stays at zero and the delays are plain times.
    pub(super) relative: bool,
    pub(super) pushes_into_past: bool,
    /// How far the key of a push is beyond that of the last pop, or of time zero, at most. A push
    /// into the past wraps round to a huge figure.
    pub(super) reach: u128,
    pub(super) steady: bool,
    pub(super) peak_pending: usize,
    /// The first is at the start and the last at the end.
    pub(super) checkpoints: Vec<Checkpoint>,
    /// The checkpoint at which the clock starts.
    pub(super) timed_from: usize,
}

impl Script {
    /// Declares the timed part alike throughout, so that a slow queue need not run all of it.
    pub fn steady(mut self) -> Self {
        self.steady = true;
        self
    }

    /// Makes the events 64 bytes instead of 8.
    pub fn with_large_events(mut self) -> Self {
        self.event_type = TypeId::of::<LargeEvent>();
        self
    }

    /// The most events pending at once.
    pub fn peak_pending(&self) -> usize {
        self.peak_pending
    }

    pub fn has_large_events(&self) -> bool {
        self.event_type == TypeId::of::<LargeEvent>()
    }

    /// Whether every push keeps a handle, by which its event may be cancelled or rescheduled.
    pub fn uses_handles(&self) -> bool {
        self.timers > 0
    }

    /// Pushes, pops, cancels and reschedules.
    pub fn operations(&self) -> usize {
        self.checkpoints.last().map_or(0, |end| end.operations)
    }
}
