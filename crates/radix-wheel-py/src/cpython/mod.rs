//! Shortcuts through CPython's stable interface, where PyO3's safe way costs a share of every event.
#![allow(unsafe_code)]

mod method;

use std::cell::{Ref, RefCell, RefMut};
use std::sync::atomic::{AtomicIsize, Ordering::Relaxed};
use std::{array, ptr};

use pyo3::exceptions::{PyImportError, PyStopIteration};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyInt, PyIterator, PyString};
use pyo3::{PyVisit, ffi};

pub use method::{Arguments, Given, Method, as_method, descriptor};

pub type Object<'py> = Bound<'py, PyAny>;
type Raw = *mut ffi::PyObject;

/// A `RefCell` for what Python's threads share. Borrowing it takes no atomic instruction.
pub struct GilCell<T>(RefCell<T>);

// SAFETY: each way in takes proof that the thread is attached to the interpreter, and the module
// calls `require_gil`, so such threads take turns. A guard cannot leave its thread, nor outlive
// the proof.
unsafe impl<T: Send> Sync for GilCell<T> {}

impl<T> GilCell<T> {
    pub const fn new(value: T) -> Self {
        Self(RefCell::new(value))
    }

    #[inline]
    pub fn borrow<'a>(&'a self, _: Python<'a>) -> RefMut<'a, T> {
        self.0.borrow_mut()
    }

    pub fn get_mut(&mut self) -> &mut T {
        self.0.get_mut()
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

/// Asks the CPU for the start of an object, which holds its reference count.
#[inline]
pub fn prefetch(object: &Py<PyAny>) {
    // SAFETY: the pointer is not null, which is all that a reference to `()` needs.
    radix_wheel::prefetch(unsafe { &*object.as_ptr().cast::<()>() });
}

/// Calls with up to three arguments, without making a tuple.
#[inline]
pub fn call<'py, const N: usize>(
    function: &Object<'py>,
    arguments: [&Object<'py>; N],
) -> PyResult<Object<'py>> {
    const { assert!(N <= 3) };
    let [a, b, c, end]: [Raw; 4] =
        array::from_fn(|at| arguments.get(at).map_or(ptr::null_mut(), |it| it.as_ptr()));
    // SAFETY: the objects are alive, and a null ends the arguments. The result is a new reference,
    // or null with an error.
    unsafe {
        let result = ffi::PyObject_CallFunctionObjArgs(function.as_ptr(), a, b, c, end);
        Bound::from_owned_ptr_or_err(function.py(), result)
    }
}

/// `next(iterator)`
#[inline]
pub fn next(mut iterator: Bound<'_, PyIterator>) -> PyResult<Object<'_>> {
    let ended = || Err(PyStopIteration::new_err(()));
    iterator.next().unwrap_or_else(ended)
}

/// Tells whether a dictionary still has one of two values under a key, by looking where it last was.
pub struct Watch {
    dictionary: Py<PyDict>,
    key: Py<PyString>,
    pub values: [Py<PyAny>; 2],
    position: AtomicIsize,
}

impl Watch {
    /// The key must be the very object that the dictionary has.
    pub fn new(dictionary: Py<PyDict>, key: Py<PyString>, values: [Py<PyAny>; 2]) -> Self {
        Self {
            dictionary,
            key,
            values,
            position: AtomicIsize::new(0),
        }
    }

    #[inline]
    pub fn holds(&self, py: Python<'_>) -> bool {
        self.holds_at(py, self.position.load(Relaxed)) == Some(true) || self.search(py)
    }

    /// What the dictionary has now.
    pub fn current<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        self.dictionary.bind(py).as_any().get_item(&self.key)
    }

    #[inline]
    fn expects(&self, value: Raw) -> bool {
        self.values.iter().any(|it| it.as_ptr() == value)
    }

    #[cold]
    fn search(&self, py: Python<'_>) -> bool {
        if !self.current(py).is_ok_and(|it| self.expects(it.as_ptr())) {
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
        (found != 0).then(|| key == self.key.as_ptr() && self.expects(value))
    }
}
