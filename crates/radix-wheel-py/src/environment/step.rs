//! `Environment.step`.

use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyList, PyNone, PySlice};

use super::inherited::hidden;
use super::pending::{self, Pending};
use super::simpy::Parts;
use super::{Object, Scheduler};
use crate::cpython::call;

/// The priority at which SimPy queues the rest of an event that stopped a run.
const RESUME_PRIORITY: i32 = -1;

/// Returns something only if a hidden `step` does.
#[inline]
pub fn step<'py>(env: &Bound<'py, Scheduler>) -> PyResult<Option<Object<'py>>> {
    let (py, this) = (env.py(), env.get());
    if !this.inherited.is_original(py, &this.parts.step) {
        return call(&hidden(env, "step")?, []).map(Some);
    }
    let Some(event) = advance(py, this)? else {
        let error = PyErr::from_type(this.parts.empty_schedule.bind(py).clone(), ());
        error.set_cause(py, None);
        return Err(error);
    };
    process(env, event, this.parts).map(|()| None)
}

/// Takes the next event, and moves the clock to its time.
#[inline]
fn advance<'py>(py: Python<'py>, this: &Scheduler) -> PyResult<Option<Object<'py>>> {
    let mut state = this.state.borrow(py);
    if let Pending::Heap(heap) = &mut state.pending
        && heap.note_step(py)
    {
        state.try_wheel(py, this.parts)?;
    }
    let next = match &mut state.pending {
        Pending::Wheel(wheel) => wheel.pop().map(|(key, timed)| timed.into_parts(py, key)),
        Pending::Heap(heap) => {
            let list = heap.list.bind(py).clone();
            drop(state);
            let next = pending::pop_heap(list, this.parts)?;
            state = this.state.borrow(py);
            next
        }
    };
    let Some((time, event)) = next else {
        return Ok(None);
    };
    let before = state.now.replace(time.unbind());
    drop(state);
    drop(before.map(|before| before.into_bound(py)));
    Ok(Some(event))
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
        parts.step.value.call1(py, (stand_in,))?;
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
