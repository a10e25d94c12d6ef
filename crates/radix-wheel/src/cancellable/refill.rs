//! Moving the horizon on when no event has a seat.

use alloc::vec::Vec;
use core::mem;

use pes_core::cancel::Table;
use pes_core::{Key, Slot, Time};

use super::batch::Entry;
use super::horizon::{HEADS_A_CHAIN, Horizon};
use super::kernel::{self, Kernel, Task};
use super::{CHAINS_PER_REFILL, MAX_BATCH, SEATS, ones, saturating_add, sort, spend};
use crate::bit_length;
use crate::prefetch::prefetch_at;

impl<K: Key> Horizon<K> {
    /// Seats the next events, if there are any.
    #[cold]
    #[inline(never)]
    pub(super) fn refill<T: Time, E>(&mut self, table: &Table<T, E>) {
        if self.horizon != K::MAX {
            self.draw_enough(table);
        }
    }

    /// Apart, so that emptying a queue does not pay for this stack frame.
    #[inline(never)]
    fn draw_enough<T: Time, E>(&mut self, table: &Table<T, E>) {
        struct Draw<'a, K, T, E>(&'a mut Horizon<K>, &'a Table<T, E>);
        impl<K: Key, T: Time, E> Task for Draw<'_, K, T, E> {
            #[inline(always)]
            fn run(self, kernel: impl Kernel) {
                self.0.draw(self.1, kernel);
            }
        }
        while self.horizon != K::MAX
            && self.batch.taken() == 0
            && self.tournament.taken().count_ones() < CHAINS_PER_REFILL as u32
        {
            self.cover_seats(table.places() as usize);
            kernel::run(Draw(self, table));
        }
        self.chained_to = self.chained_to.max(self.horizon);
    }

    /// Takes a batch from the tree, or more of one key. It may find only that bounds were too low.
    #[inline(always)]
    fn draw<T: Time, E>(&mut self, table: &Table<T, E>, kernel: impl Kernel) {
        let (start, one) = (self.horizon, K::from(1));
        let limit = saturating_add(start, self.width).min(K::MAX - one);
        let limit = self.tree.search(start..=limit, kernel);
        let found = self.tree.found().len();
        let latest = if found > MAX_BATCH {
            self.horizon = self.tree.take_found(|_, _, _| (), kernel);
            self.seat_ties(saturating_add(limit, one), table);
            limit
        } else {
            self.seat_batch(table, kernel)
                .map_or(start, |key| key - one)
        };
        // The gap after a full batch says nothing of how close its keys are.
        let wanted = batch_size(table.len());
        let end = match self.horizon {
            next if 2 * found < wanted && next != K::MAX => next,
            _ => latest,
        };
        self.width = scale(end - start, wanted, found);
    }

    /// Makes a batch of what the search found, and returns its last key.
    #[inline(always)]
    fn seat_batch<T: Time, E>(&mut self, table: &Table<T, E>, kernel: impl Kernel) -> Option<K> {
        let (start, len) = (self.horizon, self.tree.found().len());
        assert!(len <= MAX_BATCH);
        let mut offsets = [K::ZERO; SEATS];
        let gather = |i: usize, place, key| {
            table.addresses(place).into_iter().for_each(prefetch_at);
            offsets[i] = key - start;
        };
        self.horizon = self.tree.take_found(gather, kernel);
        let places = &self.tree.found()[..len];
        let stamp_of = |i: usize| table.slot(places[i]).map_or(0, Slot::stamp);
        let mut ranks = [0; SEATS];
        let may_tie = sort::rank(&offsets, len, stamp_of, &mut ranks, kernel);

        let (batch, seats) = (self.batch.renew(len), &mut self.seats[..]);
        let (first_key, mut heads) = (saturating_add(start, K::from(1)), 0);
        for ((&rank, &offset), &place) in ranks.iter().zip(&offsets).zip(places) {
            let (seat, key) = (!rank as usize % SEATS, !(!first_key - offset));
            batch[seat] = Entry { key, place };
            if mem::replace(&mut seats[place as usize], seat as u8) == HEADS_A_CHAIN {
                heads = with_bit(heads, seat);
            }
        }
        let sorted = &batch[SEATS - len..];
        let keys = || {
            1 + sorted
                .windows(2)
                .filter(|pair| pair[0].key != pair[1].key)
                .count()
        };
        // With as many ties everywhere, the whole queue would fit in half the tournament.
        let are_mostly_ties = may_tie && table.len() <= SEATS / 2 * len / keys();
        let last_key = sorted.last().map(|last| last.key);
        if are_mostly_ties {
            heads = self.batch.taken();
        }
        if heads != 0 {
            self.chains.cover(table.places());
            self.seat_chains(heads);
        }
        last_key
    }

    /// Moves the `heads` of chains from the batch to the tournament, each with its later ties.
    #[inline(never)]
    fn seat_chains(&mut self, mut heads: u64) {
        while let Some(head) = ones(heads).next() {
            let key = self.batch.entry(head).key;
            let seat = self.seat_chain(key);
            for tie in head..SEATS {
                let entry = self.batch.entry(tie);
                if entry.key != key {
                    break;
                }
                self.chains.append(seat, entry.place);
                self.batch.free(tie);
            }
            heads &= self.batch.taken();
        }
    }

    /// Makes one chain of what the search found, which all has `key`.
    #[inline(never)]
    fn seat_ties<T: Time, E>(&mut self, key: K, table: &Table<T, E>) {
        let places = self.tree.found();
        spend(places.len());
        let mut ties = Vec::with_capacity(places.len());
        ties.extend(places.iter().filter_map(|&place| table.slot(place)));
        self.chains.cover(table.places());
        let seat = self.seat_chain(key);
        for tie in sort::by_stamp(ties) {
            self.chains.append(seat, tie.place());
        }
    }

    /// A seat that is older than any that `key` will get later.
    fn seat_chain(&mut self, key: K) -> usize {
        self.seat_or_grow(key, 0, SEATS)
            .expect("a refill fits in the tournament")
    }
}

/// Cold, so that the test before it stays a branch.
#[cold]
fn with_bit(bits: u64, position: usize) -> u64 {
    bits | 1 << position
}

/// A larger batch shares a refill among more events, but more of what is set lands before it ends.
#[inline]
fn batch_size(events: usize) -> usize {
    (14 + events / 16).min(34)
}

/// The width that should hold `wanted` events, if `span` held `count`.
#[inline]
fn scale<K: Key>(span: K, wanted: usize, count: usize) -> K {
    const MAX_GROWTH: usize = 4;
    let dropped = bit_length(span).saturating_sub(24);
    let count = count.clamp(wanted / MAX_GROWTH, MAX_BATCH);
    let scaled = (span >> dropped).low_u64() as u32 * wanted as u32 / count as u32;
    K::from(scaled.into()).min(K::MAX >> dropped) << dropped
}
