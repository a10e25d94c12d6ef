//! Ties that are too many for the front, kept in order.

use alloc::vec::Vec;
use core::mem;

use pes_core::cancel::Table;
use pes_core::{Key, Slot, Time};

use super::batch::MAX_BATCH;
use super::capacity_bytes;
use super::front::{Entry, append_live};

/// Keeps a short list from being swept at every push.
const SWEEP_SLACK: usize = 64;

#[derive(Clone)]
pub(super) struct Ties<K> {
    /// A stack: keys fall towards the top, and within a run so do stamps. Some slots are dead.
    slots: Vec<Slot>,
    runs: Vec<Run<K>>,
    /// The slots of the key `K::MAX`, which the tree cannot hold, in push order. Some are dead.
    last: Vec<Slot>,
    /// Room for sorting.
    marks: Vec<Marks>,
}

#[derive(Clone, Copy)]
struct Run<K> {
    key: K,
    /// Where it starts in `slots`.
    start: usize,
}

impl<K: Key> Ties<K> {
    pub const fn new() -> Self {
        Self {
            slots: Vec::new(),
            runs: Vec::new(),
            last: Vec::new(),
            marks: Vec::new(),
        }
    }

    pub fn clear(&mut self) {
        self.slots.clear();
        self.runs.clear();
        self.last.clear();
    }

    pub fn allocated_bytes(&self) -> usize {
        capacity_bytes(&self.slots)
            + capacity_bytes(&self.runs)
            + capacity_bytes(&self.last)
            + capacity_bytes(&self.marks)
    }

    /// The key that [`serve`](Self::serve) would give, or `K::MAX`.
    #[inline(always)]
    pub fn next_key(&self) -> K {
        self.runs.last().map_or(K::MAX, |run| run.key)
    }

    /// In pop order, dead slots included.
    pub fn iter(&self) -> impl Iterator<Item = Entry<K>> {
        let mut rest = &self.slots[..];
        let runs = self.runs.iter().rev().flat_map(move |&Run { key, start }| {
            let run;
            (rest, run) = rest.split_at(start);
            run.iter().rev().map(move |&slot| Entry { key, slot })
        });
        runs.chain(self.last.iter().map(|&slot| Entry { key: K::MAX, slot }))
    }

    pub fn push_last<T: Time, E>(&mut self, slot: Slot, table: &Table<T, E>) {
        if self.last.len() == self.last.capacity() {
            keep_live(&mut self.last, table);
            self.last
                .reserve_exact(self.last.len().max(SWEEP_SLACK / 8));
        }
        self.last.push(slot);
    }

    /// Takes a slot from the front's end if the tree would put it behind its ties, or cannot hold
    /// it.
    pub fn take_back(&mut self, key: K, slot: Slot) -> bool {
        if key != self.next_key() {
            return false;
        }
        if self.runs.is_empty() {
            self.runs.push(Run { key, start: 0 });
        }
        self.slots.push(slot);
        true
    }

    /// `key` must be before [`next_key`](Self::next_key).
    #[inline(always)]
    pub fn start_run<T: Time, E>(&mut self, key: K, places: &[u32], table: &Table<T, E>) {
        if self.slots.len() > table.len() + SWEEP_SLACK {
            self.sweep(table);
        }
        let start = self.slots.len();
        self.runs.push(Run { key, start });
        let slot = |&place| table.slot(place).expect("a key in the tree has an event");
        if self.slots.capacity() < start + 2 * places.len() {
            self.slots.reserve_exact(start / 2 + places.len() * 9 / 4);
        }
        self.slots.resize(start + 2 * places.len(), Slot::new(0, 0));
        let (run, unsorted) = self.slots[start..].split_at_mut(places.len());
        for (unsorted, place) in unsorted.iter_mut().zip(places) {
            *unsorted = slot(place);
        }
        sort_by_falling_stamp(unsorted, run, &mut self.marks);
        self.slots.truncate(start + places.len());
    }

    /// Moves the live slots among the next batch to `front`.
    #[inline(never)]
    pub fn serve<T: Time, E>(&mut self, front: &mut Vec<Entry<K>>, table: &Table<T, E>) {
        if self.runs.is_empty() {
            assert!(!self.last.is_empty(), "an event has no slot");
            mem::swap(&mut self.slots, &mut self.last);
            self.slots.reverse();
            let key = K::MAX;
            self.runs.push(Run { key, start: 0 });
        }
        let Run { key, start } = self.runs[self.runs.len() - 1];
        let from = start.max(self.slots.len().saturating_sub(MAX_BATCH));
        append_live(front, key, self.slots[from..].iter(), table);
        self.slots.truncate(from);
        if from == start {
            self.runs.pop();
        }
    }

    #[cold]
    fn sweep<T: Time, E>(&mut self, table: &Table<T, E>) {
        let live = Vec::from_iter(self.iter().filter(|entry| table.is_live(entry.slot)));
        self.clear();
        for Entry { key, slot } in live.into_iter().rev() {
            if self.runs.last().is_none_or(|run| run.key != key) {
                let start = self.slots.len();
                self.runs.push(Run { key, start });
            }
            self.slots.push(slot);
        }
    }
}

/// `Vec::retain` without its unpredictable branch.
#[inline(never)]
fn keep_live<T: Time, E>(slots: &mut Vec<Slot>, table: &Table<T, E>) {
    let mut len = 0;
    for i in 0..slots.len() {
        let slot = slots[i];
        slots[len] = slot;
        len += usize::from(table.is_live(slot));
    }
    slots.truncate(len);
}

/// Sixty-four stamps: which of them a run has, and how many newer ones.
#[derive(Clone, Copy, Default)]
#[repr(Rust, packed(4))]
struct Marks {
    bits: u64,
    before: u32,
}

/// No two stamps are equal. So if they lie close together, a bitmap of them tells each its rank.
#[inline(always)]
fn sort_by_falling_stamp(unsorted: &[Slot], run: &mut [Slot], marks: &mut Vec<Marks>) {
    let stamps = || unsorted.iter().map(|slot| slot.stamp());
    let (oldest, newest) = (
        stamps().fold(u32::MAX, u32::min),
        stamps().fold(0, u32::max),
    );
    let words = (newest - oldest) as usize / 64 + 1;
    if words > run.len() + 128 {
        run.copy_from_slice(unsorted);
        return run.sort_unstable_by_key(|slot| core::cmp::Reverse(slot.stamp()));
    }
    marks.clear();
    marks.reserve_exact(words.next_multiple_of(64));
    marks.resize(words, Marks::default());
    let marks = &mut marks[..];
    for stamp in stamps() {
        let age = newest - stamp;
        marks[age as usize / 64].bits |= 1 << (age % 64);
    }
    let mut total = 0;
    for word in &mut *marks {
        word.before = total;
        total += word.bits.count_ones();
    }
    for &slot in unsorted {
        let age = newest - slot.stamp();
        let Marks { bits, before } = marks[age as usize / 64];
        run[(before + (bits & !(u64::MAX << (age % 64))).count_ones()) as usize] = slot;
    }
}
