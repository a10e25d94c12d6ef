//! Where a [`Cancellable`](super::Cancellable) keeps its events.

use alloc::vec::Vec;
use core::mem;
use core::num::NonZeroU32;

/// Names one scheduled event for as long as it is pending, and no other event afterwards.
///
/// It has meaning only in the queue that gave it, and in that queue's clones and checkpoints.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Handle {
    pub(super) index: u32,
    pub(super) generation: NonZeroU32,
}

impl Handle {
    /// The handle as a number, for another language or a table. A queue gives no handle whose
    /// number is 0.
    #[inline]
    pub const fn to_bits(self) -> u64 {
        (self.generation.get() as u64) << 32 | self.index as u64
    }

    /// The handle whose [`to_bits`](Self::to_bits) is `bits`. Any number is allowed: if it is not
    /// that of a pending event, queues treat the handle as stale. So 0 can stand for "no event".
    #[inline]
    pub const fn from_bits(bits: u64) -> Self {
        let generation = match NonZeroU32::new((bits >> 32) as u32) {
            Some(generation) => generation,
            None => RETIRED,
        };
        let index = bits as u32;
        Self { index, generation }
    }
}

/// What a [`Cancellable`](super::Cancellable) puts in its inner queue in place of an event.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slot {
    pub(super) index: u32,
    pub(super) version: u32,
}

const NO_CELL: u32 = u32::MAX;

/// A cell that reaches this generation is never used again, so no handle is ever given twice.
pub(super) const RETIRED: NonZeroU32 = NonZeroU32::MAX;

#[derive(Clone)]
pub(super) struct Cell<T, E> {
    /// Tells this cell's handles apart. Rises when an event leaves.
    pub generation: NonZeroU32,
    /// Tells this cell's slots apart. Rises when one is queued; no slot has version 0.
    pub version: u32,
    pub content: Content<T, E>,
}

#[derive(Clone)]
pub(super) enum Content<T, E> {
    Event(T, E),
    Vacant { next: u32 },
}

impl<T, E> Cell<T, E> {
    pub fn vacant(generation: NonZeroU32) -> Self {
        Self {
            generation,
            version: 0,
            content: Content::Vacant { next: NO_CELL },
        }
    }
}

#[derive(Clone)]
pub(super) struct Slab<T, E> {
    pub cells: Vec<Cell<T, E>>,
    /// The head of the list of vacant cells that are not retired.
    first_vacant: u32,
    len: usize,
}

impl<T: Copy, E> Slab<T, E> {
    pub const fn new() -> Self {
        Self {
            cells: Vec::new(),
            first_vacant: NO_CELL,
            len: 0,
        }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub fn cell_mut(&mut self, index: u32) -> &mut Cell<T, E> {
        &mut self.cells[index as usize]
    }

    #[inline]
    pub fn handle(&self, index: u32) -> Handle {
        let generation = self.cells[index as usize].generation;
        Handle { index, generation }
    }

    #[inline]
    pub fn get(&self, handle: Handle) -> Option<(T, &E)> {
        let cell = self.cells.get(handle.index as usize)?;
        match &cell.content {
            Content::Event(time, event) if cell.generation == handle.generation => {
                Some((*time, event))
            }
            _ => None,
        }
    }

    #[inline]
    pub fn get_mut(&mut self, handle: Handle) -> Option<(&mut T, &mut E)> {
        let cell = self.cells.get_mut(handle.index as usize)?;
        match &mut cell.content {
            Content::Event(time, event) if cell.generation == handle.generation => {
                Some((time, event))
            }
            _ => None,
        }
    }

    /// The event that `slot` stands for, unless the slot is dead.
    #[inline]
    pub fn event(&self, slot: Slot) -> Option<&E> {
        let cell = &self.cells[slot.index as usize];
        match &cell.content {
            Content::Event(_, event) if cell.version == slot.version => Some(event),
            _ => None,
        }
    }

    /// The cell that [`fill`](Self::fill) will use.
    #[inline]
    pub fn vacancy(&mut self) -> u32 {
        if self.first_vacant == NO_CELL {
            self.grow();
        }
        self.first_vacant
    }

    fn grow(&mut self) {
        let index = self.cells.len();
        assert!(
            index < NO_CELL as usize,
            "the queue is full: handles reach at most 4,294,967,295 events"
        );
        self.cells.push(Cell::vacant(NonZeroU32::MIN));
        self.first_vacant = index as u32;
    }

    /// Puts an event in the cell that [`vacancy`](Self::vacancy) has just named.
    #[inline]
    pub fn fill(&mut self, time: T, event: E) -> Handle {
        let index = self.first_vacant;
        let content = &mut self.cell_mut(index).content;
        let Content::Vacant { next } = mem::replace(content, Content::Event(time, event)) else {
            unreachable!("the vacant list holds an event")
        };
        self.first_vacant = next;
        self.len += 1;
        self.handle(index)
    }

    /// Takes out the event in a cell, which makes its handle stale and its slot dead.
    #[inline]
    pub fn take(&mut self, index: u32) -> E {
        let cell = self.cell_mut(index);
        cell.generation = cell.generation.saturating_add(1);
        self.len -= 1;
        match self.vacate(index) {
            Content::Event(_, event) => event,
            Content::Vacant { .. } => unreachable!("a live slot leads to a vacant cell"),
        }
    }

    /// Makes a cell the next to be filled, unless it is retired, and returns what it held.
    #[inline]
    pub fn vacate(&mut self, index: u32) -> Content<T, E> {
        let cell = &mut self.cells[index as usize];
        let next = self.first_vacant;
        if cell.generation != RETIRED {
            self.first_vacant = index;
        }
        mem::replace(&mut cell.content, Content::Vacant { next })
    }

    /// For each vacant cell the handle that it would give, in order of use; retired cells last.
    pub fn vacancies(&self) -> impl Iterator<Item = Handle> {
        let listed = core::iter::successors(Some(self.first_vacant), |&index| {
            match self.cells.get(index as usize)?.content {
                Content::Vacant { next } => Some(next),
                Content::Event(..) => None,
            }
        });
        let usable = listed.take_while(|&index| index != NO_CELL);
        let retired = self.handles().filter(|handle| handle.generation == RETIRED);
        usable.map(|index| self.handle(index)).chain(retired)
    }

    /// The current handle of every cell, vacant or not.
    pub fn handles(&self) -> impl Iterator<Item = Handle> {
        (0..self.cells.len() as u32).map(|index| self.handle(index))
    }
}
