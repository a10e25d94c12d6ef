//! The locks. They put a waiting thread to sleep, so the queues stay live on few cores.
//!
//! The unit tests swap in loom's, and so model-check the very code that users run.

use std::ops::Deref;

#[cfg(test)]
pub(crate) use loom::sync::{Condvar, Mutex, MutexGuard, atomic::AtomicUsize};
#[cfg(not(test))]
pub(crate) use std::sync::{Condvar, Mutex, MutexGuard, atomic::AtomicUsize};

pub(crate) const POISONED: &str = "the queue is unusable: a thread panicked while changing it";

#[inline]
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().expect(POISONED)
}

/// A lock that shares no cache line, nor a prefetched pair of lines, with its neighbours.
#[repr(align(128))]
pub(crate) struct PaddedMutex<T>(Mutex<T>);

impl<T> PaddedMutex<T> {
    pub fn new(value: T) -> Self {
        Self(Mutex::new(value))
    }
}

impl<T> Deref for PaddedMutex<T> {
    type Target = Mutex<T>;

    fn deref(&self) -> &Mutex<T> {
        &self.0
    }
}

/// Lock coupling. `step` works on the place under one lock and returns the next lock, already
/// taken; only then is the former released. So no operation overtakes another on its way down.
#[inline]
pub(crate) fn couple<'queue, Place, Node: AsMut<Place> + 'queue>(
    mut entrance: MutexGuard<'queue, impl AsMut<Place>>,
    mut step: impl FnMut(&mut Place) -> Option<MutexGuard<'queue, Node>>,
) {
    let mut next = step(entrance.as_mut());
    drop(entrance);
    while let Some(mut held) = next {
        next = step(held.as_mut());
    }
}
