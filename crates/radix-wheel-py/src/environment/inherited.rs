//! The scheduler hides the methods behind it in the method resolution order. Where one of those is
//! not SimPy's own, because of a mixin or a patch, it has to call that one instead.

use pyo3::prelude::*;
use pyo3::types::{PyString, PySuper, PyType};
use pyo3::{PyTraverseError, PyVisit};

use super::Scheduler;
use super::simpy::Parts;
use crate::cpython::Watch;

pub struct Inherited {
    /// Live views of the namespaces between the scheduler and `simpy.Environment`.
    mixins: Vec<Py<PyAny>>,
}

impl Inherited {
    pub fn of(class: &Bound<'_, PyType>, parts: &Parts) -> PyResult<Self> {
        let scheduler = class.py().get_type::<Scheduler>();
        let behind = class.mro().into_iter().skip_while(|it| !it.is(&scheduler));
        let between = behind.skip(1).take_while(|it| !it.is(&parts.environment));
        let mixins = between.map(|mixin| Ok(mixin.getattr("__dict__")?.unbind()));
        let mixins = mixins.collect::<PyResult<_>>()?;
        Ok(Self { mixins })
    }

    #[inline]
    pub fn mixin_has(&self, name: &Bound<'_, PyString>) -> bool {
        let has_it = |mixin: &Py<PyAny>| mixin.bind(name.py()).contains(name).unwrap_or(true);
        self.mixins.iter().any(has_it)
    }

    /// Whether the hidden method is SimPy's own.
    #[inline]
    pub fn is_original(&self, py: Python<'_>, method: &Watch) -> bool {
        method.holds(py) && !self.mixin_has(method.key.bind(py))
    }

    pub fn traverse(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        self.mixins.iter().try_for_each(|mixin| visit.call(mixin))
    }
}

/// `super(Scheduler, env).name`
#[cold]
pub fn hidden<'py>(env: &Bound<'py, Scheduler>, name: &str) -> PyResult<Bound<'py, PyAny>> {
    PySuper::new(&env.py().get_type::<Scheduler>(), env)?.getattr(name)
}
