//! What can go wrong.

use core::error::Error;
use core::fmt;

use crate::Time;

const NAN_REFUSED: &str = "cannot schedule an event at a time that is NaN";

/// Panics if `time` is NaN. A queue calls it first thing in `push`.
#[inline]
#[track_caller]
pub fn refuse_nan<T: Time>(time: T) {
    #[cold]
    #[track_caller]
    fn refuse() -> ! {
        panic!("{NAN_REFUSED}")
    }
    if !time.is_valid() {
        refuse();
    }
}

/// A push was refused because its time was NaN.
#[derive(Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct PushError<E> {
    /// The event that was not queued.
    pub event: E,
}

impl<E> PushError<E> {
    /// Gives the event back.
    pub fn into_event(self) -> E {
        self.event
    }
}

impl<E> fmt::Debug for PushError<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("PushError").field(&NAN_REFUSED).finish()
    }
}

impl<E> fmt::Display for PushError<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(NAN_REFUSED)
    }
}

impl<E> Error for PushError<E> {}

/// A tuning parameter is out of range.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ConfigError {
    parameter: &'static str,
    requirement: &'static str,
}

impl ConfigError {
    /// `Ok` if `holds`, else the error "`parameter` must be `requirement`".
    pub fn check(
        holds: bool,
        parameter: &'static str,
        requirement: &'static str,
    ) -> Result<(), Self> {
        holds.then_some(()).ok_or(Self {
            parameter,
            requirement,
        })
    }

    /// The name of the parameter at fault.
    pub fn parameter(&self) -> &'static str {
        self.parameter
    }
}

impl fmt::Display for ConfigError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "`{}` must be {}", self.parameter, self.requirement)
    }
}

impl Error for ConfigError {}

/// A queue's structure breaks one of its own invariants, which is a bug in the queue.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Violation {
    invariant: &'static str,
}

impl Violation {
    /// `Ok` if `holds`, else a violation of `invariant`, which states what should be true.
    pub fn check(holds: bool, invariant: &'static str) -> Result<(), Self> {
        holds.then_some(()).ok_or(Self { invariant })
    }
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "broken invariant: {}", self.invariant)
    }
}

impl Error for Violation {}
