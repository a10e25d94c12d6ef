//! `Environment.schedule`.

use std::ffi::CStr;

use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyInt, PyNone};

use super::exact::{self, Due};
use super::pending::Pending;
use super::simpy::Parts;
use super::{Replacement, Store};
use crate::cpython::{Arguments, Given, Method, Object, Watch, call, next};
use crate::key::{Priority, Timed};

const NORMAL: i64 = 1;

pub struct Schedule;

impl Method for Schedule {
    const NAME: &'static CStr = c"schedule";
    const DOC: &'static CStr = c"schedule($self, event, priority=1, delay=0)\n--\n\n\
        Schedule an event with a priority and a delay.";

    #[inline]
    fn call<'py>(env: &Object<'py>, arguments: Arguments<'_, 'py>) -> PyResult<Object<'py>> {
        let Some([Some(event), priority, delay]) = arguments.bind(["event", "priority", "delay"])
        else {
            return Self::refuse(env, arguments);
        };
        let py = env.py();
        let now = env.getattr(intern!(py, "_now"))?;
        let due = match Due::plain_sum(&now, delay.as_deref()) {
            Some(due) => due,
            None => Due::of(now.add(given_or(py, delay, 0))?),
        };
        push(Store::of(env)?.get(), due, priority, event.to_owned())?;
        Ok(PyNone::get(py).to_owned().into_any())
    }
}

impl Replacement for Schedule {
    fn replaced(parts: &Parts) -> &Watch {
        &parts.schedule
    }
}

fn given_or<'py>(py: Python<'py>, given: Given<'_, 'py>, default: i64) -> Object<'py> {
    given.map_or_else(|| PyInt::new(py, default).into_any(), Borrowed::to_owned)
}

#[inline]
fn push<'py>(
    store: &Store,
    due: Due<'py>,
    priority: Given<'_, 'py>,
    event: Object<'py>,
) -> PyResult<()> {
    let py = event.py();
    let rank = || match priority {
        Some(priority) => exact::priority(&priority),
        None => Priority::new(NORMAL),
    };
    if store.on_wheel(py)
        && let Some(rank) = rank()
        && let Some(instant) = due.instant(store.parts)
        && let Pending::Wheel(wheel) = &mut *store.pending.borrow(py)
    {
        let (time, event) = (due.into_kept(), event.unbind());
        wheel.push(instant.key(rank), Timed { time, event });
        return Ok(());
    }
    let priority = given_or(py, priority, NORMAL);
    push_on_heap(store, due.into_object(py), priority, event)
}

#[inline(never)]
fn push_on_heap<'py>(
    store: &Store,
    time: Object<'py>,
    priority: Object<'py>,
    event: Object<'py>,
) -> PyResult<()> {
    let (py, parts) = (time.py(), store.parts);
    let (list, ids) = {
        let mut pending = store.pending.borrow(py);
        let heap = pending.heap(py, parts)?;
        (heap.list.bind(py).clone(), heap.ids.bind(py).clone())
    };
    let id = next(ids.cast_into()?)?;
    let entry = (time, priority, id, event).into_pyobject(py)?;
    call(parts.heappush.bind(py), [&list, &entry]).map(drop)
}
