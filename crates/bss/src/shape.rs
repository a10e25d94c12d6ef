//! Looks at the structure as a whole: its height, its spans and its invariants.

use std::iter;

use pes_core::arena::Link;
use pes_core::{PendingEventSet, Time, Violation};

use crate::BssQueue;
use crate::nodes::{AuxiliaryLink, Down};
use crate::support::Level;

/// The height and spans of a [`BssQueue`] at one moment.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Shape {
    /// The paper's h; see [`BssQueue::height`].
    pub height: usize,
    /// The number of nodes in the supporting levels, not counting headers.
    pub auxiliary_nodes: usize,
    /// `span_counts[s]` segments have span `s`, over all supporting levels. The last entry is for
    /// the longest span present.
    pub span_counts: Vec<usize>,
}

impl Shape {
    /// The paper's s, the mean span of all segments. `None` if there is no supporting level.
    pub fn mean_span(&self) -> Option<f64> {
        let segments: usize = self.span_counts.iter().sum();
        let counts = self.span_counts.iter().enumerate();
        let spanned: usize = counts.map(|(span, count)| span * count).sum();
        (segments > 0).then(|| spanned as f64 / segments as f64)
    }
}

impl<T: Time, E> BssQueue<T, E> {
    /// The number of levels, that of the events included. O(1).
    pub fn height(&self) -> usize {
        self.levels.len().max(1)
    }

    /// Measures every segment. O(n / B).
    pub fn shape(&self) -> Shape {
        let supporting = &self.levels[..self.height() - 1];
        let mut span_counts = Vec::new();
        for node in supporting.iter().flat_map(|level| self.nodes_of(level)) {
            let span = self.auxiliaries[node].span;
            span_counts.resize(span_counts.len().max(span + 1), 0);
            span_counts[span] += 1;
        }
        Shape {
            height: self.height(),
            auxiliary_nodes: span_counts.iter().sum::<usize>() - supporting.len(),
            span_counts,
        }
    }

    /// A level from left to right, header first.
    fn nodes_of(&self, level: &Level<T, E>) -> impl Iterator<Item = AuxiliaryLink<T, E>> {
        iter::successors(Some(level.header), |&node| {
            Some(self.auxiliaries[node].next).filter(|next| next.is_some())
        })
    }

    pub(crate) fn check_levels(&self) -> Result<(), Violation> {
        Violation::check(self.iter().count() == self.len, "len counts the notices")?;
        let is_sorted = self.iter().is_sorted_by_key(|(time, _)| time.key());
        Violation::check(is_sorted, "the notices are in time order")?;

        let (mut header, mut last) = (Down::Notice(Link::NONE), Down::Notice(self.last));
        for (index, level) in self.levels.iter().enumerate() {
            let is_top = index + 1 == self.levels.len();
            let is_bare = level.header == level.last;
            Violation::check(is_top == is_bare, "just the top level is a bare header")?;
            self.check_level(level, header, last)?;
            (header, last) = (Down::Auxiliary(level.header), Down::Auxiliary(level.last));
        }
        Ok(())
    }

    /// Checks a level against the one below, which runs from `header` to `last`.
    fn check_level(
        &self,
        level: &Level<T, E>,
        header: Down<T, E>,
        last: Down<T, E>,
    ) -> Result<(), Violation> {
        let bound = self.config.bound;
        let mut foot = header;
        for link in self.nodes_of(level) {
            let node = &self.auxiliaries[link];
            Violation::check(node.down == foot, "a span counts the nodes between columns")?;
            Violation::check(node.span <= bound, "no span exceeds B")?;
            if link != level.header {
                Violation::check(node.span >= bound / 2, "only a first span is under B/2")?;
                let is_copy = node.time.key() == self.time_of(foot).key();
                Violation::check(is_copy, "a column has one time")?;
            }
            let end = self.walk(foot, node.span);
            if node.next.is_none() {
                let is_rear = link == level.last && end == last;
                Violation::check(is_rear, "the last segment ends at the last node")?;
            }
            foot = self.walk(end, 1);
        }
        Ok(())
    }
}
