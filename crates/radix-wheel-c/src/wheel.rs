//! A wheel of C pointers that gains handles when it is first asked for one.

use std::ffi::c_void;
use std::mem;

use radix_wheel::{CancellableWheel, Handle, PendingEventSet, RadixWheel, Time};

pub(crate) type Event = *mut c_void;

/// Plain until a handle is needed, so that only those who use handles pay for them.
#[allow(clippy::large_enum_variant)] // It lives in a box, and never moves.
#[repr(u8)] // A tag of its own is quicker to test than one hidden in a wheel's field.
pub(crate) enum Wheel<T: Time> {
    Plain(RadixWheel<T, Event>),
    Cancellable(CancellableWheel<T, Event>),
}

macro_rules! on_either {
    ($either:expr, $wheel:ident => $call:expr) => {
        match $either {
            Wheel::Plain($wheel) => $call,
            Wheel::Cancellable($wheel) => $call,
        }
    };
}

impl<T: Time> Wheel<T> {
    pub const fn new() -> Self {
        Self::Plain(RadixWheel::new())
    }

    #[inline(always)]
    pub fn push(&mut self, time: T, event: Event) {
        match self {
            Self::Plain(wheel) => wheel.push(time, event),
            Self::Cancellable(wheel) => push_out_of_line(wheel, time, event),
        }
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<(T, Event)> {
        on_either!(self, wheel => wheel.pop())
    }

    #[inline(always)]
    pub fn peek(&self) -> Option<(T, Event)> {
        on_either!(self, wheel => wheel.peek()).map(copied)
    }

    #[inline]
    pub fn len(&self) -> usize {
        on_either!(self, wheel => wheel.len())
    }

    pub fn clear(&mut self) {
        on_either!(self, wheel => wheel.clear());
    }

    /// In pop order.
    pub fn iter(&self) -> Box<dyn Iterator<Item = (T, Event)> + '_> {
        on_either!(self, wheel => Box::new(wheel.iter().map(copied)))
    }

    pub fn remove_if(&mut self, matches: impl Fn(T, Event) -> bool) {
        on_either!(self, wheel => wheel.retain(|time, &event| !matches(time, event)));
    }

    #[inline(always)]
    pub fn preview(&mut self, visit: impl Fn(T, Event)) {
        on_either!(self, wheel => wheel.preview(|time, &event| visit(time, event)));
    }

    /// The wheel with handles, to which the first call moves the events.
    #[inline(always)]
    pub fn cancellable(&mut self) -> &mut CancellableWheel<T, Event> {
        match self {
            Self::Cancellable(wheel) => wheel,
            Self::Plain(_) => self.become_cancellable(),
        }
    }

    #[cold]
    fn become_cancellable(&mut self) -> &mut CancellableWheel<T, Event> {
        if let Self::Plain(wheel) = self {
            *self = Self::Cancellable(mem::take(wheel).into_iter().collect());
        }
        match self {
            Self::Cancellable(wheel) => wheel,
            Self::Plain(_) => unreachable!("it has just been replaced"),
        }
    }

    #[inline(always)]
    pub fn cancel(&mut self, handle: Handle) -> Option<Event> {
        match self {
            Self::Cancellable(wheel) => wheel.cancel(handle),
            Self::Plain(_) => None,
        }
    }

    #[inline(always)]
    pub fn reschedule(&mut self, handle: Handle, time: T) -> bool {
        match self {
            Self::Cancellable(wheel) => wheel.reschedule(handle, time),
            Self::Plain(_) => false,
        }
    }

    #[inline]
    pub fn get(&self, handle: Handle) -> Option<(T, Event)> {
        match self {
            Self::Cancellable(wheel) => wheel.get(handle).map(copied),
            Self::Plain(_) => None,
        }
    }
}

/// Inlined, it would make a plain push save registers too.
#[inline(never)]
fn push_out_of_line<T: Time>(wheel: &mut CancellableWheel<T, Event>, time: T, event: Event) {
    wheel.push(time, event);
}

#[inline(always)]
fn copied<T>((time, &event): (T, &Event)) -> (T, Event) {
    (time, event)
}
