//! Reading the slots without moving the horizon.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::iter;

use pes_core::cancel::Table;
use pes_core::{Key, Slot, Time, Violation};

use super::front::Entry;
use super::horizon::Horizon;
use super::kernel::{Block, FAN};

/// Among equal keys a bound comes first, since it may hide an older event.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Node {
    Bound { level: u8, block: u32 },
    Leaf { stamp: u32, place: u32 },
}

impl<K: Key> Horizon<K> {
    /// In pop order, dead slots included. It opens only the blocks that it reaches.
    pub(super) fn entries<T: Time, E>(
        &self,
        table: &Table<T, E>,
    ) -> impl Iterator<Item = Entry<K>> {
        let behind = iter::once(()).flat_map(move |()| {
            merge(
                merge(self.ties.iter(), self.tree_entries(table)),
                self.ticks.iter(),
            )
        });
        self.front.iter().rev().copied().chain(behind)
    }

    fn tree_entries<T: Time, E>(&self, table: &Table<T, E>) -> impl Iterator<Item = Entry<K>> {
        let levels = Vec::from_iter(self.tree.levels());
        let level = levels.len() as u8 - 1;
        let top = 0..levels[usize::from(level)].len() as u32;
        let top = top.map(|block| Reverse((K::ZERO, Node::Bound { level, block })));
        let mut open = BinaryHeap::from_iter(top);
        iter::from_fn(move || {
            loop {
                let (level, block) = match open.pop()?.0 {
                    (_, Node::Bound { level, block }) => (level, block),
                    (key, Node::Leaf { stamp, place }) => {
                        let slot = Slot::new(place, stamp);
                        return Some(Entry { key, slot });
                    }
                };
                let keys = levels[usize::from(level)][block as usize].0;
                for (key, lane) in keys.into_iter().zip(0..).filter(|&(k, _)| k != K::MAX) {
                    let place = block * FAN as u32 + lane;
                    let node = match level.checked_sub(1) {
                        Some(level) => Node::Bound {
                            level,
                            block: place,
                        },
                        None => Node::Leaf {
                            stamp: table.slot(place)?.stamp(),
                            place,
                        },
                    };
                    open.push(Reverse((key, node)));
                }
            }
        })
    }

    /// The slots of one key in pop order, dead ones included.
    pub(super) fn slots_at<T: Time, E>(
        &self,
        key: K,
        table: &Table<T, E>,
    ) -> impl Iterator<Item = Slot> {
        let sorted = self.front.iter().rev().copied().chain(self.ties.iter());
        let sorted = sorted.take_while(move |entry| entry.key <= key);
        let in_tree = iter::once(()).flat_map(move |()| {
            let slots = self
                .places_at(key)
                .into_iter()
                .filter_map(|p| table.slot(p));
            let mut ties = BinaryHeap::from_iter(slots.map(|s| Reverse((s.stamp(), s.place()))));
            iter::from_fn(move || ties.pop().map(|Reverse((s, p))| Slot::new(p, s)))
        });
        let tied = sorted.filter(move |entry| entry.key == key);
        let listed = self.ticks.iter().take_while(move |entry| entry.key <= key);
        let listed = listed
            .filter(move |entry| entry.key == key)
            .map(|entry| entry.slot);
        tied.map(|entry| entry.slot).chain(in_tree).chain(listed)
    }

    fn places_at(&self, key: K) -> Vec<u32> {
        if key == K::MAX || key < self.tree.earliest() {
            return Vec::new();
        }
        let keys = self
            .tree
            .levels()
            .take(1)
            .flatten()
            .flat_map(|block| block.0);
        let ties = keys.enumerate().filter(|&(_, other)| other == key);
        ties.map(|(place, _)| place as u32).collect()
    }

    pub(super) fn check_invariants<T: Time, E>(
        &self,
        table: &Table<T, E>,
    ) -> Result<(), Violation> {
        let levels = Vec::from_iter(self.tree.levels());
        let bounded = levels.windows(2).all(|pair| {
            let bounds = pair[1].iter().flat_map(|block| block.0);
            bounds.zip(pair[0]).all(|(bound, b)| bound <= b.least())
        });
        let mut top = levels[levels.len() - 1].iter().map(Block::least);
        Violation::check(
            bounded && top.all(|key| self.tree.earliest() <= key),
            "a bound is at most the keys below it",
        )?;
        let mut leaves = levels[0].iter().flat_map(|block| block.0).zip(0..);
        Violation::check(
            leaves.all(|(key, place)| key == K::MAX || table.slot(place).is_some()),
            "a key in the tree has an event",
        )?;
        for (i, Entry { key, slot }) in self.entries(table).enumerate() {
            let due = table.get(slot.place()).filter(|_| table.is_live(slot));
            Violation::check(
                due.is_none_or(|(time, _)| time.key().into() == key.into()),
                "a live slot has its event's key",
            )?;
            let on_its_side = match i < self.front.len() {
                true => key <= self.horizon,
                false => key >= self.horizon,
            };
            Violation::check(on_its_side, "the horizon parts the front from the rest")?;
        }
        Ok(())
    }
}

/// Ties come from `older` first.
fn merge<K: Key>(
    older: impl Iterator<Item = Entry<K>>,
    newer: impl Iterator<Item = Entry<K>>,
) -> impl Iterator<Item = Entry<K>> {
    let (mut older, mut newer) = (older.peekable(), newer.peekable());
    iter::from_fn(move || {
        let limit = newer.peek().map_or(K::MAX, |entry| entry.key);
        older
            .next_if(|entry| entry.key <= limit)
            .or_else(|| newer.next())
    })
}
