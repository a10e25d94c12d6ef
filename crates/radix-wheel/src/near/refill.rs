//! Filling the front: the pile is split until its earliest entries are few enough to sort.

use core::hint::select_unpredictable;
use core::{array, mem};

use pes_core::{Key, Time};

use super::{MAX_SHIFTED, Near, SHIFTED_WHEN_ALONE, TINY};
use crate::Entry;
use crate::chunks::MAX_CAPACITY;
use crate::cpu::Cpu;
use crate::items::Items;
use crate::sort::sort;

pub(super) const MAX_BATCH: usize = MAX_CAPACITY;
const MIN_BATCH: usize = 12;
const SAMPLES: usize = 8;

impl<T: Time, E> Near<T, E> {
    /// Learns from the front that has just run out, and returns the most entries to sort next.
    #[inline(always)]
    pub fn next_batch_limit(&mut self) -> usize {
        let shifted = if self.crowded {
            MAX_SHIFTED
        } else {
            self.shifted
        };
        // A longer front saves refills, but both more pushes land in it and each shifts more.
        let limit = (usize::from(self.batch_limit) + 3).saturating_sub(usize::from(shifted / 16));
        let limit = limit.clamp(MIN_BATCH, MAX_BATCH);
        self.batch_limit = limit as u8;
        self.start_front();
        limit
    }

    /// Fills the empty front from the pile, which must hold something.
    #[inline(never)]
    pub fn refill(&mut self, limit: usize, is_whole_queue: bool, cpu: Cpu) {
        let len = self.pile().len();
        let limit = match is_whole_queue {
            true if len < TINY - 2 => len,
            true => limit.min(len * 2 / 3),
            false => limit,
        };
        let crowded = mem::take(&mut self.crowded);
        // Each step fills the front, or else adds a layer or joins one.
        while self.store.front_is_empty() {
            let top = self.top_layer().len();
            match self.ties.are_many() {
                true if self.ties.pay_for_scanning(top) => self.take_earliest_time(),
                false if top <= limit => self.take_short_pile(cpu),
                _ => self.take_up_to_a_pivot(limit, crowded, cpu),
            }
        }
        if is_whole_queue && self.pile().is_empty() {
            self.stand_alone();
        } else if let Some(last) = self.front().last() {
            self.bound = successor(last.key());
        }
    }

    #[inline(always)]
    fn top_layer(&self) -> &[Entry<T, E>] {
        &self.pile()[self.layers.top_start()..]
    }

    /// The entries of one time need no sort, and no push lands among them.
    #[inline(always)]
    fn take_earliest_time(&mut self) {
        match earliest(self.top_layer()) {
            Some(time) if self.layers.top_covers(time) => {
                self.split(time);
                self.ties.note_time(self.front().len());
            }
            _ => self.layers.join_top(),
        }
    }

    #[inline(always)]
    fn take_short_pile(&mut self, cpu: Cpu) {
        if self.layers.is_empty() {
            self.store.pile_to_front(0);
            self.sort_front(cpu);
        } else {
            self.layers.join_top();
        }
    }

    /// Entries that are too many to sort go back on the pile as a new layer, unless they all tie.
    #[inline(always)]
    fn take_up_to_a_pivot(&mut self, limit: usize, crowded: bool, cpu: Cpu) {
        let (start, top) = (self.layers.top_start(), self.top_layer());
        let samples = sample(top);
        // A sorted run is a front already, though too long a one if pushes crowd it.
        let (first, last) = (samples[0], samples[SAMPLES - 1]);
        if is_sorted(&samples, |&time| time)
            && (!crowded || !first.precedes(last))
            && self.layers.top_covers(last)
            && is_sorted(top, |entry| entry.time)
        {
            self.layers.join_top();
            return self.store.pile_to_front(start);
        }
        let pivot = choose_pivot(top, samples, limit);
        if !self.layers.top_covers(pivot) {
            return self.layers.join_top();
        }
        self.split(pivot);
        let (risen, stayed) = (self.front(), self.pile().len());
        assert!(stayed > start, "{}", crate::INCONSISTENT);
        if !self.ties.are_many() && risen.len() <= (limit * 4 / 3).min(MAX_BATCH) {
            self.sort_front(cpu);
        } else if risen.iter().any(|entry| entry.time.precedes(pivot)) {
            self.store.join_front_to_pile();
            self.layers.add(stayed, pivot);
        }
    }

    /// Moves the top layer's entries up to `pivot`, the time of one, to the front.
    #[inline(always)]
    fn split(&mut self, pivot: T) {
        let start = self.layers.top_start();
        self.store
            .split_pile(start, |entry| !pivot.precedes(entry.time));
        assert!(!self.store.front_is_empty(), "{}", crate::INCONSISTENT);
    }

    #[inline(always)]
    fn sort_front(&mut self, cpu: Cpu) {
        sort(self.store.batch_from_front(), cpu);
        self.ties.note_sorted(self.store.front());
    }

    /// Lets the front take every push, as nothing is behind it.
    #[inline(always)]
    pub fn stand_alone(&mut self) {
        (self.bound, self.branchless, self.shifted) =
            (Key::MAX, Self::IS_SMALL, SHIFTED_WHEN_ALONE);
        self.alone = true;
    }

    /// Sorts `entries` into the empty front.
    #[inline(always)]
    pub fn sort_in(&mut self, entries: Items<Entry<T, E>>, cpu: Cpu) {
        self.crowded = false;
        sort(self.store.batch_from(entries), cpu);
    }

    /// Moves `entries`, which are in pop order, into the empty front.
    #[inline(always)]
    pub fn move_in(&mut self, entries: Items<Entry<T, E>>) {
        self.crowded = false;
        self.store.batch_from(entries).move_in_order();
    }

    /// Adds `entries` to the pile, for a [`refill`](Self::refill).
    #[inline(always)]
    pub fn pile_in(&mut self, entries: Items<Entry<T, E>>) {
        self.store.extend_pile(entries);
    }
}

/// The next key. The largest has none, and stays.
#[inline(always)]
fn successor<K: Key>(key: K) -> K {
    !((!key).max(K::from(1)) - K::from(1))
}

#[inline(always)]
fn earliest<T: Time, E>(entries: &[Entry<T, E>]) -> Option<T> {
    let times = entries.iter().map(|entry| entry.time);
    times.reduce(|least, time| select_unpredictable(time.precedes(least), time, least))
}

/// Times at even steps, from the first entry to the last.
#[inline(always)]
fn sample<T: Time, E>(entries: &[Entry<T, E>]) -> [T; SAMPLES] {
    let last = entries.len() - 1;
    array::from_fn(|i| {
        entries[if i == SAMPLES - 1 {
            last
        } else {
            i * last * 9 / 64
        }]
        .time
    })
}

/// A time that some of `entries` are after, and about `limit` not. They may not all tie.
#[inline(always)]
fn choose_pivot<T: Time, E>(entries: &[Entry<T, E>], mut samples: [T; SAMPLES], limit: usize) -> T {
    macro_rules! sorting_network {
        ($($low:literal $high:literal),*) => {$(
            let (a, b) = (samples[$low], samples[$high]);
            let swap = b.precedes(a);
            samples[$low] = select_unpredictable(swap, b, a);
            samples[$high] = select_unpredictable(swap, a, b);
        )*};
    }
    sorting_network!(
        0 2, 1 3, 4 6, 5 7, 0 4, 1 5, 2 6, 3 7, 0 1, 2 3, 4 5, 6 7, 2 4, 3 5, 1 4, 3 6, 1 2, 3 4, 5 6
    );
    // The k-th sample has about k ninths of the entries up to it. Aim a little under the limit, or
    // if that is too far for one split, at a third.
    let ninths = (limit * 7) as u32 / entries.len() as u32;
    let pivot = samples[if ninths < 2 {
        2
    } else {
        ninths.min(6) as usize - 1
    }];
    if pivot.precedes(samples[SAMPLES - 1]) {
        return pivot;
    }
    pivot_among_ties(entries, samples[0], pivot)
}

/// Most samples are at `tied`, and the earliest at `least`.
#[inline(never)]
fn pivot_among_ties<T: Time, E>(entries: &[Entry<T, E>], least: T, tied: T) -> T {
    if least.precedes(tied) {
        return least;
    }
    let mut times = entries.iter().map(|entry| entry.time);
    let other = times.find(|&time| time.precedes(tied) | tied.precedes(time));
    other.filter(|time| time.precedes(tied)).unwrap_or(tied)
}

#[inline(always)]
fn is_sorted<X, T: Time>(items: &[X], time: impl Fn(&X) -> T) -> bool {
    const BLOCK: usize = 32;
    let mut blocks = items.chunks(BLOCK).zip(items[1..].chunks(BLOCK));
    blocks.all(|(these, next)| {
        let pairs = these.iter().zip(next);
        pairs.fold(true, |all, (this, next)| {
            all & !time(next).precedes(time(this))
        })
    })
}
