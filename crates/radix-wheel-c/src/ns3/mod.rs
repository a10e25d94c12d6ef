//! The functions behind `radix-wheel-scheduler.h`.
//!
//! ns-3 names an event by its key and has no room for a handle, so it gets a queue of its own.

mod keyed_queue;
#[cfg(test)]
mod tests;

use std::ffi::c_void;
use std::mem::MaybeUninit;

use crate::status::{guard, non_null, Status};
use keyed_queue::KeyedQueue;

/// The queue of `ns3::RadixWheelScheduler`, ordered by timestamp and then by uid.
pub struct RadixWheelNs3(KeyedQueue);

/// The fields of an `ns3::Scheduler::Event`.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RadixWheelNs3Event {
    /// Its `EventImpl`.
    pub action: *mut c_void,
    /// When it is due.
    pub timestamp: u64,
    /// Breaks ties.
    pub uid: u32,
    /// The node that it runs on.
    pub context: u32,
}

/// An empty queue; never NULL.
#[no_mangle]
pub extern "C" fn radix_wheel_ns3_new() -> Box<RadixWheelNs3> {
    Box::new(RadixWheelNs3(KeyedQueue::default()))
}

/// Frees a queue, but not what its events point to. Does nothing with NULL.
#[no_mangle]
pub extern "C" fn radix_wheel_ns3_free(queue: Option<Box<RadixWheelNs3>>) {
    drop(queue);
}

/// Adds an event. No pending one may have both its timestamp and its uid.
#[no_mangle]
pub extern "C" fn radix_wheel_ns3_insert(
    queue: Option<&mut RadixWheelNs3>,
    action: *mut c_void,
    timestamp: u64,
    uid: u32,
    context: u32,
) -> Status {
    guard(|| {
        non_null(queue)?.0.insert(RadixWheelNs3Event {
            action,
            timestamp,
            uid,
            context,
        });
        Ok(())
    })
}

/// Whether there are no events. True of NULL.
#[no_mangle]
pub extern "C" fn radix_wheel_ns3_is_empty(queue: Option<&RadixWheelNs3>) -> bool {
    queue.is_none_or(|queue| queue.0.is_empty())
}

/// Shows the earliest event, or gives `EMPTY`.
#[no_mangle]
pub extern "C" fn radix_wheel_ns3_peek(
    queue: Option<&RadixWheelNs3>,
    event: Option<&mut MaybeUninit<RadixWheelNs3Event>>,
) -> Status {
    guard(|| {
        let (queue, event) = (non_null(queue)?, non_null(event)?);
        event.write(queue.0.peek().ok_or(Status::Empty)?);
        Ok(())
    })
}

/// Takes out the earliest event, or gives `EMPTY`.
#[no_mangle]
pub extern "C" fn radix_wheel_ns3_pop(
    queue: Option<&mut RadixWheelNs3>,
    event: Option<&mut MaybeUninit<RadixWheelNs3Event>>,
) -> Status {
    guard(|| {
        let (queue, event) = (non_null(queue)?, non_null(event)?);
        event.write(queue.0.pop().ok_or(Status::Empty)?);
        Ok(())
    })
}

/// Takes out an event, which must be pending.
#[no_mangle]
pub extern "C" fn radix_wheel_ns3_remove(
    queue: Option<&mut RadixWheelNs3>,
    timestamp: u64,
    uid: u32,
) -> Status {
    guard(|| {
        non_null(queue)?.0.remove((timestamp, uid));
        Ok(())
    })
}

/// Shows `visit` the `action` of events that will leave soon, for it to prefetch. It may also show
/// those of removed events, so `visit` must not follow the pointer.
#[no_mangle]
pub extern "C" fn radix_wheel_ns3_preview(
    queue: Option<&mut RadixWheelNs3>,
    visit: Option<extern "C" fn(action: *const c_void)>,
) -> Status {
    guard(|| {
        let (queue, visit) = (non_null(queue)?, non_null(visit)?);
        queue.0.preview(|action| visit(action));
        Ok(())
    })
}
