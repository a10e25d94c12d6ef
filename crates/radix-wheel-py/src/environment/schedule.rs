//! `Environment.schedule`.

use std::convert::Infallible;

use pyo3::prelude::*;
use pyo3::types::PyInt;

use super::exact::{self, Due};
use super::inherited::hidden;
use super::pending::Pending;
use super::{Object, Scheduler};
use crate::cpython::{add, call, next};
use crate::key::{Priority, Timed};

const NORMAL: i64 = 1;

/// An optional argument. Unlike an `Option`, it takes `None` as a value.
#[derive(Clone, Copy)]
pub struct Given<'a, 'py>(pub Option<Borrowed<'a, 'py, PyAny>>);

impl<'a, 'py> FromPyObject<'a, 'py> for Given<'a, 'py> {
    type Error = Infallible;

    #[inline]
    fn extract(argument: Borrowed<'a, 'py, PyAny>) -> Result<Self, Infallible> {
        Ok(Self(Some(argument)))
    }
}

impl<'py> Given<'_, 'py> {
    fn or(self, py: Python<'py>, default: i64) -> Object<'py> {
        let default = || PyInt::new(py, default).into_any();
        self.0.map_or_else(default, Borrowed::to_owned)
    }
}

#[inline]
pub fn schedule<'py>(
    env: &Bound<'py, Scheduler>,
    event: Object<'py>,
    priority: Given<'_, 'py>,
    delay: Given<'_, 'py>,
) -> PyResult<()> {
    let (py, this) = (env.py(), env.get());
    if !this.inherited.is_original(py, &this.parts.schedule) {
        return call_hidden(env, event, priority, delay);
    }

    let plain = Due::plain_sum(this.state.borrow(py).now(py)?, delay.0.as_deref());
    let due = match plain {
        Some(due) => due,
        None => Due::of(add(&this.clock(py)?, &delay.or(py, 0))?),
    };
    let rank = || match priority.0 {
        Some(priority) => exact::priority(&priority),
        None => Priority::new(NORMAL),
    };
    if this.on_wheel(py)
        && let Some(rank) = rank()
        && let Some(instant) = due.instant(this.parts)
        && let Pending::Wheel(wheel) = &mut this.state.borrow(py).pending
    {
        let (time, event) = (due.into_kept(), event.unbind());
        wheel.push(instant.key(rank), Timed { time, event });
        return Ok(());
    }
    push_on_heap(this, due.into_object(py), priority.or(py, NORMAL), event)
}

#[inline(never)]
fn push_on_heap<'py>(
    this: &Scheduler,
    time: Object<'py>,
    priority: Object<'py>,
    event: Object<'py>,
) -> PyResult<()> {
    let (py, parts) = (time.py(), this.parts);
    let (list, ids) = {
        let mut state = this.state.borrow(py);
        let heap = state.heap(py, this.parts)?;
        (heap.list.bind(py).clone(), heap.ids.bind(py).clone())
    };
    let id = next(ids.cast()?)?;
    let entry = (time, priority, id, event).into_pyobject(py)?;
    call(parts.heappush.bind(py), [&list, &entry]).map(drop)
}

#[cold]
fn call_hidden<'py>(
    env: &Bound<'py, Scheduler>,
    event: Object<'py>,
    priority: Given<'_, 'py>,
    delay: Given<'_, 'py>,
) -> PyResult<()> {
    let method = hidden(env, "schedule")?;
    let outcome = match (priority.0, delay.0) {
        (None, None) => call(&method, [&event]),
        (Some(priority), None) => call(&method, [&event, &priority]),
        (_, Some(delay)) => call(&method, [&event, &priority.or(env.py(), NORMAL), &delay]),
    };
    outcome.map(drop)
}
