//! Plays a script with handles, as a simulator would: an event is the number of its timer, and a
//! table holds each timer's handle.

use std::slice::Iter;

use pes_core::PendingEventSet;

use super::driver::{Clock, Order, Run, next_index, out_of_line};
use super::script::{CANCEL, Checksum, POP, PUSH, RESCHEDULE, Script, Turn, one_by_one};
use super::types::ScriptTime;

/// A queue whose events can be cancelled and rescheduled. Only pending timers ever are.
pub trait TimerRacer: 'static {
    type Time: ScriptTime;
    /// What a simulator must keep beside a timer's number.
    type Handle: Copy;

    const ORDER: Order = Order::Fifo;

    fn takes(_: &Script) -> bool {
        true
    }

    /// Tells a new queue that all timers are below `count`.
    fn expect_timers(&mut self, _count: usize) {}

    fn set(&mut self, timer: u32, time: Self::Time) -> Self::Handle;
    fn fire(&mut self) -> Option<(Self::Time, u32)>;
    fn cancel(&mut self, timer: u32, handle: Self::Handle);

    #[inline(always)]
    fn reschedule(&mut self, timer: u32, handle: &mut Self::Handle, time: Self::Time) {
        self.cancel(timer, *handle);
        *handle = self.set(timer, time);
    }
}

/// A plain queue finds an event by its time.
impl<Q> TimerRacer for Q
where
    Q: PendingEventSet<Time: ScriptTime, Event = u64> + 'static,
{
    type Time = Q::Time;
    type Handle = Q::Time;

    /// Out of line, so that each of the many plain queues has its `push` compiled once here.
    #[inline(never)]
    fn set(&mut self, timer: u32, time: Q::Time) -> Q::Time {
        self.push(time, timer.into());
        time
    }

    #[inline(always)]
    fn fire(&mut self) -> Option<(Q::Time, u32)> {
        self.pop().map(|(time, timer)| (time, timer as u32))
    }

    #[inline(never)]
    fn cancel(&mut self, timer: u32, time: Q::Time) {
        self.remove(time, |&event| event == u64::from(timer));
    }
}

/// Starts `script` on a queue made by `new`, if it can run it.
pub(super) fn start<'a, Q: TimerRacer>(
    script: &'a Script,
    new: &dyn Fn() -> Q,
) -> Option<Box<dyn Run + 'a>> {
    let clock = Clock::of(script)?;
    if !script.uses_handles() || !Q::takes(script) {
        return None;
    }
    let mut queue = Box::new(new());
    queue.expect_timers(script.timers);
    let handles = Vec::with_capacity(script.timers);
    Some(Box::new(Driver {
        queue,
        handles,
        clock,
        last_timer: 0,
    }))
}

struct Driver<'a, Q: TimerRacer> {
    /// Boxed, so that it counts as memory.
    queue: Box<Q>,
    handles: Vec<Q::Handle>,
    clock: Clock<'a, Q::Time>,
    last_timer: u32,
}

impl<Q: TimerRacer> Run for Driver<'_, Q> {
    fn advance(&mut self, turns: &[Turn], indices: &mut Iter<u32>) -> Checksum {
        // Copies stay in registers.
        let (mut clock, mut timers) = (self.clock, indices.clone());
        let (queue, handles) = (&mut *self.queue, &mut self.handles);
        for &turn in turns {
            if turn & CANCEL != 0 {
                let timer = next_index(&mut timers);
                queue.cancel(timer, handles[timer as usize]);
            }
            if turn & POP != 0
                && let Some((time, timer)) = queue.fire()
            {
                clock.note_pop(Q::ORDER, time, timer.into());
                self.last_timer = timer;
            }
            if turn & PUSH != 0 {
                let timer = next_index(&mut timers);
                let handle = queue.set(timer, clock.next_time());
                if let Some(kept) = handles.get_mut(timer as usize) {
                    *kept = handle;
                } else {
                    out_of_line();
                    handles.push(handle);
                }
            }
            if turn & RESCHEDULE != 0 {
                let timer = next_index(&mut timers);
                queue.reschedule(timer, &mut handles[timer as usize], clock.next_time());
            }
        }
        (self.clock, *indices) = (clock, timers);
        clock.checksum
    }

    fn last_timer(&self) -> Option<u32> {
        Some(self.last_timer)
    }
}

/// The indices with which a queue that is not FIFO plays `script`.
///
/// Of two timers that tie it may pop the other one, and the script would then cancel a timer that
/// is gone. So it rehearses off the clock, and the two swap roles wherever that happens. It breaks
/// ties alike in every run, and so meets the same times and does the same work as any other queue.
pub(super) fn rehearse(mut run: Box<dyn Run + '_>, script: &Script) -> Vec<u32> {
    // For each of the script's timers the queue's that stands in for it, and the reverse.
    let mut stand_ins: Vec<u32> = (0..script.timers as u32).collect();
    let mut roles = stand_ins.clone();
    let mut indices = script.indices.clone();
    let (mut unplayed, mut expected) = (indices.iter_mut(), script.popped_timers.iter());
    for operation in one_by_one(&script.turns) {
        if operation == POP {
            run.advance(&[POP], &mut [].iter());
            let popped = run.last_timer().and_then(|timer| roles.get(timer as usize));
            if let Some((&role, &expected)) = popped.zip(expected.next()) {
                stand_ins.swap(role as usize, expected as usize);
                for role in [role, expected] {
                    roles[stand_ins[role as usize] as usize] = role;
                }
            }
        } else if let Some(timer) = unplayed.next() {
            *timer = stand_ins[*timer as usize];
            run.advance(&[operation], &mut [*timer].iter());
        }
    }
    indices
}
