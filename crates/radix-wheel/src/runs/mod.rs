//! While most times tie: only a time's first event, its *leader*, is ordered by the tiers. The
//! others wait behind it in a *run*, where they stay until they are popped.
//!
//! ```text
//! tiers   | 10 a | 12 b | 15 c |        table, by a hash of the time
//!                                       | 12: d f g |  -  | 10: e | 15: |
//! ```
//!
//! A run takes every push of its key for as long as it is open, so its events are newer than their
//! ties in the tiers.

mod run;
mod table;

use alloc::vec::Vec;
use core::iter;

use pes_core::{KeyOf, Time, Violation};

use crate::Entry;
use crate::front::MAX_FRONT;
use crate::tiers::Tiers;
use run::Run;
use table::Table;

const MAX_CREDIT: usize = 128;
/// The followers that make up for starting and ending the runs.
const BREAK_EVEN: usize = 2048;

/// The followers that a run needs to pay for itself, in a queue of `events`. A front that is the
/// whole queue is hard to beat, as it mispredicts nothing.
pub(crate) fn price(events: usize) -> usize {
    if events <= MAX_FRONT { 7 } else { 2 }
}

/// The most runs, given the events in runs and outside them. The three limits keep a wrong start
/// cheap, the memory under four times a heap's, and the runs' ends in the cache.
#[inline]
fn allowed_runs(followers: usize, others: usize) -> usize {
    // A heap's array doubles. The front and the pile have taken the share of 96 events.
    let room = (followers + others).next_power_of_two().saturating_sub(96);
    (64 + followers / 2).min((room * 2 / 9).max(8)).min(2048)
}

#[repr(C)] // What a push and a pop read lies together.
pub(crate) struct Runs<T: Time, E> {
    /// The events that have ever joined a run, and left one. Both wrap.
    joined: usize,
    left: usize,
    /// Its current run is the one whose leader has left. All other events are later.
    table: Table<KeyOf<T>, Entry<T, E>>,
    /// What `left` will be when the events that `preview` has shown are gone.
    shown: usize,
    /// When a leader leaves, this gains its followers and loses the price. A leader that can get no
    /// run costs the price too. Pushes at the present time earn nothing: they are cheap anyway.
    credit: usize,
    price: usize,
}

impl<T: Time, E> Runs<T, E> {
    pub fn new(price: usize) -> Self {
        Self {
            joined: 0,
            left: 0,
            table: Table::new(),
            shown: 0,
            credit: MAX_CREDIT,
            price,
        }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.joined.wrapping_sub(self.left)
    }

    /// Whether the runs have saved more than starting and ending them has cost.
    pub fn have_paid(&self) -> bool {
        self.left > BREAK_EVEN + self.len()
    }

    pub fn allocated_bytes(&self) -> usize {
        size_of::<Self>() + self.table.allocated_bytes()
    }

    /// The usual case of [`push`](Self::push).
    #[inline]
    pub fn push_quickly(&mut self, key: KeyOf<T>, entry: Entry<T, E>) -> Result<(), Entry<T, E>> {
        self.table.push_quickly(key, entry)?;
        self.joined = self.joined.wrapping_add(1);
        Ok(())
    }

    /// Adds an entry to its run, or else as a leader to `tiers`. Tells whether runs still pay.
    #[inline]
    pub fn push(&mut self, entry: Entry<T, E>, tiers: &mut Tiers<T, E>) -> bool {
        let key = entry.key();
        match self.table.push(key, entry) {
            Ok(()) => self.joined = self.joined.wrapping_add(1),
            Err(leader) => return self.push_leader(key, leader, tiers),
        }
        true
    }

    #[inline]
    fn push_leader(&mut self, key: KeyOf<T>, leader: Entry<T, E>, tiers: &mut Tiers<T, E>) -> bool {
        if self.table.current().is_some_and(|run| key < run.key) {
            self.dissolve_current(tiers);
        }
        tiers.push(key, leader);
        if self.table.runs() < allowed_runs(self.len(), tiers.len()) {
            self.table.open(key);
        } else {
            self.settle(0);
        }
        self.credit > 0
    }

    /// Books a leader with `followers`.
    #[inline]
    fn settle(&mut self, followers: usize) {
        self.credit = (self.credit + followers)
            .saturating_sub(self.price)
            .min(MAX_CREDIT);
    }

    /// The usual case of [`pop`](Self::pop).
    #[inline]
    pub fn pop_quickly(&mut self) -> Option<Entry<T, E>> {
        let entry = self.table.pop_quickly()?;
        self.left = self.left.wrapping_add(1);
        Some(entry)
    }

    /// The next entry of the current run, or else of `tiers`.
    #[inline]
    pub fn pop(&mut self, tiers: &mut Tiers<T, E>) -> Option<Entry<T, E>> {
        if let Some(entry) = self.table.pop() {
            self.left = self.left.wrapping_add(1);
            return Some(entry);
        }
        let key = tiers.front().first_key()?;
        let leader = tiers.pop();
        if tiers.front().first_key() != Some(key) {
            self.table.select(key);
            if let Some(run) = self.table.current() {
                // A long run is not counted to its end.
                self.settle(run.slices().take(5).map(<[_]>::len).sum());
            }
        }
        leader
    }

    /// The first entry of the current run.
    #[inline]
    pub fn first(&self) -> Option<&Entry<T, E>> {
        self.table.current()?.slices().find_map(<[_]>::first)
    }

    /// For a push into the past.
    #[cold]
    fn dissolve_current(&mut self, tiers: &mut Tiers<T, E>) {
        while let Some(entry) = self.table.pop() {
            self.left = self.left.wrapping_add(1);
            tiers.push_apart(entry);
        }
    }

    /// Moves all events to `tiers`, where they go behind their leaders.
    pub fn dissolve(mut self, tiers: &mut Tiers<T, E>) {
        self.table.drain().for_each(|entry| tiers.push_apart(entry));
    }

    /// Shows the current run's events once each, a few dozen ahead.
    #[inline]
    pub fn preview(&mut self, visit: impl FnMut(&Entry<T, E>)) {
        const AHEAD: usize = 32;
        let shown = Some(self.shown.wrapping_sub(self.left)).filter(|&shown| shown <= AHEAD);
        let shown = shown.unwrap_or(0);
        if shown <= AHEAD / 2
            && let Some(run) = self.table.current()
        {
            let entries = run.slices().flatten().skip(shown).take(AHEAD - shown);
            let more = entries.map(visit).count();
            self.shown = self.left.wrapping_add(shown + more);
        }
    }

    /// The events of all runs. Those of one run are in order.
    pub fn slices(&self) -> impl Iterator<Item = &[Entry<T, E>]> {
        self.table.iter().flat_map(Run::slices)
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut Entry<T, E>> {
        self.table.items_mut()
    }

    /// The entries of `ordered`, which are the tiers' in pop order, and the runs' among them.
    pub fn interleave<'a>(
        runs: Option<&'a Self>,
        ordered: impl Iterator<Item = &'a Entry<T, E>>,
    ) -> impl Iterator<Item = &'a Entry<T, E>> {
        let events = |run: &'a Run<_, _>| run.slices().flatten();
        let mut run = runs.and_then(|runs| runs.table.current()).map(events);
        let (mut ordered, mut last_key) = (ordered.peekable(), None);
        iter::from_fn(move || {
            if let Some(runs) = runs
                && let Some(key) = last_key.take()
                && ordered.peek().is_none_or(|next| next.key() != key)
            {
                run = runs.table.get(key).map(events);
            }
            run.as_mut().and_then(Iterator::next).or_else(|| {
                let entry = ordered.next()?;
                last_key = runs.map(|_| entry.key());
                Some(entry)
            })
        })
    }

    pub fn check_invariants(&self, tiers: &Tiers<T, E>) -> Result<(), Violation> {
        let runs = || self.table.iter();
        Violation::check(
            runs().count() == self.table.runs() && self.slices().flatten().count() == self.len(),
            "the runs and their events are counted",
        )?;
        let has_one_key = |run: &Run<_, Entry<T, E>>| {
            let mut entries = run.slices().flatten();
            self.table.get(run.key).is_some() && entries.all(|entry| entry.key() == run.key)
        };
        Violation::check(runs().all(has_one_key), "a run has one key, and its place")?;
        let current = self.table.current().map(|run| run.key);
        Violation::check(
            tiers
                .front()
                .first_key()
                .is_none_or(|key| current < Some(key)),
            "the current run is the earliest",
        )?;
        let leaders = Vec::from_iter(tiers.iter().map(Entry::key));
        Violation::check(
            runs().all(|run| Some(run.key) == current || leaders.binary_search(&run.key).is_ok()),
            "every other run has a leader",
        )
    }
}
