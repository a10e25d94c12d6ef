//! Showing each event once when it gets a seat, or comes near the start of the first chain.

use pes_core::cancel::Table;
use pes_core::{Key, Slot, Time};

use super::horizon::Horizon;
use super::ones;

/// How far a preview looks along the first chain.
const LEAD: usize = 8;

/// How far the first chain has been shown.
#[derive(Clone, Copy)]
pub(super) struct Cursor<K> {
    key: K,
    last_shown: Slot,
}

impl<K: Key> Horizon<K> {
    #[inline]
    pub(super) fn show<T: Time, E>(&mut self, mut visit: impl FnMut(Slot), table: &Table<T, E>) {
        let mut show = |place| table.slot(place).inspect(|&slot| visit(slot));
        for seat in ones(self.batch.take_unshown()) {
            show(self.batch.entry(seat).place);
        }
        if self.tournament.taken() == 0 {
            return;
        }
        for seat in ones(self.tournament.take_unshown()) {
            show(self.head_on(seat));
        }
        let seat = self.tournament.settle_winner();
        let (key, head) = (self.tournament.bound(), self.head_on(seat));
        // A caller that looks once for each pop needs one more event to keep its lead.
        let (next, count) = match self.cursor.filter(|cursor| cursor.key == key) {
            Some(Cursor { last_shown, .. }) if table.is_live(last_shown) => {
                (self.chains.after(last_shown.place()), 1)
            }
            Some(_) => (Some(head), LEAD),
            None => (self.chains.after(head), LEAD),
        };
        let places = core::iter::successors(next, |&place| self.chains.after(place));
        if let Some(last_shown) = places.take(count).filter_map(show).last() {
            self.cursor = Some(Cursor { key, last_shown });
        }
    }
}
