//! Python's order of `(time, priority)`, for floats and integers alike, in 128 bits.
//!
//! ```text
//! | floor: the greatest float up to the time | excess: time - floor | priority, biased |
//!                    64                                11                    53
//! ```

use pyo3::prelude::*;
use pyo3::types::{PyFloat, PyInt};
use pyo3::{PyTraverseError, PyVisit};

use crate::cpython::to_i64;

const PRIORITY_BITS: u32 = 53;
const PRIORITY_BIAS: i64 = 1 << (PRIORITY_BITS - 1);
/// Every integer up to this size is a float.
pub const EXACT_FLOATS: u64 = 1 << f64::MANTISSA_DIGITS;
/// Floats below this are at most 2¹¹ apart, so the excess fits.
const LARGEST_INTEGER: u128 = 1 << 64;

/// What the wheels order by.
pub type Key = (f64, u64);

/// A time's place among all floats and the integers up to ±2⁶⁴.
#[derive(Clone, Copy)]
pub struct Instant {
    floor: f64,
    excess: u64,
}

impl Instant {
    /// `None` for NaN.
    #[inline]
    pub fn of_float(time: f64) -> Option<Self> {
        (!time.is_nan()).then_some(Self {
            floor: time,
            excess: 0,
        })
    }

    /// `None` if the integer is too large.
    #[inline]
    pub fn of_integer(time: &Bound<'_, PyInt>) -> Option<Self> {
        match to_i64(time) {
            Some(small) if small.unsigned_abs() <= EXACT_FLOATS => Self::of_float(small as f64),
            Some(large) => Self::of_large(large.into()),
            None => Self::of_large(time.extract().ok()?),
        }
    }

    fn of_large(time: i128) -> Option<Self> {
        if time.unsigned_abs() > LARGEST_INTEGER {
            return None;
        }
        let mut floor = time as f64;
        if floor as i128 > time {
            floor = floor.next_down();
        }
        let excess = (time - floor as i128) as u64;
        Some(Self { floor, excess })
    }

    #[inline]
    pub fn key(self, priority: Priority) -> Key {
        let biased = (priority.0 + PRIORITY_BIAS) as u64;
        (self.floor, self.excess << PRIORITY_BITS | biased)
    }
}

/// An integer from −2⁵² to 2⁵² − 1.
#[derive(Clone, Copy)]
pub struct Priority(i64);

impl Priority {
    pub const ZERO: Self = Self(0);

    #[inline]
    pub fn new(value: i64) -> Option<Self> {
        let fits = (-PRIORITY_BIAS..PRIORITY_BIAS).contains(&value);
        fits.then_some(Self(value))
    }

    pub fn of_key(key: Key) -> Self {
        Self((key.1 % (1 << PRIORITY_BITS)) as i64 - PRIORITY_BIAS)
    }

    pub fn get(self) -> i64 {
        self.0
    }
}

/// A time and an event.
pub type Pair<'py> = (Bound<'py, PyAny>, Bound<'py, PyAny>);

/// An event, with what it takes to give its time back as it came.
pub struct Timed {
    /// `None` for a plain float, which the key holds.
    pub time: Option<Py<PyAny>>,
    pub event: Py<PyAny>,
}

impl Timed {
    #[inline]
    pub fn into_parts(self, py: Python<'_>, key: Key) -> Pair<'_> {
        let time = match self.time {
            Some(time) => time.into_bound(py),
            None => PyFloat::new(py, key.0).into_any(),
        };
        (time, self.event.into_bound(py))
    }

    pub fn clone_ref(&self, py: Python<'_>) -> Self {
        Self {
            time: self.time.as_ref().map(|time| time.clone_ref(py)),
            event: self.event.clone_ref(py),
        }
    }

    pub fn traverse(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        visit.call(&self.time)?;
        visit.call(&self.event)
    }
}
