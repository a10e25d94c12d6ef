//! Plays a script on a queue. This loop is all that is compiled once per queue and type.

use std::any::TypeId;
use std::hint::black_box;
use std::slice::Iter;

use pes_core::PendingEventSet;

use super::script::{CANCEL, Checkpoint, Checksum, KEEP, POP, PUSH, SWITCH, Script, Turn};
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
    /// What it takes to cancel an event.
    type Ticket: Copy;

    const ORDER: Order = Order::Fifo;

    fn takes(script: &Script) -> bool {
        !script.cancels()
    }

    fn schedule(&mut self, time: Self::Time, event: Self::Event) -> Self::Ticket;
    fn next(&mut self) -> Option<(Self::Time, Self::Event)>;

    fn cancel(&mut self, _: Self::Ticket) {
        unreachable!("a queue that takes scripts with cancels implements this");
    }
}

impl<Q> Racer for Q
where
    Q: PendingEventSet<Time: ScriptTime, Event: ScriptEvent> + 'static,
{
    type Time = Q::Time;
    type Event = Q::Event;
    type Ticket = (Q::Time, u64);

    fn takes(_: &Script) -> bool {
        true
    }

    #[inline(always)]
    fn schedule(&mut self, time: Q::Time, event: Q::Event) -> Self::Ticket {
        let id = event.id();
        self.push(time, event);
        (time, id)
    }

    #[inline(always)]
    fn next(&mut self) -> Option<(Q::Time, Q::Event)> {
        self.pop()
    }

    fn cancel(&mut self, (time, id): Self::Ticket) {
        self.remove(time, |event| event.id() == id);
    }
}

/// A script under way on some queue.
pub(super) trait Run {
    /// Does `turns`, which must be the script's next ones.
    fn advance(&mut self, turns: &[Turn]) -> Checksum;
}

/// Starts `script` on queues made by `new`, if they can run it.
pub(super) fn start<'a, Q: Racer>(
    script: &'a Script,
    new: &dyn Fn() -> Q,
) -> Option<Box<dyn Run + 'a>> {
    let delays: &Vec<Q::Time> = script.delays.downcast_ref()?;
    if script.event_type != TypeId::of::<Q::Event>() || !Q::takes(script) {
        return None;
    }
    Some(Box::new(Driver {
        queues: (0..script.queues).map(|_| new()).collect(),
        current: 0,
        switches: script.switches.iter(),
        tickets: Tickets {
            kept: Vec::new(),
            places: script.tickets.iter(),
        },
        delays,
        relative: script.relative,
        now: Q::Time::ZERO,
        pushed: 0,
        checksum: Checksum::default(),
    }))
}

struct Driver<'a, Q: Racer> {
    queues: Vec<Q>,
    current: usize,
    switches: Iter<'a, u32>,
    tickets: Tickets<'a, Q::Ticket>,
    delays: &'a [Q::Time],
    relative: bool,
    now: Q::Time,
    pushed: usize,
    checksum: Checksum,
}

impl<Q: Racer> Run for Driver<'_, Q> {
    fn advance(&mut self, turns: &[Turn]) -> Checksum {
        let (mut now, mut pushed, mut checksum) = (self.now, self.pushed, self.checksum);
        let mut queue = &mut self.queues[self.current];
        for &turn in turns {
            if turn & (SWITCH | CANCEL) != 0 {
                out_of_line();
                if turn & SWITCH != 0 {
                    self.current = next_index(&mut self.switches);
                    queue = &mut self.queues[self.current];
                }
                if turn & CANCEL != 0 {
                    queue.cancel(self.tickets.take());
                }
            }
            if turn & POP != 0
                && let Some((time, event)) = queue.next()
            {
                let in_order = Q::ORDER != Order::TimeOnly;
                checksum.add(time, if in_order { event.id() } else { 0 });
                black_box(event);
                now = time;
                if !self.relative {
                    out_of_line();
                    now = Q::Time::ZERO;
                }
            }
            if turn & PUSH != 0 {
                let time = now.plus(self.delays[pushed]);
                let ticket = queue.schedule(time, Q::Event::numbered(pushed as u64));
                pushed += 1;
                if turn & KEEP != 0 {
                    out_of_line();
                    self.tickets.keep(ticket);
                }
            }
        }
        (self.now, self.pushed, self.checksum) = (now, pushed, checksum);
        checksum
    }
}

/// Has the compiler move the branch that calls it aside, so that a hold runs straight through.
#[cold]
#[inline]
fn out_of_line() {}

struct Tickets<'a, Ticket> {
    kept: Vec<Ticket>,
    places: Iter<'a, u32>,
}

impl<Ticket: Copy> Tickets<'_, Ticket> {
    #[inline(never)]
    fn keep(&mut self, ticket: Ticket) {
        match self.kept.get_mut(next_index(&mut self.places)) {
            Some(place) => *place = ticket,
            None => self.kept.push(ticket),
        }
    }

    fn take(&mut self) -> Ticket {
        self.kept[next_index(&mut self.places)]
    }
}

#[inline]
fn next_index(indices: &mut Iter<u32>) -> usize {
    *indices.next().expect("an index for each flag") as usize
}
