//! A [`RankedWheel`]'s events in pop order.

use alloc::vec::Vec;
use core::fmt;
use core::iter::{self, FusedIterator, Peekable};

use pes_core::{Iter, Time};

use super::RankedWheel;
use super::entry::{Ranked, overtakes};

/// A [`RankedWheel`]'s events by reference, in pop order.
#[must_use = "iterators are lazy"]
pub struct RankedIter<'a, T, R, E> {
    /// These three have their first event last, and go from the oldest events to the newest.
    stack: &'a [Ranked<T, R, E>],
    arrivals: Vec<&'a Ranked<T, R, E>>,
    /// What is left of the last time that was taken from `later`.
    ties: Vec<(T, &'a R, &'a E)>,
    later: Peekable<Iter<'a, T, (R, E)>>,
    /// [`Self::advance`], which needs bounds that this type does not have.
    advance: Advance<'a, T, R, E>,
    left: usize,
}

type Advance<'a, T, R, E> = fn(&mut RankedIter<'a, T, R, E>) -> Option<(T, &'a R, &'a E)>;

impl<'a, T: Time, R: Ord, E> RankedIter<'a, T, R, E> {
    pub(super) fn new(queue: &'a RankedWheel<T, R, E>) -> Self {
        Self {
            stack: queue.head.stack(),
            arrivals: queue.head.arrivals(),
            ties: Vec::new(),
            later: (&queue.wheel).into_iter().peekable(),
            advance: Self::advance,
            left: queue.len(),
        }
    }

    fn advance(&mut self) -> Option<(T, &'a R, &'a E)> {
        if self.ties.is_empty() {
            self.sort_next_time();
        }
        let firsts = [
            self.stack.last().map(Ranked::as_triple),
            self.arrivals.last().map(|arrival| arrival.as_triple()),
            self.ties.last().copied(),
        ];
        let firsts = (0..)
            .zip(firsts)
            .filter_map(|(run, first)| Some((run, first?)));
        let (run, first) =
            firsts.reduce(|old, new| if overtakes(new.1, old.1) { new } else { old })?;
        match run {
            0 => _ = self.stack.split_off_last(),
            1 => _ = self.arrivals.pop(),
            _ => _ = self.ties.pop(),
        }
        Some(first)
    }

    fn sort_next_time(&mut self) {
        let key = self.later.peek().map(|(time, _)| time.key());
        let ties = iter::from_fn(|| self.later.next_if(|(time, _)| Some(time.key()) == key));
        self.ties
            .extend(ties.map(|(time, (rank, event))| (time, rank, event)));
        self.ties.sort_by(|a, b| R::cmp(a.1, b.1));
        self.ties.reverse();
    }
}

impl<'a, T, R, E> Iterator for RankedIter<'a, T, R, E> {
    type Item = (T, &'a R, &'a E);

    fn next(&mut self) -> Option<Self::Item> {
        self.left = self.left.checked_sub(1)?;
        (self.advance)(self)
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
