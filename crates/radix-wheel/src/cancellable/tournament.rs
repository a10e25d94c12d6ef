//! A tournament over a few seats, for the keys that were set before the horizon.
//!
//! ```text
//! node 1              3             each node is the earlier of the two below it
//! nodes 2, 3      3       4
//! nodes 4 to 7  7   3   8   4       a leaf for each seat
//! ```
//!
//! Taking a seat replays its matches without a branch on any key. Leaving only frees the seat: its
//! entry stays, dead, until the seat is taken again or the entry wins. So a pop and a push share
//! one replay.

use alloc::vec::Vec;
use core::hint::select_unpredictable;
use core::mem;

use pes_core::{Key, Violation};

use super::{SEATS, capacity_bytes, ones};

const HINTS: usize = 256;
const NO_LEAF: u8 = u8::MAX;
const MIN_SEATS: usize = 2;

#[derive(Clone, Copy, PartialEq)]
struct Node<K> {
    key: K,
    /// The stamp, above the seat.
    tag: u64,
}

impl<K: Key> Node<K> {
    /// Later than any entry, since no stamp is `u32::MAX`.
    const NONE: Self = Self::new(K::MAX, u32::MAX, 0);

    const fn new(key: K, stamp: u32, seat: usize) -> Self {
        let tag = (stamp as u64) << 32 | seat as u64;
        Self { key, tag }
    }

    #[inline]
    fn seat(self) -> usize {
        self.tag as usize % SEATS
    }

    #[inline]
    fn stamp(self) -> u32 {
        (self.tag >> 32) as u32
    }

    #[inline]
    fn earlier(self, other: Self) -> Self {
        let wide = |node: Self| node.key.into() << 64 | u128::from(node.tag);
        let loses = match K::BITS {
            64 => wide(other) < wide(self),
            _ => (other.key < self.key) | (other.key == self.key) & (other.tag < self.tag),
        };
        Self {
            key: select_unpredictable(loses, other.key, self.key),
            tag: select_unpredictable(loses, other.tag, self.tag),
        }
    }
}

#[derive(Clone)]
pub(super) struct Tournament<K> {
    /// The halves of the nodes, which are twice as many as the seats. The first two are not used.
    keys: Vec<K>,
    tags: Vec<u64>,
    /// Node 1, which may be dead.
    winner: Node<K>,
    /// 0, or a power of two from `MIN_SEATS` up.
    seats: usize,
    /// By a hash of a key, the leaf that it took last. Another key may have that by now.
    hints: [u8; HINTS],
    /// A bit for each seat whose entry is live.
    taken: u64,
    last_freed: usize,
    /// A bit for each seat that has had a new entry since the last preview or review...
    unshown: u64,
    /// ...and for each that had one between the last review and a preview.
    shown: u64,
}

impl<K: Key> Tournament<K> {
    pub const fn new() -> Self {
        Self {
            keys: Vec::new(),
            tags: Vec::new(),
            winner: Node::NONE,
            seats: 0,
            hints: [NO_LEAF; HINTS],
            taken: 0,
            last_freed: 0,
            unshown: 0,
            shown: 0,
        }
    }

    pub fn allocated_bytes(&self) -> usize {
        capacity_bytes(&self.keys) + capacity_bytes(&self.tags)
    }

    #[inline]
    pub fn taken(&self) -> u64 {
        self.taken
    }

    pub fn seats(&self) -> usize {
        self.seats
    }

    #[inline]
    fn is_taken(&self, seat: usize) -> bool {
        self.taken >> (seat % SEATS) & 1 != 0
    }

    /// No live key is before it.
    #[inline]
    pub fn bound(&self) -> K {
        self.winner.key
    }

    /// The winner's seat, unless it is dead.
    #[inline]
    pub fn live_winner(&self) -> Option<usize> {
        Some(self.winner.seat()).filter(|&seat| self.is_taken(seat))
    }

    #[inline(never)]
    pub fn drop_dead_winner(&mut self) {
        let seat = self.winner.seat();
        // An empty leaf has the last key, and must not be found under it.
        let hint = &mut self.hints[Self::hint_of(K::MAX)];
        if usize::from(*hint) == self.seats + seat {
            *hint = NO_LEAF;
        }
        self.replay(seat, Node::NONE);
    }

    /// The seat of the earliest live entry, of which there must be one.
    #[inline]
    pub fn settle_winner(&mut self) -> usize {
        while self.live_winner().is_none() {
            self.drop_dead_winner();
        }
        self.winner.seat()
    }

    /// The key and the seat of the earliest live entry.
    #[inline]
    pub fn first(&self) -> Option<(K, usize)> {
        let first = match self.live_winner() {
            Some(_) => self.winner,
            None if self.taken == 0 => return None,
            None => self.best_behind_winner(),
        };
        Some((first.key, first.seat()))
    }

    fn best_behind_winner(&self) -> Node<K> {
        let leaf = self.seats() + self.winner.seat();
        let beaten = (0..self.seats().ilog2()).map(|level| self.node(leaf >> level ^ 1));
        let second = beaten.fold(Node::NONE, Node::earlier);
        if self.is_taken(second.seat()) {
            return second;
        }
        let live = ones(self.taken).map(|seat| self.node(self.seats() + seat));
        live.fold(Node::NONE, Node::earlier)
    }

    /// The key of a taken seat, and the stamp with which it was taken.
    #[inline]
    pub fn entry(&self, seat: usize) -> (K, u32) {
        let node = self.node(self.seats + seat);
        (node.key, node.stamp())
    }

    #[inline]
    pub fn free(&mut self, seat: usize) {
        self.free_if(true, seat);
    }

    #[inline]
    pub fn free_if(&mut self, is_empty: bool, seat: usize) {
        self.taken &= !(u64::from(is_empty) << (seat % SEATS));
        self.last_freed = seat;
    }

    #[inline]
    fn hint_of(key: K) -> usize {
        const MIXER: u64 = 0x9e37_79b9_7f4a_7c15;
        let high = (key.into() >> 64) as u64;
        let hash = (key.low_u64() ^ high.wrapping_mul(MIXER)).wrapping_mul(MIXER);
        (hash >> (u64::BITS - HINTS.ilog2())) as usize
    }

    /// The newest seat of `key`, if the hint still leads to it. Its entry may be dead.
    #[inline]
    fn find(&self, key: K) -> Option<usize> {
        let leaf = usize::from(self.hints[Self::hint_of(key)]);
        (self.keys.get(leaf) == Some(&key)).then(|| leaf - self.seats)
    }

    /// Takes the newest seat of `key`, or else a free one. `None` if there is neither.
    #[inline(always)]
    pub fn seat_for(&mut self, key: K, stamp: u32) -> Option<usize> {
        if let Some(seat) = self.find(key) {
            // Even a dead entry of that key still has its right rank.
            self.taken |= 1 << (seat % SEATS);
            return Some(seat);
        }
        let lowest = self.taken.trailing_ones() as usize;
        let seat = select_unpredictable(self.is_taken(self.last_freed), lowest, self.last_freed);
        if seat >= self.seats {
            return None;
        }
        self.hints[Self::hint_of(key)] = (self.seats + seat) as u8;
        self.put(seat, key, stamp);
        Some(seat)
    }

    /// Takes the given seat, in place of any entry there.
    #[inline(always)]
    pub fn put(&mut self, seat: usize, key: K, stamp: u32) {
        self.taken |= 1 << (seat % SEATS);
        self.unshown |= 1 << (seat % SEATS);
        self.replay(seat, Node::new(key, stamp, seat));
    }

    #[inline(always)]
    #[allow(unsafe_code)]
    fn replay(&mut self, seat: usize, mut best: Node<K>) {
        assert!(seat < self.seats());
        let mut node = self.seats() + seat;
        let (keys, tags) = (&mut self.keys[..], &mut self.tags[..]);
        debug_assert!(node | 1 < keys.len().min(tags.len()));
        let mut play = |node: usize| {
            // SAFETY: there are twice as many nodes as seats, so each leaf has a neighbour, and
            // the nodes above it have lower numbers.
            unsafe {
                (*keys.get_unchecked_mut(node), *tags.get_unchecked_mut(node)) =
                    (best.key, best.tag);
                let (key, tag) = (*keys.get_unchecked(node ^ 1), *tags.get_unchecked(node ^ 1));
                best = best.earlier(Node { key, tag });
            }
            node / 2
        };
        for _ in 0..SEATS.ilog2() {
            node = play(node);
            if node == 1 {
                break;
            }
        }
        self.winner = best;
    }

    /// The taken seats whose entries are new since the last call.
    #[inline]
    pub fn take_unshown(&mut self) -> u64 {
        self.shown |= self.unshown;
        mem::take(&mut self.unshown) & self.taken
    }

    /// The seats that were needed since the last call, and at least one more than are taken.
    pub fn take_peak(&mut self) -> usize {
        let used = self.taken | mem::take(&mut self.unshown) | mem::take(&mut self.shown);
        used.count_ones().max(self.taken.count_ones() + 1) as usize
    }

    /// Forgets all entries, and makes room for `entries`.
    pub fn restart(&mut self, entries: usize) {
        self.seats = seats_for(entries);
        self.keys.clear();
        self.keys.resize(2 * self.seats, K::MAX);
        self.tags.clear();
        self.tags.resize(2 * self.seats, Node::<K>::NONE.tag);
        (self.winner, self.taken, self.last_freed) = (Node::NONE, 0, 0);
        self.hints = [NO_LEAF; HINTS];
    }

    fn node(&self, node: usize) -> Node<K> {
        let (key, tag) = (self.keys[node], self.tags[node]);
        Node { key, tag }
    }

    pub fn check_invariants(&self) -> Result<(), Violation> {
        let stored = |node| {
            if node == 1 {
                self.winner
            } else {
                self.node(node)
            }
        };
        let holds = |node| stored(node) == self.node(2 * node).earlier(self.node(2 * node + 1));
        Violation::check(
            (1..self.seats).all(holds),
            "a node is the earlier of those below it",
        )
    }
}

/// The fewest seats that hold `entries`, or else the most.
pub(super) fn seats_for(entries: usize) -> usize {
    entries.clamp(MIN_SEATS, SEATS).next_power_of_two()
}
