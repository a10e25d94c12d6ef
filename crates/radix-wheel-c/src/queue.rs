//! The queue behind the C types, ordered by time, then by priority, then by arrival.
//!
//! Events of priority 0 wait in a wheel of plain times. All others wait in a second wheel, whose
//! times are pairs and twice as wide, and which is made for the first such event. So a program
//! without priorities does not pay for them, and the first one moves no event and changes no handle.
//! Two events of different wheels never tie, so the earlier of the two fronts is always next.

use std::iter;

use radix_wheel::{Handle, PendingEventSet, Time};

use crate::wheel::{Event, Wheel};

/// Names one scheduled event while it is pending, and no other afterwards. It has meaning only in
/// the queue that gave it. No event has the handle 0.
pub type RadixWheelHandle = u64;

/// Marks the handles of the second wheel. It is the top bit of a handle's index.
const RANKED: RadixWheelHandle = 1 << 31;

pub(crate) struct Queue<T: Time> {
    ordinary: Wheel<T>,
    ranked: Option<Box<Wheel<(T, i64)>>>,
}

/// An event of either wheel.
#[derive(Clone, Copy)]
pub(crate) struct Pending<T> {
    pub time: T,
    pub priority: i64,
    pub event: Event,
}

impl<T: Time> Pending<T> {
    #[inline(always)]
    fn ordinary((time, event): (T, Event)) -> Self {
        Self::ranked(((time, 0), event))
    }

    #[inline(always)]
    fn ranked(((time, priority), event): ((T, i64), Event)) -> Self {
        Self {
            time,
            priority,
            event,
        }
    }

    #[inline(always)]
    fn leaves_before(&self, other: Option<&Self>) -> bool {
        other.is_none_or(|other| (self.time, self.priority).precedes((other.time, other.priority)))
    }
}

impl<T: Time> Queue<T> {
    pub const fn new() -> Self {
        Self {
            ordinary: Wheel::new(),
            ranked: None,
        }
    }

    #[inline(always)]
    pub fn push(&mut self, time: T, event: Event) {
        self.ordinary.push(time, event);
    }

    #[inline(always)]
    pub fn push_with_priority(&mut self, time: T, event: Event, priority: i64) {
        match priority {
            0 => self.push(time, event),
            _ => self.ranked().push((time, priority), event),
        }
    }

    /// Gives the earliest event to `take`, if there is one.
    ///
    /// The commonest queue has a path that saves no registers: the rest is out of line, and the
    /// event is handed over before the pop, which may call a refill.
    #[inline(always)]
    pub fn pop(&mut self, take: impl FnOnce(T, Event)) -> Option<()> {
        let (Wheel::Plain(wheel), None) = (&mut self.ordinary, &self.ranked) else {
            return self.pop_from_either_wheel(take);
        };
        let (time, &event) = wheel.peek()?;
        take(time, event);
        wheel.pop();
        Some(())
    }

    #[inline(never)]
    fn pop_from_either_wheel(&mut self, take: impl FnOnce(T, Event)) -> Option<()> {
        if self.ranked.is_some() && self.peek()?.priority != 0 {
            let ((time, _), event) = self.ranked.as_mut()?.pop()?;
            take(time, event);
        } else {
            let (time, event) = self.ordinary.pop()?;
            take(time, event);
        }
        Some(())
    }

    #[inline(always)]
    pub fn peek(&self) -> Option<Pending<T>> {
        let ordinary = self.ordinary.peek().map(Pending::ordinary);
        let ranked = self.ranked.as_ref().and_then(|ranked| ranked.peek());
        let ranked = ranked.map(Pending::ranked);
        let ranked_if_next = ranked.filter(|ranked| ranked.leaves_before(ordinary.as_ref()));
        ranked_if_next.or(ordinary)
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.ordinary.len() + self.ranked.as_ref().map_or(0, |ranked| ranked.len())
    }

    /// Keeps the second wheel, since a new one would give the old handles again.
    pub fn clear(&mut self) {
        self.ordinary.clear();
        self.ranked.iter_mut().for_each(|ranked| ranked.clear());
    }

    /// In pop order.
    pub fn iter(&self) -> impl Iterator<Item = Pending<T>> + '_ {
        let mut ordinary = self.ordinary.iter().map(Pending::ordinary).peekable();
        let ranked = self.ranked.iter().flat_map(|ranked| ranked.iter());
        let mut ranked = ranked.map(Pending::ranked).peekable();
        iter::from_fn(move || {
            let ranked_if_next = ranked.next_if(|ranked| ranked.leaves_before(ordinary.peek()));
            ranked_if_next.or_else(|| ordinary.next())
        })
    }

    /// In any order. Gives a handle to each event that has none.
    pub fn iter_with_handles(
        &mut self,
    ) -> impl Iterator<Item = (RadixWheelHandle, Pending<T>)> + '_ {
        let ordinary = self.ordinary.cancellable().iter_with_handles();
        let ordinary = ordinary
            .map(|(handle, time, &event)| (marked(handle, 0), Pending::ordinary((time, event))));
        let ranked = self.ranked.iter_mut();
        let ranked = ranked.flat_map(|ranked| ranked.cancellable().iter_with_handles());
        let ranked = ranked
            .map(|(handle, pair, &event)| (marked(handle, RANKED), Pending::ranked((pair, event))));
        ordinary.chain(ranked)
    }

    pub fn remove_if(&mut self, matches: impl Fn(Pending<T>) -> bool) {
        self.ordinary
            .remove_if(|time, event| matches(Pending::ordinary((time, event))));
        if let Some(ranked) = &mut self.ranked {
            ranked.remove_if(|pair, event| matches(Pending::ranked((pair, event))));
        }
    }

    #[inline(always)]
    pub fn preview(&mut self, visit: impl Fn(T, Event)) {
        self.ordinary.preview(&visit);
        if let Some(ranked) = &mut self.ranked {
            ranked.preview(|(time, _), event| visit(time, event));
        }
    }

    #[inline(always)]
    pub fn schedule(&mut self, time: T, event: Event, priority: i64) -> RadixWheelHandle {
        match priority {
            0 => marked(self.ordinary.cancellable().schedule(time, event), 0),
            _ => self.schedule_ranked((time, priority), event),
        }
    }

    #[inline(never)]
    fn schedule_ranked(&mut self, pair: (T, i64), event: Event) -> RadixWheelHandle {
        marked(self.ranked().cancellable().schedule(pair, event), RANKED)
    }

    #[inline(always)]
    pub fn cancel(&mut self, handle: RadixWheelHandle) -> Option<Event> {
        match handle & RANKED {
            0 => self.ordinary.cancel(unmarked(handle)),
            _ => self.ranked.as_mut()?.cancel(unmarked(handle)),
        }
    }

    #[inline(always)]
    pub fn reschedule(&mut self, handle: RadixWheelHandle, time: T) -> bool {
        match handle & RANKED {
            0 => self.ordinary.reschedule(unmarked(handle), time),
            _ => self.reschedule_ranked(unmarked(handle), time),
        }
    }

    #[inline(never)]
    fn reschedule_ranked(&mut self, handle: Handle, time: T) -> bool {
        self.ranked.as_mut().is_some_and(|ranked| {
            let found = ranked.get(handle);
            found.is_some_and(|((_, priority), _)| ranked.reschedule(handle, (time, priority)))
        })
    }

    #[inline]
    pub fn get(&self, handle: RadixWheelHandle) -> Option<(T, Event)> {
        if handle & RANKED == 0 {
            return self.ordinary.get(unmarked(handle));
        }
        let ((time, _), event) = self.ranked.as_ref()?.get(unmarked(handle))?;
        Some((time, event))
    }

    #[inline(always)]
    fn ranked(&mut self) -> &mut Wheel<(T, i64)> {
        self.ranked.get_or_insert_with(|| Box::new(Wheel::new()))
    }
}

#[inline(always)]
fn marked(handle: Handle, mark: RadixWheelHandle) -> RadixWheelHandle {
    let bits = handle.to_bits();
    assert!(
        bits & RANKED == 0,
        "the queue is full: it has used all 2,147,483,648 handle indices"
    );
    bits | mark
}

#[inline(always)]
fn unmarked(handle: RadixWheelHandle) -> Handle {
    Handle::from_bits(handle & !RANKED)
}

#[cfg(test)]
mod tests {
    use std::ptr::null_mut;

    use super::*;

    #[test]
    fn only_a_priority_other_than_0_makes_the_second_wheel() {
        let mut queue = Queue::new();
        queue.push_with_priority(1_u64, null_mut(), 0);
        queue.schedule(1, null_mut(), 0);
        assert_eq!(queue.cancel(RANKED), None);
        assert!(queue.ranked.is_none());
        queue.push_with_priority(1, null_mut(), -1);
        assert_eq!((queue.ordinary.len(), queue.ranked().len()), (2, 1));
    }

    #[test]
    #[should_panic(expected = "the queue is full")]
    fn an_index_that_would_look_like_a_mark_is_refused() {
        marked(Handle::from_bits(1 << 32 | RANKED), 0);
    }
}
