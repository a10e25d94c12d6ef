//! The exported functions for `double` times.

use std::ffi::c_void;
use std::mem::MaybeUninit;

use crate::queue::{Queue, RadixWheelHandle};
use crate::status::Status;

/// A queue with `double` times. Infinities are allowed, -0.0 ties with 0.0, and NaN gives `NAN`.
pub struct RadixWheelF64(Queue<f64>);

/// An empty queue; never NULL.
#[no_mangle]
pub extern "C" fn radix_wheel_f64_new() -> Box<RadixWheelF64> {
    Box::new(RadixWheelF64(Queue::new()))
}

/// Frees a queue, but not what its events point to. Does nothing with NULL.
#[no_mangle]
pub extern "C" fn radix_wheel_f64_free(queue: Option<Box<RadixWheelF64>>) {
    drop(queue);
}

/// Adds an event, behind all others at that time. The time may be earlier than past pops.
#[no_mangle]
pub extern "C" fn radix_wheel_f64_push(
    queue: Option<&mut RadixWheelF64>,
    time: f64,
    event: *mut c_void,
) -> Status {
    Queue::push(queue.map(|queue| &mut queue.0), time, event)
}

/// Takes out the earliest event, or gives `EMPTY`.
#[no_mangle]
pub extern "C" fn radix_wheel_f64_pop(
    queue: Option<&mut RadixWheelF64>,
    time: Option<&mut MaybeUninit<f64>>,
    event: Option<&mut MaybeUninit<*mut c_void>>,
) -> Status {
    Queue::pop(queue.map(|queue| &mut queue.0), time, event)
}

/// Takes out the earliest event if its time is at most `limit`, or gives `NOT_DUE` or `EMPTY`.
#[no_mangle]
pub extern "C" fn radix_wheel_f64_pop_until(
    queue: Option<&mut RadixWheelF64>,
    limit: f64,
    time: Option<&mut MaybeUninit<f64>>,
    event: Option<&mut MaybeUninit<*mut c_void>>,
) -> Status {
    Queue::pop_until(queue.map(|queue| &mut queue.0), limit, time, event)
}

/// Shows the earliest event, or gives `EMPTY`.
#[no_mangle]
pub extern "C" fn radix_wheel_f64_peek(
    queue: Option<&RadixWheelF64>,
    time: Option<&mut MaybeUninit<f64>>,
    event: Option<&mut MaybeUninit<*mut c_void>>,
) -> Status {
    Queue::peek(queue.map(|queue| &queue.0), time, event)
}

/// Counts the pending events.
#[no_mangle]
pub extern "C" fn radix_wheel_f64_len(
    queue: Option<&RadixWheelF64>,
    len: Option<&mut MaybeUninit<usize>>,
) -> Status {
    Queue::len(queue.map(|queue| &queue.0), len)
}

/// Pushes an event and gives its handle. A queue's first call moves all its events once.
#[no_mangle]
pub extern "C" fn radix_wheel_f64_schedule(
    queue: Option<&mut RadixWheelF64>,
    time: f64,
    event: *mut c_void,
    handle: Option<&mut MaybeUninit<RadixWheelHandle>>,
) -> Status {
    Queue::schedule(queue.map(|queue| &mut queue.0), time, event, handle)
}

/// Takes out an event and gives it back, or gives `NOT_PENDING`.
#[no_mangle]
pub extern "C" fn radix_wheel_f64_cancel(
    queue: Option<&mut RadixWheelF64>,
    handle: RadixWheelHandle,
    event: Option<&mut MaybeUninit<*mut c_void>>,
) -> Status {
    Queue::cancel(queue.map(|queue| &mut queue.0), handle, event)
}

/// Moves an event behind all others at `time`, or gives `NOT_PENDING`. The handle stays valid.
#[no_mangle]
pub extern "C" fn radix_wheel_f64_reschedule(
    queue: Option<&mut RadixWheelF64>,
    handle: RadixWheelHandle,
    time: f64,
) -> Status {
    Queue::reschedule(queue.map(|queue| &mut queue.0), handle, time)
}

/// Shows an event and its time, or gives `NOT_PENDING`.
#[no_mangle]
pub extern "C" fn radix_wheel_f64_get(
    queue: Option<&RadixWheelF64>,
    handle: RadixWheelHandle,
    time: Option<&mut MaybeUninit<f64>>,
    event: Option<&mut MaybeUninit<*mut c_void>>,
) -> Status {
    Queue::get(queue.map(|queue| &queue.0), handle, time, event)
}
