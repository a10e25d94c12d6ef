//! Reading the events without moving the horizon.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::iter;

use pes_core::cancel::Table;
use pes_core::{Key, Time, Violation};

use super::batch::Entry;
use super::horizon::{HEADS_A_CHAIN, Horizon};
use super::kernel::{Block, FAN};
use super::{ones, saturating_add};

/// Among equal keys a bound comes first, since it may hide an older event.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Node {
    Bound { level: u8, block: u32 },
    Leaf { stamp: u32, place: u32 },
}

impl<K: Key> Horizon<K> {
    /// In pop order. It opens only the blocks of the tree that it reaches.
    pub(super) fn places<T: Time, E>(&self, table: &Table<T, E>) -> impl Iterator<Item = u32> {
        let behind = iter::once(()).flat_map(move |()| self.tree_heads(table));
        let heads = self.seated_heads(|_| true, table).chain(behind);
        heads.flat_map(|head| self.chains.members(head))
    }

    /// The places of one key, in pop order.
    pub(super) fn places_at<T: Time, E>(
        &self,
        key: K,
        table: &Table<T, E>,
    ) -> impl Iterator<Item = u32> {
        let searched = usize::from(key > self.horizon);
        let behind = iter::repeat_n((), searched).flat_map(move |()| {
            let ties = self.leaves().filter(|leaf| leaf.key == key);
            let slots = ties.filter_map(|leaf| table.slot(leaf.place));
            let mut ties = BinaryHeap::from_iter(slots.map(|s| Reverse((s.stamp(), s.place()))));
            iter::from_fn(move || ties.pop().map(|Reverse((_, place))| place))
        });
        let heads = self
            .seated_heads(move |other| other == key, table)
            .chain(behind);
        heads.flat_map(|head| self.chains.members(head))
    }

    /// The events in the batch, and the first of each chain in the tournament.
    fn seated(&self) -> impl Iterator<Item = Entry<K>> {
        let batch = ones(self.batch.taken()).map(|seat| self.batch.entry(seat));
        batch.chain(ones(self.tournament.taken()).map(|seat| Entry {
            key: self.tournament.entry(seat).0,
            place: self.head_on(seat),
        }))
    }

    /// Those with a `wanted` key, in pop order.
    fn seated_heads<T: Time, E>(
        &self,
        wanted: impl Fn(K) -> bool,
        table: &Table<T, E>,
    ) -> impl Iterator<Item = u32> {
        let heads = self.seated().filter(|head| wanted(head.key));
        let heads = heads.filter_map(|Entry { key, place }| {
            let stamp = table.slot(place)?.stamp();
            Some(Reverse((key, Node::Leaf { stamp, place })))
        });
        self.in_order(heads.collect(), table)
    }

    /// The single events in the tree, and the first of each chain there.
    fn leaves(&self) -> impl Iterator<Item = Entry<K>> {
        let keys = self.tree.level(0).iter().flat_map(|block| block.0);
        let used = keys.enumerate().filter(|&(_, key)| key != K::MAX);
        used.map(|(place, key)| Entry {
            key: saturating_add(key, K::from(1)),
            place: place as u32,
        })
    }

    /// Those in pop order.
    fn tree_heads<T: Time, E>(&self, table: &Table<T, E>) -> impl Iterator<Item = u32> {
        let level = self.tree.levels() as u8 - 1;
        let top = 0..self.tree.level(level.into()).len() as u32;
        let top = top.map(|block| Reverse((K::ZERO, Node::Bound { level, block })));
        self.in_order(top.collect(), table)
    }

    /// The places of the leaves that are among the `open` nodes or below them.
    fn in_order<T: Time, E>(
        &self,
        mut open: BinaryHeap<Reverse<(K, Node)>>,
        table: &Table<T, E>,
    ) -> impl Iterator<Item = u32> {
        iter::from_fn(move || {
            loop {
                let (level, block) = match open.pop()?.0.1 {
                    Node::Bound { level, block } => (level, block),
                    Node::Leaf { place, .. } => return Some(place),
                };
                let keys = self.tree.level(level.into())[block as usize].0;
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

    pub(super) fn check_invariants<T: Time, E>(
        &self,
        table: &Table<T, E>,
    ) -> Result<(), Violation> {
        self.tournament.check_invariants()?;
        let bounded = (1..self.tree.levels()).all(|level| {
            let bounds = self.tree.level(level).iter().flat_map(|block| block.0);
            bounds
                .zip(self.tree.level(level - 1))
                .all(|(bound, b)| bound <= b.least())
        });
        let mut top = self
            .tree
            .level(self.tree.levels() - 1)
            .iter()
            .map(Block::least);
        Violation::check(
            bounded && top.all(|bound| self.horizon <= bound),
            "the horizon and each bound are at most the keys below them",
        )?;
        Violation::check(
            self.seated().all(|head| head.key <= self.horizon) && self.horizon <= self.chained_to,
            "no seated key is after the horizon",
        )?;
        let has_its_key = |Entry::<K> { key, place }| {
            let mut members = self.chains.members(place).map(|place| table.get(place));
            members.all(|due| due.is_some_and(|(time, _)| time.key().into() == key.into()))
        };
        Violation::check(
            self.seated().chain(self.leaves()).all(has_its_key),
            "an event stands under its own key",
        )?;
        let is_chained = |place| self.chains.after(place).is_some();
        let chains = Vec::from_iter(self.leaves().filter(|leaf| is_chained(leaf.place)));
        let is_known = |head: &Entry<K>| {
            head.key <= self.chained_to && self.seats[head.place as usize] == HEADS_A_CHAIN
        };
        Violation::check(chains.iter().all(is_known), "a chain in the tree is marked")?;
        let knows_its_seat = ones(self.batch.taken()).all(|seat| {
            let place = self.batch.entry(seat).place;
            usize::from(self.seats[place as usize]) == seat && !is_chained(place)
        });
        Violation::check(
            knows_its_seat,
            "an event in the batch is single, and knows its seat",
        )
    }
}
