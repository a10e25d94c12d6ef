//! How a failing script is made small.

use quickcheck::{Arbitrary, Gen};

use crate::generate;
use crate::sample::Moment;
use crate::script::Op;

impl Arbitrary for Op {
    fn arbitrary(random: &mut Gen) -> Self {
        generate::any_op(random)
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
