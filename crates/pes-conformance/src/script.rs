//! Sequences of operations, and how a failing one is made small.

use quickcheck::{Arbitrary, Gen};

use crate::generate;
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
            Self::Iter => "iter()".into(),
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

impl Arbitrary for Op {
    fn arbitrary(random: &mut Gen) -> Self {
        generate::op_at(generate::any_moment(random), random)
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        match *self {
            Self::TryPush(at, id) => quickcheck::single_shrinker(Self::Push(at, id)),
            Self::Push(at, id) => {
                let ticks = at.tick.shrink();
                Box::new(ticks.map(move |tick| Self::Push(Moment { tick, ..at }, id)))
            }
            _ => quickcheck::empty_shrinker(),
        }
    }
}

/// How many operations shrinking may run. A fault that needs thousands of events uses them up.
const SHRINK_BUDGET: usize = 3_000_000;

/// The smallest variant found of a script that `fails`.
pub(crate) fn shrink(mut script: Vec<Op>, fails: impl Fn(&[Op]) -> bool) -> Vec<Op> {
    let mut spent = 0;
    // Candidates come from the boldest cut to the finest, and those passed over rarely fail later,
    // so the search resumes where it was, and starts over only at the end.
    let mut resume_at = 0;
    while spent < SHRINK_BUDGET {
        let candidates = script.shrink().enumerate().skip(resume_at);
        let mut affordable = candidates.take_while(|(_, candidate)| {
            spent += candidate.len();
            spent < SHRINK_BUDGET
        });
        match affordable.find(|(_, candidate)| fails(candidate)) {
            Some(smaller) => (resume_at, script) = smaller,
            None if resume_at > 0 => resume_at = 0,
            None => break,
        }
    }
    script
}
