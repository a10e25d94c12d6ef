//! `schedule`, `step` and `peek` for a SimPy environment, and the store of events behind them.
//!
//! The environment stays an ordinary Python object, with its store in an attribute. So the methods
//! suit SimPy's own class as well as a subclass. `run` stays SimPy's own loop, which looks `step` up
//! each time round, and lets signals and other threads in.

mod exact;
mod pending;
mod schedule;
mod simpy;
mod step;
mod store;

use std::ffi::CStr;
use std::marker::PhantomData;

use pyo3::prelude::*;
use pyo3::types::{PyDict, PyType};

use crate::cpython::{Arguments, Method, Object, Watch, as_method, descriptor};
use pending::Pending;
use schedule::Schedule;
use simpy::Parts;
use step::Step;
pub use store::Store;

/// Return `peek`, `schedule` and `step` by name, for SimPy's class itself or for a subclass.
#[pyfunction]
#[pyo3(signature = (environment, *, for_subclass))]
pub fn simpy_methods<'py>(
    environment: &Bound<'py, PyType>,
    for_subclass: bool,
) -> PyResult<Bound<'py, PyDict>> {
    fn add<M: Replacement>(
        methods: &Bound<'_, PyDict>,
        environment: &Bound<'_, PyType>,
        for_subclass: bool,
    ) -> PyResult<()> {
        let method = match for_subclass {
            true => descriptor::<Overriding<M>>(environment),
            false => descriptor::<M>(environment),
        };
        methods.set_item(M::NAME, method?)
    }
    let methods = PyDict::new(environment.py());
    add::<Peek>(&methods, environment, for_subclass)?;
    add::<Schedule>(&methods, environment, for_subclass)?;
    add::<Step>(&methods, environment, for_subclass)?;
    Ok(methods)
}

/// A method that does the work of one of SimPy's.
trait Replacement: Method {
    fn replaced(parts: &Parts) -> &Watch;

    /// Leaves the call to SimPy's method, which knows how to refuse arguments that do not fit.
    #[cold]
    fn refuse<'py>(env: &Object<'py>, arguments: Arguments<'_, 'py>) -> PyResult<Object<'py>> {
        let original = &Self::replaced(Parts::get(env.py())?).values[0];
        arguments.pass_to(&as_method(original.bind(env.py()).clone(), env)?)
    }
}

/// In a subclass, a method would hide a patch of SimPy's class. This one calls the patch instead.
struct Overriding<M>(PhantomData<M>);

impl<M: Replacement> Method for Overriding<M> {
    const NAME: &'static CStr = M::NAME;
    const DOC: &'static CStr = M::DOC;

    #[inline]
    fn call<'py>(env: &Object<'py>, arguments: Arguments<'_, 'py>) -> PyResult<Object<'py>> {
        let py = env.py();
        let replaced = M::replaced(Parts::get(py)?);
        if replaced.holds(py) {
            return M::call(env, arguments);
        }
        arguments.pass_to(&as_method(replaced.current(py)?, env)?)
    }
}

struct Peek;

impl Method for Peek {
    const NAME: &'static CStr = c"peek";
    const DOC: &'static CStr =
        c"peek($self)\n--\n\nReturn the time of the next event, or infinity if there is none.";

    fn call<'py>(env: &Object<'py>, arguments: Arguments<'_, 'py>) -> PyResult<Object<'py>> {
        let Some([]) = arguments.bind([]) else {
            return Self::refuse(env, arguments);
        };
        let (py, store) = (env.py(), Store::of(env)?);
        let store = store.get();
        let never = || store.parts.infinity.bind(py).clone();
        let list = match &*store.pending.borrow(py) {
            Pending::Wheel(wheel) => return Ok(wheel.next_time(py).unwrap_or_else(never)),
            Pending::Heap(heap) => heap.list.bind(py).clone(),
        };
        if list.is_empty()? {
            return Ok(never());
        }
        list.get_item(0)?.get_item(0)
    }
}

impl Replacement for Peek {
    fn replaced(parts: &Parts) -> &Watch {
        &parts.peek
    }
}
