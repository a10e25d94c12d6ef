//! Plays a script without handles on a queue. This loop is all that is compiled once per queue and type.

use std::any::TypeId;
use std::hint::black_box;
use std::slice::Iter;

use pes_core::PendingEventSet;

use super::script::{Checkpoint, Checksum, POP, PUSH, RENEW, SWITCH, Script, Turn};
use super::types::{ScriptEvent, ScriptTime};

/// What a contender promises about the order of its pops.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Order {
    /// By time, and ties in push order.
    Fifo,
    TimeOnly,
    Unordered,
}

impl Order {
    /// Whether a run that has popped `checksum` by `checkpoint` has kept this promise.
    pub(super) fn accepts(self, checksum: Checksum, checkpoint: &Checkpoint) -> bool {
        match self {
            Self::Fifo => checksum == checkpoint.times_and_events,
            Self::TimeOnly => checksum == checkpoint.times,
            Self::Unordered => true,
        }
    }
}

/// The little that a race asks of a queue, so that other crates' queues can take part.
pub trait Racer: 'static {
    type Time: ScriptTime;
    type Event: ScriptEvent;

    const ORDER: Order = Order::Fifo;

    fn takes(_: &Script) -> bool {
        true
    }

    fn schedule(&mut self, time: Self::Time, event: Self::Event);
    fn next(&mut self) -> Option<(Self::Time, Self::Event)>;
}

impl<Q> Racer for Q
where
    Q: PendingEventSet<Time: ScriptTime, Event: ScriptEvent> + 'static,
{
    type Time = Q::Time;
    type Event = Q::Event;

    #[inline(always)]
    fn schedule(&mut self, time: Q::Time, event: Q::Event) {
        self.push(time, event);
    }

    #[inline(always)]
    fn next(&mut self) -> Option<(Q::Time, Q::Event)> {
        self.pop()
    }
}

/// A script under way on some queue.
pub(super) trait Run {
    /// Does `turns`, which must be the script's next ones, and takes the `indices` that they need.
    fn advance(&mut self, turns: &[Turn], indices: &mut Iter<u32>) -> Checksum;

    /// In a script with handles, the timer that was popped last.
    fn last_timer(&self) -> Option<u32> {
        None
    }
}

/// Where a run stands in its script.
#[derive(Clone, Copy)]
pub(super) struct Clock<'a, T> {
    delays: &'a [T],
    relative: bool,
    now: T,
    pushed: usize,
    pub checksum: Checksum,
}

impl<'a, T: ScriptTime> Clock<'a, T> {
    /// `None` if the script's times are of another type.
    pub fn of(script: &'a Script) -> Option<Self> {
        Some(Self {
            delays: script.delays.downcast_ref::<Vec<T>>()?,
            relative: script.relative,
            now: T::ZERO,
            pushed: 0,
            checksum: Checksum::default(),
        })
    }

    #[inline(always)]
    pub fn next_time(&mut self) -> T {
        let time = self.now.plus(self.delays[self.pushed]);
        self.pushed += 1;
        time
    }

    #[inline(always)]
    pub fn note_pop(&mut self, order: Order, time: T, id: u64) {
        let in_order = !matches!(order, Order::TimeOnly);
        self.checksum.add(time, if in_order { id } else { 0 });
        self.now = time;
        if !self.relative {
            out_of_line();
            self.now = T::ZERO;
        }
    }
}

/// Starts `script` on queues made by `new`, if they can run it.
pub(super) fn start<'a, Q: Racer>(
    script: &'a Script,
    new: &'a dyn Fn() -> Q,
) -> Option<Box<dyn Run + 'a>> {
    let clock = Clock::of(script)?;
    if script.uses_handles() || script.event_type != TypeId::of::<Q::Event>() || !Q::takes(script) {
        return None;
    }
    let queues = (0..script.queues).map(|_| new()).collect();
    Some(Box::new(Driver {
        queues,
        new,
        current: 0,
        clock,
    }))
}

struct Driver<'a, Q: Racer> {
    queues: Vec<Q>,
    new: &'a dyn Fn() -> Q,
    current: usize,
    clock: Clock<'a, Q::Time>,
}

impl<Q: Racer> Run for Driver<'_, Q> {
    fn advance(&mut self, turns: &[Turn], indices: &mut Iter<u32>) -> Checksum {
        // A copy stays in registers.
        let mut clock = self.clock;
        let mut queue = &mut self.queues[self.current];
        for &turn in turns {
            if turn & (SWITCH | RENEW) != 0 {
                out_of_line();
                if turn & SWITCH != 0 {
                    self.current = next_index(indices) as usize;
                    queue = &mut self.queues[self.current];
                }
                if turn & RENEW != 0 {
                    renew(queue, self.new);
                    clock.now = Q::Time::ZERO;
                }
            }
            if turn & POP != 0
                && let Some((time, event)) = queue.next()
            {
                clock.note_pop(Q::ORDER, time, event.id());
                black_box(event);
            }
            if turn & PUSH != 0 {
                let event = Q::Event::numbered(clock.pushed as u64);
                queue.schedule(clock.next_time(), event);
            }
        }
        self.clock = clock;
        clock.checksum
    }
}

#[inline(never)]
fn renew<Q>(queue: &mut Q, new: &dyn Fn() -> Q) {
    *queue = new();
}

/// Has the compiler move the branch that calls it aside, so that a hold runs straight through.
#[cold]
#[inline]
pub(super) fn out_of_line() {}

#[inline(always)]
pub(super) fn next_index(indices: &mut Iter<u32>) -> u32 {
    *indices.next().expect("an index for each flag")
}
