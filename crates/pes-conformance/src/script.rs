//! The operations that scripts are made of.

use crate::sample::{Clock, Moment};
use crate::token::Id;

/// A closure's choice among events: the ids that are multiples of `every`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pick {
    pub every: Id,
    pub mishap: Option<Mishap>,
}

impl Pick {
    pub(crate) const fn every(every: Id) -> Self {
        Self {
            every,
            mishap: None,
        }
    }

    pub(crate) fn takes(self, id: Id) -> bool {
        id.is_multiple_of(self.every)
    }
}

/// User code that panics, after it has run this many times.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Mishap {
    Closure(u8),
    Destructor(u8),
}

/// One call on a queue. Events carry their ids, so that they keep them when a script shrinks.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Op {
    Push(Moment, Id),
    TryPush(Moment, Id),
    Pop,
    PopUntil(Moment),
    /// `drain_until`, or `drain_simultaneous` if there is no limit.
    Drain {
        limit: Option<Moment>,
        take: usize,
    },
    /// Removes the first event picked.
    Remove(Moment, Pick),
    /// Rejects the events picked.
    Retain(Pick),
    Iter,
    Preview,
    Clear {
        panic_after_drops: Option<u8>,
    },
    /// Empties the original and goes on with the clone.
    Clone,
}

impl Op {
    pub(crate) fn describe(self, clock: Clock) -> String {
        let time = |moment| (clock.show)((clock.stamp_of)(moment));
        let mishap = |mishap| match mishap {
            None => String::new(),
            Some(Mishap::Closure(n)) => format!(", the closure panicking after {n} calls"),
            Some(Mishap::Destructor(n)) => format!(", a destructor panicking after {n} drops"),
        };
        match self {
            Self::Push(at, id) => format!("push({}, {id})", time(at)),
            Self::TryPush(at, id) => format!("try_push({}, {id})", time(at)),
            Self::Pop => "pop()".into(),
            Self::PopUntil(limit) => format!("pop_until({})", time(limit)),
            Self::Drain { limit, take } => match limit {
                Some(limit) => format!("drain_until({}).take({take})", time(limit)),
                None => format!("drain_simultaneous().take({take})"),
            },
            Self::Remove(at, pick) => {
                let (at, every, mishap) = (time(at), pick.every, mishap(pick.mishap));
                format!("remove({at}, |id| id % {every} == 0){mishap}")
            }
            Self::Retain(pick) => {
                let (every, mishap) = (pick.every, mishap(pick.mishap));
                format!("retain(|_, id| id % {every} != 0){mishap}")
            }
            Self::Iter => "iter() and iter_unordered()".into(),
            Self::Preview => "preview(..)".into(),
            Self::Clear { panic_after_drops } => {
                format!(
                    "clear(){}",
                    mishap(panic_after_drops.map(Mishap::Destructor))
                )
            }
            Self::Clone => "clone(), empty the original, and go on with the clone".into(),
        }
    }
}
