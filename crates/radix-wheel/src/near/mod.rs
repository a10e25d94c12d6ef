//! The near future: a sorted front, and an unsorted pile of all that is pushed behind it.
//!
//! It is the whole queue up to a few hundred events. With a wheel behind it, the pile is mostly
//! the wheel's inbox. Its size is bounded, and so is the cost of anything that it does.

mod layers;
mod refill;
mod store;
mod ties;

use core::hint::select_unpredictable;

use pes_core::{Key, KeyOf, Time, Violation};

use layers::Layers;
pub(crate) use store::Batch;
use store::{Gap, Run, Store};
use ties::Ties;

use crate::Entry;
use crate::items::Items;

/// A queue of up to this many events is only a front.
const TINY: usize = 18;
/// Shifting this many entries of the front costs about as much as piling it up and sorting it again.
const MAX_SHIFTED: u16 = 256;
/// Leaves a queue that is only a front a few insertions beyond [`TINY`], in case it shrinks again.
const SHIFTED_WHEN_ALONE: u16 = MAX_SHIFTED - 64;
/// What stays in the front when the rest leaves, so that a look at the next events is cheap.
const KEPT: usize = 4;
/// After this many pushes in a row to the end of the front, the next is expected there too.
const STREAK: u8 = 3;

#[derive(Clone)]
#[repr(C)] // What a push and a pop read lies together.
pub(crate) struct Near<T: Time, E> {
    /// Entries that insertions have shifted since the front was filled.
    shifted: u16,
    /// Whether a tiny front takes pushes without a branch. That pays only while it is `alone`, and
    /// so has a steady length, and there is no `streak`.
    branchless: bool,
    /// Whether the front is the whole queue, and takes every push.
    alone: bool,
    /// The latest pushes in a row that went to the end of such a front.
    streak: u8,
    /// The most entries to sort at once. It falls while pushes crowd the front.
    batch_limit: u8,
    /// Whether the front has been piled up since it was filled.
    crowded: bool,
    ties: Ties,
    /// The front is sorted. Equal times are in push order, first in the front and then in the pile.
    store: Store<Entry<T, E>>,
    /// A push from this key on goes behind the front. No key of the front is after it, and no key
    /// of the pile before it.
    bound: KeyOf<T>,
    /// A push from this key on is for the caller to place.
    pub ceiling: KeyOf<T>,
    layers: Layers<T>,
}

impl<T: Time, E> Near<T, E> {
    /// Beyond this many entries, a wheel moves them less.
    pub const MAX_LEN: usize = match size_of::<Entry<T, E>>() {
        ..=32 => 512,
        33..=128 => 256,
        _ => 64,
    };
    /// Whether moving every entry of a tiny front is cheaper than a misprediction.
    const IS_SMALL: bool = size_of::<Entry<T, E>>() <= 32;

    pub const fn new() -> Self {
        Self {
            store: Store::new(),
            bound: Key::MAX,
            ceiling: Key::MAX,
            shifted: SHIFTED_WHEN_ALONE,
            branchless: Self::IS_SMALL,
            alone: true,
            streak: 0,
            batch_limit: refill::MAX_BATCH as u8,
            crowded: false,
            ties: Ties::FEW,
            layers: Layers::NONE,
        }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.front().len() + self.pile().len()
    }

    #[inline(always)]
    pub fn front(&self) -> &[Entry<T, E>] {
        self.store.front()
    }

    #[inline(always)]
    pub fn pile(&self) -> &[Entry<T, E>] {
        self.store.pile()
    }

    #[inline(always)]
    pub fn bound(&self) -> KeyOf<T> {
        self.bound
    }

    /// No key of the front may be after `bound`, nor one of the pile before it.
    #[inline(always)]
    pub fn set_bound(&mut self, bound: KeyOf<T>) {
        self.bound = bound;
    }

    #[inline(always)]
    pub fn needs_refill(&self) -> bool {
        self.store.front_is_empty() && !self.alone
    }

    /// Starts the count of insertions for a front that has something behind it.
    #[inline(always)]
    fn start_front(&mut self) {
        (self.shifted, self.branchless, self.alone) = (0, false, false);
    }

    /// The caller refills a front that this empties.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn pop(&mut self) -> Option<Entry<T, E>> {
        self.store.pop_first()
    }

    #[inline(always)]
    fn goes_last(&self, entry: &Entry<T, E>) -> bool {
        self.front().last().is_none_or(|last| entry.follows(last))
    }

    /// Adds an entry if that is a matter of a few steps. If not, it is left for [`push`](Self::push).
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn try_push(&mut self, entry: Entry<T, E>) -> Result<(), Entry<T, E>> {
        let has_gap = self.store.has_room(Gap::Between);
        if self.branchless && self.front().len() < TINY && has_gap {
            let went_last = self.store.insert_branchless(entry, Entry::follows);
            self.streak = select_unpredictable(went_last, self.streak + 1, 0);
            if self.streak == STREAK {
                (self.streak, self.branchless) = (0, false);
            }
            return Ok(());
        }
        let key = entry.key();
        if key >= self.bound {
            if key >= self.ceiling || !has_gap {
                return Err(entry);
            }
            self.store.push_to_pile(entry);
            return Ok(());
        }
        if self.goes_last(&entry) {
            if !self.store.has_room(Gap::BehindFront) {
                return Err(entry);
            }
            self.store.push_last(entry);
        } else if has_gap && (self.shifted < MAX_SHIFTED || self.front().len() < TINY) {
            self.insert(entry);
        } else {
            return Err(entry);
        }
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn insert(&mut self, entry: Entry<T, E>) {
        let passed = self.store.insert(entry, Entry::follows);
        self.shifted = self.shifted.saturating_add(passed as u16);
        self.branchless = self.alone && Self::IS_SMALL;
    }

    /// Whether pushes have landed in the front so often that it should be
    /// [piled up](Self::pile_up_front) before it takes `entry`.
    pub fn is_crowded_for(&self, entry: &Entry<T, E>) -> bool {
        self.shifted >= MAX_SHIFTED && self.front().len() >= TINY && !self.goes_last(entry)
    }

    /// Adds an entry, and makes room for it if there is none.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn push(&mut self, entry: Entry<T, E>) {
        // The largest key is at the bound even where nothing is behind the front.
        let piles = entry.key() >= self.bound && !self.alone;
        let goes_last = !piles && self.goes_last(&entry);
        let gap = if goes_last {
            Gap::BehindFront
        } else {
            Gap::Between
        };
        if !self.store.has_room(gap) {
            self.store.make_room(gap, 1);
        }
        match (piles, goes_last) {
            (true, _) => self.store.push_to_pile(entry),
            (_, true) => self.store.push_last(entry),
            _ => self.insert(entry),
        }
    }

    /// Moves most of the front to the pile, so that pushes in its range are appended.
    pub fn pile_up_front(&mut self) {
        self.start_front();
        self.crowded = true;
        self.bound = self.front()[KEPT].key();
        self.store.front_to_pile(KEPT, self.layers.top_start());
    }

    /// Empties the pile.
    #[inline(always)]
    pub fn take_pile(&mut self) -> Items<'_, Entry<T, E>> {
        self.layers.join_all();
        self.store.take_pile()
    }

    /// The key of the last entry that [`evict`](Self::evict) keeps. There must be an entry.
    pub fn last_kept_key(&self) -> KeyOf<T> {
        self.front()[self.kept() - 1].key()
    }

    pub fn kept(&self) -> usize {
        self.front().len().min(KEPT)
    }

    /// Hands `sink` all but the first few entries, ties in push order.
    #[inline(always)]
    pub fn evict(&mut self, mut sink: impl FnMut(Items<Entry<T, E>>)) {
        self.start_front();
        self.bound = self.last_kept_key();
        sink(self.store.take_front(self.kept()));
        sink(self.take_pile());
    }

    /// Takes out the oldest entry that has `key` and matches. The front may then need a refill.
    pub fn remove(&mut self, key: KeyOf<T>, mut matches: impl FnMut(&E) -> bool) -> Option<E> {
        let mut matches = |entry: &Entry<T, E>| entry.key() == key && matches(&entry.event);
        if key <= self.bound
            && let Some(entry) = self.store.remove(Run::Front, &mut matches)
        {
            return Some(entry.event);
        }
        if key < self.bound {
            return None;
        }
        self.layers.join_all();
        Some(self.store.remove(Run::Pile, matches)?.event)
    }

    /// The front may then need a refill.
    pub fn retain(&mut self, mut keep: impl FnMut(&Entry<T, E>) -> bool) {
        self.layers.join_all();
        self.store.retain(Run::Front, &mut keep);
        self.store.retain(Run::Pile, keep);
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut Entry<T, E>> {
        self.store.iter_mut()
    }

    pub fn allocated_bytes(&self) -> usize {
        self.store.allocated_bytes()
    }

    /// Gives back all but `spare` free places.
    pub fn shrink(&mut self, spare: usize) {
        self.store.shrink(spare);
    }

    pub fn check_invariants(&self) -> Result<(), Violation> {
        let front = self.front().iter().map(Entry::key).chain([self.bound]);
        Violation::check(
            front.is_sorted(),
            "the front is sorted, and ends by the bound",
        )?;
        let behind = self.pile().iter().all(|entry| entry.key() >= self.bound);
        Violation::check(behind, "the pile starts at the bound")?;
        Violation::check(
            self.len() == 0 || !self.front().is_empty(),
            "a pile has a front",
        )?;
        self.layers.check_invariants(self.pile())
    }
}
