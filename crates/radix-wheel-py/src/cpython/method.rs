//! Native methods for a class that is written in Python. PyO3 makes methods only for its own classes.

use std::ffi::CStr;
use std::{ptr, slice};

use pyo3::prelude::*;
use pyo3::types::{PyDict, PyString, PyTuple, PyType};
use pyo3::{ffi, intern};

use super::{Object, Raw, call};

/// A method that takes its arguments as they come.
pub trait Method {
    const NAME: &'static CStr;
    /// The docstring. It starts with the signature, in the form that `inspect` reads.
    const DOC: &'static CStr;

    fn call<'py>(receiver: &Object<'py>, arguments: Arguments<'_, 'py>) -> PyResult<Object<'py>>;
}

/// Makes the method for instances of `class`. Its definition is never freed.
pub fn descriptor<'py, M: Method>(class: &Bound<'py, PyType>) -> PyResult<Object<'py>> {
    let definition = Box::leak(Box::new(ffi::PyMethodDef {
        ml_name: M::NAME.as_ptr(),
        ml_meth: ffi::PyMethodDefPointer {
            PyCFunctionFastWithKeywords: enter::<M>,
        },
        ml_flags: ffi::METH_FASTCALL | ffi::METH_KEYWORDS,
        ml_doc: M::DOC.as_ptr(),
    }));
    // SAFETY: the class is alive, the definition lives for ever, and its flags match its function.
    // The result is a new reference, or null with an error.
    unsafe {
        let made = ffi::PyDescr_NewMethod(class.as_type_ptr(), definition);
        Bound::from_owned_ptr_or_err(class.py(), made)
    }
}

/// What `receiver.name` gives if `attribute` is its class's `name`.
pub fn as_method<'py>(attribute: Object<'py>, receiver: &Object<'py>) -> PyResult<Object<'py>> {
    let py = receiver.py();
    match attribute.get_type().getattr_opt(intern!(py, "__get__"))? {
        Some(get) => call(&get, [&attribute, receiver, &receiver.get_type()]),
        None => Ok(attribute),
    }
}

/// # Safety
///
/// Only CPython may call this, as a `METH_FASTCALL | METH_KEYWORDS` method.
unsafe extern "C" fn enter<M: Method>(
    receiver: Raw,
    values: *const Raw,
    positional: ffi::Py_ssize_t,
    names: Raw,
) -> Raw {
    let run = |py: Python<'_>| {
        // SAFETY: by that convention, `receiver` is an object, and `names` is null or a tuple.
        // `values` has an object for each positional argument and then for each name, and may be
        // null if there are none. All are alive until the call returns.
        let (receiver, names, values) = unsafe {
            let names = Borrowed::from_ptr_or_opt(py, names);
            let names = names.map(|names| names.cast_unchecked::<PyTuple>());
            let values = match positional as usize + names.map_or(0, |names| names.len()) {
                0 => &[],
                count => slice::from_raw_parts(values, count),
            };
            (Borrowed::from_ptr(py, receiver), names, values)
        };
        let arguments = Arguments {
            py,
            values,
            positional: positional as usize,
            names,
        };
        M::call(&receiver, arguments).map_or_else(
            |error| {
                error.restore(py);
                ptr::null_mut()
            },
            Bound::into_ptr,
        )
    };
    // SAFETY: the interpreter is calling, so the thread is attached already, and this only tells
    // PyO3. The checked form would refuse the calls that finalizers make while Python exits.
    unsafe { Python::attach_unchecked(run) }
}

/// The arguments of a call, without the receiver.
#[derive(Clone, Copy)]
pub struct Arguments<'a, 'py> {
    py: Python<'py>,
    /// Live objects: the positional arguments, and then one for each name.
    values: &'a [Raw],
    positional: usize,
    names: Option<Borrowed<'a, 'py, PyTuple>>,
}

/// An argument, if the caller gave it.
pub type Given<'a, 'py> = Option<Borrowed<'a, 'py, PyAny>>;

impl<'a, 'py> Arguments<'a, 'py> {
    #[inline]
    fn value(self, index: usize) -> Borrowed<'a, 'py, PyAny> {
        // SAFETY: the values are alive for `'a`.
        unsafe { Borrowed::from_ptr(self.py, self.values[index]) }
    }

    /// What was given for each parameter, or `None` if the arguments do not fit the parameters.
    #[inline]
    pub fn bind<const N: usize>(self, parameters: [&str; N]) -> Option<[Given<'a, 'py>; N]> {
        let mut given = [None; N];
        for index in 0..self.positional {
            *given.get_mut(index)? = Some(self.value(index));
        }
        for index in self.positional..self.values.len() {
            let name = self.names?.get_item(index - self.positional).ok()?;
            let name = name.cast::<PyString>().ok()?.to_str().ok()?;
            let place = parameters.iter().position(|&it| it == name)?;
            if given[place].replace(self.value(index)).is_some() {
                return None;
            }
        }
        Some(given)
    }

    /// Calls `function` with these arguments.
    pub fn pass_to(self, function: &Object<'py>) -> PyResult<Object<'py>> {
        let positional = (0..self.positional).map(|index| self.value(index));
        let positional = PyTuple::new(self.py, positional)?;
        let Some(names) = self.names else {
            return function.call1(positional);
        };
        let keywords = PyDict::new(self.py);
        for (index, name) in (self.positional..).zip(names.iter()) {
            keywords.set_item(name, self.value(index))?;
        }
        function.call(positional, Some(&keywords))
    }
}
