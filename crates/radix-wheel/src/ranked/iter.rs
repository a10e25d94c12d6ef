//! A [`RankedWheel`]'s events in pop order.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::fmt;
use core::iter::{self, FusedIterator};

use pes_core::{PendingEventSet, Time};

use super::RankedWheel;
use super::head::Ranked;

/// A [`RankedWheel`]'s events by reference, in pop order.
#[must_use = "iterators are lazy"]
pub struct RankedIter<'a, T, R, E> {
    events: Box<dyn Iterator<Item = (T, &'a R, &'a E)> + 'a>,
    left: usize,
}

impl<'a, T: Time, R: Ord, E> RankedIter<'a, T, R, E> {
    pub(super) fn new(queue: &'a RankedWheel<T, R, E>) -> Self {
        let (stack, arrivals) = queue.head.runs();
        let head = merge(
            stack.map(Ranked::as_triple),
            arrivals.map(Ranked::as_triple),
        );
        let later = queue.wheel.iter();
        let later = later.map(|(time, (rank, event))| (time, rank, event));
        Self {
            events: Box::new(merge(head, ties_by_rank(later))),
            left: queue.len(),
        }
    }
}

/// Merges two runs that are in pop order. Of equal events, those of `older` come first.
fn merge<'a, T: Time, R: Ord + 'a, E: 'a>(
    older: impl Iterator<Item = (T, &'a R, &'a E)>,
    newer: impl Iterator<Item = (T, &'a R, &'a E)>,
) -> impl Iterator<Item = (T, &'a R, &'a E)> {
    let (mut older, mut newer) = (older.peekable(), newer.peekable());
    iter::from_fn(move || {
        let Some(&(time, rank, _)) = older.peek() else {
            return newer.next();
        };
        let overtaking = newer.next_if(|new| (new.0.key(), new.1) < (time.key(), rank));
        overtaking.or_else(|| older.next())
    })
}

/// Sorts each run of equal times as it is reached.
fn ties_by_rank<'a, T: Time, R: Ord + 'a, E: 'a>(
    by_time: impl Iterator<Item = (T, &'a R, &'a E)>,
) -> impl Iterator<Item = (T, &'a R, &'a E)> {
    let mut by_time = by_time.peekable();
    let mut ties = Vec::new();
    iter::from_fn(move || {
        if ties.is_empty() {
            let key = by_time.peek()?.0.key();
            ties.extend(iter::from_fn(|| by_time.next_if(|tie| tie.0.key() == key)));
            ties.sort_by_key(|&(_, rank, _)| rank);
            ties.reverse();
        }
        ties.pop()
    })
}

impl<'a, T, R, E> Iterator for RankedIter<'a, T, R, E> {
    type Item = (T, &'a R, &'a E);

    fn next(&mut self) -> Option<Self::Item> {
        self.left = self.left.checked_sub(1)?;
        self.events.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.left, Some(self.left))
    }
}

impl<T, R, E> ExactSizeIterator for RankedIter<'_, T, R, E> {}
impl<T, R, E> FusedIterator for RankedIter<'_, T, R, E> {}

impl<T, R, E> fmt::Debug for RankedIter<'_, T, R, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("RankedIter");
        fields.field("left", &self.left).finish()
    }
}

/// A [`RankedWheel`]'s events by value, in pop order.
#[derive(Clone, Debug)]
pub struct RankedIntoIter<T: Time, R: Ord, E>(pub(super) RankedWheel<T, R, E>);

impl<T: Time, R: Ord, E> Iterator for RankedIntoIter<T, R, E> {
    type Item = (T, R, E);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.0.pop()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.0.len(), Some(self.0.len()))
    }
}

impl<T: Time, R: Ord, E> ExactSizeIterator for RankedIntoIter<T, R, E> {}
impl<T: Time, R: Ord, E> FusedIterator for RankedIntoIter<T, R, E> {}
