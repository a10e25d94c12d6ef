//! The queue behind both C types, with C's calling conventions: nullable pointers and statuses.

use std::ffi::c_void;
use std::mem::{self, MaybeUninit};

use radix_wheel::{CancellableWheel, Handle, PendingEventSet, RadixWheel, Time};

use crate::status::{guard, non_null, Outcome, Status};

/// Names one scheduled event while it is pending, and no other afterwards. It has meaning only in
/// the queue that gave it. No event has the handle 0.
pub type RadixWheelHandle = u64;

type Event = *mut c_void;
type Output<'a, V> = Option<&'a mut MaybeUninit<V>>;

/// Plain until the first `schedule`, so that only those who use handles pay for them.
#[allow(clippy::large_enum_variant)] // It lives in a box of its own, and never moves.
pub(crate) enum Queue<T: Time> {
    Plain(RadixWheel<T, Event>),
    Cancellable(CancellableWheel<T, Event>),
}

macro_rules! on_wheel {
    ($queue:expr, $wheel:ident => $call:expr) => {
        match $queue {
            Queue::Plain($wheel) => $call,
            Queue::Cancellable($wheel) => $call,
        }
    };
}

impl<T: Time> Queue<T> {
    pub const fn new() -> Self {
        Self::Plain(RadixWheel::new())
    }

    #[inline]
    pub fn push(queue: Option<&mut Self>, time: T, event: Event) -> Status {
        guard(|| {
            let (queue, time) = (non_null(queue)?, not_nan(time)?);
            on_wheel!(queue, wheel => wheel.push(time, event));
            Ok(())
        })
    }

    #[inline]
    pub fn pop(queue: Option<&mut Self>, time: Output<T>, event: Output<Event>) -> Status {
        guard(|| {
            let queue = non_null(queue)?;
            deliver(time, event, || {
                on_wheel!(queue, wheel => wheel.pop()).ok_or(Status::Empty)
            })
        })
    }

    #[inline]
    pub fn pop_until(
        queue: Option<&mut Self>,
        limit: T,
        time: Output<T>,
        event: Output<Event>,
    ) -> Status {
        guard(|| {
            let (queue, limit) = (non_null(queue)?, not_nan(limit)?);
            deliver(time, event, || {
                if on_wheel!(&queue, wheel => wheel.is_empty()) {
                    return Err(Status::Empty);
                }
                on_wheel!(queue, wheel => wheel.pop_until(limit)).ok_or(Status::NotDue)
            })
        })
    }

    #[inline]
    pub fn peek(queue: Option<&Self>, time: Output<T>, event: Output<Event>) -> Status {
        guard(|| {
            let queue = non_null(queue)?;
            deliver(time, event, || {
                let earliest = on_wheel!(queue, wheel => wheel.peek());
                let (time, &event) = earliest.ok_or(Status::Empty)?;
                Ok((time, event))
            })
        })
    }

    #[inline]
    pub fn len(queue: Option<&Self>, len: Output<usize>) -> Status {
        guard(|| {
            non_null(len)?.write(on_wheel!(non_null(queue)?, wheel => wheel.len()));
            Ok(())
        })
    }

    #[inline]
    pub fn schedule(
        queue: Option<&mut Self>,
        time: T,
        event: Event,
        handle: Output<RadixWheelHandle>,
    ) -> Status {
        guard(|| {
            let (queue, time, handle) = (non_null(queue)?, not_nan(time)?, non_null(handle)?);
            let scheduled = match queue {
                Self::Cancellable(wheel) => wheel.schedule(time, event),
                Self::Plain(_) => queue.schedule_first(time, event),
            };
            handle.write(scheduled.to_bits());
            Ok(())
        })
    }

    #[cold]
    fn schedule_first(&mut self, time: T, event: Event) -> Handle {
        let mut cancellable = CancellableWheel::new();
        on_wheel!(mem::replace(self, Self::new()), wheel => cancellable.extend(wheel));
        let handle = cancellable.schedule(time, event);
        *self = Self::Cancellable(cancellable);
        handle
    }

    #[inline]
    pub fn cancel(
        queue: Option<&mut Self>,
        handle: RadixWheelHandle,
        event: Output<Event>,
    ) -> Status {
        guard(|| {
            let (queue, event) = (non_null(queue)?, non_null(event)?);
            let cancelled = match queue {
                Self::Cancellable(wheel) => wheel.cancel(Handle::from_bits(handle)),
                Self::Plain(_) => None,
            };
            event.write(cancelled.ok_or(Status::NotPending)?);
            Ok(())
        })
    }

    #[inline]
    pub fn reschedule(queue: Option<&mut Self>, handle: RadixWheelHandle, time: T) -> Status {
        guard(|| {
            let (queue, time) = (non_null(queue)?, not_nan(time)?);
            let moved = match queue {
                Self::Cancellable(wheel) => wheel.reschedule(Handle::from_bits(handle), time),
                Self::Plain(_) => false,
            };
            moved.then_some(()).ok_or(Status::NotPending)
        })
    }

    #[inline]
    pub fn get(
        queue: Option<&Self>,
        handle: RadixWheelHandle,
        time: Output<T>,
        event: Output<Event>,
    ) -> Status {
        guard(|| {
            let queue = non_null(queue)?;
            deliver(time, event, || {
                let found = match queue {
                    Self::Cancellable(wheel) => wheel.get(Handle::from_bits(handle)),
                    Self::Plain(_) => None,
                };
                let (time, &event) = found.ok_or(Status::NotPending)?;
                Ok((time, event))
            })
        })
    }
}

#[inline(always)]
fn not_nan<T: Time>(time: T) -> Result<T, Status> {
    time.is_valid().then_some(time).ok_or(Status::Nan)
}

/// Checks the outputs before `fetch` runs, so that no event is popped with nowhere to go.
#[inline(always)]
fn deliver<T>(
    time: Output<T>,
    event: Output<Event>,
    fetch: impl FnOnce() -> Result<(T, Event), Status>,
) -> Outcome {
    let (time_output, event_output) = (non_null(time)?, non_null(event)?);
    let (time, event) = fetch()?;
    time_output.write(time);
    event_output.write(event);
    Ok(())
}
