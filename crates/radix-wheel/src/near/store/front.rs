//! The front: taking from it, inserting into it, and filling it.

use core::hint::select_unpredictable;
use core::ptr::NonNull;
use core::{mem, slice};

use super::{Gap, Store, places};
use crate::items::Items;

impl<X> Store<X> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn pop_first(&mut self) -> Option<X> {
        let first = self.head;
        if first == self.tail {
            return None;
        }
        // SAFETY: the place holds the front's first item, and leaves the front.
        unsafe {
            self.head = first.add(1);
            Some(first.read())
        }
    }

    /// Appends to the front, which must have room behind.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn push_last(&mut self, item: X) {
        assert!(self.has_room(Gap::BehindFront));
        let place = self.tail;
        // SAFETY: the place is in the buffer, and was in no run.
        unsafe {
            self.tail = place.add(1);
            place.write(item);
        }
    }

    /// Empties the front for the time of an insertion, and returns the place before its first item
    /// and that of its last. There must be room ahead.
    #[inline(always)]
    fn open_front(&mut self) -> (NonNull<X>, NonNull<X>) {
        assert!(self.has_room(Gap::Between));
        let head = mem::replace(&mut self.head, self.tail);
        // SAFETY: both come after a place of the gap.
        unsafe { (head.sub(1), self.tail.sub(1)) }
    }

    /// Inserts `item` behind the leading items that it `follows`, and returns their number. The
    /// front must have room ahead.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn insert(&mut self, item: X, follows: impl Fn(&X, &X) -> bool) -> usize {
        let (first, last) = self.open_front();
        // SAFETY: `hole` is the one place in `first..=last` without a live item.
        unsafe {
            let mut hole = first;
            while hole != last && follows(&item, hole.add(1).as_ref()) {
                hole.copy_from_nonoverlapping(hole.add(1), 1);
                hole = hole.add(1);
            }
            hole.write(item);
            self.head = first;
            hole.offset_from_unsigned(first)
        }
    }

    /// Like [`insert`](Self::insert), but touches the whole front, with no branch on `follows`.
    /// Tells whether the item went last.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn insert_branchless(&mut self, item: X, follows: impl Fn(&X, &X) -> bool) -> bool {
        let (first, last) = self.open_front();
        // SAFETY: as in `insert`. The items that move down are checked to be exactly those up to
        // `hole`; each place above is copied onto itself.
        unsafe {
            let (mut here, mut hole, mut moved) = (first, first, 0);
            while here != last {
                let above = here.add(1);
                let moves = follows(&item, above.as_ref());
                here.copy_from(select_unpredictable(moves, above, here), 1);
                hole = select_unpredictable(moves, above, hole);
                moved += usize::from(moves);
                here = above;
            }
            assert!(hole == first.add(moved), "{}", crate::INCONSISTENT);
            hole.write(item);
            self.head = first;
            hole == last
        }
    }

    /// Makes the pile's items from `start` on the front, as they are. The front must be empty.
    #[inline(always)]
    pub fn pile_to_front(&mut self, start: usize) {
        assert!(self.front_is_empty() && start <= self.pile().len());
        // SAFETY: the place is in the pile, or its end.
        let head = unsafe { self.base.add(start) };
        (self.piled, self.head, self.tail) = (head, head, self.piled);
    }

    /// Takes the front's items, to be moved back into it.
    #[inline(always)]
    pub fn batch_from_front(&mut self) -> Batch<'_, X> {
        let len = self.front().len();
        if places(self.tail, self.end) < len {
            self.set_capacity(places(self.base, self.tail) + len + 8);
        }
        let first = mem::replace(&mut self.head, self.tail);
        // SAFETY: the store has given them up, and the batch writes only behind the front.
        let items = unsafe { Items::own(first.as_ptr(), len) };
        Batch { store: self, items }
    }

    /// Takes `items`, to be moved into the front, which must be empty.
    #[inline(always)]
    pub fn batch_from<'a>(&'a mut self, items: Items<'a, X>) -> Batch<'a, X> {
        const GAP: usize = 32;
        self.reserve_behind_pile(GAP + items.as_slice().len());
        // SAFETY: there is that much room.
        self.head = unsafe { self.piled.add(GAP) };
        self.tail = self.head;
        Batch { store: self, items }
    }

    /// Takes all but the first `kept` items out of the front.
    pub fn take_front(&mut self, kept: usize) -> Items<'_, X> {
        let len = self.front()[kept..].len();
        // SAFETY: the front gives them up, and the store stays borrowed.
        unsafe {
            self.tail = self.head.add(kept);
            Items::own(self.tail.as_ptr(), len)
        }
    }
}

/// Items on their way into an empty front.
pub(crate) struct Batch<'a, X> {
    /// Has room for the items behind its front, apart from where they are.
    store: &'a mut Store<X>,
    items: Items<'a, X>,
}

impl<'a, X> Batch<'a, X> {
    #[inline(always)]
    pub fn items(&self) -> &[X] {
        self.items.as_slice()
    }

    /// Moves the items in the order that they have.
    #[inline(always)]
    pub fn move_in_order(mut self) {
        let (to, len) = (self.store.tail.as_ptr(), self.items().len());
        // SAFETY: there is room for the items, which are given up.
        unsafe {
            to.copy_from_nonoverlapping(self.items.release(len), len);
            self.store.tail = self.store.tail.add(len);
        }
    }

    /// Moves each item to its place in the front, and returns the front.
    ///
    /// # Safety
    /// `place_of` permutes the positions of the items, of which there are none or at least `WIDTH`.
    #[inline(always)]
    pub unsafe fn scatter<const WIDTH: usize>(
        mut self,
        place_of: impl Fn(usize) -> usize,
    ) -> &'a mut [X] {
        let (to, len) = (self.store.tail.as_ptr(), self.items().len());
        let from = self.items.release(len);
        crate::sort::for_each_window::<WIDTH>(
            len,
            #[inline(always)]
            |start| {
                for position in (0..WIDTH).map(|i| start + i) {
                    debug_assert!(position < len && place_of(position) < len);
                    // SAFETY: both indices are under `len`. Copying an item twice to one place is
                    // harmless.
                    unsafe {
                        from.add(position)
                            .copy_to_nonoverlapping(to.add(place_of(position)), 1)
                    };
                }
            },
        );
        // SAFETY: each of these places got one item.
        unsafe {
            self.store.tail = self.store.tail.add(len);
            slice::from_raw_parts_mut(to, len)
        }
    }
}
