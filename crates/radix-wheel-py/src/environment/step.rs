//! `Environment.step`.

use std::ffi::CStr;

use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyList, PyNone, PySlice};

use super::pending::{self, Pending};
use super::simpy::Parts;
use super::{Replacement, Store};
use crate::cpython::{Arguments, Method, Object, Watch, call};
use crate::key::Pair;

/// The priority at which SimPy queues the rest of an event that stopped a run.
const RESUME_PRIORITY: i32 = -1;

pub struct Step;

impl Method for Step {
    const NAME: &'static CStr = c"step";
    const DOC: &'static CStr =
        c"step($self)\n--\n\nProcess the next event. Raise EmptySchedule if there is none.";

    #[inline]
    fn call<'py>(env: &Object<'py>, arguments: Arguments<'_, 'py>) -> PyResult<Object<'py>> {
        let Some([]) = arguments.bind([]) else {
            return Self::refuse(env, arguments);
        };
        let (py, store) = (env.py(), Store::of(env)?);
        let parts = store.get().parts;
        let Some((time, event)) = pop(py, store.get())? else {
            let error = PyErr::from_type(parts.empty_schedule.bind(py).clone(), ());
            error.set_cause(py, None);
            return Err(error);
        };
        env.setattr(intern!(py, "_now"), time)?;
        process(env, event, parts)?;
        Ok(PyNone::get(py).to_owned().into_any())
    }
}

impl Replacement for Step {
    fn replaced(parts: &Parts) -> &Watch {
        &parts.step
    }
}

#[inline]
fn pop<'py>(py: Python<'py>, store: &Store) -> PyResult<Option<Pair<'py>>> {
    let mut pending = store.pending.borrow(py);
    if let Pending::Heap(heap) = &mut *pending
        && heap.note_step(py)
    {
        pending.try_wheel(py, store.parts)?;
    }
    let list = match &mut *pending {
        Pending::Wheel(wheel) => {
            return Ok(wheel.pop().map(|(key, timed)| timed.into_parts(py, key)));
        }
        Pending::Heap(heap) => heap.list.bind(py).clone(),
    };
    drop(pending);
    pending::pop_heap(list, store.parts)
}

/// Calls the event's callbacks, and raises its failure if none of them defused it.
#[inline]
fn process<'py>(env: &Bound<'py, PyAny>, event: Bound<'py, PyAny>, parts: &Parts) -> PyResult<()> {
    let py = env.py();
    let callbacks = event.getattr(intern!(py, "callbacks"))?;
    event.setattr(intern!(py, "callbacks"), PyNone::get(py))?;

    let mut last = None;
    let mut notify = |callback| call(last.insert(callback), [&event]).map(drop);
    let outcome = match callbacks.cast_exact::<PyList>() {
        // A callback may change the list, so its length is read anew each time.
        Ok(list) => (0..)
            .take_while(|&index| index < list.len())
            .try_for_each(|index| notify(list.get_item(index)?)),
        Err(_) => callbacks.try_iter()?.try_for_each(|next| notify(next?)),
    };
    if let Err(error) = outcome {
        if parts.resumes_after_stop && error.is_instance(py, parts.stop_simulation.bind(py)) {
            queue_the_rest(env, &event, &callbacks, last)
                .inspect_err(|second| second.set_context(py, Some(error.clone_ref(py))))?;
        }
        return Err(error);
    }

    if !event.getattr(intern!(py, "_ok"))?.is_truthy()?
        && !event.hasattr(intern!(py, "_defused"))?
    {
        // SimPy's own `step` raises it, so that the traceback is the one that its users know.
        let stand_in = parts.stand_in_for_failure.call1(py, (&event,))?;
        parts.step.values[0].call1(py, (stand_in,))?;
    }
    // Finalizers run in the order in which SimPy lets go.
    drop((event, callbacks, last));
    Ok(())
}

#[cold]
fn queue_the_rest(
    env: &Bound<'_, PyAny>,
    event: &Bound<'_, PyAny>,
    callbacks: &Bound<'_, PyAny>,
    last: Option<Bound<'_, PyAny>>,
) -> PyResult<()> {
    let place: isize = callbacks.call_method1("index", (last,))?.extract()?;
    let rest = callbacks.get_item(PySlice::new(env.py(), place + 1, isize::MAX, 1))?;
    event.setattr("callbacks", rest)?;
    env.call_method1("schedule", (event, RESUME_PRIORITY))?;
    Ok(())
}
