//! Records calls with their start and end, and searches for an order that explains them.

use std::collections::HashSet;
use std::fmt;
use std::sync::atomic::{AtomicU64, Ordering::SeqCst};
use std::sync::{Mutex, MutexGuard};

use pes_core::SharedEventSet;

use crate::Failure;

/// A time and an id.
type Event = (u64, u64);

#[derive(Clone, Copy, Debug, PartialEq)]
enum Action {
    Push(Event),
    Pop(Option<Event>),
    Len(usize),
}

#[derive(Clone, Copy, Debug)]
struct Call {
    action: Action,
    start: u64,
    end: u64,
}

/// The calls that several threads make on one queue, which starts empty.
///
/// It holds no lock during a call, so it also works inside a model checker.
#[derive(Debug, Default)]
pub struct History {
    clock: AtomicU64,
    calls: Mutex<Vec<Call>>,
}

impl History {
    /// The most calls that [`check`](Self::check) takes.
    pub const MAX_CALLS: usize = CallSet::BITS as usize;

    /// An empty history.
    pub fn new() -> Self {
        Self::default()
    }

    /// Pushes an event with an id of its own.
    pub fn push(&self, queue: &(impl SharedEventSet<Time = u64, Event = u64> + ?Sized), time: u64) {
        self.record(|id| {
            queue.push(time, id);
            Action::Push((time, id))
        });
    }

    /// Pops, and tells whether there was an event.
    pub fn pop(&self, queue: &(impl SharedEventSet<Time = u64, Event = u64> + ?Sized)) -> bool {
        self.record(|_| Action::Pop(queue.pop())) != Action::Pop(None)
    }

    /// Pops until the queue is empty, or has given more events than it can hold.
    pub fn pop_all(&self, queue: &(impl SharedEventSet<Time = u64, Event = u64> + ?Sized)) {
        let calls = self.calls().len();
        (0..=calls).all(|_| self.pop(queue));
    }

    /// Asks for the length.
    pub fn len(&self, queue: &(impl SharedEventSet + ?Sized)) {
        self.record(|_| Action::Len(queue.len()));
    }

    /// Checks that each call could have taken effect at one instant between its start and its end.
    ///
    /// # Panics
    ///
    /// If there are more than [`MAX_CALLS`](Self::MAX_CALLS).
    pub fn check(&self) -> Result<(), Failure> {
        let mut calls = self.calls().clone();
        let (count, limit) = (calls.len(), Self::MAX_CALLS);
        assert!(
            count <= limit,
            "a history of {count} calls is over the limit of {limit}"
        );
        calls.sort_by_key(|call| call.start);
        let Some(culprit) = first_unexplained(&calls) else {
            return Ok(());
        };
        let known_by_then = calls.iter().take_while(|call| call.start < culprit.end);
        Err(Failure::with_steps(
            "overlapping calls, with [start..end] on one counter".into(),
            format!("no order of the calls explains {culprit}"),
            known_by_then.map(Call::to_string).collect(),
        ))
    }

    fn record(&self, call: impl FnOnce(u64) -> Action) -> Action {
        let start = self.clock.fetch_add(1, SeqCst);
        let action = call(start);
        let end = self.clock.fetch_add(1, SeqCst);
        self.calls().push(Call { action, start, end });
        action
    }

    fn calls(&self) -> MutexGuard<'_, Vec<Call>> {
        self.calls.lock().expect("nothing panics under this lock")
    }
}

/// One bit per call.
type CallSet = u128;

/// Wing and Gong's search. The calls that have taken effect fix the queue's contents, whatever
/// their order, so each such set is tried once. Returns the call that no order gets past.
fn first_unexplained(calls: &[Call]) -> Option<&Call> {
    let (mut untried, mut seen) = (vec![0 as CallSet], HashSet::new());
    let mut culprit: Option<&Call> = None;
    while let Some(done) = untried.pop() {
        let waiting = || (0..calls.len()).filter(|index| done >> index & 1 == 0);
        let due = waiting()
            .map(|index| &calls[index])
            .min_by_key(|call| call.end)?;
        culprit = culprit.filter(|old| old.end > due.end).or(Some(due));

        let pending = pending_pushes(calls, done);
        let next = waiting()
            .filter(|&index| calls[index].start < due.end && calls[index].fits(&pending))
            .map(|index| done | 1 << index);
        untried.extend(next.filter(|&set| seen.insert(set)));
    }
    culprit
}

/// The events in the queue after the calls in `done`, each with its push.
fn pending_pushes(calls: &[Call], done: CallSet) -> Vec<(Event, &Call)> {
    let calls = || {
        (0..calls.len())
            .filter(|index| done >> index & 1 == 1)
            .map(|index| &calls[index])
    };
    let is_popped = |event| calls().any(|call| call.action == Action::Pop(Some(event)));
    let pending = calls().filter_map(|call| match call.action {
        Action::Push(event) if !is_popped(event) => Some((event, call)),
        _ => None,
    });
    pending.collect()
}

impl Call {
    /// Whether a queue that holds `pending` could answer as this call was answered.
    fn fits(&self, pending: &[(Event, &Call)]) -> bool {
        match self.action {
            Action::Push(_) => true,
            Action::Len(len) => len == pending.len(),
            Action::Pop(None) => pending.is_empty(),
            Action::Pop(Some(popped)) => pending.iter().any(|&(event, push)| {
                let goes_first = |&((time, _), other): &(Event, &Call)| {
                    (time, other.end) < (event.0, push.start)
                };
                event == popped && !pending.iter().any(goes_first)
            }),
        }
    }
}

impl fmt::Display for Call {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "[{}..{}] ", self.start, self.end)?;
        match self.action {
            Action::Push(event) => write!(f, "push{event:?}"),
            Action::Pop(popped) => write!(f, "pop() = {popped:?}"),
            Action::Len(len) => write!(f, "len() = {len}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Action::{Len, Pop, Push};
    use super::*;

    const A: Event = (1, 0);
    const TIE: Event = (1, 1);
    const LATER: Event = (2, 2);

    /// The start of the call that cannot be explained.
    fn culprit(calls: &[(Action, u64, u64)]) -> Option<u64> {
        let call = |&(action, start, end)| Call { action, start, end };
        let calls: Vec<_> = calls.iter().map(call).collect();
        first_unexplained(&calls).map(|call| call.start)
    }

    #[test]
    fn a_push_may_go_unseen_only_until_it_returns() {
        for answer in [Pop(None), Len(0)] {
            assert_eq!(culprit(&[(Push(A), 0, 3), (answer, 1, 2)]), None);
            assert_eq!(culprit(&[(Push(A), 0, 1), (answer, 2, 3)]), Some(2));
        }
    }

    #[test]
    fn a_push_once_seen_stays_seen() {
        let calls = [(Push(A), 0, 5), (Len(1), 1, 2), (Pop(None), 3, 4)];
        assert_eq!(culprit(&calls), Some(3));
    }

    #[test]
    fn only_ties_whose_pushes_overlap_may_swap() {
        let pop = (Pop(Some(TIE)), 4, 5);
        assert_eq!(culprit(&[(Push(A), 0, 2), (Push(TIE), 1, 3), pop]), None);
        assert_eq!(culprit(&[(Push(A), 0, 1), (Push(TIE), 2, 3), pop]), Some(4));
    }

    #[test]
    fn a_pop_takes_the_earliest_event_once() {
        let after_pushes =
            |pops: [_; 2]| culprit(&[[(Push(A), 0, 2), (Push(LATER), 1, 3)], pops].concat());
        let (early, late) = (Pop(Some(A)), Pop(Some(LATER)));
        assert_eq!(after_pushes([(late, 4, 6), (early, 5, 7)]), None);
        assert_eq!(after_pushes([(late, 4, 5), (early, 6, 7)]), Some(4));
        assert_eq!(after_pushes([(early, 4, 6), (early, 5, 7)]), Some(5));
    }
}
