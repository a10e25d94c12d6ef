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

/// The most runs in a queue of `events`. That keeps the memory under four times a heap's, and the
/// ends of the runs in the cache.
#[inline]
fn max_runs(events: usize) -> usize {
    // A heap's array doubles. The front and the pile have taken the share of a full front.
    let room = events.next_power_of_two().saturating_sub(MAX_FRONT);
    (room * 2 / 9).clamp(8, 2048)
}

#[repr(C)] // What a push and a pop read lies together.
pub(crate) struct Runs<T: Time, E> {
    /// Its current run is the one whose leader has left. All other events are later.
    table: Table<KeyOf<T>, Entry<T, E>>,
    /// How many events will have left the table when those that `preview` has shown are gone.
    shown: usize,
    /// The followers that have paid for opening a run. It takes two, so a wrong start opens few.
    spent: usize,
    /// When a leader leaves, this gains its followers and loses the price. A leader that can get no
    /// run costs the price too. Pushes at the present time earn nothing: they are cheap anyway.
    credit: usize,
    price: usize,
}

impl<T: Time, E> Runs<T, E> {
    pub fn new(price: usize) -> Self {
        Self {
            table: Table::new(),
            shown: 0,
            spent: MAX_CREDIT.wrapping_neg(),
            credit: MAX_CREDIT,
            price,
        }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.table.joined().wrapping_sub(self.table.left())
    }

    /// Whether runs no longer pay. The current one is never worth moving, as it leaves next.
    #[inline]
    pub fn should_end(&self) -> bool {
        self.credit == 0 && self.first().is_none()
    }

    /// Whether the runs have saved more than starting and ending them has cost.
    pub fn have_paid(&self) -> bool {
        self.table.left() > BREAK_EVEN + self.len()
    }

    pub fn allocated_bytes(&self) -> usize {
        size_of::<Self>() + self.table.allocated_bytes()
    }

    /// The usual case of [`push`](Self::push).
    #[inline]
    pub fn push_quickly(&mut self, key: KeyOf<T>, entry: Entry<T, E>) -> Result<(), Entry<T, E>> {
        self.table.push_quickly(key, entry)
    }

    /// Adds an entry to its run, or else as a leader to `tiers`.
    #[inline]
    pub fn push(&mut self, entry: Entry<T, E>, tiers: &mut Tiers<T, E>) {
        let key = entry.key();
        let Err(leader) = self.table.push(key, entry) else {
            return;
        };
        if self
            .table
            .current_key()
            .is_some_and(|current| key < current)
        {
            self.dissolve_current(tiers);
        }
        tiers.push(key, leader);
        let joined = self.table.joined();
        let unspent = joined.wrapping_sub(self.spent).min(MAX_CREDIT);
        if unspent >= 2 && self.table.runs() < max_runs(self.len() + tiers.len()) {
            self.spent = joined.wrapping_sub(unspent - 2);
            self.table.open(key);
        } else {
            self.settle(0);
        }
    }

    /// Books a leader with `followers`.
    #[inline]
    fn settle(&mut self, followers: usize) {
        let credit = (self.credit + followers).saturating_sub(self.price);
        self.credit = credit.min(MAX_CREDIT);
    }

    /// The usual case of [`pop`](Self::pop).
    #[inline]
    pub fn pop_quickly(&mut self) -> Option<Entry<T, E>> {
        self.table.pop_quickly()
    }

    /// The next entry of the current run, or else of `tiers`.
    #[inline]
    pub fn pop(&mut self, tiers: &mut Tiers<T, E>) -> Option<Entry<T, E>> {
        if let Some(entry) = self.table.pop() {
            return Some(entry);
        }
        let key = tiers.front().first_key()?;
        let leader = tiers.pop();
        if tiers.front().first_key() != Some(key) && self.table.select(key) {
            // A long run is not counted to its end.
            self.settle(self.table.current_slices().take(6).map(<[_]>::len).sum());
        }
        leader
    }

    /// The first entry of the current run.
    #[inline]
    pub fn first(&self) -> Option<&Entry<T, E>> {
        self.table.first()
    }

    /// For a push into the past.
    #[cold]
    fn dissolve_current(&mut self, tiers: &mut Tiers<T, E>) {
        while let Some(entry) = self.table.pop() {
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
        let left = self.table.left();
        let shown = Some(self.shown.wrapping_sub(left)).filter(|&shown| shown <= AHEAD);
        let shown = shown.unwrap_or(0);
        if shown <= AHEAD / 2 {
            let entries = self.table.current_slices().flatten().skip(shown);
            let more = entries.take(AHEAD - shown).map(visit).count();
            self.shown = left.wrapping_add(shown + more);
        }
    }

    /// The events of all runs. Those of one run are in order.
    pub fn slices(&self) -> impl Iterator<Item = &[Entry<T, E>]> {
        self.table.slices()
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut Entry<T, E>> {
        self.table.items_mut()
    }

    /// The entries of `ordered`, which are the tiers' in pop order, and the runs' among them.
    pub fn interleave<'a>(
        runs: Option<&'a Self>,
        ordered: impl Iterator<Item = &'a Entry<T, E>>,
    ) -> impl Iterator<Item = &'a Entry<T, E>> {
        let current = runs
            .into_iter()
            .flat_map(|runs| runs.table.current_slices());
        let (mut ordered, mut last_key, mut run) = (ordered.peekable(), None, None);
        current.flatten().chain(iter::from_fn(move || {
            if let Some(runs) = runs
                && let Some(key) = last_key.take()
                && ordered.peek().is_none_or(|next| next.key() != key)
            {
                run = runs.table.get(key).map(|run| run.slices().flatten());
            }
            run.as_mut().and_then(Iterator::next).or_else(|| {
                let entry = ordered.next()?;
                last_key = runs.map(|_| entry.key());
                Some(entry)
            })
        }))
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
        let current = self.table.current_key();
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
