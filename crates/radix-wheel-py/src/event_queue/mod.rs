//! `radix_wheel.EventQueue`.

mod free;
mod pickle;

use std::mem;
use std::sync::atomic::{AtomicU64, Ordering};

use pyo3::exceptions::{PyIndexError, PyOverflowError, PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyFloat, PyInt, PyIterator, PyList, PyTuple, PyType};
use pyo3::{PyTraverseError, PyVisit, intern};
use radix_wheel::{CancellableWheel, Handle, PendingEventSet};

use crate::cpython::{GilCell, prefetch};
use crate::key::{Instant, Key, Pair, Priority, Timed};

/// Events in order of time, then priority, then push.
///
/// A time is a float or an integer, and comes back as it was given. Events are never compared.
#[pyclass(module = "radix_wheel", frozen, subclass, weakref, generic)]
pub struct EventQueue(GilCell<Events>);

type Wheel = CancellableWheel<Key, Timed>;

struct Events {
    wheel: Wheel,
    /// Mixed into handles, so that those of another queue find nothing here.
    salt: u64,
}

#[pymethods]
impl EventQueue {
    #[new]
    #[classmethod]
    #[pyo3(signature = (*args, **kwargs), text_signature = "()")]
    fn new(
        class: &Bound<'_, PyType>,
        args: &Bound<'_, PyTuple>,
        kwargs: Option<&Bound<'_, PyDict>>,
    ) -> PyResult<Self> {
        if !args.is_empty() || kwargs.is_some() {
            let py = class.py();
            let init = class.getattr("__init__")?;
            if init.is(py.get_type::<Self>().getattr("__init__")?) {
                let message = format!("{}() takes no arguments", class.name()?);
                return Err(PyTypeError::new_err(message));
            }
        }
        Ok(Self(GilCell::new(Events::new())))
    }

    /// Add an event and return its handle. At equal times, a lower priority comes first.
    #[pyo3(signature = (time, event, priority = Priority::ZERO))]
    #[pyo3(text_signature = "($self, time, event, priority=0)")]
    fn push(
        &self,
        py: Python<'_>,
        time: &Bound<'_, PyAny>,
        event: Py<PyAny>,
        priority: Priority,
    ) -> PyResult<u64> {
        let (instant, time) = read_time(time)?;
        let mut queue = self.0.borrow(py);
        let timed = Timed { time, event };
        Ok(queue.wheel.schedule(instant.key(priority), timed).to_bits() ^ queue.salt)
    }

    /// Remove and return the next (time, event). Raise IndexError if there is none.
    fn pop<'py>(&self, py: Python<'py>) -> PyResult<Pair<'py>> {
        let next = self.0.borrow(py).pop();
        let (key, timed) = next.ok_or_else(|| PyIndexError::new_err("pop from an empty queue"))?;
        Ok(timed.into_parts(py, key))
    }

    /// Return the next (time, event). Raise IndexError if there is none.
    fn peek<'py>(&self, py: Python<'py>) -> PyResult<Pair<'py>> {
        let queue = self.0.borrow(py);
        let next = queue.wheel.peek();
        let (key, timed) = next.ok_or_else(|| PyIndexError::new_err("peek at an empty queue"))?;
        Ok(timed.clone_ref(py).into_parts(py, key))
    }

    /// Remove an event. Return whether it was pending.
    fn cancel(&self, py: Python<'_>, handle: Number) -> bool {
        let mut queue = self.0.borrow(py);
        let handle = queue.unsalted(handle);
        let cancelled = queue.wheel.cancel(handle);
        drop(queue);
        cancelled.is_some()
    }

    /// Move an event behind its equals at a new time. Return whether it was pending.
    ///
    /// It keeps its handle, and its priority unless one is given.
    #[pyo3(signature = (handle, time, priority = None))]
    fn reschedule(
        &self,
        py: Python<'_>,
        handle: Number,
        time: &Bound<'_, PyAny>,
        priority: Option<Priority>,
    ) -> PyResult<bool> {
        let (instant, mut time) = read_time(time)?;
        let mut queue = self.0.borrow(py);
        let handle = queue.unsalted(handle);
        let Some((key, timed)) = queue.wheel.get_mut(handle) else {
            return Ok(false);
        };
        mem::swap(&mut timed.time, &mut time);
        let priority = priority.unwrap_or(Priority::of_key(key));
        Ok(queue.wheel.reschedule(handle, instant.key(priority)))
    }

    /// Return whether an event is still in the queue.
    fn is_pending(&self, py: Python<'_>, handle: Number) -> bool {
        let queue = self.0.borrow(py);
        queue.wheel.contains(queue.unsalted(handle))
    }

    /// Remove all events.
    fn clear(&self, py: Python<'_>) {
        let _events = mem::replace(&mut *self.0.borrow(py), Events::new());
    }

    fn __len__(&self, py: Python<'_>) -> usize {
        self.0.borrow(py).wheel.len()
    }

    fn __iter__<'py>(slf: &Bound<'py, Self>) -> PyResult<Bound<'py, PyIterator>> {
        let pairs = slf.get().0.borrow(slf.py()).pairs(slf.py());
        PyList::new(slf.py(), pairs)?.try_iter()
    }

    fn __repr__(slf: &Bound<'_, Self>) -> PyResult<String> {
        let name = slf.get_type().name()?;
        Ok(format!("<{name} of {}>", slf.get().__len__(slf.py())))
    }

    fn __reduce__<'py>(slf: &Bound<'py, Self>) -> PyResult<Bound<'py, PyTuple>> {
        let py = slf.py();
        let create = py.import("copyreg")?.getattr("__newobj__")?;
        let state = slf.call_method0("__getstate__")?;
        (create, (slf.get_type(),), state).into_pyobject(py)
    }

    fn __getstate__<'py>(slf: &Bound<'py, Self>) -> PyResult<Bound<'py, PyTuple>> {
        pickle::save(slf)
    }

    fn __setstate__(slf: &Bound<'_, Self>, state: &Bound<'_, PyTuple>) -> PyResult<()> {
        pickle::load(slf, state)
    }

    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        let queue = self.0.borrow_for_gc(visit);
        let mut events = queue.iter().flat_map(|queue| queue.wheel.iter_unordered());
        events.try_for_each(|(_, timed)| timed.traverse(visit))
    }

    fn __clear__(&self, py: Python<'_>) {
        let _events = mem::take(&mut self.0.borrow(py).wheel);
    }
}

impl Drop for EventQueue {
    fn drop(&mut self) {
        free::free(mem::take(&mut self.0.get_mut().wheel));
    }
}

impl Events {
    fn new() -> Self {
        Self {
            wheel: CancellableWheel::new(),
            salt: next_salt(),
        }
    }

    #[inline]
    fn pop(&mut self) -> Option<(Key, Timed)> {
        let next = self.wheel.pop();
        // In a large queue, an event's object has long left the cache when its turn comes. A SimPy
        // environment gains nothing from this, as its time goes to the objects behind the event.
        self.wheel.preview(|_, coming| prefetch(&coming.event));
        next
    }

    fn unsalted(&self, handle: Number) -> Handle {
        // No event has the bits 0.
        Handle::from_bits(handle.0.map_or(0, |number| number ^ self.salt))
    }

    /// Times and events, in pop order.
    fn pairs<'py>(&self, py: Python<'py>) -> Vec<Pair<'py>> {
        let events = self.wheel.iter();
        let pairs = events.map(|(key, timed)| timed.clone_ref(py).into_parts(py, key));
        pairs.collect()
    }
}

/// Not random, so that a program gets the same handles in every run.
fn next_salt() -> u64 {
    const GOLDEN_RATIO: u64 = 0x9E37_79B9_7F4A_7C15;
    static NEXT: AtomicU64 = AtomicU64::new(GOLDEN_RATIO);
    NEXT.fetch_add(GOLDEN_RATIO, Ordering::Relaxed)
}

/// A time's place, and the time itself unless it is a plain float.
#[inline]
fn read_time(time: &Bound<'_, PyAny>) -> PyResult<(Instant, Option<Py<PyAny>>)> {
    let of_float = |time: &Bound<'_, PyFloat>| {
        Instant::of_float(time.value()).ok_or_else(|| PyValueError::new_err("time is NaN"))
    };
    let of_integer = |time: &Bound<'_, PyInt>| {
        let too_large = || PyOverflowError::new_err("an integer time must lie within +/- 2**64");
        Instant::of_integer(time).ok_or_else(too_large)
    };
    if let Ok(float) = time.cast_exact::<PyFloat>() {
        return Ok((of_float(float)?, None));
    }
    let instant = if let Ok(integer) = time.cast::<PyInt>() {
        of_integer(integer)?
    } else if let Ok(float) = time.cast::<PyFloat>() {
        of_float(float)?
    } else if let Some(index) = time.getattr_opt(intern!(time.py(), "__index__"))? {
        of_integer(index.call0()?.cast::<PyInt>()?)?
    } else {
        let name = time.get_type().name()?;
        let message = format!("time must be a float or an integer, not {name}");
        return Err(PyTypeError::new_err(message));
    };
    Ok((instant, Some(time.clone().unbind())))
}

/// A handle as Python has it. `None` is an integer that no queue gives.
struct Number(Option<u64>);

impl FromPyObject<'_, '_> for Number {
    type Error = PyErr;

    #[inline]
    fn extract(handle: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        if_in_range(handle.py(), handle.extract()).map(Self)
    }
}

impl FromPyObject<'_, '_> for Priority {
    type Error = PyErr;

    #[inline]
    fn extract(priority: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        let fitted = if_in_range(priority.py(), priority.extract())?.and_then(Self::new);
        fitted.ok_or_else(|| PyOverflowError::new_err("priority must be in range(-2**52, 2**52)"))
    }
}

#[inline]
fn if_in_range<T>(py: Python<'_>, extracted: PyResult<T>) -> PyResult<Option<T>> {
    match extracted {
        Err(error) if error.is_instance_of::<PyOverflowError>(py) => Ok(None),
        other => other.map(Some),
    }
}
