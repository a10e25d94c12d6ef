//! Hides a queue's type and its time type, so that the checks are compiled only once.

use pes_core::{PendingEventSet, Violation};

use crate::sample::{Clock, SampleTime, Sealed, Stamp};
use crate::token::{Id, Token};

pub(crate) type Entry = (Stamp, Id);

/// [`PendingEventSet`], in stamps and ids.
pub(crate) trait Queue {
    fn push(&mut self, entry: Entry);
    /// The refused event, if any.
    fn try_push(&mut self, entry: Entry) -> Option<Id>;
    fn pop(&mut self) -> Option<Entry>;
    fn pop_until(&mut self, limit: Stamp) -> Option<Entry>;
    /// `drain_simultaneous` if there is no limit.
    fn drain(&mut self, limit: Option<Stamp>, at_most: usize) -> Vec<Entry>;
    fn peek(&self) -> Option<Entry>;
    fn peek_time(&self) -> Option<Stamp>;
    fn len(&self) -> usize;
    fn is_empty(&self) -> bool;
    fn remove(&mut self, time: Stamp, matches: &mut dyn FnMut(Id) -> bool) -> Option<Id>;
    fn retain(&mut self, keep: &mut dyn FnMut(Entry) -> bool);
    fn entries(&self) -> Vec<Entry>;
    fn entries_unordered(&self) -> Vec<Entry>;
    /// The events that `preview` shows.
    fn preview(&mut self) -> Vec<Entry>;
    fn clear(&mut self);
    fn check_invariants(&self) -> Result<(), Violation>;
    /// `None` if the queue is not `Clone`.
    fn try_clone(&self) -> Option<Box<dyn Queue>>;
}

/// The queue at one time type.
pub(crate) struct Variant {
    pub clock: Clock,
    pub new: Box<dyn Fn() -> Box<dyn Queue> + Send + Sync>,
}

pub(crate) struct Adaptor<Q> {
    pub queue: Q,
    pub clone: Option<fn(&Q) -> Q>,
}

pub(crate) fn erase<T: SampleTime>((time, token): (T, Token)) -> Entry {
    (time.stamp(), token.id())
}

pub(crate) fn restore<T: SampleTime>((stamp, id): Entry) -> (T, Token) {
    (T::from_stamp(stamp), Token::new(id))
}

fn erase_ref<T: SampleTime>((time, token): (T, &Token)) -> Entry {
    (time.stamp(), token.id())
}

impl<Q: PendingEventSet<Time: SampleTime, Event = Token> + 'static> Queue for Adaptor<Q> {
    fn push(&mut self, entry: Entry) {
        let (time, token) = restore(entry);
        self.queue.push(time, token);
    }

    fn try_push(&mut self, entry: Entry) -> Option<Id> {
        let (time, token) = restore(entry);
        let refused = self.queue.try_push(time, token).err()?;
        Some(refused.event.id())
    }

    fn pop(&mut self) -> Option<Entry> {
        self.queue.pop().map(erase)
    }

    fn pop_until(&mut self, limit: Stamp) -> Option<Entry> {
        self.queue.pop_until(Sealed::from_stamp(limit)).map(erase)
    }

    fn drain(&mut self, limit: Option<Stamp>, at_most: usize) -> Vec<Entry> {
        let mut drain = match limit {
            Some(limit) => self.queue.drain_until(Sealed::from_stamp(limit)),
            None => self.queue.drain_simultaneous(),
        };
        collect(&mut || drain.next().map(erase), at_most)
    }

    fn peek(&self) -> Option<Entry> {
        self.queue.peek().map(erase_ref)
    }

    fn peek_time(&self) -> Option<Stamp> {
        self.queue.peek_time().map(Sealed::stamp)
    }

    fn len(&self) -> usize {
        self.queue.len()
    }

    fn is_empty(&self) -> bool {
        self.queue.is_empty()
    }

    fn remove(&mut self, time: Stamp, matches: &mut dyn FnMut(Id) -> bool) -> Option<Id> {
        let time = Sealed::from_stamp(time);
        let removed = self.queue.remove(time, |token| matches(token.id()))?;
        Some(removed.id())
    }

    fn retain(&mut self, keep: &mut dyn FnMut(Entry) -> bool) {
        self.queue
            .retain(|time, token| keep(erase_ref((time, token))));
    }

    fn entries(&self) -> Vec<Entry> {
        let mut events = self.queue.iter();
        // One too many is enough to show an iterator that never ends.
        collect(&mut || events.next().map(erase_ref), self.len() + 1)
    }

    fn entries_unordered(&self) -> Vec<Entry> {
        let mut events = self.queue.iter_unordered();
        collect(&mut || events.next().map(erase_ref), self.len() + 1)
    }

    fn preview(&mut self) -> Vec<Entry> {
        let mut shown = Vec::new();
        self.queue
            .preview(|time, token| shown.push(erase_ref((time, token))));
        shown
    }

    fn clear(&mut self) {
        self.queue.clear();
    }

    fn check_invariants(&self) -> Result<(), Violation> {
        self.queue.check_invariants()
    }

    fn try_clone(&self) -> Option<Box<dyn Queue>> {
        Some(Box::new(Self {
            queue: self.clone?(&self.queue),
            clone: self.clone,
        }))
    }
}

/// Not generic, so that no queue pays for compiling it.
pub(crate) fn collect(next: &mut dyn FnMut() -> Option<Entry>, at_most: usize) -> Vec<Entry> {
    std::iter::from_fn(next).take(at_most).collect()
}
