//! Shortcuts through CPython's stable interface, where PyO3's safe way costs a share of every event.
#![allow(unsafe_code)]

mod call;

use std::cell::{Ref, RefCell, RefMut};
use std::ptr;
use std::sync::atomic::{AtomicIsize, Ordering::Relaxed};

use pyo3::exceptions::PyImportError;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyInt, PyString};
use pyo3::{PyVisit, ffi};

pub use call::{add, call, next};

/// A `RefCell` for what Python's threads share. Borrowing it takes no atomic instruction.
pub struct GilCell<T>(RefCell<T>);

// SAFETY: each way in takes proof that the thread is attached to the interpreter, and the module
// calls `require_gil`, so such threads take turns. A guard cannot leave its thread, nor outlive
// the proof.
unsafe impl<T: Send> Sync for GilCell<T> {}

impl<T> GilCell<T> {
    pub fn new(value: T) -> Self {
        Self(RefCell::new(value))
    }

    #[inline]
    pub fn borrow<'a>(&'a self, _: Python<'a>) -> RefMut<'a, T> {
        self.0.borrow_mut()
    }

    /// `None` while borrowed. The collector then takes the contents to be alive, which is safe.
    pub fn borrow_for_gc<'a>(&'a self, _: PyVisit<'a>) -> Option<Ref<'a, T>> {
        self.0.try_borrow().ok()
    }
}

/// Refuses an interpreter that can run without the global interpreter lock.
pub fn require_gil() -> PyResult<()> {
    if Python::version_str().contains("free-threading") {
        let message = "radix_wheel does not support free-threaded builds of Python";
        return Err(PyImportError::new_err(message));
    }
    Ok(())
}

/// An integer's value, if it fits. Makes no exception if it does not.
#[inline]
pub fn to_i64(integer: &Bound<'_, PyInt>) -> Option<i64> {
    let mut overflow = 0;
    // SAFETY: the object is alive and an `int`, for which the call cannot fail.
    let value = unsafe { ffi::PyLong_AsLongLongAndOverflow(integer.as_ptr(), &mut overflow) };
    (overflow == 0).then_some(value)
}

/// Tells whether a dictionary still has a value under a key, by looking where it last was.
pub struct Watch {
    dictionary: Py<PyDict>,
    pub key: Py<PyString>,
    pub value: Py<PyAny>,
    position: AtomicIsize,
}

impl Watch {
    /// The key must be the very object that the dictionary has.
    pub fn new(dictionary: Py<PyDict>, key: Py<PyString>, value: Py<PyAny>) -> Self {
        Self {
            dictionary,
            key,
            value,
            position: AtomicIsize::new(0),
        }
    }

    #[inline]
    pub fn holds(&self, py: Python<'_>) -> bool {
        self.holds_at(py, self.position.load(Relaxed)) == Some(true) || self.search(py)
    }

    #[cold]
    fn search(&self, py: Python<'_>) -> bool {
        let found = self.dictionary.bind(py).get_item(&self.key);
        if !found.is_ok_and(|found| found.is_some_and(|found| found.is(&self.value))) {
            return false;
        }
        let mut positions = (0..).map_while(|at| Some((at, self.holds_at(py, at)?)));
        if let Some((at, _)) = positions.find(|&(_, holds)| holds) {
            self.position.store(at, Relaxed);
        }
        true
    }

    /// `None` past the last entry.
    #[inline]
    fn holds_at(&self, _: Python<'_>, mut position: isize) -> Option<bool> {
        let (mut key, mut value) = (ptr::null_mut(), ptr::null_mut());
        // SAFETY: the dictionary is alive. CPython checks the position against its present size,
        // since Python code may change a dictionary between two calls. The results are not read.
        let found = unsafe {
            ffi::PyDict_Next(
                self.dictionary.as_ptr(),
                &mut position,
                &mut key,
                &mut value,
            )
        };
        (found != 0).then(|| key == self.key.as_ptr() && value == self.value.as_ptr())
    }
}
