//! Cutting the table down to its events, while live handles stay live and stale ones stale.
//!
//! An event beyond the new end moves to a vacant cell as a *guest*, and its handle is then found by
//! binary search. One number, `new_generation`, stands for the generations of all dropped cells.

use alloc::vec::Vec;
use core::mem;
use core::num::NonZeroU32;

use super::{Cell, FULL, Guest, HOSTING, Handle, NO_CELL, Table};

/// A table is sparse when it has more than this many cells per event...
const CELLS_PER_EVENT: usize = 8;
/// ...unless it is so small that filling and emptying it over and over should cost nothing extra.
const SMALL: usize = 1024;
/// A table with guests has been large, and is let shrink further.
const SMALL_WITH_GUESTS: usize = 32;

/// Beyond this generation, new cells would retire too soon: the table moves on to unused indices.
const WORN: u32 = 1 << 31;

impl<T: Copy, E> Table<T, E> {
    /// Depends only on what a checkpoint stores, so a loaded table compacts at the same moments.
    #[inline]
    pub(in crate::cancel) fn is_sparse(&self) -> bool {
        self.len < self.sparse_below
    }

    pub(super) fn set_sparse_limit(&mut self) {
        let small = match self.hosting {
            0 => SMALL,
            _ => SMALL_WITH_GUESTS,
        };
        let cells = self.cells.len();
        self.sparse_below = usize::from(cells > small) * cells / CELLS_PER_EVENT;
    }

    /// Leaves at most two cells per event, and keeps the memory. Events may change their places.
    pub(in crate::cancel) fn compact(&mut self) {
        let old_first_index = self.first_index;
        let (first_index, end_index, new_generation) = self.numbering_after_drop();
        assert!(self.len <= (NO_CELL - first_index) as usize, "{FULL}");
        let room = match first_index == old_first_index {
            true => 2 * self.len,
            false => 0,
        };

        let mut movers = Vec::new();
        let mut places = self.len;
        let mut old_guests = self.guests.iter();
        for (place, cell) in self.cells.iter_mut().enumerate() {
            let Cell::Used { generation, .. } = *cell else {
                continue;
            };
            let handle = if generation == HOSTING {
                let guest = old_guests.find(|guest| guest.place as usize == place);
                guest.expect("every guest is listed").handle
            } else if place >= room {
                let index = old_first_index + place as u32;
                Handle { index, generation }
            } else {
                places = places.max(place + 1);
                continue;
            };
            movers.push((handle, mem::replace(cell, Cell::vacant(new_generation))));
        }
        crate::pairs::sort_by_first(&mut movers);

        self.cells.truncate(places);
        (self.first_index, self.end_index) = (first_index, end_index);
        self.new_generation = new_generation;
        self.lodge(movers);
        self.first_vacant = NO_CELL;
        for place in (0..self.places()).rev() {
            if self.get(place).is_none() {
                self.list_vacant(place, new_generation);
            }
        }
        self.set_sparse_limit();
    }

    /// Makes `movers`, which ascend by handle, the only guests.
    fn lodge(&mut self, movers: Vec<(Handle, Cell<T, E>)>) {
        self.guests.clear();
        self.guests.reserve_exact(movers.len());
        self.hosting = movers.len();
        let cells = self.cells.iter_mut().zip(0..);
        let vacant = cells.filter(|(cell, _)| matches!(cell, Cell::Vacant { .. }));
        for ((handle, mut mover), (cell, place)) in movers.into_iter().zip(vacant) {
            if let Cell::Used { generation, .. } = &mut mover {
                *generation = HOSTING;
            }
            *cell = mover;
            self.guests.push(Guest { handle, place });
        }
    }

    /// A `first_index`, `end_index` and `new_generation` that repeat no handle given so far.
    fn numbering_after_drop(&self) -> (u32, u32, NonZeroU32) {
        let unused = self.cells.iter().map(|cell| match *cell {
            Cell::Used { generation, .. } if generation == HOSTING => self.new_generation,
            Cell::Used { generation, .. } => generation.saturating_add(1),
            Cell::Vacant { generation, .. } => generation,
        });
        let new_generation = unused.fold(self.new_generation, Ord::max);
        let end_index = self.end_index.max(self.first_index + self.places());
        if new_generation.get() > WORN {
            return (end_index, end_index, NonZeroU32::MIN);
        }
        (self.first_index, end_index, new_generation)
    }

    /// An empty table for which all of this one's handles are stale.
    pub(in crate::cancel) fn successor(&self) -> Self {
        let (first_index, end_index, new_generation) = self.numbering_after_drop();
        Self {
            first_index,
            end_index,
            new_generation,
            ..Self::new()
        }
    }

    pub(in crate::cancel) fn shrink_to_fit(&mut self) {
        self.cells.shrink_to_fit();
        self.guests.shrink_to_fit();
    }

    #[inline]
    pub(in crate::cancel) fn find_guest(&self, handle: Handle) -> Option<u32> {
        match self.hosting {
            0 => None,
            _ => self.search_guests(handle),
        }
    }

    /// Takes out the guest that `handle` names, and also returns its place.
    #[inline]
    pub(in crate::cancel) fn take_guest(&mut self, handle: Handle) -> Option<(u32, (T, E))> {
        let place = self.find_guest(handle)?;
        Some((place, self.take_unusual(place, HOSTING)))
    }

    #[cold]
    fn search_guests(&self, handle: Handle) -> Option<u32> {
        if handle.generation >= self.new_generation && handle.index >= self.first_index {
            return None;
        }
        let found = self.guests.binary_search_by_key(&handle, |g| g.handle);
        Some(self.guests[found.ok()?].place).filter(|&place| self.is_hosting(place))
    }

    pub(super) fn is_hosting(&self, place: u32) -> bool {
        let cell = &self.cells[place as usize];
        matches!(*cell, Cell::Used { generation, .. } if generation == HOSTING)
    }

    #[cold]
    pub(super) fn guest_at(&self, place: u32) -> Handle {
        self.guests[self.guests.partition_point(|guest| guest.place < place)].handle
    }

    /// Gives a cell whose guest has left its own generation back.
    #[cold]
    pub(super) fn see_guest_off(&mut self, place: u32) {
        self.list_vacant(place, self.new_generation);
        self.hosting -= 1;
        if self.hosting == 0 {
            self.guests.clear();
            self.set_sparse_limit();
        }
    }
}
