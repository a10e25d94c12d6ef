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

    /// Of the pile's items from `start` on, moves those that `rise` to the front, which must be
    /// empty. Both kinds keep their order.
    #[inline(always)]
    pub fn split_pile(&mut self, start: usize, rises: impl Fn(&X) -> bool) {
        let len = self.pile()[start..].len();
        self.reserve_behind_pile(len);
        // SAFETY: before each step, the items seen are in `first..stayed` and `end..risen`. There
        // is room for all in either.
        unsafe {
            let (first, end) = (self.base.add(start), self.piled);
            let (mut next, mut stayed, mut risen) = (first, first, end);
            self.piled = first;
            let mut step = || {
                let rises = rises(next.as_ref());
                select_unpredictable(rises, risen, stayed).copy_from(next, 1);
                stayed = select_unpredictable(rises, stayed, stayed.add(1));
                risen = select_unpredictable(rises, risen.add(1), risen);
                next = next.add(1);
            };
            // The compiler does not unroll this by itself.
            (0..len / 4).for_each(|_| (0..4).for_each(|_| step()));
            (0..len % 4).for_each(|_| step());
            (self.piled, self.head, self.tail) = (stayed, end, risen);
        }
    }

    /// Appends the whole front to the pile.
    #[inline(always)]
    pub fn join_front_to_pile(&mut self) {
        self.move_front(0);
        (self.piled, self.head) = (self.tail, self.tail);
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
