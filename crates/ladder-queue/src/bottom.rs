//! Bottom: the next few events, sorted.

use std::collections::VecDeque;
use std::mem;

use pes_core::Time;
use pes_core::bucket::sort;

use crate::rung::Bucket;

#[derive(Clone)]
pub(crate) struct Bottom<T, E> {
    /// In pop order.
    pub(crate) events: VecDeque<(T, E)>,
    /// How many events pushes have moved aside since Bottom was filled. It saturates, as a busy
    /// Bottom may never empty.
    pub(crate) shifted: usize,
}

impl<T: Time, E> Bottom<T, E> {
    pub(crate) fn new() -> Self {
        Self {
            events: VecDeque::new(),
            shifted: 0,
        }
    }

    /// Sorts a bucket's events into the empty Bottom.
    #[inline]
    pub(crate) fn fill(&mut self, bucket: &mut Bucket<T, E>) {
        sort(bucket);
        let mut events = self.take();
        events.append(bucket);
        self.events = events.into();
    }

    /// Takes out the events and their array.
    #[inline]
    pub(crate) fn take(&mut self) -> Bucket<T, E> {
        self.shifted = 0;
        mem::take(&mut self.events).into()
    }

    #[inline]
    pub(crate) fn insert(&mut self, time: T, event: E) {
        if self
            .events
            .back()
            .is_none_or(|&(last, _)| !time.precedes(last))
        {
            return self.events.push_back((time, event));
        }
        let index = self.events.partition_point(|&(at, _)| !time.precedes(at));
        let moved = index.min(self.events.len() - index);
        self.shifted = self.shifted.saturating_add(moved);
        self.events.insert(index, (time, event));
    }

    pub(crate) fn remove(&mut self, time: T, mut matches: impl FnMut(&E) -> bool) -> Option<E> {
        let start = self.events.partition_point(|(at, _)| at.precedes(time));
        let ties = self.events.range(start..);
        let mut ties = ties.take_while(|&&(at, _)| !time.precedes(at));
        let passed = ties.position(|(_, event)| matches(event))?;
        self.events.remove(start + passed).map(|(_, event)| event)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// With 32 bits, a few hundred million holds get this far.
    #[test]
    fn the_count_of_shifts_never_overflows() {
        let mut bottom = Bottom::new();
        bottom.fill(&mut vec![(1, ()), (2, ()), (4, ()), (5, ())]);
        bottom.shifted = usize::MAX - 1;
        bottom.insert(3, ());
        assert_eq!(bottom.shifted, usize::MAX);
    }
}
