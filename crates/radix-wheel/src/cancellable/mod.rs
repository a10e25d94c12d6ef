//! The wheel with handles.

use pes_core::{Cancellable, Handle, PendingEventSet, PushError, Slot, Time, Violation};

use crate::RadixWheel;

/// A queue whose events can be cancelled, rescheduled and looked up by [`Handle`].
#[derive(Clone)]
pub struct CancellableWheel<T: Time, E>(Cancellable<RadixWheel<T, Slot>, E>);

impl<T: Time, E> CancellableWheel<T, E> {
    /// An empty queue. Allocates nothing.
    pub const fn new() -> Self {
        Self(Cancellable::over_empty(RadixWheel::new()))
    }

    /// The bytes that the queue holds on the heap.
    pub fn allocated_bytes(&self) -> usize {
        self.0.table_bytes() + self.0.inner().len() * size_of::<(T, Slot)>()
    }

    /// See [`Cancellable::schedule`].
    #[inline]
    #[track_caller]
    pub fn schedule(&mut self, time: T, event: E) -> Handle {
        self.0.schedule(time, event)
    }

    /// See [`Cancellable::try_schedule`].
    #[inline]

    pub fn try_schedule(&mut self, time: T, event: E) -> Result<Handle, PushError<E>> {
        self.0.try_schedule(time, event)
    }

    /// See [`Cancellable::cancel`].
    #[inline]

    pub fn cancel(&mut self, handle: Handle) -> Option<E> {
        self.0.cancel(handle)
    }

    /// See [`Cancellable::reschedule`].
    #[inline]
    #[track_caller]
    pub fn reschedule(&mut self, handle: Handle, time: T) -> bool {
        self.0.reschedule(handle, time)
    }

    /// See [`Cancellable::contains`].
    #[inline]

    pub fn contains(&self, handle: Handle) -> bool {
        self.0.contains(handle)
    }

    /// See [`Cancellable::get`].
    #[inline]

    pub fn get(&self, handle: Handle) -> Option<(T, &E)> {
        self.0.get(handle)
    }

    /// See [`Cancellable::get_mut`].
    #[inline]

    pub fn get_mut(&mut self, handle: Handle) -> Option<(T, &mut E)> {
        self.0.get_mut(handle)
    }

    /// See [`Cancellable::time_of`].
    #[inline]

    pub fn time_of(&self, handle: Handle) -> Option<T> {
        self.0.time_of(handle)
    }

    /// See [`Cancellable::peek_handle`].
    #[inline]

    pub fn peek_handle(&self) -> Option<Handle> {
        self.0.peek_handle()
    }

    /// See [`Cancellable::iter_mut`].
    #[inline]

    pub fn iter_mut(&mut self) -> impl Iterator<Item = (T, &mut E)> {
        self.0.iter_mut()
    }

    /// See [`Cancellable::shrink_to_fit`].
    #[inline]

    pub fn shrink_to_fit(&mut self) {
        self.0.shrink_to_fit()
    }
}

impl<T: Time, E> PendingEventSet for CancellableWheel<T, E> {
    type Time = T;
    type Event = E;

    #[inline]
    fn push(&mut self, time: T, event: E) {
        self.0.push(time, event)
    }

    #[inline]
    fn pop(&mut self) -> Option<(T, E)> {
        self.0.pop()
    }

    #[inline]
    fn peek(&self) -> Option<(T, &E)> {
        self.0.peek()
    }

    #[inline]
    fn len(&self) -> usize {
        self.0.len()
    }

    #[inline]
    fn remove(&mut self, time: T, matches: impl FnMut(&E) -> bool) -> Option<E> {
        self.0.remove(time, matches)
    }

    #[inline]
    fn retain(&mut self, keep: impl FnMut(T, &E) -> bool) {
        self.0.retain(keep)
    }

    #[inline]
    fn iter(&self) -> impl Iterator<Item = (T, &E)> {
        self.0.iter()
    }

    #[inline]
    fn check_invariants(&self) -> Result<(), Violation> {
        self.0.check_invariants()
    }
}

impl<T: Time, E> Default for CancellableWheel<T, E> {
    fn default() -> Self {
        Self::new()
    }
}

pes_core::impl_queue_traits!(CancellableWheel; by_reference);
