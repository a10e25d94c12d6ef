//! An environment's pending events, in one of two forms, and the moves between them.
//!
//! The wheel is the fast form. The heap is SimPy's own, a list and a counter: it holds any time and
//! priority, and is what code that reaches for `_queue` or `_eid` expects to find.

use pyo3::exceptions::PyIndexError;
use pyo3::prelude::*;
use pyo3::types::{PyList, PySequence, PyTuple};
use pyo3::{PyTraverseError, PyVisit, intern};
use radix_wheel::{PendingEventSet, RadixWheel, Time};

use super::exact::{self, Due};
use super::simpy::Parts;
use crate::cpython::call;
use crate::key::{Key, Pair, Priority, Timed};

/// A heap goes back on the wheel once it has been left alone for this many steps per event...
const PATIENCE_PER_EVENT: usize = 2;
/// ...and this many more, so that moving to and fro costs little per step.
const PATIENCE: usize = 128;

// The wheel is the usual form, so a box would only add a step to each call.
#[allow(clippy::large_enum_variant)]
pub enum Pending {
    Wheel(Wheel),
    Heap(Heap),
}

impl Default for Pending {
    fn default() -> Self {
        Self::Wheel(Wheel::default())
    }
}

/// Nothing here runs Python code.
impl Pending {
    /// The events as a heap, which they are moved to if need be.
    pub fn heap(&mut self, py: Python<'_>, parts: &Parts) -> PyResult<&mut Heap> {
        if let Self::Wheel(wheel) = self {
            *self = Self::Heap(parts.without_gc(py, || wheel.to_heap(py, parts))?);
        }
        match self {
            Self::Heap(heap) => Ok(heap),
            Self::Wheel(_) => unreachable!("the events have just left the wheel"),
        }
    }

    /// Moves the events to the wheel, unless anyone could tell the difference.
    #[cold]
    pub fn try_wheel(&mut self, py: Python<'_>, parts: &Parts) -> PyResult<()> {
        if let Self::Heap(heap) = self
            && let Some(wheel) = parts.without_gc(py, || Ok(heap.to_wheel(py, parts)))?
        {
            // This frees only tuples and plain numbers.
            *self = Self::Wheel(wheel);
        }
        Ok(())
    }

    pub fn traverse(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        match self {
            Self::Wheel(wheel) => {
                let mut entries = wheel.entries.iter_unordered();
                entries.try_for_each(|(_, entry)| entry.timed.traverse(visit))
            }
            Self::Heap(heap) => {
                visit.call(&heap.list)?;
                visit.call(&heap.ids)
            }
        }
    }
}

#[derive(Default)]
pub struct Wheel {
    entries: RadixWheel<Key, Entry>,
    next_id: i64,
}

struct Entry {
    /// SimPy's event ID. The wheel keeps ties in order without it, but the heap needs it.
    id: i64,
    timed: Timed,
}

impl Wheel {
    #[inline]
    pub fn push(&mut self, key: Key, timed: Timed) {
        let id = self.next_id;
        self.next_id += 1;
        self.entries.push(key, Entry { id, timed });
    }

    #[inline]
    pub fn pop(&mut self) -> Option<(Key, Timed)> {
        let (key, entry) = self.entries.pop()?;
        Some((key, entry.timed))
    }

    #[inline]
    pub fn next_time<'py>(&self, py: Python<'py>) -> Option<Bound<'py, PyAny>> {
        let (key, entry) = self.entries.peek()?;
        Some(entry.timed.clone_ref(py).into_parts(py, key).0)
    }

    /// The garbage collector must be off.
    fn to_heap(&self, py: Python<'_>, parts: &Parts) -> PyResult<Heap> {
        // A sorted list is a heap.
        let list = PyList::empty(py);
        for (key, entry) in self.entries.iter() {
            let (time, event) = entry.timed.clone_ref(py).into_parts(py, key);
            list.append((time, Priority::of_key(key).get(), entry.id, event))?;
        }
        let ids = parts.count.call1(py, (self.next_id,))?;
        Ok(Heap::new(list.into_any().unbind(), ids))
    }
}

pub struct Heap {
    /// `_queue`.
    pub list: Py<PyAny>,
    /// `_eid`.
    pub ids: Py<PyAny>,
    pub steps_left_alone: usize,
}

impl Heap {
    pub fn new(list: Py<PyAny>, ids: Py<PyAny>) -> Self {
        Self {
            list,
            ids,
            steps_left_alone: 0,
        }
    }

    /// Counts a step, and says whether it is time to try the wheel again.
    pub fn note_step(&mut self, py: Python<'_>) -> bool {
        self.steps_left_alone += 1;
        let len = self.list.cast_bound::<PyList>(py).map_or(0, |it| it.len());
        let is_time = self.steps_left_alone > PATIENCE + PATIENCE_PER_EVENT * len;
        if is_time {
            self.steps_left_alone = 0;
        }
        is_time
    }

    /// `None` if anyone could tell the difference. The garbage collector must be off.
    fn to_wheel(&self, py: Python<'_>, parts: &Parts) -> Option<Wheel> {
        let references = |object| {
            parts
                .getrefcount
                .call1(py, (object,))
                .ok()?
                .extract(py)
                .ok()
        };
        let unshared = PyList::empty(py).into_any().unbind();
        let only_ours: Option<usize> = references(&unshared);
        if references(&self.list)? != only_ours? || references(&self.ids)? != only_ours? {
            return None;
        }
        let next_id = next_of_counter(self.ids.bind(py), parts)?;
        let list = self.list.bind(py).cast_exact::<PyList>().ok()?;
        let entries = list.iter().map(|item| read_entry(&item, parts));
        let mut entries: Vec<(Key, Entry)> = entries.collect::<Option<_>>()?;

        let rank = |(key, entry): &(Key, Entry)| (key.key(), entry.id);
        let is_heap = (1..entries.len()).all(|i| rank(&entries[(i - 1) / 2]) < rank(&entries[i]));
        entries.sort_unstable_by_key(rank);
        let are_distinct = entries.is_sorted_by(|a, b| rank(a) < rank(b));
        let are_older = entries.iter().all(|(_, entry)| entry.id < next_id);
        (is_heap && are_distinct && are_older).then(|| Wheel {
            entries: entries.into_iter().collect(),
            next_id,
        })
    }
}

/// The time and the event that `heappop` gives, if any. May run Python code.
pub fn pop_heap<'py>(list: Bound<'py, PyAny>, parts: &Parts) -> PyResult<Option<Pair<'py>>> {
    match call(parts.heappop.bind(list.py()), [&list]) {
        Ok(entry) => {
            let entry = match entry.cast_into::<PyTuple>() {
                Ok(tuple) => tuple,
                Err(other) => other.into_inner().cast::<PySequence>()?.to_tuple()?,
            };
            Ok(Some((entry.get_item(0)?, entry.get_item(3)?)))
        }
        Err(error) if error.is_instance_of::<PyIndexError>(list.py()) => Ok(None),
        Err(error) => Err(error),
    }
}

fn read_entry(item: &Bound<'_, PyAny>, parts: &Parts) -> Option<(Key, Entry)> {
    let item = item.cast_exact::<PyTuple>().ok()?;
    let (time, priority, id, event) = item.extract::<(_, Bound<_>, Bound<_>, _)>().ok()?;
    let due = Due::of(time);
    let key = due.instant(parts)?.key(exact::priority(&priority)?);
    let (id, time) = (exact::integer(&id)?, due.into_kept());
    let timed = Timed { time, event };
    Some((key, Entry { id, timed }))
}

/// What an `itertools.count` in steps of one gives next. Only its `repr` tells without advancing it.
fn next_of_counter(ids: &Bound<'_, PyAny>, parts: &Parts) -> Option<i64> {
    if !ids.get_type().is(&parts.count) {
        return None;
    }
    let text = ids.call_method0(intern!(ids.py(), "__repr__")).ok()?;
    let text: &str = text.extract().ok()?;
    let next = text.strip_prefix("count(")?.strip_suffix(')')?.parse().ok();
    next.filter(|&next| next < i64::MAX / 2)
}
