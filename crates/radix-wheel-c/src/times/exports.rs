//! The exported functions of a `CQueue`, whose times are `CTime`s: nullable pointers in, and
//! statuses out. The script that writes the header puts the real names in place of those two.

use std::ffi::c_void;
use std::mem::MaybeUninit;

use super::{CQueue, CTime};
use crate::queue::{Pending, Queue, RadixWheelHandle};
use crate::status::{guard, non_null, not_nan, outputs, Status};

/// An empty queue; never NULL.
#[export_name = c_name!(new)]
pub extern "C" fn new() -> Box<CQueue> {
    Box::new(CQueue(Queue::new()))
}

/// Frees a queue, but not what its events point to. Does nothing with NULL.
#[export_name = c_name!(free)]
pub extern "C" fn free(queue: Option<Box<CQueue>>) {
    drop(queue);
}

/// Adds an event of priority 0. The time may be earlier than past pops.
#[export_name = c_name!(push)]
pub extern "C" fn push(queue: Option<&mut CQueue>, time: CTime, event: *mut c_void) -> Status {
    guard(|| {
        non_null(queue)?.0.push(not_nan(time)?, event);
        Ok(())
    })
}

/// Adds an event with a priority. Among the events of one time, the lowest priority leaves first.
#[export_name = c_name!(push_with_priority)]
pub extern "C" fn push_with_priority(
    queue: Option<&mut CQueue>,
    time: CTime,
    event: *mut c_void,
    priority: i64,
) -> Status {
    guard(|| {
        let (queue, time) = (non_null(queue)?, not_nan(time)?);
        queue.0.push_with_priority(time, event, priority);
        Ok(())
    })
}

/// Takes out the earliest event, or gives `EMPTY`.
#[export_name = c_name!(pop)]
pub extern "C" fn pop(
    queue: Option<&mut CQueue>,
    time: Option<&mut MaybeUninit<CTime>>,
    event: Option<&mut MaybeUninit<*mut c_void>>,
) -> Status {
    guard(|| {
        let (queue, deliver) = (non_null(queue)?, outputs(time, event)?);
        queue.0.pop(deliver).ok_or(Status::Empty)
    })
}

/// Takes out the earliest event if its time is at most `limit`, or gives `NOT_DUE` or `EMPTY`.
#[export_name = c_name!(pop_until)]
pub extern "C" fn pop_until(
    queue: Option<&mut CQueue>,
    limit: CTime,
    time: Option<&mut MaybeUninit<CTime>>,
    event: Option<&mut MaybeUninit<*mut c_void>>,
) -> Status {
    guard(|| {
        let (queue, limit) = (non_null(queue)?, not_nan(limit)?);
        let deliver = outputs(time, event)?;
        match queue.0.peek() {
            Some(next) if next.time > limit => Err(Status::NotDue),
            _ => queue.0.pop(deliver).ok_or(Status::Empty),
        }
    })
}

/// Shows the earliest event, or gives `EMPTY`.
#[export_name = c_name!(peek)]
pub extern "C" fn peek(
    queue: Option<&CQueue>,
    time: Option<&mut MaybeUninit<CTime>>,
    event: Option<&mut MaybeUninit<*mut c_void>>,
) -> Status {
    guard(|| {
        let (queue, deliver) = (non_null(queue)?, outputs(time, event)?);
        let next = queue.0.peek().ok_or(Status::Empty)?;
        deliver(next.time, next.event);
        Ok(())
    })
}

/// Shows the priority of the earliest event, or gives `EMPTY`.
#[export_name = c_name!(peek_priority)]
pub extern "C" fn peek_priority(
    queue: Option<&CQueue>,
    priority: Option<&mut MaybeUninit<i64>>,
) -> Status {
    guard(|| {
        let (queue, priority) = (non_null(queue)?, non_null(priority)?);
        priority.write(queue.0.peek().ok_or(Status::Empty)?.priority);
        Ok(())
    })
}

/// Counts the pending events.
#[export_name = c_name!(len)]
pub extern "C" fn len(queue: Option<&CQueue>, len: Option<&mut MaybeUninit<usize>>) -> Status {
    guard(|| {
        non_null(len)?.write(non_null(queue)?.0.len());
        Ok(())
    })
}

/// Pushes an event and gives its handle. A queue's first call moves all its events once.
#[export_name = c_name!(schedule)]
pub extern "C" fn schedule(
    queue: Option<&mut CQueue>,
    time: CTime,
    event: *mut c_void,
    handle: Option<&mut MaybeUninit<RadixWheelHandle>>,
) -> Status {
    schedule_with_priority(queue, time, event, 0, handle)
}

/// Pushes an event with a priority, and gives its handle.
#[export_name = c_name!(schedule_with_priority)]
pub extern "C" fn schedule_with_priority(
    queue: Option<&mut CQueue>,
    time: CTime,
    event: *mut c_void,
    priority: i64,
    handle: Option<&mut MaybeUninit<RadixWheelHandle>>,
) -> Status {
    guard(|| {
        let (queue, time, handle) = (non_null(queue)?, not_nan(time)?, non_null(handle)?);
        handle.write(queue.0.schedule(time, event, priority));
        Ok(())
    })
}

/// Takes out an event and gives it back, or gives `NOT_PENDING`.
#[export_name = c_name!(cancel)]
pub extern "C" fn cancel(
    queue: Option<&mut CQueue>,
    handle: RadixWheelHandle,
    event: Option<&mut MaybeUninit<*mut c_void>>,
) -> Status {
    guard(|| {
        let (queue, event) = (non_null(queue)?, non_null(event)?);
        event.write(queue.0.cancel(handle).ok_or(Status::NotPending)?);
        Ok(())
    })
}

/// Moves an event to `time`, behind the others of its priority there, or gives `NOT_PENDING`. The
/// handle stays valid.
#[export_name = c_name!(reschedule)]
pub extern "C" fn reschedule(
    queue: Option<&mut CQueue>,
    handle: RadixWheelHandle,
    time: CTime,
) -> Status {
    guard(|| {
        let moved = non_null(queue)?.0.reschedule(handle, not_nan(time)?);
        moved.then_some(()).ok_or(Status::NotPending)
    })
}

/// Shows an event and its time, or gives `NOT_PENDING`.
#[export_name = c_name!(get)]
pub extern "C" fn get(
    queue: Option<&CQueue>,
    handle: RadixWheelHandle,
    time: Option<&mut MaybeUninit<CTime>>,
    event: Option<&mut MaybeUninit<*mut c_void>>,
) -> Status {
    guard(|| {
        let (queue, deliver) = (non_null(queue)?, outputs(time, event)?);
        let (time, event) = queue.0.get(handle).ok_or(Status::NotPending)?;
        deliver(time, event);
        Ok(())
    })
}

/// Takes out all events. Their handles become stale.
#[export_name = c_name!(clear)]
pub extern "C" fn clear(queue: Option<&mut CQueue>) -> Status {
    guard(|| {
        non_null(queue)?.0.clear();
        Ok(())
    })
}

/// Shows the events to `visit` in the order in which they would leave, until it returns false.
#[export_name = c_name!(for_each)]
pub extern "C" fn for_each(
    queue: Option<&CQueue>,
    visit: Option<
        extern "C" fn(context: *mut c_void, time: CTime, event: *mut c_void, priority: i64) -> bool,
    >,
    context: *mut c_void,
) -> Status {
    guard(|| {
        let (queue, visit) = (non_null(queue)?, non_null(visit)?);
        let mut events = queue.0.iter();
        events.all(|next| visit(context, next.time, next.event, next.priority));
        Ok(())
    })
}

/// Shows the events and their handles to `visit` in any order, until it returns false. Events that
/// were pushed get handles too, which moves them once, as a queue's first `schedule` does.
#[export_name = c_name!(for_each_with_handle)]
pub extern "C" fn for_each_with_handle(
    queue: Option<&mut CQueue>,
    visit: Option<
        extern "C" fn(
            context: *mut c_void,
            time: CTime,
            event: *mut c_void,
            priority: i64,
            handle: RadixWheelHandle,
        ) -> bool,
    >,
    context: *mut c_void,
) -> Status {
    guard(|| {
        let (queue, visit) = (non_null(queue)?, non_null(visit)?);
        let mut events = queue.0.iter_with_handles();
        events.all(|(handle, it)| visit(context, it.time, it.event, it.priority, handle));
        Ok(())
    })
}

/// Shows each event to `matches` once, in any order, and takes out those for which it returns true.
/// It may free these at once.
#[export_name = c_name!(remove_if)]
pub extern "C" fn remove_if(
    queue: Option<&mut CQueue>,
    matches: Option<
        extern "C" fn(context: *mut c_void, time: CTime, event: *mut c_void, priority: i64) -> bool,
    >,
    context: *mut c_void,
) -> Status {
    guard(|| {
        let (queue, matches) = (non_null(queue)?, non_null(matches)?);
        let matches = |it: Pending<_>| matches(context, it.time, it.event, it.priority);
        queue.0.remove_if(matches);
        Ok(())
    })
}

/// Shows events to `visit` that will leave soon and have not been shown yet, so that it can call
/// `radix_wheel_prefetch` on their state. Call it after each pop. It is a hint: it may skip an
/// event or show one again, and it never changes a result.
#[export_name = c_name!(preview)]
pub extern "C" fn preview(
    queue: Option<&mut CQueue>,
    visit: Option<extern "C" fn(context: *mut c_void, time: CTime, event: *mut c_void)>,
    context: *mut c_void,
) -> Status {
    guard(|| {
        let (queue, visit) = (non_null(queue)?, non_null(visit)?);
        queue.0.preview(|time, event| visit(context, time, event));
        Ok(())
    })
}
