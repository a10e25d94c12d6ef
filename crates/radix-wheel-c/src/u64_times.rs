//! The exported functions for `uint64_t` times. Each time type has its own file, since cbindgen does
//! not expand macros.

use std::ffi::c_void;
use std::mem::MaybeUninit;

use crate::queue::{Queue, RadixWheelHandle};
use crate::status::Status;

/// A queue with `uint64_t` times.
pub struct RadixWheelU64(Queue<u64>);

/// An empty queue; never NULL.
#[no_mangle]
pub extern "C" fn radix_wheel_u64_new() -> Box<RadixWheelU64> {
    Box::new(RadixWheelU64(Queue::new()))
}

/// Frees a queue, but not what its events point to. Does nothing with NULL.
#[no_mangle]
pub extern "C" fn radix_wheel_u64_free(queue: Option<Box<RadixWheelU64>>) {
    drop(queue);
}

/// Adds an event, behind all others at that time. The time may be earlier than past pops.
#[no_mangle]
pub extern "C" fn radix_wheel_u64_push(
    queue: Option<&mut RadixWheelU64>,
    time: u64,
    event: *mut c_void,
) -> Status {
    Queue::push(queue.map(|queue| &mut queue.0), time, event)
}

/// Takes out the earliest event, or gives `EMPTY`.
#[no_mangle]
pub extern "C" fn radix_wheel_u64_pop(
    queue: Option<&mut RadixWheelU64>,
    time: Option<&mut MaybeUninit<u64>>,
    event: Option<&mut MaybeUninit<*mut c_void>>,
) -> Status {
    Queue::pop(queue.map(|queue| &mut queue.0), time, event)
}

/// Takes out the earliest event if its time is at most `limit`, or gives `NOT_DUE` or `EMPTY`.
#[no_mangle]
pub extern "C" fn radix_wheel_u64_pop_until(
    queue: Option<&mut RadixWheelU64>,
    limit: u64,
    time: Option<&mut MaybeUninit<u64>>,
    event: Option<&mut MaybeUninit<*mut c_void>>,
) -> Status {
    Queue::pop_until(queue.map(|queue| &mut queue.0), limit, time, event)
}

/// Shows the earliest event, or gives `EMPTY`.
#[no_mangle]
pub extern "C" fn radix_wheel_u64_peek(
    queue: Option<&RadixWheelU64>,
    time: Option<&mut MaybeUninit<u64>>,
    event: Option<&mut MaybeUninit<*mut c_void>>,
) -> Status {
    Queue::peek(queue.map(|queue| &queue.0), time, event)
}

/// Counts the pending events.
#[no_mangle]
pub extern "C" fn radix_wheel_u64_len(
    queue: Option<&RadixWheelU64>,
    len: Option<&mut MaybeUninit<usize>>,
) -> Status {
    Queue::len(queue.map(|queue| &queue.0), len)
}

/// Pushes an event and gives its handle. A queue's first call moves all its events once.
#[no_mangle]
pub extern "C" fn radix_wheel_u64_schedule(
    queue: Option<&mut RadixWheelU64>,
    time: u64,
    event: *mut c_void,
    handle: Option<&mut MaybeUninit<RadixWheelHandle>>,
) -> Status {
    Queue::schedule(queue.map(|queue| &mut queue.0), time, event, handle)
}

/// Takes out an event and gives it back, or gives `NOT_PENDING`.
#[no_mangle]
pub extern "C" fn radix_wheel_u64_cancel(
    queue: Option<&mut RadixWheelU64>,
    handle: RadixWheelHandle,
    event: Option<&mut MaybeUninit<*mut c_void>>,
) -> Status {
    Queue::cancel(queue.map(|queue| &mut queue.0), handle, event)
}

/// Moves an event behind all others at `time`, or gives `NOT_PENDING`. The handle stays valid.
#[no_mangle]
pub extern "C" fn radix_wheel_u64_reschedule(
    queue: Option<&mut RadixWheelU64>,
    handle: RadixWheelHandle,
    time: u64,
) -> Status {
    Queue::reschedule(queue.map(|queue| &mut queue.0), handle, time)
}

/// Shows an event and its time, or gives `NOT_PENDING`.
#[no_mangle]
pub extern "C" fn radix_wheel_u64_get(
    queue: Option<&RadixWheelU64>,
    handle: RadixWheelHandle,
    time: Option<&mut MaybeUninit<u64>>,
    event: Option<&mut MaybeUninit<*mut c_void>>,
) -> Status {
    Queue::get(queue.map(|queue| &queue.0), handle, time, event)
}
