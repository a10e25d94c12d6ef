//! The sequential contract from one thread: the pushes and pops of the sequential checks.

use std::collections::BTreeMap;

use pes_core::SharedEventSet;
use quickcheck::Gen;

use crate::adaptor::{erase, restore};
use crate::check::play_or_shrink;
use crate::model::panics_at_nan;
use crate::sample::{Clock, Stamp};
use crate::script::Op;
use crate::token::{Census, Id};
use crate::unwind::attempt;
use crate::verdict::{Verdict, agree};
use crate::{Failure, SampleTime, Token, cases, generate};

type Erased = dyn SharedEventSet<Time = Stamp, Event = Id>;

/// Hides a queue's time type, so that the checks are compiled only once.
struct Adaptor<Q>(Q);

impl<Q: SharedEventSet<Time: SampleTime, Event = Token>> SharedEventSet for Adaptor<Q> {
    type Time = Stamp;
    type Event = Id;

    fn push(&self, stamp: Stamp, id: Id) {
        let (time, token) = restore((stamp, id));
        self.0.push(time, token);
    }

    fn pop(&self) -> Option<(Stamp, Id)> {
        self.0.pop().map(erase)
    }

    fn len(&self) -> usize {
        self.0.len()
    }

    fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

/// The queue at one time type.
pub(super) struct Variant {
    clock: Clock,
    new: Box<dyn Fn() -> Box<Erased> + Send + Sync>,
}

impl Variant {
    pub fn of<Q>(new: fn() -> Q) -> Self
    where
        Q: SharedEventSet<Time: SampleTime, Event = Token> + 'static,
    {
        Self {
            clock: Clock::of::<Q::Time>(),
            new: Box::new(move || Box::new(Adaptor(new()))),
        }
    }

    pub fn check(&self, seed: u64) -> Result<(), Failure> {
        let mut random = Gen::from_size_and_seed(1, seed);
        let sizes = (2..60).chain([150, 600, 2000]);
        let sequences =
            sizes.map(|size| ("a random sequence", generate::script(size, &mut random)));
        let cases = cases::order().into_iter().chain(cases::extremes());
        cases.chain(sequences).try_for_each(|(scenario, script)| {
            let script = script.into_iter().filter_map(as_push_or_pop).collect();
            // The second run drops a queue that still holds events.
            let play = |script: &[Op]| self.play(script, true).and(self.play(script, false));
            play_or_shrink(self.clock, scenario, script, &play)
        })
    }

    fn play(&self, script: &[Op], pop_the_rest: bool) -> Verdict {
        let (census, clock) = (Census::now(), self.clock);
        attempt(|| {
            let (queue, mut model) = ((self.new)(), BTreeMap::new());
            let rest = vec![Op::Pop; if pop_the_rest { script.len() + 1 } else { 0 }];
            for (step, &op) in script.iter().chain(&rest).enumerate() {
                if let Op::Push(at, id) = op {
                    let stamp = (clock.stamp_of)(at);
                    if let Some(key) = (clock.key)(stamp) {
                        model.insert((key, step), (stamp, id));
                        queue.push(stamp, id);
                    } else {
                        panics_at_nan(|| queue.push(stamp, id))?;
                    }
                } else {
                    clock.agree(
                        "pop",
                        queue.pop(),
                        model.pop_first().map(|(_, entry)| entry),
                    )?;
                }
                agree("len", queue.len(), model.len())?;
                agree("is_empty", queue.is_empty(), model.is_empty())?;
            }
            Ok(())
        })?;
        census.check_unchanged()
    }
}

fn as_push_or_pop(op: Op) -> Option<Op> {
    match op {
        Op::Push(at, id) | Op::TryPush(at, id) => Some(Op::Push(at, id)),
        Op::Pop | Op::PopUntil(_) | Op::Drain { .. } => Some(Op::Pop),
        _ => None,
    }
}
