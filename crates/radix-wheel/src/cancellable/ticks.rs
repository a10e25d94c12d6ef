//! A timing wheel for times that mostly tie: a FIFO list for each of the next ticks.
//!
//! A list has one exact key, and once it is open it takes every slot of that key. So its slots are
//! newer than their ties anywhere else, and need no sorting.

use alloc::vec::Vec;

use pes_core::cancel::Table;
use pes_core::{Key, Slot, Time};

use super::batch::MAX_BATCH;
use super::capacity_bytes;
use super::front::{Entry, append_live};

pub(super) const MAX_TICKS: u32 = u64::BITS;
/// A chunk of the pool is this many slots, and then one whose place says where the next starts.
const CHUNK: u32 = 15;
const STRIDE: u32 = CHUNK + 1;
const NO_CHUNK: u32 = u32::MAX;

/// A tick is `1 << shift` keys, and the wheel covers `ticks` of them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Window {
    pub shift: u32,
    pub ticks: u32,
}

#[derive(Clone, Copy)]
struct List<K> {
    /// `K::MAX` while it is closed.
    key: K,
    head: u32,
    /// Where the next slot goes; never a link.
    tail: u32,
}

#[derive(Clone)]
pub(super) struct Ticks<K> {
    /// The keys of all open lists lie in `start..end`. `end` is zero while the wheel is off.
    start: K,
    end: K,
    shift: u32,
    ticks: u32,
    /// A list for each tick, modulo their number.
    lists: Vec<List<K>>,
    /// A bit for each open list.
    open: u64,
    pool: Vec<Slot>,
    free_chunk: u32,
    /// The slots taken since this was last reset.
    pub appended: usize,
}

impl<K: Key> Ticks<K> {
    pub const fn new() -> Self {
        Self {
            start: K::ZERO,
            end: K::ZERO,
            shift: 0,
            ticks: 0,
            lists: Vec::new(),
            open: 0,
            pool: Vec::new(),
            free_chunk: NO_CHUNK,
            appended: 0,
        }
    }

    pub fn allocated_bytes(&self) -> usize {
        capacity_bytes(&self.lists) + capacity_bytes(&self.pool)
    }

    pub fn window(&self) -> Option<Window> {
        let Self { shift, ticks, .. } = *self;
        (ticks > 0).then_some(Window { shift, ticks })
    }

    /// Forgets all slots, and starts again at `horizon` with another window, or none.
    pub fn restart(&mut self, window: Option<Window>, horizon: K) {
        let closed = List {
            key: K::MAX,
            head: 0,
            tail: 0,
        };
        self.lists.clear();
        self.pool.clear();
        (self.open, self.free_chunk, self.ticks, self.end) = (0, NO_CHUNK, 0, K::ZERO);
        if let Some(window) = window {
            self.lists.resize(MAX_TICKS as usize, closed);
            (self.shift, self.ticks) = (window.shift, window.ticks);
            self.turn_to(horizon);
        }
    }

    /// Moves the window to `horizon`, which no list is before; but not back while any is open.
    #[inline(always)]
    pub fn turn_to(&mut self, horizon: K) {
        if self.ticks > 0 && (horizon > self.start || self.open == 0) {
            self.start = horizon >> self.shift << self.shift;
            let width = K::from(self.ticks.into()) << self.shift;
            self.end = super::saturating_add(self.start, width);
        }
    }

    #[inline(always)]
    pub fn reaches(&self, key: K) -> bool {
        key < self.end
    }

    #[inline(always)]
    fn index(&self, key: K) -> usize {
        (key >> self.shift).low_u64() as usize % MAX_TICKS as usize
    }

    /// The usual case of [`append`](Self::append): the list is open, and its chunk has room.
    #[inline(always)]
    pub fn append_quickly(&mut self, key: K, slot: Slot) -> bool {
        let index = self.index(key);
        let list = &mut self.lists[index];
        if list.key != key || (list.tail + 1) % STRIDE == CHUNK {
            return false;
        }
        self.pool[list.tail as usize] = slot;
        list.tail += 1;
        self.appended += 1;
        true
    }

    /// Whether the lists hold so many dead slots that they should not grow.
    pub fn is_full(&self, events: usize) -> bool {
        self.free_chunk == NO_CHUNK && self.pool.len() >= pool_limit(events)
    }

    /// `false` if the key is outside the window, or another has its tick.
    pub fn append(&mut self, key: K, slot: Slot, events: usize) -> bool {
        if !(self.start..self.end).contains(&key) {
            return false;
        }
        let index = self.index(key);
        let mut list = self.lists[index];
        if list.key == K::MAX {
            let head = self.take_chunk(events);
            list = List {
                key,
                head,
                tail: head,
            };
            self.open |= 1 << index;
        } else if list.key != key {
            return false;
        }
        self.pool[list.tail as usize] = slot;
        list.tail += 1;
        if list.tail % STRIDE == CHUNK {
            let next = self.take_chunk(events);
            self.pool[list.tail as usize] = Slot::new(next, 0);
            list.tail = next;
        }
        self.lists[index] = list;
        self.appended += 1;
        true
    }

    #[inline(always)]
    fn take_chunk(&mut self, events: usize) -> u32 {
        if self.free_chunk == NO_CHUNK {
            self.grow_pool(events);
        }
        let chunk = self.free_chunk;
        self.free_chunk = self.next_chunk(chunk);
        chunk
    }

    #[cold]
    fn grow_pool(&mut self, events: usize) {
        let len = self.pool.len();
        if len == self.pool.capacity() {
            let more = (len / 2 + 128).min(pool_limit(events).saturating_sub(len));
            self.pool
                .reserve_exact(more.max(1).next_multiple_of(STRIDE as usize));
        }
        self.pool
            .resize(len + STRIDE as usize, Slot::new(NO_CHUNK, 0));
        self.free_chunk = len as u32;
    }

    #[inline(always)]
    fn next_chunk(&self, chunk: u32) -> u32 {
        self.pool[(chunk + CHUNK) as usize].place()
    }

    /// The key that [`serve`](Self::serve) would give, or `K::MAX`.
    #[inline(always)]
    pub fn next_key(&self) -> K {
        if self.open == 0 {
            return K::MAX;
        }
        let first = self.index(self.start) as u32;
        let index = (first + self.open.rotate_right(first).trailing_zeros()) % MAX_TICKS;
        self.lists[index as usize].key
    }

    /// Moves the live slots among the next few chunks of the open list of `key` to `front`.
    #[inline(always)]
    pub fn serve<T: Time, E>(&mut self, key: K, front: &mut Vec<Entry<K>>, table: &Table<T, E>) {
        let index = self.index(key);
        let List { mut head, tail, .. } = self.lists[index];
        let mut chunks = [(0, 0); MAX_BATCH / CHUNK as usize];
        let mut taken = 0;
        while taken < chunks.len() && head != NO_CHUNK {
            let is_last = head / STRIDE == tail / STRIDE;
            chunks[taken] = (
                head as usize,
                if is_last { tail } else { head + CHUNK } as usize,
            );
            taken += 1;
            let next = if is_last {
                NO_CHUNK
            } else {
                self.next_chunk(head)
            };
            self.pool[(head + CHUNK) as usize] = Slot::new(self.free_chunk, 0);
            (self.free_chunk, head) = (head, next);
        }
        self.lists[index].head = head;
        if head == NO_CHUNK {
            self.lists[index].key = K::MAX;
            self.open &= !(1 << index);
        }
        for &(start, end) in chunks[..taken].iter().rev() {
            append_live(front, key, self.pool[start..end].iter().rev(), table);
        }
    }

    /// In pop order, dead slots included.
    pub fn iter(&self) -> impl Iterator<Item = Entry<K>> {
        let (earlier, later) = self
            .lists
            .split_at(self.index(self.start).min(self.lists.len()));
        let open = later
            .iter()
            .chain(earlier)
            .filter(|list| list.key != K::MAX);
        open.flat_map(move |&List { key, head, tail }| {
            let step = move |&at: &u32| match (at + 1) % STRIDE {
                CHUNK => Some(self.pool[at as usize + 1].place()),
                _ => Some(at + 1),
            };
            let positions =
                core::iter::successors(Some(head), step).take_while(move |&at| at != tail);
            positions.map(move |at| Entry {
                key,
                slot: self.pool[at as usize],
            })
        })
    }
}

/// In slots. Positions in the pool must fit in 32 bits.
fn pool_limit(events: usize) -> usize {
    2 * events.min(1 << 30) + 32 * STRIDE as usize
}
