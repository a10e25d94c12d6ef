//! The table's part of a checkpoint: the handles in use, and those to come.

use alloc::vec::Vec;
use core::num::NonZeroU32;

use serde::{Deserialize, Serialize};

use super::{Cell, Guest, HOSTING, Handle, NO_CELL, RETIRED, Table};
use crate::checkpoint::List;

/// What compaction leaves behind. The fields are those of [`Table`].
#[derive(Serialize, Deserialize)]
pub(in crate::cancel) struct Compacted {
    first_index: u32,
    end_index: u32,
    new_generation: NonZeroU32,
    /// Each guest's handle, and the index of its cell.
    moved: List<(Handle, u32)>,
}

pub(in crate::cancel) struct SavedHandles {
    /// One for each event, in pop order.
    pub handles: List<Handle>,
    /// Indices and generations, which may be `RETIRED`.
    pub vacant: List<(u32, NonZeroU32)>,
    /// `None` if compaction has left no trace.
    pub compacted: Option<Compacted>,
}

impl<T: Copy, E> Table<T, E> {
    /// `in_order` are the places of all events.
    pub(in crate::cancel) fn save(&self, in_order: &[u32]) -> SavedHandles {
        let guests = self.guests.iter().filter(|g| self.is_hosting(g.place));
        let moved = guests.map(|guest| (guest.handle, self.first_index + guest.place));
        let vacant = self.vacancies().map(|place| self.handle(place));
        SavedHandles {
            handles: List(in_order.iter().map(|&place| self.handle(place)).collect()),
            vacant: List(vacant.map(|next| (next.index, next.generation)).collect()),
            compacted: (self.end_index > 0).then(|| Compacted {
                first_index: self.first_index,
                end_index: self.end_index,
                new_generation: self.new_generation,
                moved: List(moved.collect()),
            }),
        }
    }

    /// A table whose stamps count `events` from 0.
    pub(in crate::cancel) fn load(
        events: impl ExactSizeIterator<Item = (T, E)>,
        saved: SavedHandles,
    ) -> Result<Self, &'static str> {
        let (handles, vacant) = (saved.handles.0, saved.vacant.0);
        if handles.len() != events.len() {
            return Err("there is not one handle for each event");
        }
        let places = handles.len() + vacant.len();
        let mut table = saved.compacted.map_or(Ok(Self::new()), Self::after)?;
        if places > (NO_CELL - table.first_index) as usize {
            return Err("an index lies beyond the table");
        }
        let cells = &mut table.cells;
        cells.resize_with(places, || Cell::vacant(RETIRED));
        let mut seen = alloc::vec![false; places];
        let mut claim = |place: u32| match seen.get_mut(place as usize) {
            None => Err("an index lies beyond the table"),
            Some(true) => Err("an index appears twice"),
            Some(seen) => {
                *seen = true;
                Ok(place)
            }
        };

        for (((time, event), handle), stamp) in events.zip(handles).zip(0..) {
            if handle.generation == RETIRED {
                return Err("an event has a retired handle");
            }
            let (place, generation) = match table.guests.binary_search_by_key(&handle, |g| g.handle)
            {
                Ok(guest) => (table.guests[guest].place, HOSTING),
                Err(_) => (table.place_of(handle.index), handle.generation),
            };
            table.cells[claim(place)? as usize] = Cell::Used {
                generation,
                stamp,
                time,
                event,
            };
            table.len += 1;
            table.hosting += usize::from(generation == HOSTING);
        }
        for (index, generation) in vacant.into_iter().rev() {
            let place = claim(table.place_of(index))?;
            if generation != RETIRED {
                table.list_vacant(place, generation);
            }
        }
        table.check_guests()?;
        table.set_sparse_limit();
        Ok(table)
    }

    /// A table that lacks only its cells.
    fn after(compacted: Compacted) -> Result<Self, &'static str> {
        let mut table = Self {
            first_index: compacted.first_index,
            end_index: compacted.end_index,
            new_generation: compacted.new_generation,
            ..Self::new()
        };
        if table.new_generation == RETIRED {
            return Err("new handles would be retired");
        }
        if table.end_index < table.first_index.max(1) {
            return Err("`end_index` is too low");
        }
        let guests = compacted.moved.0.into_iter().map(|(handle, index)| Guest {
            handle,
            place: table.place_of(index),
        });
        table.guests = Vec::from_iter(guests);
        let ascend = |a: &Guest, b: &Guest| a.handle < b.handle && a.place < b.place;
        if !table.guests.is_sorted_by(ascend) {
            return Err("the moved events are out of order");
        }
        Ok(table)
    }

    fn place_of(&self, index: u32) -> u32 {
        index.wrapping_sub(self.first_index)
    }

    fn check_guests(&self) -> Result<(), &'static str> {
        if self.hosting != self.guests.len() {
            return Err("a moved handle has no event");
        }
        let is_past = |&Guest { handle, .. }: &Guest| {
            let own = match self.cells.get(self.place_of(handle.index) as usize) {
                Some(&(Cell::Used { generation, .. } | Cell::Vacant { generation, .. })) => {
                    generation.min(self.new_generation)
                }
                None => self.new_generation,
            };
            handle.index < self.first_index
                || (handle.index < self.end_index && handle.generation < own)
        };
        match self.guests.iter().all(is_past) {
            true => Ok(()),
            false => Err("a moved handle would be given again"),
        }
    }
}
