//! The names of an event: one for the user, and one for the structure that orders it.

use core::num::NonZeroU32;

/// No event's handle has this generation.
pub(super) const RETIRED: NonZeroU32 = NonZeroU32::MAX;

/// Names one scheduled event for as long as it is pending, and no other event afterwards.
///
/// It has meaning only in the queue that gave it, and in that queue's clones and checkpoints.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Handle {
    pub(super) index: u32,
    pub(super) generation: NonZeroU32,
}

impl Handle {
    /// The handle as a number, for another language or a table. A queue gives no handle whose
    /// number is 0.
    #[inline]
    pub const fn to_bits(self) -> u64 {
        (self.generation.get() as u64) << 32 | self.index as u64
    }

    /// The handle whose [`to_bits`](Self::to_bits) is `bits`. Any number is allowed: if it is not
    /// that of a pending event, queues treat the handle as stale. So 0 can stand for "no event".
    #[inline]
    pub const fn from_bits(bits: u64) -> Self {
        match NonZeroU32::new((bits >> 32) as u32) {
            Some(generation) => Self::checked(bits as u32, generation),
            None => Self::NOTHING,
        }
    }

    /// Its index lies beyond every table.
    const NOTHING: Self = Self {
        index: u32::MAX,
        generation: RETIRED,
    };

    /// For parts from outside: a table uses `RETIRED` as a mark, which no handle may match.
    #[inline]
    pub(super) const fn checked(index: u32, generation: NonZeroU32) -> Self {
        match generation {
            RETIRED => Self::NOTHING,
            _ => Self { index, generation },
        }
    }
}

/// What a [`Cancellable`](super::Cancellable) puts in its inner queue in place of an event.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slot {
    place: u32,
    stamp: u32,
}

/// A slot is *live* while the cell at its place holds an event with its stamp, and *dead* after.
#[doc(hidden)]
impl Slot {
    #[inline]
    pub const fn new(place: u32, stamp: u32) -> Self {
        Self { place, stamp }
    }

    /// Where the event is in the table.
    #[inline]
    pub const fn place(self) -> u32 {
        self.place
    }

    /// Rises with each schedule and reschedule, so it orders ties.
    #[inline]
    pub const fn stamp(self) -> u32 {
        self.stamp
    }
}
