//! One month's array of events, and the free lists that such arrays come from.

use std::mem;

use pes_core::Time;
use pes_core::bucket::{position, sort};

/// Events in an array. Equal times are in push order.
#[derive(Clone)]
pub(crate) struct Month<T, E> {
    pub(crate) events: Vec<(T, E)>,
    /// `events[..sorted]` is in pop order.
    pub(crate) sorted: usize,
}

impl<T, E> Default for Month<T, E> {
    fn default() -> Self {
        let events = Vec::new();
        Self { events, sorted: 0 }
    }
}

impl<T: Time, E> Month<T, E> {
    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.events.len()
    }

    /// Lengthens the sorted prefix as far as the events happen to be in order.
    pub(crate) fn extend_sorted_prefix(&mut self) {
        let known = self.sorted.max(1).min(self.len());
        let pairs = self.events[known.saturating_sub(1)..].windows(2);
        self.sorted = known
            + pairs
                .take_while(|pair| !pair[1].0.precedes(pair[0].0))
                .count();
    }

    /// Sorts what follows the sorted prefix and merges the two. Returns how many events followed.
    pub(crate) fn sort(&mut self) -> u64 {
        let unsorted = self.len() - self.sorted;
        // The standard sort merges two sorted runs in one pass, unless one is very short.
        if unsorted > 0 && unsorted < self.sorted * 8 {
            sort(&mut self.events[self.sorted..]);
        }
        if unsorted > 0 {
            sort(&mut self.events);
        }
        self.sorted = self.len();
        unsorted as u64
    }

    pub(crate) fn remove(&mut self, time: T, matches: impl FnMut(&E) -> bool) -> Option<E> {
        let index = position(&self.events, time, matches)?;
        self.sorted -= usize::from(index < self.sorted);
        Some(self.events.remove(index).1)
    }
}

/// Free lists of month arrays, one for each size.
pub(crate) struct Arrays<T, E> {
    /// The arrays in `free[k]` are empty and have room for `smallest << k` events.
    free: Vec<Vec<Vec<(T, E)>>>,
    smallest: usize,
    /// The capacity of all free arrays together.
    free_room: usize,
    pub(crate) allocated: u64,
    pub(crate) recycled: u64,
}

impl<T, E> Arrays<T, E> {
    /// Free room that any queue may keep, in events.
    const BASE_ROOM: usize = 4096;

    pub(crate) fn new(smallest: usize) -> Self {
        Self {
            free: Vec::new(),
            smallest,
            free_room: 0,
            allocated: 0,
            recycled: 0,
        }
    }

    /// Moves `events` to an array of the next size. `pending` is as for `release`.
    #[cold]
    pub(crate) fn grow(&mut self, events: &mut Vec<(T, E)>, pending: usize) {
        let class = self.class(events).map_or(0, |class| class + 1);
        let mut larger = match self.free.get_mut(class).and_then(Vec::pop) {
            Some(array) => {
                self.recycled += 1;
                self.free_room -= array.capacity();
                array
            }
            None => {
                self.allocated += 1;
                Vec::with_capacity(self.smallest << class)
            }
        };
        larger.append(events);
        self.release(mem::replace(events, larger), pending);
    }

    /// Keeps an empty array, unless the free lists would be large for `pending` events.
    pub(crate) fn release(&mut self, array: Vec<(T, E)>, pending: usize) {
        debug_assert!(array.is_empty());
        let room = self.free_room.saturating_add(array.capacity());
        if let Some(class) = self.class(&array)
            && room <= Self::BASE_ROOM + pending / 4
        {
            if self.free.len() <= class {
                self.free.resize_with(class + 1, Vec::new);
            }
            self.free[class].push(array);
            self.free_room = room;
        }
    }

    fn class(&self, array: &Vec<(T, E)>) -> Option<usize> {
        let class = (array.capacity() / self.smallest).checked_ilog2()?;
        Some(class as usize)
    }
}

/// A clone starts with empty free lists.
impl<T, E> Clone for Arrays<T, E> {
    fn clone(&self) -> Self {
        Self {
            free: Vec::new(),
            free_room: 0,
            ..*self
        }
    }
}
