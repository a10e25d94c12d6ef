//! The native base class of `radix_wheel.simpy.Environment`.
//!
//! It has the clock, the pending events, `schedule`, `step` and `peek`. `run` stays SimPy's own
//! loop, which looks `step` up each time round, and lets signals and other threads in.

mod exact;
mod inherited;
mod pending;
mod schedule;
mod simpy;
mod state;
mod step;

use std::mem;

use pyo3::prelude::*;
use pyo3::types::{PyDict, PyTuple, PyType};
use pyo3::{PyTraverseError, PyVisit, intern};

use crate::cpython::{GilCell, call};
use inherited::{Inherited, hidden};
use pending::Pending;
use schedule::Given;
use simpy::Parts;
use state::State;

type Object<'py> = Bound<'py, PyAny>;

/// The clock and the pending events of a SimPy environment.
#[pyclass(module = "radix_wheel._native", frozen, subclass)]
pub struct Scheduler {
    parts: &'static Parts,
    inherited: Inherited,
    state: GilCell<State>,
}

#[pymethods]
impl Scheduler {
    #[new]
    #[classmethod]
    #[pyo3(signature = (*_args, **_kwargs))]
    fn new(
        class: &Bound<'_, PyType>,
        _args: &Bound<'_, PyTuple>,
        _kwargs: Option<&Bound<'_, PyDict>>,
    ) -> PyResult<Self> {
        let parts = Parts::get(class.py())?;
        Ok(Self {
            parts,
            inherited: Inherited::of(class, parts)?,
            state: GilCell::new(State::default()),
        })
    }

    /// Schedule an event with a priority and a delay.
    #[pyo3(signature = (event, priority = Given(None), delay = Given(None)))]
    #[pyo3(text_signature = "($self, event, priority=1, delay=0)")]
    fn schedule<'py>(
        slf: &Bound<'py, Self>,
        event: Object<'py>,
        priority: Given<'_, 'py>,
        delay: Given<'_, 'py>,
    ) -> PyResult<()> {
        schedule::schedule(slf, event, priority, delay)
    }

    /// Process the next event. Raise EmptySchedule if there is none.
    fn step<'py>(slf: &Bound<'py, Self>) -> PyResult<Option<Object<'py>>> {
        step::step(slf)
    }

    /// Return the time of the next event, or infinity if there is none.
    fn peek<'py>(slf: &Bound<'py, Self>) -> PyResult<Object<'py>> {
        let (py, this) = (slf.py(), slf.get());
        if !this.inherited.is_original(py, &this.parts.peek) {
            return call(&hidden(slf, "peek")?, []);
        }
        let never = || this.parts.infinity.bind(py).clone();
        let list = match &this.state.borrow(py).pending {
            Pending::Wheel(wheel) => return Ok(wheel.next_time(py).unwrap_or_else(never)),
            Pending::Heap(heap) => heap.list.bind(py).clone(),
        };
        if list.is_empty()? {
            return Ok(never());
        }
        list.get_item(0)?.get_item(0)
    }

    /// The current simulation time.
    #[getter]
    fn now<'py>(slf: &Bound<'py, Self>) -> PyResult<Object<'py>> {
        if slf.get().inherited.mixin_has(intern!(slf.py(), "now")) {
            return hidden(slf, "now");
        }
        slf.get().clock(slf.py())
    }

    #[getter(_now)]
    fn clock<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        self.state.borrow(py).now(py).cloned()
    }

    #[setter(_now)]
    fn set_clock(&self, py: Python<'_>, now: Py<PyAny>) {
        let _before = self.state.borrow(py).now.replace(now);
    }

    #[deleter(_now)]
    fn delete_clock(&self, py: Python<'_>) {
        let _before = self.state.borrow(py).now.take();
    }

    #[getter(_queue)]
    fn list(&self, py: Python<'_>) -> PyResult<Py<PyAny>> {
        let mut state = self.state.borrow(py);
        Ok(state.touch_heap(py, self.parts)?.list.clone_ref(py))
    }

    #[setter(_queue)]
    fn set_list(&self, py: Python<'_>, mut list: Py<PyAny>) -> PyResult<()> {
        let mut state = self.state.borrow(py);
        mem::swap(&mut state.touch_heap(py, self.parts)?.list, &mut list);
        Ok(())
    }

    #[getter(_eid)]
    fn ids(&self, py: Python<'_>) -> PyResult<Py<PyAny>> {
        let mut state = self.state.borrow(py);
        Ok(state.touch_heap(py, self.parts)?.ids.clone_ref(py))
    }

    #[setter(_eid)]
    fn set_ids(&self, py: Python<'_>, mut ids: Py<PyAny>) -> PyResult<()> {
        let mut state = self.state.borrow(py);
        mem::swap(&mut state.touch_heap(py, self.parts)?.ids, &mut ids);
        Ok(())
    }

    /// Whether the events are on the wheel, and not in a heap.
    #[getter(_on_wheel)]
    fn on_wheel(&self, py: Python<'_>) -> bool {
        matches!(self.state.borrow(py).pending, Pending::Wheel(_))
    }

    /// Move the events to the wheel, unless anyone could tell the difference.
    #[pyo3(name = "_try_wheel")]
    fn try_wheel(&self, py: Python<'_>) -> PyResult<()> {
        self.state.borrow(py).try_wheel(py, self.parts)
    }

    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        self.inherited.traverse(visit)?;
        let state = self.state.borrow_for_gc(visit);
        state.map_or(Ok(()), |state| state.traverse(visit))
    }

    fn __clear__(&self, py: Python<'_>) {
        let _contents = mem::take(&mut *self.state.borrow(py));
    }
}
