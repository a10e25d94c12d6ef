//! The pile: appending to it, splitting it, and emptying it.

use core::hint::select_unpredictable;

use super::{Gap, Store, places};
use crate::items::Items;

impl<X> Store<X> {
    /// There must be room between the pile and the front.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn push_to_pile(&mut self, item: X) {
        assert!(self.has_room(Gap::Between));
        let place = self.piled;
        // SAFETY: the place was in the gap.
        unsafe {
            self.piled = place.add(1);
            place.write(item);
        }
    }

    /// Appends `items` to the pile. The front must be empty.
    #[inline]
    pub fn extend_pile(&mut self, mut items: Items<X>) {
        let len = items.as_slice().len();
        self.reserve_behind_pile(len);
        // SAFETY: there is room for the items, which are given up.
        unsafe {
            self.piled
                .as_ptr()
                .copy_from_nonoverlapping(items.release(len), len);
            self.piled = self.piled.add(len);
        }
        (self.head, self.tail) = (self.piled, self.piled);
    }

    /// Makes sure of `wanted` free places behind the pile. The front must be empty.
    #[inline(always)]
    pub(super) fn reserve_behind_pile(&mut self, wanted: usize) {
        assert!(self.front_is_empty());
        if places(self.piled, self.end) < wanted {
            self.set_capacity((self.pile().len() + wanted) * 9 / 8 + 8);
        }
    }

    /// Of the pile's items from `start` on, moves those that `rise` to its end, and returns their
    /// number. Both kinds keep their order. The front must be empty.
    #[inline(always)]
    pub fn split_pile(&mut self, start: usize, rises: impl Fn(&X) -> bool) -> usize {
        let len = self.pile()[start..].len();
        self.reserve_behind_pile(len);
        // SAFETY: before each step, the items seen are the first `risen` of `new` and the first
        // `seen - risen` of `old`. There is room for all in either.
        unsafe {
            let (old, new, mut risen) = (self.base.add(start), self.piled, 0);
            self.piled = old;
            for seen in 0..len {
                let item = old.add(seen);
                let rises = rises(item.as_ref());
                select_unpredictable(rises, new.add(risen), item.sub(risen)).copy_from(item, 1);
                risen += usize::from(rises);
            }
            new.sub(risen).copy_from_nonoverlapping(new, risen);
            self.piled = new;
            risen
        }
    }

    /// Moves all but the first `kept` items of the front into the pile, at `start`.
    pub fn front_to_pile(&mut self, kept: usize, start: usize) {
        let (moving, lifted) = (self.front()[kept..].len(), self.pile()[start..].len());
        if places(self.piled, self.head) < moving {
            self.make_room(Gap::Between, moving);
        }
        // SAFETY: the pile's end moves into the gap, and the front's items fill the hole.
        unsafe {
            let hole = self.base.add(start);
            self.tail = self.head.add(kept);
            hole.add(moving).copy_from(hole, lifted);
            hole.copy_from_nonoverlapping(self.tail, moving);
            self.piled = self.piled.add(moving);
        }
    }

    #[inline(always)]
    pub fn take_pile(&mut self) -> Items<'_, X> {
        let len = self.pile().len();
        self.piled = self.base;
        // SAFETY: the pile has given them up, and the store stays borrowed.
        unsafe { Items::own(self.base.as_ptr(), len) }
    }
}
