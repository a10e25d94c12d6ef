//! The pickled state of an [`EventQueue`]: `(version, salt, checkpoint, times, events, attributes)`.
//!
//! The checkpoint is the wheel's own, in postcard. It has the keys and the handles, but no Python
//! objects: those are in the two lists, in pop order.

use std::mem;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyFloat, PyTuple};
use radix_wheel::{CancellableWheel, PendingEventSet};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{EventQueue, Events, Wheel};
use crate::key::{Key, Timed};

const VERSION: u32 = 1;
const ATTRIBUTES: &str = "radix_wheel._attributes";

type Objects<'py> = Vec<Bound<'py, PyAny>>;

pub fn save<'py>(queue: &Bound<'py, EventQueue>) -> PyResult<Bound<'py, PyTuple>> {
    let py = queue.py();
    let attributes = py.import(ATTRIBUTES)?.call_method1("save", (queue,))?;
    let (salt, checkpoint, pairs) = {
        let queue = queue.get().0.borrow(py);
        let checkpoint = postcard::to_allocvec(&queue.wheel);
        (queue.salt, checkpoint, queue.pairs(py))
    };
    let checkpoint = checkpoint.map_err(|error| PyValueError::new_err(error.to_string()))?;
    let checkpoint = PyBytes::new(py, &checkpoint);
    let (times, events): (Objects, Objects) = pairs.into_iter().unzip();
    (VERSION, salt, checkpoint, times, events, attributes).into_pyobject(py)
}

pub fn load(queue: &Bound<'_, EventQueue>, state: &Bound<'_, PyTuple>) -> PyResult<()> {
    let version: u32 = state.get_item(0)?.extract()?;
    if version != VERSION {
        return Err(PyValueError::new_err(format!(
            "the pickled queue has version {version}, and this release reads version {VERSION}"
        )));
    }
    let (_, salt, checkpoint, times, events, attributes): (
        u32,
        u64,
        Bound<PyBytes>,
        Objects,
        Objects,
        Bound<PyAny>,
    ) = state.extract()?;
    let wheel = rebuild(checkpoint.as_bytes(), times, events)
        .ok_or_else(|| PyValueError::new_err("the pickled queue is damaged"))?;
    let helpers = queue.py().import(ATTRIBUTES)?;
    helpers.call_method1("restore", (queue, attributes))?;
    let replaced = mem::replace(
        &mut *queue.get().0.borrow(queue.py()),
        Events { wheel, salt },
    );
    drop(replaced);
    Ok(())
}

fn rebuild(checkpoint: &[u8], times: Objects<'_>, events: Objects<'_>) -> Option<Wheel> {
    let mut wheel: Wheel = postcard::from_bytes(checkpoint).ok()?;
    // Draining a twin gives the handles in pop order.
    let mut twin: CancellableWheel<Key, ()> = postcard::from_bytes(checkpoint).ok()?;
    if times.len() != wheel.len() || events.len() != wheel.len() {
        return None;
    }
    for (time, event) in times.into_iter().zip(events) {
        let (_, timed) = wheel.get_mut(twin.peek_handle()?)?;
        timed.time = (!time.is_exact_instance_of::<PyFloat>()).then(|| time.unbind());
        timed.event = event.unbind();
        twin.pop();
    }
    Some(wheel)
}

impl Serialize for Timed {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_unit()
    }
}

/// Gives a blank for [`rebuild`] to fill.
impl<'de> Deserialize<'de> for Timed {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        <()>::deserialize(deserializer)?;
        let event = Python::attach(|py| py.None());
        Ok(Self { time: None, event })
    }
}
