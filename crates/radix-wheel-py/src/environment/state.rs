//! The clock and the pending events. Nothing here runs Python code.

use pyo3::exceptions::PyAttributeError;
use pyo3::prelude::*;
use pyo3::{PyTraverseError, PyVisit};

use super::pending::{Heap, Pending};
use super::simpy::Parts;

#[derive(Default)]
pub struct State {
    /// `None` until SimPy's `__init__` sets it.
    pub now: Option<Py<PyAny>>,
    pub pending: Pending,
}

impl State {
    #[inline]
    pub fn now<'py>(&self, py: Python<'py>) -> PyResult<&Bound<'py, PyAny>> {
        let unset = || PyAttributeError::new_err("the environment has no attribute '_now' yet");
        Ok(self.now.as_ref().ok_or_else(unset)?.bind(py))
    }

    /// The events as a heap, which they are moved to if need be.
    pub fn heap(&mut self, py: Python<'_>, parts: &Parts) -> PyResult<&mut Heap> {
        if let Pending::Wheel(wheel) = &self.pending {
            self.pending = Pending::Heap(parts.without_gc(py, || wheel.to_heap(py, parts))?);
        }
        match &mut self.pending {
            Pending::Heap(heap) => Ok(heap),
            Pending::Wheel(_) => unreachable!("the events have just left the wheel"),
        }
    }

    /// The heap, for outside code, which is likely to come back for it.
    pub fn touch_heap(&mut self, py: Python<'_>, parts: &Parts) -> PyResult<&mut Heap> {
        let heap = self.heap(py, parts)?;
        heap.steps_left_alone = 0;
        Ok(heap)
    }

    /// Moves the events to the wheel, unless anyone could tell the difference.
    #[cold]
    pub fn try_wheel(&mut self, py: Python<'_>, parts: &Parts) -> PyResult<()> {
        if let Pending::Heap(heap) = &self.pending
            && let Some(wheel) = parts.without_gc(py, || Ok(heap.to_wheel(py, parts)))?
        {
            // This frees only tuples and plain numbers.
            self.pending = Pending::Wheel(wheel);
        }
        Ok(())
    }

    pub fn traverse(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        visit.call(&self.now)?;
        self.pending.traverse(visit)
    }
}
