//! The next events, in order. It is the whole queue up to 96 events.
//!
//! ```text
//! slots   | 7.0 a |       | 2.5 b | 4.0 c |     an entry stays in its slot
//! keys    |  7.0  |  1.0  |  2.5  |  4.0  |
//! order   | 0 3 2 | 1                           the slots in use, latest first, then the free ones
//! ```
//!
//! Nothing in here trusts `Time`: each key is asked for once, and the order follows the stored ones.
#![allow(unsafe_code)]

mod batch;
mod buffer;
mod rank;
mod search;
mod sort;

use core::hint::select_unpredictable;
use core::{iter, mem};

use pes_core::{Key, KeyOf, Time, Violation};

pub(crate) use batch::Batch;
use buffer::{Buffer, Parts};
pub(crate) use rank::MAX_BATCH;
pub(crate) use search::MAX_FRONT;
use search::{BLOCK, Search, StoredKey};

use crate::Entry;
use crate::cpu::Cpu;

#[repr(C)] // What a push and a pop read lies together.
pub(crate) struct Front<T: Time, E> {
    /// The slots at the first `len` positions of the order hold entries.
    len: usize,
    /// The slots that take part, which are the first `room` positions of the order too. The others
    /// have the least key, and stand at their own numbers.
    room: usize,
    /// The slot at position `len - 1`. With this copy, a pop need not wait for the push before it.
    first: usize,
    /// Keys never rise along the order, the stale ones of free slots included. So a search may
    /// count all keys, and a pop need not erase one.
    buffer: Buffer<KeyOf<T>, Entry<T, E>>,
    /// Made for the room.
    search: Search<KeyOf<T>>,
    /// All ones if a push ahead of all entries skips the search, and else zero. In a room of one
    /// block the search costs less than that branch, which is then often mispredicted.
    shortcut: KeyOf<T>,
    /// A bit for each slot that has been filled since the last preview.
    unshown: [u64; MAX_FRONT.div_ceil(64)],
    cpu: Option<Cpu>,
}

impl<T: Time, E> Front<T, E> {
    const FIRST_CAPACITY: usize = if size_of::<Entry<T, E>>() <= 32 {
        BLOCK
    } else {
        4
    };

    /// Without a `cpu`, it is detected when it is first needed.
    pub const fn new(cpu: Option<Cpu>) -> Self {
        Self {
            len: 0,
            room: 0,
            first: 0,
            buffer: Buffer::NONE,
            search: |_, _, _, _| unreachable!("the front has no room"),
            shortcut: Key::ZERO,
            unshown: [0; _],
            cpu,
        }
    }

    /// The instruction set, if it has been given or detected.
    #[inline]
    pub fn cpu(&self) -> Option<Cpu> {
        self.cpu
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    #[inline]
    pub fn has_room(&self) -> bool {
        self.len < self.room
    }

    pub fn allocated_bytes(&self) -> usize {
        self.buffer.allocated_bytes()
    }

    #[inline]
    fn parts(&mut self) -> Parts<'_, KeyOf<T>, Entry<T, E>> {
        assert!(self.room > 0);
        // SAFETY: the room is at most the capacity.
        unsafe { self.buffer.parts(self.room) }
    }

    #[inline]
    pub fn first(&self) -> Option<&Entry<T, E>> {
        // SAFETY: the first slot of a front that is not empty holds an entry.
        let entry = || unsafe {
            self.buffer
                .slots()
                .get_unchecked(self.first)
                .assume_init_ref()
        };
        (self.len > 0).then(entry)
    }

    #[inline]
    pub fn first_key(&self) -> Option<KeyOf<T>> {
        // SAFETY: the first slot of a front that is not empty has a key.
        (self.len > 0).then(|| unsafe { self.buffer.keys().get_unchecked(self.first) }.get())
    }

    /// The key of the latest entry. There must be one.
    #[inline]
    pub fn last_key(&self) -> KeyOf<T> {
        self.key_at(0)
    }

    #[inline]
    fn key_at(&self, position: usize) -> KeyOf<T> {
        self.buffer.keys()[usize::from(self.buffer.order()[position])].get()
    }

    /// In pop order.
    pub fn keys(&self) -> impl ExactSizeIterator<Item = KeyOf<T>> {
        (0..self.len).rev().map(|position| self.key_at(position))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn pop(&mut self) -> Option<Entry<T, E>> {
        self.len = self.len.checked_sub(1)?;
        // SAFETY: the first slot held an entry, and is free now. The position is in use.
        unsafe {
            let entry = self.buffer.slots().get_unchecked(self.first);
            let entry = entry.assume_init_read();
            if self.len > 0 {
                self.first = usize::from(*self.buffer.order().get_unchecked(self.len - 1));
            }
            Some(entry)
        }
    }

    /// Adds an entry with `key` behind its ties. There must be room.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn push(&mut self, key: KeyOf<T>, entry: Entry<T, E>) {
        assert!(self.has_room());
        let (len, first, search) = (self.len, self.first, self.search);
        // SAFETY: `len` is a position of the room, and its slot is free. `first` is a slot of the
        // buffer. The keys are in order, so the search finds the entry first exactly when this does.
        unsafe {
            let slot = usize::from(*self.buffer.order().get_unchecked(len));
            let key_of = |slot: usize| self.buffer.keys().get_unchecked(slot).get();
            let (first_key, shortcut) = (key_of(first), self.shortcut);
            if key < key_of(slot) {
                self.erase_stale_keys();
            }
            self.len = len + 1;
            self.unshown[slot / 64 % self.unshown.len()] |= 1 << (slot % 64);
            let Parts { order, keys, slots } = self.buffer.parts(self.room);
            let keys = keys.as_flattened_mut();
            slots.get_unchecked_mut(slot).write(entry);
            if key < first_key & shortcut {
                (*keys.get_unchecked_mut(slot), self.first) = (StoredKey::new(key), slot);
            } else {
                self.first = select_unpredictable((len == 0) | (key < first_key), slot, first);
                search(order, keys.as_mut_ptr(), len, key);
            }
        }
    }

    /// For a push into the past. Each key that it erases was left by a pop.
    #[cold]
    fn erase_stale_keys(&mut self) {
        let (len, Parts { order, keys, slots }) = (self.len, self.parts());
        for &slot in &order.0[len..slots.len()] {
            let key = &mut keys.as_flattened_mut()[usize::from(slot)];
            if mem::replace(key, StoredKey::least()).get() == Key::ZERO {
                break;
            }
        }
    }

    /// Makes room for more entries. There must be fewer than [`MAX_FRONT`].
    pub fn grow(&mut self) {
        if self.room == self.buffer.capacity() {
            self.allocate((2 * self.room).clamp(Self::FIRST_CAPACITY, MAX_FRONT));
        }
        self.set_room(self.room + BLOCK);
    }

    pub fn shrink_to_fit(&mut self) {
        let mut old = mem::replace(self, Self::new(self.cpu));
        if !old.is_empty() {
            self.allocate(old.len);
            self.set_room(old.len);
        }
        while let Some((key, entry)) = old.first_key().zip(old.pop()) {
            self.push(key, entry);
        }
    }

    #[inline]
    fn set_room(&mut self, room: usize) {
        self.room = room.min(self.buffer.capacity());
        self.shortcut = if self.room > BLOCK {
            Key::MAX
        } else {
            Key::ZERO
        };
        self.search = search::choose(self.room, self.cpu.unwrap_or(Cpu::Portable));
    }

    fn allocate(&mut self, capacity: usize) {
        self.cpu.get_or_insert_with(Cpu::detect);
        self.buffer.grow_to(capacity);
    }

    /// Takes out the entry at `position`.
    fn take(&mut self, position: usize) -> Entry<T, E> {
        assert!(position < self.len);
        let (len, Parts { order, keys, slots }) = (self.len - 1, self.parts());
        let slot = usize::from(order.0[position]);
        order.0[position..slots.len()].rotate_left(1);
        keys.as_flattened_mut()[slot] = StoredKey::least();
        let first = order.0[len.saturating_sub(1)].into();
        (self.len, self.first) = (len, first);
        // SAFETY: the slot held an entry, and is free now.
        unsafe { self.buffer.slots()[slot].assume_init_read() }
    }

    /// Takes out all but the first `kept` entries, at least one, and gives them in pop order.
    pub fn spill(&mut self, kept: usize) -> impl Iterator<Item = Entry<T, E>> {
        assert!((1..=self.len).contains(&kept));
        let moving = mem::replace(&mut self.len, kept) - kept;
        let Parts { order, keys, slots } = self.parts();
        let order = &mut order.0[..slots.len()];
        order.rotate_left(moving);
        for &slot in &order[order.len() - moving..] {
            keys.as_flattened_mut()[usize::from(slot)] = StoredKey::least();
        }
        let leaving = order[order.len() - moving..].iter().rev();
        // SAFETY: each of these slots held an entry, is free now, and is read once.
        leaving.map(|&slot| unsafe { slots[usize::from(slot)].assume_init_read() })
    }

    /// Takes out the first entry that has `key` and matches.
    pub fn remove(&mut self, key: KeyOf<T>, mut matches: impl FnMut(&E) -> bool) -> Option<E> {
        let mut entries = self.keys().zip(self.iter());
        let ahead = entries.position(|(own, entry)| own == key && matches(&entry.event))?;
        drop(entries);
        Some(self.take(self.len - 1 - ahead).event)
    }

    pub fn retain(&mut self, mut keep: impl FnMut(&Entry<T, E>) -> bool) {
        for position in (0..self.len).rev() {
            if !keep(self.entry_at(position)) {
                self.take(position);
            }
        }
    }

    #[inline]
    fn entry_at(&self, position: usize) -> &Entry<T, E> {
        let slot = usize::from(self.buffer.order()[..self.len][position]);
        // SAFETY: the position is in use.
        unsafe { self.buffer.slots().get_unchecked(slot).assume_init_ref() }
    }

    /// In pop order.
    #[inline]
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &Entry<T, E>> {
        (0..self.len).rev().map(|position| self.entry_at(position))
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut Entry<T, E>> {
        let order = self.buffer.order()[..self.len].iter();
        let in_use = order.fold(0u128, |bits, slot| bits | 1 << slot);
        let slots = self.buffer.slots_mut().iter_mut().enumerate();
        let slots = slots.filter(move |(slot, _)| in_use >> slot & 1 == 1);
        // SAFETY: these slots hold entries.
        slots.map(|(_, slot)| unsafe { slot.assume_init_mut() })
    }

    /// Shows the entries that have come since the last call, in pop order.
    #[inline]
    pub fn preview(&mut self, mut visit: impl FnMut(&Entry<T, E>)) {
        if self.unshown == [0; _] {
            return;
        }
        let [low, high] = mem::take(&mut self.unshown);
        let unshown = u128::from(high) << 64 | u128::from(low);
        if unshown == u128::MAX {
            return self.iter().for_each(visit);
        }
        let mut left = unshown.count_ones();
        for (slot, entry) in self.buffer.order()[..self.len]
            .iter()
            .rev()
            .zip(self.iter())
        {
            if unshown >> (slot % 128) & 1 == 1 {
                visit(entry);
                left -= 1;
                if left == 0 {
                    break;
                }
            }
        }
    }

    pub fn check_invariants(&self) -> Result<(), Violation> {
        let (order, capacity) = (self.buffer.order(), self.buffer.capacity());
        let in_room = |slot: usize| order[..self.room].contains(&(slot as u8));
        Violation::check(
            (0..self.room).all(in_room) && (self.room..capacity).all(|n| order[n] == n as u8),
            "the front's order has each slot once",
        )?;
        let keys = (0..capacity).rev().map(|position| self.key_at(position));
        Violation::check(keys.is_sorted(), "the front's keys are in order")?;
        Violation::check(
            self.keys().eq(self.iter().map(Entry::key)),
            "each slot has its entry's key",
        )?;
        Violation::check(
            self.is_empty() || usize::from(order[self.len - 1]) == self.first,
            "`first` is the first slot",
        )
    }
}

impl<T: Time, E: Clone> Clone for Front<T, E> {
    fn clone(&self) -> Self {
        let mut copy = Self::new(self.cpu);
        if self.is_empty() {
            return copy;
        }
        copy.allocate(self.buffer.capacity());
        copy.set_room(self.room);
        copy.buffer.copy_order_and_keys(&self.buffer);
        for (position, &slot) in self.buffer.order()[..self.len].iter().enumerate() {
            copy.buffer.slots_mut()[usize::from(slot)].write(self.entry_at(position).clone());
            (copy.len, copy.first) = (position + 1, slot.into());
        }
        copy.unshown = self.unshown;
        copy
    }
}

impl<T: Time, E> Drop for Front<T, E> {
    fn drop(&mut self) {
        if mem::needs_drop::<E>() {
            crate::items::drop_all(iter::from_fn(|| self.pop()));
        }
    }
}
