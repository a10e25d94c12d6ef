//! Where a queue with handles keeps its events.

mod compact;
#[cfg(feature = "serde")]
mod saved;

use alloc::vec::Vec;
use core::mem;
use core::num::NonZeroU32;

#[cfg(feature = "serde")]
pub(super) use saved::SavedHandles;

use super::handle::{Handle, RETIRED, Slot};
use crate::Violation;

const NO_CELL: u32 = u32::MAX;
const FULL: &str = "the queue is full: it has used all 4,294,967,295 handle indices";

/// The generation shown by a cell that holds a guest.
const HOSTING: NonZeroU32 = RETIRED;

/// `generation` tells a cell's handles apart, and rises when an event leaves. A vacant cell that
/// has reached `RETIRED` is not listed, so no handle is ever given twice.
#[derive(Clone)]
enum Cell<T, E> {
    Used {
        generation: NonZeroU32,
        stamp: u32,
        time: T,
        event: E,
    },
    Vacant {
        generation: NonZeroU32,
        next: u32,
    },
}

/// An event that compaction has moved away from the cell that its handle names.
#[derive(Clone, Copy)]
struct Guest {
    handle: Handle,
    place: u32,
}

/// The events, each in a cell that its handle leads to.
#[derive(Clone)]
pub struct Table<T, E> {
    cells: Vec<Cell<T, E>>,
    /// The head of the list of vacant cells.
    first_vacant: u32,
    /// The index in the handles of cell 0.
    first_index: u32,
    len: usize,
    /// With fewer events than this, the table is due for compaction.
    sparse_below: usize,
    /// Where a new cell starts: above the generation of every cell that was dropped.
    new_generation: NonZeroU32,
    /// No dropped cell had this index or a higher one.
    end_index: u32,
    /// Ascending by handle and also by place. An entry counts while its cell is `HOSTING`.
    guests: Vec<Guest>,
    /// The cells that are `HOSTING`. `guests` is emptied with the last.
    hosting: usize,
}

impl<T: Copy, E> Table<T, E> {
    pub(super) const fn new() -> Self {
        Self {
            cells: Vec::new(),
            first_vacant: NO_CELL,
            first_index: 0,
            len: 0,
            sparse_below: 0,
            new_generation: NonZeroU32::MIN,
            end_index: 0,
            guests: Vec::new(),
            hosting: 0,
        }
    }

    /// The number of events.
    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there is no event.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The number of cells.
    #[inline]
    pub fn places(&self) -> u32 {
        self.cells.len() as u32
    }

    /// The bytes held on the heap.
    pub fn allocated_bytes(&self) -> usize {
        self.cells.capacity() * size_of::<Cell<T, E>>()
            + self.guests.capacity() * size_of::<Guest>()
    }

    /// The first and the last byte of a cell, to prefetch.
    #[inline]
    pub fn addresses(&self, place: u32) -> [*const u8; 2] {
        let first = self.cells.as_ptr().wrapping_add(place as usize);
        let end = first.wrapping_add(1).cast::<u8>();
        [first.cast(), end.wrapping_sub(1)]
    }

    /// The place of a pending event.
    #[inline]
    pub(super) fn find(&self, handle: Handle) -> Option<u32> {
        self.find_at_home(handle)
            .or_else(|| self.find_guest(handle))
    }

    /// The place of a pending event that is no guest.
    #[inline]
    pub(super) fn find_at_home(&self, handle: Handle) -> Option<u32> {
        let place = handle.index.wrapping_sub(self.first_index);
        match self.cells.get(place as usize) {
            Some(&Cell::Used { generation, .. }) if generation == handle.generation => Some(place),
            _ => None,
        }
    }

    /// The handle of the event at `place`.
    #[inline]
    pub(super) fn handle(&self, place: u32) -> Handle {
        match self.cells[place as usize] {
            Cell::Used { generation, .. } if generation == HOSTING => self.guest_at(place),
            Cell::Used { generation, .. } | Cell::Vacant { generation, .. } => {
                let index = self.first_index + place;
                Handle { index, generation }
            }
        }
    }

    /// The time and the event at `place`, unless it is vacant.
    #[inline]
    pub fn get(&self, place: u32) -> Option<(T, &E)> {
        match &self.cells[place as usize] {
            Cell::Used { time, event, .. } => Some((*time, event)),
            Cell::Vacant { .. } => None,
        }
    }

    #[inline]
    pub(super) fn get_mut(&mut self, place: u32) -> Option<(T, &mut E)> {
        self.cells[place as usize].get_mut()
    }

    /// The live slot of `place`, unless it is vacant.
    #[inline]
    pub fn slot(&self, place: u32) -> Option<Slot> {
        match self.cells[place as usize] {
            Cell::Used { stamp, .. } => Some(Slot::new(place, stamp)),
            Cell::Vacant { .. } => None,
        }
    }

    /// Whether `slot` still stands for an event.
    #[inline]
    pub fn is_live(&self, slot: Slot) -> bool {
        let cell = &self.cells[slot.place() as usize];
        matches!(*cell, Cell::Used { stamp, .. } if stamp == slot.stamp())
    }

    /// The event that `slot` stands for, unless the slot is dead.
    #[inline]
    pub fn event(&self, slot: Slot) -> Option<&E> {
        let (_, event) = self.get(slot.place())?;
        self.is_live(slot).then_some(event)
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (T, &E)> {
        (0..self.places()).filter_map(|place| self.get(place))
    }

    pub(super) fn iter_mut(&mut self) -> impl Iterator<Item = (T, &mut E)> {
        self.cells.iter_mut().filter_map(Cell::get_mut)
    }

    #[cold]
    fn grow(&mut self) {
        let place = self.places();
        assert!(place < NO_CELL - self.first_index, "{FULL}");
        if self.cells.len() == self.cells.capacity() {
            // Doubling would leave up to half of a large table unused.
            let len = self.cells.len();
            self.cells.reserve_exact((len / 2).max(len.clamp(4, 128)));
        }
        self.cells.push(Cell::vacant(self.new_generation));
        self.first_vacant = place;
        self.set_sparse_limit();
    }

    /// Adds an event, and returns its handle and place.
    #[inline(always)]
    pub(super) fn insert(&mut self, stamp: u32, time: T, event: E) -> (Handle, u32) {
        let (place, cell) = match self.cells.get_mut(self.first_vacant as usize) {
            Some(cell) => (self.first_vacant, cell),
            None => {
                self.grow();
                (
                    self.first_vacant,
                    &mut self.cells[self.first_vacant as usize],
                )
            }
        };
        let Cell::Vacant { generation, next } = *cell else {
            unreachable!("the vacant list holds an event")
        };
        *cell = Cell::Used {
            generation,
            stamp,
            time,
            event,
        };
        self.first_vacant = next;
        self.len += 1;
        let index = self.first_index + place;
        (Handle { index, generation }, place)
    }

    /// Makes `slot` the live one of its event, which is now due at `due`.
    #[inline]
    pub(super) fn restamp(&mut self, slot: Slot, due: T) {
        if let Cell::Used { stamp, time, .. } = &mut self.cells[slot.place() as usize] {
            (*stamp, *time) = (slot.stamp(), due);
        }
    }

    /// [`find`](Self::find) and [`restamp`](Self::restamp), with one look at the cell. Also
    /// returns the old time.
    #[inline(always)]
    pub(super) fn reschedule(
        &mut self,
        handle: Handle,
        new_stamp: u32,
        due: T,
    ) -> Option<(u32, T)> {
        let place = handle.index.wrapping_sub(self.first_index);
        if let Some(Cell::Used {
            generation,
            stamp,
            time,
            ..
        }) = self.cells.get_mut(place as usize)
            && *generation == handle.generation
        {
            *stamp = new_stamp;
            return Some((place, mem::replace(time, due)));
        }
        let place = self.find_guest(handle)?;
        let (old_time, _) = self.get(place)?;
        self.restamp(Slot::new(place, new_stamp), due);
        Some((place, old_time))
    }

    /// Takes out an event, which makes its handle stale and its slot dead.
    #[inline(always)]
    pub(super) fn take(&mut self, place: u32) -> (T, E) {
        let cell = &mut self.cells[place as usize];
        let Cell::Used { generation, .. } = *cell else {
            unreachable!("a live slot leads to a vacant cell")
        };
        let is_reusable = generation.get() < RETIRED.get() - 1;
        if !is_reusable {
            return self.take_unusual(place, generation);
        }
        let vacant = Cell::Vacant {
            generation: generation.saturating_add(1),
            next: self.first_vacant,
        };
        let taken = mem::replace(cell, vacant).into_pair();
        self.first_vacant = place;
        self.len -= 1;
        taken
    }

    /// For a guest, or the last event of its cell.
    #[cold]
    fn take_unusual(&mut self, place: u32, generation: NonZeroU32) -> (T, E) {
        let cell = mem::replace(&mut self.cells[place as usize], Cell::vacant(RETIRED));
        self.len -= 1;
        if generation == HOSTING {
            self.see_guest_off(place);
        }
        cell.into_pair()
    }

    /// Makes a cell that has no event the next to be filled.
    fn list_vacant(&mut self, place: u32, generation: NonZeroU32) {
        let next = mem::replace(&mut self.first_vacant, place);
        self.cells[place as usize] = Cell::Vacant { generation, next };
    }

    /// The vacant places in order of use, and then the retired ones.
    fn vacancies(&self) -> impl Iterator<Item = u32> {
        let listed = core::iter::successors(Some(self.first_vacant), |&place| {
            match *self.cells.get(place as usize)? {
                Cell::Vacant { next, .. } => Some(next),
                Cell::Used { .. } => None,
            }
        });
        let retired = (0..self.places()).filter(|&place| {
            let cell = &self.cells[place as usize];
            matches!(*cell, Cell::Vacant { generation, .. } if generation == RETIRED)
        });
        listed.take_while(|&place| place != NO_CELL).chain(retired)
    }

    pub(super) fn check_invariants(&self) -> Result<(), Violation> {
        let cells = self.cells.len();
        let vacant = self.vacancies().take(cells + 1).count();
        Violation::check(
            self.iter().count() == self.len && self.len + vacant == cells,
            "each cell is used, listed or retired",
        )?;
        let mut used = (0..self.places()).filter(|&place| self.get(place).is_some());
        Violation::check(
            used.all(|place| self.find(self.handle(place)) == Some(place)),
            "each event's handle leads to it",
        )
    }
}

impl<T: Copy, E> Cell<T, E> {
    fn vacant(generation: NonZeroU32) -> Self {
        let next = NO_CELL;
        Self::Vacant { generation, next }
    }

    #[inline]
    fn into_pair(self) -> (T, E) {
        match self {
            Self::Used { time, event, .. } => (time, event),
            Self::Vacant { .. } => unreachable!("the cell was seen to be used"),
        }
    }

    #[inline]
    fn get_mut(&mut self) -> Option<(T, &mut E)> {
        match self {
            Self::Used { time, event, .. } => Some((*time, event)),
            Self::Vacant { .. } => None,
        }
    }
}
