//! The object that holds an environment's events.

use std::mem;

use pyo3::prelude::*;
use pyo3::types::PyWeakrefReference;
use pyo3::{PyTraverseError, PyVisit, intern};

use super::pending::{Heap, Pending};
use super::simpy::Parts;
use crate::cpython::{GilCell, Object};

/// The pending events of a SimPy environment, starting from a heap and a counter of event IDs.
#[pyclass(module = "radix_wheel._native", frozen, weakref)]
pub struct Store {
    pub(super) parts: &'static Parts,
    pub(super) pending: GilCell<Pending>,
}

/// The environment that last asked for its store, and that store. Most programs run one at a time,
/// and looking the attribute up in each call costs a light model about 4%.
static LAST: GilCell<Option<[Py<PyWeakrefReference>; 2]>> = GilCell::new(None);

impl Store {
    /// The environment's store. `radix_wheel._stores` provides one if it has none.
    #[inline]
    pub(super) fn of<'py>(env: &Object<'py>) -> PyResult<Bound<'py, Self>> {
        let py = env.py();
        if let Some([owner, store]) = &*LAST.borrow(py)
            && owner.bind(py).upgrade().is_some_and(|owner| owner.is(env))
            && let Some(store) = store.bind(py).upgrade()
        {
            return Ok(store.cast_into_exact()?);
        }
        Self::look_up(env)
    }

    #[cold]
    fn look_up<'py>(env: &Object<'py>) -> PyResult<Bound<'py, Self>> {
        let py = env.py();
        if let Ok(found) = env.getattr(intern!(py, "_radix_wheel"))
            && let Ok(store) = found.cast_into_exact::<Self>()
        {
            let owner = PyWeakrefReference::new(env)?.unbind();
            let weak = PyWeakrefReference::new(&store)?.unbind();
            *LAST.borrow(py) = Some([owner, weak]);
            return Ok(store);
        }
        Ok(Parts::get(py)?.adopt.bind(py).call1((env,))?.cast_into()?)
    }

    /// Uses the heap for outside code, which is likely to come back for it.
    fn touch_heap<T>(&self, py: Python<'_>, work: impl FnOnce(&mut Heap) -> T) -> PyResult<T> {
        let mut pending = self.pending.borrow(py);
        let heap = pending.heap(py, self.parts)?;
        heap.steps_left_alone = 0;
        Ok(work(heap))
    }
}

#[pymethods]
impl Store {
    #[new]
    fn new(py: Python<'_>, queue: Py<PyAny>, eid: Py<PyAny>) -> PyResult<Self> {
        Ok(Self {
            parts: Parts::get(py)?,
            pending: GilCell::new(Pending::Heap(Heap::new(queue, eid))),
        })
    }

    #[getter(_queue)]
    fn list(&self, py: Python<'_>) -> PyResult<Py<PyAny>> {
        self.touch_heap(py, |heap| heap.list.clone_ref(py))
    }

    #[setter(_queue)]
    fn set_list(&self, py: Python<'_>, mut list: Py<PyAny>) -> PyResult<()> {
        self.touch_heap(py, |heap| mem::swap(&mut heap.list, &mut list))
    }

    #[getter(_eid)]
    fn ids(&self, py: Python<'_>) -> PyResult<Py<PyAny>> {
        self.touch_heap(py, |heap| heap.ids.clone_ref(py))
    }

    #[setter(_eid)]
    fn set_ids(&self, py: Python<'_>, mut ids: Py<PyAny>) -> PyResult<()> {
        self.touch_heap(py, |heap| mem::swap(&mut heap.ids, &mut ids))
    }

    /// Whether the events are on the wheel, and not in a heap.
    #[getter]
    pub(super) fn on_wheel(&self, py: Python<'_>) -> bool {
        matches!(*self.pending.borrow(py), Pending::Wheel(_))
    }

    /// Move the events to the wheel, unless anyone could tell the difference.
    fn try_wheel(&self, py: Python<'_>) -> PyResult<()> {
        self.pending.borrow(py).try_wheel(py, self.parts)
    }

    /// Say that an environment has given up its store.
    #[staticmethod]
    fn forget_owner(py: Python<'_>) {
        *LAST.borrow(py) = None;
    }

    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        let pending = self.pending.borrow_for_gc(visit);
        pending.map_or(Ok(()), |pending| pending.traverse(visit))
    }

    fn __clear__(&self, py: Python<'_>) {
        let _events = mem::take(&mut *self.pending.borrow(py));
    }
}
