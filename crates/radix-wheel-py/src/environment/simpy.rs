//! The objects of SimPy and the standard library that the native methods use.

use pyo3::intern;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyDict, PyType};

use crate::cpython::Watch;

/// The names in `radix_wheel._simpy_parts`, which describes them.
#[derive(FromPyObject)]
pub struct Parts {
    #[pyo3(from_py_with = watch)]
    pub peek: Watch,
    #[pyo3(from_py_with = watch)]
    pub schedule: Watch,
    #[pyo3(from_py_with = watch)]
    pub step: Watch,
    pub adopt: Py<PyAny>,
    pub resumes_after_stop: bool,
    pub stand_in_for_failure: Py<PyAny>,
    pub empty_schedule: Py<PyType>,
    pub stop_simulation: Py<PyType>,
    pub infinity: Py<PyAny>,
    pub count: Py<PyType>,
    pub heappop: Py<PyAny>,
    pub heappush: Py<PyAny>,
    pub gc: Py<PyModule>,
    pub getrefcount: Py<PyAny>,
    pub modules: Py<PyDict>,
}

fn watch(method: &Bound<'_, PyAny>) -> PyResult<Watch> {
    let (namespace, name, original, installed) = method.extract()?;
    Ok(Watch::new(namespace, name, [original, installed]))
}

impl Parts {
    #[inline]
    pub fn get(py: Python<'_>) -> PyResult<&'static Self> {
        static PARTS: PyOnceLock<Parts> = PyOnceLock::new();
        PARTS.get_or_try_init(py, || py.import("radix_wheel._simpy_parts")?.extract())
    }

    /// Runs `work`, which may allocate containers, without the risk of running a finalizer.
    pub fn without_gc<T>(&self, py: Python<'_>, work: impl FnOnce() -> PyResult<T>) -> PyResult<T> {
        let gc = self.gc.bind(py);
        let was_enabled = gc.call_method0(intern!(py, "isenabled"))?.is_truthy()?;
        gc.call_method0(intern!(py, "disable"))?;
        let result = work();
        if was_enabled {
            gc.call_method0(intern!(py, "enable"))?;
        }
        result
    }
}
