//! Which times and priorities the wheel orders exactly as `heapq` would.

use std::sync::OnceLock;

use pyo3::prelude::*;
use pyo3::types::{PyFloat, PyInt};

use super::simpy::Parts;
use crate::cpython::to_i64;
use crate::key::{EXACT_FLOATS, Instant, Priority};

/// A time that may not have been made into an object yet.
pub enum Due<'py> {
    Float(f64),
    Object(Bound<'py, PyAny>),
}

impl<'py> Due<'py> {
    #[inline]
    pub fn of(time: Bound<'py, PyAny>) -> Self {
        match time.cast_exact::<PyFloat>() {
            Ok(float) => Self::Float(float.value()),
            Err(_) => Self::Object(time),
        }
    }

    /// `now + delay`, for the usual types. No delay is 0, which also takes the sign off a zero.
    #[inline]
    pub fn plain_sum(now: &Bound<'py, PyAny>, delay: Option<&Bound<'py, PyAny>>) -> Option<Self> {
        if let Ok(now) = now.cast_exact::<PyFloat>() {
            let delay = delay.map_or(Some(0.0), |delay| match delay.cast_exact::<PyFloat>() {
                Ok(float) => Some(float.value()),
                Err(_) => Some(integer(delay)? as f64),
            });
            return Some(Self::Float(now.value() + delay?));
        }
        let sum = match delay {
            None => now.cast_exact::<PyInt>().ok()?.clone(),
            Some(delay) => PyInt::new(now.py(), integer(now)?.checked_add(integer(delay)?)?),
        };
        Some(Self::Object(sum.into_any()))
    }

    #[inline]
    pub fn instant(&self, parts: &Parts) -> Option<Instant> {
        match self {
            Self::Float(time) => Instant::of_float(*time),
            Self::Object(time) => match time.cast_exact::<PyInt>() {
                Ok(integer) => Instant::of_integer(integer),
                Err(_) => numpy_instant(time, parts),
            },
        }
    }

    pub fn into_object(self, py: Python<'py>) -> Bound<'py, PyAny> {
        match self {
            Self::Float(time) => PyFloat::new(py, time).into_any(),
            Self::Object(time) => time,
        }
    }

    /// What [`Timed`](crate::key::Timed) keeps.
    #[inline]
    pub fn into_kept(self) -> Option<Py<PyAny>> {
        match self {
            Self::Float(_) => None,
            Self::Object(time) => Some(time.unbind()),
        }
    }
}

/// NumPy rounds an integer to compare it with a float, which changes no order below 2⁵³.
fn numpy_instant(time: &Bound<'_, PyAny>, parts: &Parts) -> Option<Instant> {
    if !numpy_types(time.py(), parts)?
        .iter()
        .any(|class| class.as_ptr() == time.get_type_ptr().cast())
    {
        return None;
    }
    let value: f64 = time.extract().ok()?;
    Instant::of_float(value).filter(|_| value.abs() < EXACT_FLOATS as f64 || value.is_infinite())
}

/// `float64` and `int64`, once the program has imported NumPy.
fn numpy_types(py: Python<'_>, parts: &Parts) -> Option<&'static [Py<PyAny>; 2]> {
    static TYPES: OnceLock<[Py<PyAny>; 2]> = OnceLock::new();
    TYPES.get().or_else(|| {
        let numpy = parts.modules.bind(py).get_item("numpy").ok()??;
        let names = numpy.cast_into::<PyModule>().ok()?.dict();
        let find = |name| Some(names.get_item(name).ok()??.unbind());
        let types = [find("float64")?, find("int64")?];
        Some(TYPES.get_or_init(|| types))
    })
}

/// The value of a plain integer. A subclass may compare in a way of its own.
#[inline]
pub fn integer(number: &Bound<'_, PyAny>) -> Option<i64> {
    to_i64(number.cast_exact().ok()?)
}

#[inline]
pub fn priority(priority: &Bound<'_, PyAny>) -> Option<Priority> {
    Priority::new(integer(priority)?)
}
