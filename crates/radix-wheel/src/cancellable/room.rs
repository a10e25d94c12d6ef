//! Fitting the tournament to its entries, and moving the horizon back when they are too many or
//! too far off.

use pes_core::Key;

use super::batch::Entry;
use super::horizon::Horizon;
use super::tournament::seats_for;
use super::{SEATS, ones, saturating_add, spend};

/// The fewest stamps between two reviews.
const REVIEW_PERIOD: u32 = 512;
/// An event fires *soon* if the pace since the last review would reach it in four more.
const LEAD_BITS: u32 = 2;
/// A spill is mostly caused by a burst, and bursts come again. So the next spills come when the
/// tournament has fewer seats, which wastes less.
const EARLY_SPILLS: u8 = 24;
const EARLY_SEATS: usize = 16;

impl<K: Key> Horizon<K> {
    /// What `insert` does when the tournament is full or due for a review, or the table has grown.
    #[cold]
    #[inline(never)]
    pub(super) fn insert_slowly(
        &mut self,
        key: K,
        place: u32,
        stamp: u32,
        places: u32,
        events: usize,
    ) {
        if self.is_small {
            self.reseat(places as usize, places as usize <= SEATS);
            if self.is_small {
                return self.tournament.put(place as usize, key, stamp);
            }
        }
        self.chains.cover(places);
        if stamp >= self.next_review {
            self.review(key, stamp, events);
        }
        while key <= self.horizon {
            let most = if self.early_spills > 0 {
                EARLY_SEATS
            } else {
                SEATS
            };
            if let Some(seat) = self.seat_or_grow(key, stamp, most) {
                return self.chains.append(seat, place);
            }
            self.spill();
        }
        self.put_in_tree(place, key);
    }

    /// Unseats the events that will not fire soon, and gives up spare seats. `key` is being set.
    fn review(&mut self, key: K, stamp: u32, events: usize) {
        self.next_review = stamp.saturating_add(REVIEW_PERIOD.max(events as u32));
        if let Some((first, _)) = self.earliest() {
            let now = first.min(key).min(self.tournament.bound());
            if let Some(before) = self.reviewed_at.replace(now) {
                let lead = (now - before.min(now)).min(K::MAX >> LEAD_BITS) << LEAD_BITS;
                self.draw_back(saturating_add(now, lead).max(first));
            }
        }
        let wanted = self.tournament.take_peak();
        if seats_for(wanted) < self.tournament.seats() {
            self.reseat(wanted, false);
        }
    }

    /// `None` if the `most` seats are all taken by other keys.
    pub(super) fn seat_or_grow(&mut self, key: K, stamp: u32, most: usize) -> Option<usize> {
        self.tournament.seat_for(key, stamp).or_else(|| {
            let seats = Some(self.tournament.seats()).filter(|&seats| seats < most)?;
            self.reseat(seats + 1, false);
            self.tournament.seat_for(key, stamp)
        })
    }

    /// Draws the horizon back to the earliest key.
    fn spill(&mut self) {
        let (first, _) = self.earliest().expect("the tournament is full");
        self.draw_back(first);
        self.reseat(EARLY_SEATS, false);
        self.early_spills = self.early_spills.checked_sub(1).unwrap_or(EARLY_SPILLS);
    }

    /// Starts a new tournament with room for `wanted` entries. Unless it `stays_small`, the chains
    /// that tie become one.
    fn reseat(&mut self, wanted: usize, stays_small: bool) {
        spend(SEATS);
        let (mut heads, mut len) = ([(0, 0, K::ZERO); SEATS], 0);
        for seat in ones(self.tournament.taken()) {
            let place = match self.is_small {
                true => seat as u32,
                false => self.chains.unanchor(seat).0,
            };
            let (key, stamp) = self.tournament.entry(seat);
            heads[len] = (stamp, place, key);
            len += 1;
        }
        self.tournament.restart(wanted);
        self.is_small = stays_small;
        let heads = &mut heads[..len];
        if stays_small {
            for &mut (stamp, place, key) in heads {
                self.tournament.put(place as usize, key, stamp);
            }
            return;
        }
        self.chains.cover(SEATS as u32);
        heads.sort_unstable_by_key(|&(stamp, ..)| stamp);
        for &mut (stamp, place, key) in heads {
            let seat = self.tournament.seat_for(key, stamp);
            self.chains
                .append(seat.expect("there is room for all"), place);
        }
    }

    /// Sends the seated events after `limit` to the tree. A chain goes as one, however long it is.
    fn draw_back(&mut self, limit: K) {
        spend(2 * SEATS);
        if self.chained_to == self.horizon {
            self.chained_to = K::ZERO;
        }
        for seat in ones(self.batch.taken()) {
            let Entry { key, place } = self.batch.entry(seat);
            if key > limit {
                self.batch.free(seat);
                self.unseat(key, place);
            }
        }
        for seat in ones(self.tournament.taken()) {
            let (key, _) = self.tournament.entry(seat);
            if key > limit {
                self.tournament.free(seat);
                let (head, is_shared) = self.chains.unanchor(seat);
                if is_shared {
                    self.mark_head(head);
                    self.chained_to = self.chained_to.max(key);
                }
                self.unseat(key, head);
            }
        }
        self.chained_to = self.chained_to.max(self.horizon);
    }

    #[inline]
    fn unseat(&mut self, key: K, head: u32) {
        self.put_in_tree(head, key);
        self.horizon = self.horizon.min(key - K::from(1));
    }
}
