//! The native part of the Python package `radix_wheel`; see `docs/python.md`.
//!
//! One rule makes its classes safe to re-enter and to share between threads: no Python code runs
//! while one is borrowed. Calling an object can run some, and so can dropping one or allocating a
//! container, through finalizers and the garbage collector.
//!
//! The package is built with `panic = "abort"`. Before 3.14, an exiting interpreter ends a daemon
//! thread by unwinding its stack, from wherever Python code runs. Code that is built to catch
//! panics would catch that too, which aborts the process. Built so, it is passed over as C code is.
#![cfg(feature = "python")]

mod cpython;
mod environment;
mod event_queue;
mod key;

#[pyo3::pymodule(gil_used = true)]
mod _native {
    #[pymodule_export]
    use crate::{environment::Store, environment::simpy_methods, event_queue::EventQueue};

    #[pymodule_init]
    fn init() -> pyo3::PyResult<()> {
        crate::cpython::require_gil()
    }
}
