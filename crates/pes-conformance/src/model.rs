//! Runs a script on a queue and on a plain sorted map, and compares every answer.

use std::collections::{BTreeMap, HashSet};

use crate::adaptor::{Entry, Queue, Variant, collect};
use crate::sample::{Clock, Stamp};
use crate::script::{Mishap, Op, Pick};
use crate::token::{self, Census};
use crate::unwind::{self, Unwound, attempt, survive};
use crate::verdict::{Verdict, agree};

/// A time's key, then the order of pushing.
type Place = (u128, usize);

/// Plays `script`, then pops what is left. The cause of a failure names the step.
pub(crate) fn play(variant: &Variant, script: &[Op]) -> Verdict {
    // The second run drops a queue that still holds events.
    let short = script.len() < 500;
    play_once(variant, script, true)?;
    if short {
        play_once(variant, script, false)
    } else {
        Ok(())
    }
}

fn play_once(variant: &Variant, script: &[Op], pop_the_rest: bool) -> Verdict {
    let census = Census::now();
    let mut stage = Stage::Step(0);
    let verdict = attempt(|| {
        let mut run = Run {
            queue: (variant.new)(),
            model: BTreeMap::new(),
            clock: variant.clock,
            steps: 0,
        };
        for (index, &op) in script.iter().enumerate() {
            stage = Stage::Step(index);
            run.step(op)?;
        }
        stage = Stage::Afterwards;
        while pop_the_rest && !run.model.is_empty() {
            run.step(Op::Pop)?;
        }
        if pop_the_rest {
            run.step(Op::Pop)
        } else {
            Ok(())
        }
    });
    token::panic_after_drops(None);
    verdict.map_err(|cause| match stage {
        Stage::Step(index) => format!("at step {}: {cause}", index + 1),
        Stage::Afterwards => format!("in emptying the queue afterwards: {cause}"),
    })?;
    census.check_unchanged()
}

enum Stage {
    Step(usize),
    Afterwards,
}

struct Run {
    queue: Box<dyn Queue>,
    model: BTreeMap<Place, Entry>,
    clock: Clock,
    steps: usize,
}

impl Run {
    fn step(&mut self, op: Op) -> Verdict {
        self.steps += 1;
        self.apply(op)?;

        let (queue, first) = (&self.queue, self.model.values().next().copied());
        agree("len", queue.len(), self.model.len())?;
        agree("is_empty", queue.is_empty(), first.is_none())?;
        self.clock.agree("peek", queue.peek(), first)?;
        let first_id = first.map_or(0, |(_, id)| id);
        let peeked_time = queue.peek_time().map(|time| (time, first_id));
        self.clock.agree("peek_time", peeked_time, first)?;

        // A walk costs as much as the queue is long, so long queues get fewer.
        let walked = matches!(op, Op::Retain(_) | Op::Clear { .. } | Op::Clone);
        if walked || self.steps.is_multiple_of(self.model.len() / 8 + 1) {
            queue
                .check_invariants()
                .map_err(|fault| fault.to_string())?;
        }
        Ok(())
    }

    fn apply(&mut self, op: Op) -> Verdict {
        let clock = self.clock;
        let stamp = clock.stamp_of;
        match op {
            Op::Push(at, id) => self.push((stamp(at), id)),
            Op::TryPush(at, id) => {
                let refused = (!self.admit((stamp(at), id))).then_some(id);
                agree(
                    "try_push's refusal",
                    self.queue.try_push((stamp(at), id)),
                    refused,
                )
            }
            Op::Pop => clock.agree("pop", self.queue.pop(), self.pop_until(Some(u128::MAX))),
            Op::PopUntil(limit) => {
                let expected = self.pop_until((clock.key)(stamp(limit)));
                clock.agree("pop_until", self.queue.pop_until(stamp(limit)), expected)
            }
            Op::Drain { limit, take } => {
                let limit = limit.map(stamp);
                let first = self.model.keys().next().map(|&(key, _)| key);
                let last_key = limit.map_or(first, clock.key);
                let expected = collect(&mut || self.pop_until(last_key), take);
                clock.agree_all("the drain", &self.queue.drain(limit, take), &expected)
            }
            Op::Remove(at, pick) => self.remove(stamp(at), pick),
            Op::Retain(pick) => self.retain(pick),
            Op::Iter => {
                let expected = self.expected();
                clock.agree_all("iter", &self.queue.entries(), &expected)?;
                clock.agree_as_sets("iter_unordered", &self.queue.entries_unordered(), &expected)
            }
            // Every later step checks that it has changed nothing.
            Op::Preview => self.preview(),
            Op::Clear { panic_after_drops } => {
                let mishap = panic_after_drops.map(Mishap::Destructor);
                if suffer(mishap, || self.queue.clear())?.is_none() {
                    return self.recover(|_| true);
                }
                self.model.clear();
                Ok(())
            }
            Op::Clone => {
                let Some(clone) = self.queue.try_clone() else {
                    return Ok(());
                };
                let mut original = std::mem::replace(&mut self.queue, clone);
                let popped = collect(&mut || original.pop(), self.model.len() + 1);
                clock.agree_all("the original's pops", &popped, &self.expected())
            }
        }
    }

    fn expected(&self) -> Vec<Entry> {
        self.model.values().copied().collect()
    }

    /// Adds an entry to the model, unless its time is NaN.
    fn admit(&mut self, entry: Entry) -> bool {
        let key = (self.clock.key)(entry.0);
        key.map(|key| self.model.insert((key, self.steps), entry))
            .is_some()
    }

    fn pop_until(&mut self, last_key: Option<u128>) -> Option<Entry> {
        let first = self.model.first_entry()?;
        (first.key().0 <= last_key?).then(|| first.remove())
    }

    fn push(&mut self, entry: Entry) -> Verdict {
        if self.admit(entry) {
            self.queue.push(entry);
            return Ok(());
        }
        panics_at_nan(|| self.queue.push(entry))
    }

    /// The model's events at `time`, in push order.
    fn tied_at(&self, time: Stamp) -> impl Iterator<Item = (&Place, &Entry)> {
        let key = (self.clock.key)(time).into_iter();
        key.flat_map(|key| self.model.range((key, 0)..=(key, usize::MAX)))
    }

    fn preview(&mut self) -> Verdict {
        let shown = self.queue.preview();
        let is_pending = |entry: &Entry| self.tied_at(entry.0).any(|(_, other)| other == entry);
        match shown.into_iter().find(|entry| !is_pending(entry)) {
            None => Ok(()),
            Some((time, id)) => Err(format!(
                "preview showed ({}, {id}), which is not pending",
                (self.clock.show)(time)
            )),
        }
    }

    fn remove(&mut self, time: Stamp, pick: Pick) -> Verdict {
        let mut tripwire = Tripwire::new(pick);
        let mut matches = |id| {
            tripwire.pass();
            pick.takes(id)
        };
        let Some(removed) = survive(|| self.queue.remove(time, &mut matches))? else {
            return Ok(());
        };
        let first = self.tied_at(time).find(|(_, (_, id))| pick.takes(*id));
        let place = first.map(|(place, _)| *place);
        let expected = place.and_then(|place| self.model.remove(&place));
        agree("remove", removed, expected.map(|(_, id)| id))
    }

    fn retain(&mut self, pick: Pick) -> Verdict {
        let (mut tripwire, mut seen) = (Tripwire::new(pick), Vec::new());
        let mut keep = |entry: Entry| {
            tripwire.pass();
            seen.push(entry);
            !pick.takes(entry.1)
        };
        if suffer(pick.mishap, || self.queue.retain(&mut keep))?.is_none() {
            let rejected: HashSet<_> = seen.into_iter().filter(|e| pick.takes(e.1)).collect();
            return self.recover(|entry| rejected.contains(&entry));
        }
        let expected = self.expected();
        self.model.retain(|_, (_, id)| !pick.takes(*id));
        self.clock
            .agree_as_sets("the events that retain showed", &seen, &expected)
    }

    /// After a panic, learns which events are gone. The rest must all be there, in order.
    fn recover(&mut self, may_be_gone: impl Fn(Entry) -> bool) -> Verdict {
        let left = self.queue.entries();
        let mut unmatched = left.iter().peekable();
        self.model
            .retain(|_, entry| unmatched.next_if_eq(&&*entry).is_some() || !may_be_gone(*entry));
        self.clock
            .agree_all("iter after the panic", &left, &self.expected())
    }
}

pub(crate) fn panics_at_nan(push: impl FnOnce()) -> Verdict {
    match unwind::guard(push) {
        Err(Unwound::Panic { message, .. }) if message.contains("NaN") => Ok(()),
        _ => Err("push at NaN must panic with a message that names NaN".into()),
    }
}

/// Runs `work` with a destructor set to panic, if that is the mishap. `None` if it unwound.
fn suffer(mishap: Option<Mishap>, work: impl FnOnce()) -> Result<Option<()>, String> {
    if let Some(Mishap::Destructor(drops)) = mishap {
        token::panic_after_drops(Some(drops));
    }
    let outcome = survive(work);
    token::panic_after_drops(None);
    outcome
}

/// Counts a closure's calls down to its panic.
struct Tripwire(Option<u8>);

impl Tripwire {
    fn new(pick: Pick) -> Self {
        match pick.mishap {
            Some(Mishap::Closure(calls)) => Self(Some(calls)),
            _ => Self(None),
        }
    }

    fn pass(&mut self) {
        if self.0 == Some(0) {
            unwind::deliberately();
        }
        self.0 = self.0.map(|calls| calls - 1);
    }
}
