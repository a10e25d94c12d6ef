//! Calls that run a model's Python code.
//!
//! Before 3.14, an exiting interpreter ends a daemon thread by unwinding its stack, which PyO3
//! answers with an abort. In these calls such a thread stops for good, as in later versions.

use std::hint::black_box;
use std::{array, mem, ptr, thread};

use pyo3::exceptions::PyStopIteration;
use pyo3::ffi;
use pyo3::prelude::*;
use pyo3::types::PyIterator;

type Raw = *mut ffi::PyObject;

/// Calls a function of CPython that returns a new reference, or null with or without an error.
macro_rules! run {
    ($py:expr, $function:path, fn($($signature:tt)*), $($argument:expr),*) => {{
        type Declared = unsafe extern "C" fn($($signature)*) -> Raw;
        type Unwinding = unsafe extern "C-unwind" fn($($signature)*) -> Raw;
        // Opaque, or the compiler would see from PyO3's declaration that the call cannot unwind.
        let function = mem::transmute::<Declared, Unwinding>(black_box($function));
        let guard = StopOnUnwind;
        let result = function($($argument),*);
        mem::forget(guard);
        Bound::from_owned_ptr_or_opt($py, result)
    }};
}

struct StopOnUnwind;

impl Drop for StopOnUnwind {
    fn drop(&mut self) {
        loop {
            thread::park();
        }
    }
}

/// Calls with up to three arguments, without making a tuple.
#[inline]
pub fn call<'py, const N: usize>(
    function: &Bound<'py, PyAny>,
    arguments: [&Bound<'py, PyAny>; N],
) -> PyResult<Bound<'py, PyAny>> {
    const { assert!(N <= 3) };
    let (py, function) = (function.py(), function.as_ptr());
    let [a, b, c, end]: [Raw; 4] =
        array::from_fn(|at| arguments.get(at).map_or(ptr::null_mut(), |it| it.as_ptr()));
    // SAFETY: the objects are alive, and a null ends the arguments.
    let result = unsafe {
        run!(
            py,
            ffi::PyObject_CallFunctionObjArgs,
            fn(Raw, ...),
            function,
            a,
            b,
            c,
            end
        )
    };
    result.ok_or_else(|| PyErr::fetch(py))
}

/// `left + right`
#[inline]
pub fn add<'py>(
    left: &Bound<'py, PyAny>,
    right: &Bound<'py, PyAny>,
) -> PyResult<Bound<'py, PyAny>> {
    let (py, left, right) = (left.py(), left.as_ptr(), right.as_ptr());
    // SAFETY: the objects are alive.
    let sum = unsafe { run!(py, ffi::PyNumber_Add, fn(Raw, Raw), left, right) };
    sum.ok_or_else(|| PyErr::fetch(py))
}

/// `next(iterator)`
#[inline]
pub fn next<'py>(iterator: &Bound<'py, PyIterator>) -> PyResult<Bound<'py, PyAny>> {
    let py = iterator.py();
    // SAFETY: the object is alive, and an iterator.
    let item = unsafe { run!(py, ffi::PyIter_Next, fn(Raw), iterator.as_ptr()) };
    item.ok_or_else(|| PyErr::take(py).unwrap_or_else(|| PyStopIteration::new_err(())))
}
