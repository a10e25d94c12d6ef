//! The queue held to its portable path.

use pes_core::{PendingEventSet, Time, Violation};

use crate::RadixWheel;
use crate::cpu::Cpu;

/// A [`RadixWheel`] that never switches to AVX2, so that the path other CPUs take can be tested
/// and measured on any machine. It gives the same order.
#[derive(Clone)]
pub struct PortableRadixWheel<T: Time, E>(RadixWheel<T, E>);

impl<T: Time, E> PortableRadixWheel<T, E> {
    /// An empty queue. Allocates nothing.
    pub const fn new() -> Self {
        Self(RadixWheel::on(Some(Cpu::Portable)))
    }

    /// See [`RadixWheel::shrink_to_fit`].
    pub fn shrink_to_fit(&mut self) {
        self.0.shrink_to_fit();
    }

    /// See [`RadixWheel::iter_mut`].
    pub fn iter_mut(&mut self) -> impl Iterator<Item = (T, &mut E)> {
        self.0.iter_mut()
    }

    /// See [`RadixWheel::allocated_bytes`].
    pub fn allocated_bytes(&self) -> usize {
        self.0.allocated_bytes()
    }
}

impl<T: Time, E> PendingEventSet for PortableRadixWheel<T, E> {
    type Time = T;
    type Event = E;

    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    fn push(&mut self, time: T, event: E) {
        let () = T::FITS_A_KEY;
        self.0.push(time, event);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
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

    fn remove(&mut self, time: T, matches: impl FnMut(&E) -> bool) -> Option<E> {
        self.0.remove(time, matches)
    }

    fn retain(&mut self, keep: impl FnMut(T, &E) -> bool) {
        self.0.retain(keep);
    }

    fn iter(&self) -> impl Iterator<Item = (T, &E)> {
        self.0.iter()
    }

    fn iter_unordered(&self) -> impl Iterator<Item = (T, &E)> {
        self.0.iter_unordered()
    }

    #[inline]
    fn preview(&mut self, visit: impl FnMut(T, &E)) {
        self.0.preview(visit);
    }

    fn clear(&mut self) {
        self.0.clear();
    }

    fn check_invariants(&self) -> Result<(), Violation> {
        self.0.check_invariants()
    }
}

impl<T: Time, E> Default for PortableRadixWheel<T, E> {
    fn default() -> Self {
        Self::new()
    }
}

pes_core::impl_queue_traits!(PortableRadixWheel; checkpoints);
