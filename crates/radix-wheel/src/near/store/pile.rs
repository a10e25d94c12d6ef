//! The pile: appending to it, splitting it, and emptying it.

use core::hint::select_unpredictable;
use core::mem;

use super::{Gap, Store};
use crate::items::Items;

impl<X> Store<X> {
    /// There must be room between the pile and the front.
    #[inline(always)]
    pub fn push_to_pile(&mut self, item: X) {
        assert!(self.has_room(Gap::Between));
        let place = self.at(self.piled);
        self.piled += 1;
        // SAFETY: the place was in the gap.
        unsafe { place.write(item) };
    }

    /// Appends `items` to the pile. The front must be empty.
    #[inline(always)]
    pub fn extend_pile(&mut self, mut items: Items<X>) {
        let len = items.as_slice().len();
        self.reserve_behind_pile(len);
        // SAFETY: there is room for the items, which are given up.
        unsafe {
            self.at(self.piled)
                .copy_from_nonoverlapping(items.release(len), len)
        };
        self.piled += len;
        (self.head, self.tail) = (self.piled, self.piled);
    }

    /// Makes sure of `wanted` free places, all in one gap. The front must be empty.
    #[inline(always)]
    pub(super) fn reserve_behind_pile(&mut self, wanted: usize) {
        assert!(self.head == self.tail);
        if self.capacity - self.piled < wanted {
            self.set_capacity((self.piled + wanted) * 9 / 8 + 8);
        }
    }

    /// Of the pile's items from `start` on, moves those that `rise` to its end, and returns their
    /// number. Both kinds keep their order. The front must be empty.
    #[inline(always)]
    pub fn split_pile(&mut self, start: usize, rises: impl Fn(&X) -> bool) -> usize {
        let len = self.pile()[start..].len();
        self.reserve_behind_pile(len);
        let (old, new) = (self.at(start), self.at(self.piled));
        self.piled = start;
        let mut risen = 0;
        // SAFETY: before each step, the items seen are the first `risen` of `new` and the first
        // `seen - risen` of `old`. There is room for all in either.
        unsafe {
            for seen in 0..len {
                let item = old.add(seen);
                let rises = rises(&*item);
                select_unpredictable(rises, new.add(risen), item.sub(risen)).copy_from(item, 1);
                risen += usize::from(rises);
            }
            new.sub(risen).copy_from_nonoverlapping(new, risen);
        }
        self.piled = start + len;
        risen
    }

    /// Moves all but the first `kept` items of the front into the pile, at `start`.
    pub fn front_to_pile(&mut self, kept: usize, start: usize) {
        let (moving, lifted) = (self.front()[kept..].len(), self.pile()[start..].len());
        if self.head - self.piled < moving {
            self.make_room(Gap::Between, moving);
        }
        // SAFETY: the pile's end moves into the gap, and the front's items fill the hole.
        unsafe {
            self.at(start + moving).copy_from(self.at(start), lifted);
            self.at(start)
                .copy_from_nonoverlapping(self.at(self.head + kept), moving);
        }
        self.piled += moving;
        self.tail -= moving;
    }

    #[inline(always)]
    pub fn take_pile(&mut self) -> Items<'_, X> {
        let len = mem::take(&mut self.piled);
        // SAFETY: the pile has given them up, and the store stays borrowed.
        unsafe { Items::own(self.at(0), len) }
    }
}
