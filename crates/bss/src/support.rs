//! The supporting levels: searching them, and keeping every span within its bounds.
//!
//! ```text
//! levels[2]  H(1)
//! levels[1]  H(1) ---------------- 5(1)                    B = 2; spans in brackets
//! levels[0]  H(1) --- 2(2) ------- 5(1) --- 7(2)
//! notices    H --- 1 - 2 - 3 - 4 - 5 -- 6 - 7 - 8 - 9
//! ```

use pes_core::Time;
use pes_core::arena::Link;

use crate::BssQueue;
use crate::nodes::{Auxiliary, AuxiliaryLink, Down, Hint, Hints, NoticeLink};

/// One supporting level. Each link may be the header.
pub(crate) struct Level<T, E> {
    pub header: AuxiliaryLink<T, E>,
    pub last: AuxiliaryLink<T, E>,
    /// The paper's TRAIL: the node from which the current operation went down.
    trail: AuxiliaryLink<T, E>,
}

impl<T: Time, E> BssQueue<T, E> {
    /// Adds a top level, of just a header. `any_time` fills a field that is never read.
    #[cold]
    pub(crate) fn add_level(&mut self, any_time: T, down: Down<T, E>) {
        let header = self.auxiliaries.insert(Auxiliary {
            time: any_time,
            next: Link::NONE,
            down,
            span: 0,
            hints: self.hints(down, 0),
        });
        self.levels.push(Level {
            header,
            last: header,
            trail: header,
        });
    }

    /// Sets the trail at the last node of each level whose time `passes`, and returns the notice
    /// under the lowest.
    #[inline]
    pub(crate) fn descend(&mut self, passes: impl Fn(T) -> bool) -> NoticeLink<T, E> {
        let nodes = &self.auxiliaries;
        let mut level = self.levels.len() - 1;
        let mut at = self.levels[level].header;
        loop {
            let mut node = &nodes[at];
            while node.next.is_some() && passes(nodes[node.next].time) {
                at = node.next;
                node = &nodes[at];
            }
            self.levels[level].trail = at;
            node.hints.into_iter().for_each(Hint::prefetch);
            match node.down {
                Down::Notice(notice) => return notice,
                Down::Auxiliary(below) => (at, level) = (below, level - 1),
            }
        }
    }

    /// Moves the trail from just before `notice` on to its column.
    pub(crate) fn trail_past(&mut self, notice: NoticeLink<T, E>) {
        let mut below = Down::Notice(notice);
        for level in 0..self.levels.len() {
            let Some(above) = self.next_over(self.levels[level].trail, below) else {
                return;
            };
            self.levels[level].trail = above;
            below = Down::Auxiliary(above);
        }
    }

    /// Counts a new notice, at the rear or else under the trail, and splits segments upwards
    /// while they exceed B.
    #[inline]
    pub(crate) fn count_insertion(&mut self, at_rear: bool) {
        for level in 0.. {
            let Level { last, trail, .. } = self.levels[level];
            let left = if at_rear { last } else { trail };
            self.auxiliaries[left].span += 1;
            if !self.split_if_long(level, left) {
                return;
            }
        }
    }

    /// Removes the column over the first notice. First segments may shrink to nothing.
    #[inline]
    pub(crate) fn remove_first_column(&mut self) {
        for level in 0.. {
            let header = self.levels[level].header;
            if let Some(span) = self.auxiliaries[header].span.checked_sub(1) {
                self.auxiliaries[header].span = span;
                break;
            }
            self.join(level, header);
        }
        self.lower_top();
    }

    /// Removes the column over `removed`, a notice that was just right of the trail, then joins
    /// and splits segments upwards until all spans are within bounds.
    pub(crate) fn restore_spans(&mut self, removed: NoticeLink<T, E>) {
        // What the level below lost, and whether it gained a node. The lost address may be in use
        // again, but only by that new node, which has no column yet.
        let (mut lost, mut gained) = (Some(Down::Notice(removed)), false);
        let mut level = 0;
        while lost.is_some() || gained {
            let Level { header, trail, .. } = self.levels[level];
            let mut left = trail;
            self.auxiliaries[left].span += usize::from(gained);
            if let Some(below) = lost.take() {
                match self.next_over(left, below) {
                    Some(_) => lost = Some(self.join(level, left)),
                    None => self.auxiliaries[left].span -= 1,
                }
            }
            if left != header && self.auxiliaries[left].span < self.config.bound / 2 {
                if left == self.levels[level].last {
                    left = self.before_last(level);
                }
                lost = Some(self.join(level, left));
                // The node that divided the two segments is still in the level below.
                self.auxiliaries[left].span += 1;
            }
            gained = self.split_if_long(level, left);
            level += 1;
        }
        self.lower_top();
    }

    /// The node after `left`, if it stands on `below`.
    fn next_over(
        &self,
        left: AuxiliaryLink<T, E>,
        below: Down<T, E>,
    ) -> Option<AuxiliaryLink<T, E>> {
        let next = self.auxiliaries[left].next;
        (next.is_some() && self.auxiliaries[next].down == below).then_some(next)
    }

    /// The last node but one of a level. It is under the last segment of the level above.
    fn before_last(&self, level: usize) -> AuxiliaryLink<T, E> {
        let above = &self.auxiliaries[self.levels[level + 1].last];
        match self.walk(above.down, above.span - 1) {
            Down::Auxiliary(node) => node,
            Down::Notice(_) => unreachable!("only the lowest level stands on notices"),
        }
    }

    /// The node `steps` to the right of `start`.
    #[inline]
    pub(crate) fn walk(&self, start: Down<T, E>, steps: usize) -> Down<T, E> {
        match start {
            Down::Notice(start) => Down::Notice((0..steps).fold(start, |at, _| self.after(at))),
            Down::Auxiliary(start) => {
                Down::Auxiliary((0..steps).fold(start, |at, _| self.auxiliaries[at].next))
            }
        }
    }

    #[inline]
    pub(crate) fn time_of(&self, node: Down<T, E>) -> T {
        match node {
            Down::Notice(notice) => self.notices[notice].time,
            Down::Auxiliary(auxiliary) => self.auxiliaries[auxiliary].time,
        }
    }

    /// Hints for the segment of `span` nodes after `start`.
    #[inline]
    fn hints(&self, start: Down<T, E>, span: usize) -> Hints {
        let mut node = start;
        std::array::from_fn(|index| {
            node = self.walk(node, usize::from(index < span));
            Hint::at(node)
        })
    }

    /// Removes the node after `left`, and returns its address. `left` takes over its span.
    #[inline]
    fn join(&mut self, level: usize, left: AuxiliaryLink<T, E>) -> Down<T, E> {
        let right = self.auxiliaries[left].next;
        let Auxiliary { next, span, .. } = self.auxiliaries.remove(right);
        self.auxiliaries[left].next = next;
        self.auxiliaries[left].span += span;
        if next.is_none() {
            self.levels[level].last = left;
        }
        Down::Auxiliary(right)
    }

    /// If the segment after `left` exceeds B, puts a node over its middle and returns true.
    #[inline]
    fn split_if_long(&mut self, level: usize, left: AuxiliaryLink<T, E>) -> bool {
        let Auxiliary {
            next, down, span, ..
        } = self.auxiliaries[left];
        if span <= self.config.bound {
            return false;
        }
        let (left_span, right_span) = (span / 2, (span - 1) / 2);
        let middle = self.walk(down, left_span + 1);
        let time = self.time_of(middle);
        let right = self.auxiliaries.insert(Auxiliary {
            time,
            next,
            down: middle,
            span: right_span,
            hints: self.hints(middle, right_span),
        });
        self.auxiliaries[left].next = right;
        self.auxiliaries[left].span = left_span;
        self.auxiliaries[left].hints = self.hints(down, left_span);
        if next.is_none() {
            self.levels[level].last = right;
        }
        if level + 1 == self.levels.len() {
            self.add_level(time, Down::Auxiliary(left));
        }
        true
    }

    /// Removes the top header if the level under it has emptied.
    #[inline]
    fn lower_top(&mut self) {
        while let [.., below, top] = &self.levels[..]
            && below.last == below.header
        {
            self.auxiliaries.remove(top.header);
            self.levels.pop();
        }
    }
}
