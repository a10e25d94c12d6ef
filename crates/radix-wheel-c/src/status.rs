//! How a call from C ends.

use std::ffi::{c_char, c_int};
use std::mem::MaybeUninit;
use std::panic::{catch_unwind, AssertUnwindSafe};

use radix_wheel::Time;

/// How a call ended. Later releases may add values.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// It worked.
    Ok = 0,
    /// The queue has no events.
    Empty = 1,
    /// The earliest event is later than the limit.
    NotDue = 2,
    /// The handle names no pending event: it has fired or was cancelled.
    NotPending = 3,
    /// A time is NaN. The queue is unchanged.
    Nan = 4,
    /// A pointer is NULL. The queue is unchanged.
    NullPointer = 5,
    /// The queue passed a limit of its own or met a bug, and told stderr. Free it.
    Failed = 6,
}

/// Not C string literals, which Debian 12's cbindgen cannot parse.
const MESSAGES: [(Status, &str); 7] = [
    (Status::Ok, "no error\0"),
    (Status::Empty, "the queue is empty\0"),
    (
        Status::NotDue,
        "the earliest event is later than the limit\0",
    ),
    (Status::NotPending, "the event is not pending\0"),
    (Status::Nan, "the time is NaN\0"),
    (Status::NullPointer, "a pointer is NULL\0"),
    (Status::Failed, "the queue failed; see stderr\0"),
];

/// A status in words. The string is static, and never NULL.
#[allow(unsafe_code)]
#[no_mangle]
pub extern "C" fn radix_wheel_status_message(status: c_int) -> *const c_char {
    let known = MESSAGES.iter().find(|(known, _)| *known as c_int == status);
    known
        .map_or("unknown status\0", |(_, text)| text)
        .as_ptr()
        .cast()
}

pub(crate) type Outcome = Result<(), Status>;

/// Runs the body of an exported function, so that no panic reaches C.
#[inline(always)]
pub(crate) fn guard(body: impl FnOnce() -> Outcome) -> Status {
    match catch_unwind(AssertUnwindSafe(body)) {
        Ok(Ok(())) => Status::Ok,
        Ok(Err(status)) => status,
        Err(_) => Status::Failed,
    }
}

#[inline(always)]
pub(crate) fn non_null<P>(pointer: Option<P>) -> Result<P, Status> {
    pointer.ok_or(Status::NullPointer)
}

#[inline(always)]
pub(crate) fn not_nan<T: Time>(time: T) -> Result<T, Status> {
    time.is_valid().then_some(time).ok_or(Status::Nan)
}

/// Checks the outputs first, so that no event is popped with nowhere to go. The result writes them.
#[inline(always)]
pub(crate) fn outputs<'a, T, E>(
    time: Option<&'a mut MaybeUninit<T>>,
    event: Option<&'a mut MaybeUninit<E>>,
) -> Result<impl FnOnce(T, E) + 'a, Status> {
    let (time_output, event_output) = (non_null(time)?, non_null(event)?);
    Ok(move |time, event| {
        time_output.write(time);
        event_output.write(event);
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_a_status() {
        assert_eq!(guard(|| panic!("a bug")), Status::Failed);
    }
}
