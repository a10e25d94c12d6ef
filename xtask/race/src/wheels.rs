//! The wheel's types that are more than a `PendingEventSet`.

use std::time::Duration;

use pes_core::{Cancellable, Handle, PendingEventSet, Slot, Time};
use pes_lab::race::{LargeEvent, Racer, RankedTime, ScriptEvent, ScriptTime, TimerRacer};
use xtask_queues::radix_wheel::{CancellableWheel, RadixWheel, RankedWheel};

#[derive(Default)]
pub struct WithHandles<T: Time, E>(CancellableWheel<T, E>);

#[derive(Default)]
pub struct Wrapped<T: Time, E>(Cancellable<RadixWheel<T, Slot>, E>);

macro_rules! impl_timer_racer {
    ($($queue:ident),*) => {$(
        impl<T: ScriptTime> TimerRacer for $queue<T, u64> {
            type Time = T;
            type Handle = Handle;

            #[inline(always)]
            fn set(&mut self, timer: u32, time: T) -> Handle {
                self.0.schedule(time, timer.into())
            }

            #[inline(always)]
            fn fire(&mut self) -> Option<(T, u32)> {
                self.0.pop().map(|(time, timer)| (time, timer as u32))
            }

            #[inline(always)]
            fn cancel(&mut self, _: u32, handle: Handle) {
                self.0.cancel(handle);
            }

            #[inline(always)]
            fn reschedule(&mut self, _: u32, handle: &mut Handle, time: T) {
                self.0.reschedule(*handle, time);
            }
        }
    )*};
}
impl_timer_racer!(WithHandles, Wrapped);

/// Its slab also spares the wheel from moving large events.
impl<T: ScriptTime> Racer for Wrapped<T, LargeEvent> {
    type Time = T;
    type Event = LargeEvent;

    #[inline(always)]
    fn schedule(&mut self, time: T, event: LargeEvent) {
        self.0.schedule(time, event);
    }

    #[inline(always)]
    fn next(&mut self) -> Option<(T, LargeEvent)> {
        self.0.pop()
    }
}

#[derive(Default)]
pub struct Ranked<E>(RankedWheel<Duration, u64, E>);

impl<E: ScriptEvent> Racer for Ranked<E> {
    type Time = RankedTime;
    type Event = E;

    #[inline(always)]
    fn schedule(&mut self, RankedTime { time, rank }: RankedTime, event: E) {
        self.0.push(time, rank, event);
    }

    #[inline(always)]
    fn next(&mut self) -> Option<(RankedTime, E)> {
        let (time, rank, event) = self.0.pop()?;
        Some((RankedTime { time, rank }, event))
    }
}

/// Takes the two halves of a pair as a time and a rank.
#[derive(Default)]
pub struct RankedPairs<T: Time>(RankedWheel<T, i32, u64>);

impl<T: ScriptTime> Racer for RankedPairs<T>
where
    (T, i32): ScriptTime,
{
    type Time = (T, i32);
    type Event = u64;

    #[inline(always)]
    fn schedule(&mut self, (time, rank): (T, i32), event: u64) {
        self.0.push(time, rank, event);
    }

    #[inline(always)]
    fn next(&mut self) -> Option<((T, i32), u64)> {
        let (time, rank, event) = self.0.pop()?;
        Some(((time, rank), event))
    }
}
