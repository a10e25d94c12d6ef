//! The queue, and its lowest level: the sorted list of notices.

use std::{iter, mem};

use pes_core::arena::Link;
use pes_core::{ConfigError, PendingEventSet, Time, Violation, impl_queue_traits, refuse_nan};

use crate::BssConfig;
use crate::nodes::{Auxiliary, Down, Hint, Notice, NoticeLink, Store};
use crate::support::Level;

/// The bounded sequential searching queue of Murray, Rubino and Urquhart.
///
/// See the [crate docs](crate).
pub struct BssQueue<T, E> {
    pub(crate) notices: Store<Notice<T, E>>,
    pub(crate) first: NoticeLink<T, E>,
    pub(crate) last: NoticeLink<T, E>,
    pub(crate) len: usize,
    pub(crate) auxiliaries: Store<Auxiliary<T, E>>,
    /// The supporting levels, lowest first; none before the first push. The highest is only a
    /// header, whose span is the size of the level below.
    pub(crate) levels: Vec<Level<T, E>>,
    pub(crate) config: BssConfig,
}

impl<T: Time, E> BssQueue<T, E> {
    /// An empty queue with B = 8. Allocates nothing.
    pub fn new() -> Self {
        Self::empty(BssConfig::default())
    }

    /// An empty queue, or an error that names the parameter out of range.
    pub fn with_config(config: BssConfig) -> Result<Self, ConfigError> {
        config.validate().map(|()| Self::empty(config))
    }

    /// The queue's tuning.
    pub fn config(&self) -> BssConfig {
        self.config
    }

    fn empty(config: BssConfig) -> Self {
        Self {
            notices: Store::new(),
            first: Link::NONE,
            last: Link::NONE,
            len: 0,
            auxiliaries: Store::new(),
            levels: Vec::new(),
            config,
        }
    }

    /// The notice after `before`, where `Link::NONE` stands for the header.
    #[inline]
    pub(crate) fn after(&self, before: NoticeLink<T, E>) -> NoticeLink<T, E> {
        if before.is_none() {
            self.first
        } else {
            self.notices[before].next
        }
    }

    #[inline]
    fn set_after(&mut self, before: NoticeLink<T, E>, next: NoticeLink<T, E>) {
        if before.is_none() {
            self.first = next;
        } else {
            self.notices[before].next = next;
        }
    }

    /// The last notice whose time `passes`, with the trail set above it.
    #[inline]
    fn search(&mut self, passes: impl Fn(T) -> bool) -> NoticeLink<T, E> {
        let mut before = self.descend(&passes);
        let mut next = self.after(before);
        while next.is_some() && passes(self.notices[next].time) {
            (before, next) = (next, self.notices[next].next);
        }
        before
    }

    /// Takes out the notice after `before`, and leaves the supporting levels to the caller.
    #[inline]
    fn unlink_after(&mut self, before: NoticeLink<T, E>) -> (T, E) {
        let Notice { time, next, event } = self.notices.remove(self.after(before));
        self.set_after(before, next);
        if next.is_none() {
            self.last = before;
        }
        self.len -= 1;
        (time, event)
    }
}

impl<T: Time, E> PendingEventSet for BssQueue<T, E> {
    type Time = T;
    type Event = E;

    #[inline]
    #[track_caller]
    fn push(&mut self, time: T, event: E) {
        refuse_nan(time);
        if self.levels.is_empty() {
            self.add_level(time, Down::Notice(Link::NONE));
        }
        let before = if self.last.is_some() && time.precedes(self.notices[self.last].time) {
            self.search(|other| !time.precedes(other))
        } else {
            self.last
        };
        let next = self.after(before);
        let notice = self.notices.insert(Notice { time, next, event });
        self.set_after(before, notice);
        if next.is_none() {
            self.last = notice;
        }
        self.len += 1;
        self.count_insertion(next.is_none());
    }

    #[inline]
    fn pop(&mut self) -> Option<(T, E)> {
        if self.first.is_none() {
            return None;
        }
        self.remove_first_column();
        let popped = self.unlink_after(Link::NONE);
        Hint::at(Down::Notice(self.first)).prefetch();
        Some(popped)
    }

    #[inline]
    fn peek(&self) -> Option<(T, &E)> {
        self.iter().next()
    }

    #[inline]
    fn len(&self) -> usize {
        self.len
    }

    fn remove(&mut self, time: T, mut matches: impl FnMut(&E) -> bool) -> Option<E> {
        if self.is_empty() || !time.is_valid() {
            return None;
        }
        let mut before = self.search(|other| other.precedes(time));
        loop {
            let candidate = self.after(before);
            if candidate.is_none() || time.precedes(self.notices[candidate].time) {
                return None;
            }
            if matches(&self.notices[candidate].event) {
                let (_, event) = self.unlink_after(before);
                self.restore_spans(candidate);
                return Some(event);
            }
            self.trail_past(candidate);
            before = candidate;
        }
    }

    fn retain(&mut self, mut keep: impl FnMut(T, &E) -> bool) {
        /// Moves the events not yet judged back, should `keep` or a destructor panic.
        struct Sieve<'a, T: Time, E> {
            kept: &'a mut BssQueue<T, E>,
            rest: BssQueue<T, E>,
        }
        impl<T: Time, E> Drop for Sieve<'_, T, E> {
            fn drop(&mut self) {
                self.kept.extend(iter::from_fn(|| self.rest.pop()));
            }
        }

        let rest = mem::replace(self, Self::empty(self.config));
        let mut sieve = Sieve { kept: self, rest };
        while let Some((time, event)) = sieve.rest.peek() {
            let is_kept = keep(time, event);
            sieve.kept.extend(sieve.rest.pop().filter(|_| is_kept));
        }
    }

    fn iter(&self) -> impl Iterator<Item = (T, &E)> {
        let mut next = self.first;
        iter::from_fn(move || {
            let notice = next.is_some().then(|| &self.notices[next])?;
            next = notice.next;
            Some((notice.time, &notice.event))
        })
    }

    fn check_invariants(&self) -> Result<(), Violation> {
        self.check_levels()
    }
}

impl<T: Time, E> Default for BssQueue<T, E> {
    fn default() -> Self {
        Self::new()
    }
}

/// The clone has the same events and config, under newly built supporting levels.
impl<T: Time, E: Clone> Clone for BssQueue<T, E> {
    fn clone(&self) -> Self {
        let mut clone = Self::empty(self.config);
        clone.extend(self.iter().map(|(time, event)| (time, event.clone())));
        clone
    }
}

impl_queue_traits!(BssQueue; checkpoints, by_reference);
