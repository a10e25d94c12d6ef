//! The front, the pile and the wheel as one queue, and how entries pass between them.

use alloc::boxed::Box;

use pes_core::{Key, KeyOf, Time, Violation};

use crate::Entry;
use crate::cpu::Cpu;
use crate::front::{Batch, Front, MAX_BATCH, MAX_FRONT};
use crate::in_order::{by_time, merge};
use crate::pile::Pile;
use crate::wheel::Wheel;

/// What stays in a full front when the rest leaves.
const KEPT: usize = 4;
/// The room that the pile starts with, and keeps as an inbox.
const INBOX: usize = 128;
/// A smaller wheel is dropped when it empties, since the allocator has its memory at hand anyway.
const MIN_RESTING_BYTES: usize = 256 << 10;

/// Ties leave first from the front, then from the wheel, then from the pile.
#[repr(C)] // What a push and a pop read lies together.
pub(crate) struct Tiers<T: Time, E> {
    /// A push from this key on goes to the pile. No key of the front is after it, and no other key
    /// before it.
    bound: KeyOf<T>,
    /// Empty only if the others are.
    front: Front<T, E>,
    pile: Pile<T, E>,
    wheel: Option<Box<Wheel<T, E>>>,
    /// Where the wheel, empty, is kept while the queue is small again.
    resting: Option<Box<Wheel<T, E>>>,
}

impl<T: Time, E> Tiers<T, E> {
    /// With a longer pile, a wheel moves the entries less.
    const MAX_PILE: usize = if size_of::<Entry<T, E>>() <= 32 {
        512
    } else {
        256
    };

    pub const fn new(cpu: Option<Cpu>) -> Self {
        Self {
            bound: Key::MAX,
            front: Front::new(cpu),
            pile: Pile::new(),
            wheel: None,
            resting: None,
        }
    }

    #[inline]
    pub fn front(&self) -> &Front<T, E> {
        &self.front
    }

    #[inline]
    pub fn len(&self) -> usize {
        let behind = self.wheel.as_ref().map_or(0, |wheel| wheel.len());
        self.front.len() + self.pile.len() + behind
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn push(&mut self, key: KeyOf<T>, entry: Entry<T, E>) {
        if self.goes_to_pile(key) {
            if self.pile.has_room() {
                return self.pile.push(entry);
            }
        } else if self.front.has_room() {
            return self.front.push(key, entry);
        }
        self.push_slowly(entry);
    }

    /// The same, out of line.
    #[inline(never)]
    pub fn push_apart(&mut self, entry: Entry<T, E>) {
        self.push(entry.key(), entry);
    }

    /// The largest key is at the bound even in an empty queue.
    #[inline]
    fn goes_to_pile(&self, key: KeyOf<T>) -> bool {
        key >= self.bound && !self.front.is_empty()
    }

    /// Makes room for an entry, and adds it.
    #[cold]
    #[inline(never)]
    fn push_slowly(&mut self, entry: Entry<T, E>) {
        let key = entry.key();
        if !self.goes_to_pile(key) && self.front.len() == MAX_FRONT {
            self.spill();
        }
        if self.goes_to_pile(key) {
            self.start_wheel_if_due();
            self.deliver_inbox();
            self.pile.push(entry);
        } else {
            if !self.front.has_room() {
                self.front.grow();
            }
            self.front.push(key, entry);
        }
    }

    /// Moves most of a full front behind it.
    fn spill(&mut self) {
        self.start_wheel_if_due();
        self.deliver_inbox();
        self.bound = self.front.keys().nth(KEPT).expect("the front is full");
        let waiting = self.pile.len();
        self.pile.edit().reserve(INBOX.saturating_sub(waiting));
        self.pile.edit().extend(self.front.spill(KEPT));
        match &mut self.wheel {
            Some(wheel) => wheel.take_back(self.pile.take_all(), self.bound),
            None => self.pile.edit().rotate_left(waiting),
        }
    }

    #[inline]
    fn start_wheel_if_due(&mut self) {
        if self.wheel.is_none() && self.pile.len() >= Self::MAX_PILE {
            self.start_wheel();
        }
    }

    #[cold]
    fn start_wheel(&mut self) {
        let cpu = self.front.cpu().unwrap_or(Cpu::Portable);
        let mut wheel = (self.resting.take()).unwrap_or_else(|| Box::new(Wheel::new(cpu)));
        wheel.start_at(self.bound);
        self.wheel = Some(wheel);
        self.deliver_inbox();
        self.pile.edit().shrink_to(INBOX);
    }

    /// Empties the pile into the wheel, if there is one.
    #[inline]
    fn deliver_inbox(&mut self) {
        if let Some(wheel) = &mut self.wheel {
            wheel.receive(self.pile.take_all(), self.bound);
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn pop(&mut self) -> Option<Entry<T, E>> {
        let entry = self.front.pop()?;
        self.refill_if_empty();
        Some(entry)
    }

    #[inline]
    fn refill_if_empty(&mut self) {
        if self.front.is_empty() {
            self.refill();
        }
    }

    #[inline(never)]
    fn refill(&mut self) {
        self.start_wheel_if_due();
        self.deliver_inbox();
        if let Some(wheel) = &mut self.wheel {
            if wheel.len() > MAX_BATCH || wheel.has_late_events() {
                self.bound = wheel.advance(&mut self.front);
                return;
            }
            wheel.empty_into(&mut self.pile);
            let is_large = wheel.allocated_bytes() >= MIN_RESTING_BYTES;
            self.resting = self.wheel.take().filter(|_| is_large);
        }
        self.bound = Key::MAX;
        match self.pile.len() {
            0 => {}
            1..=MAX_BATCH => Batch::new(&mut self.front).sort_all(self.pile.take_all()),
            _ => self.bound = self.pile.advance(&mut self.front),
        }
    }

    #[inline]
    pub fn preview(&mut self, visit: impl FnMut(&Entry<T, E>)) {
        self.front.preview(visit);
    }

    /// Takes out the oldest entry that has `key` and matches.
    pub fn remove(&mut self, key: KeyOf<T>, mut matches: impl FnMut(&E) -> bool) -> Option<E> {
        if key <= self.bound
            && let Some(event) = self.front.remove(key, &mut matches)
        {
            self.refill_if_empty();
            return Some(event);
        }
        if key < self.bound {
            return None;
        }
        self.deliver_inbox();
        if let Some(wheel) = &mut self.wheel {
            if key <= wheel.cursor() {
                wheel.empty_late_heap(self.bound);
            }
            return wheel.remove(key, matches);
        }
        let mut entries = self.pile.entries().iter();
        let position = entries.position(|entry| entry.key() == key && matches(&entry.event))?;
        Some(self.pile.edit().remove(position).event)
    }

    pub fn retain(&mut self, mut keep: impl FnMut(&Entry<T, E>) -> bool) {
        struct RefillOnDrop<'a, T: Time, E>(&'a mut Tiers<T, E>);
        impl<T: Time, E> Drop for RefillOnDrop<'_, T, E> {
            fn drop(&mut self) {
                self.0.refill_if_empty();
            }
        }
        let guard = RefillOnDrop(self);
        let tiers = &mut *guard.0;
        tiers.front.retain(&mut keep);
        tiers.pile.edit().retain(&mut keep);
        if let Some(wheel) = &mut tiers.wheel {
            wheel.empty_late_heap(tiers.bound);
            wheel.retain(keep);
        }
    }

    /// In pop order.
    pub fn iter(&self) -> impl Iterator<Item = &Entry<T, E>> {
        let wheel = self.wheel.iter().flat_map(|wheel| wheel.iter());
        let behind = merge(wheel, by_time(|| self.pile.entries().iter()));
        self.front.iter().chain(behind)
    }

    /// The entries behind the front, in any order.
    pub fn slices_behind(&self) -> impl Iterator<Item = &[Entry<T, E>]> {
        let wheel = self.wheel.iter().flat_map(|wheel| wheel.slices());
        [&self.pile.entries()[..]].into_iter().chain(wheel)
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut Entry<T, E>> {
        if let Some(wheel) = &mut self.wheel {
            wheel.empty_late_heap(self.bound);
        }
        let wheel = self.wheel.iter_mut().flat_map(|wheel| wheel.iter_mut());
        self.front.iter_mut().chain(self.pile.edit()).chain(wheel)
    }

    /// Tiers with no more memory than `len` entries need, which must come in pop order.
    pub fn packed(
        entries: impl Iterator<Item = Entry<T, E>>,
        len: usize,
        cpu: Option<Cpu>,
    ) -> Self {
        let mut tiers = Self::new(cpu);
        if len > Self::MAX_PILE {
            let cpu = cpu.unwrap_or_else(Cpu::detect);
            tiers.resting = Some(Box::new(Wheel::with_room_for(len, cpu)));
        }
        entries.for_each(|entry| tiers.push_apart(entry));
        tiers.start_wheel_if_due();
        tiers.deliver_inbox();
        tiers.resting = None;
        tiers.front.shrink_to_fit();
        tiers.pile.edit().shrink_to_fit();
        tiers
    }

    pub fn allocated_bytes(&self) -> usize {
        let wheels = self.wheel.iter().chain(&self.resting);
        let behind: usize = wheels.map(|wheel| wheel.allocated_bytes()).sum();
        let pile = self.pile.entries().capacity() * size_of::<Entry<T, E>>();
        self.front.allocated_bytes() + pile + behind
    }

    pub fn check_invariants(&self) -> Result<(), Violation> {
        self.front.check_invariants()?;
        Violation::check(
            !self.front.is_empty() || self.len() == 0 && self.bound == Key::MAX,
            "only an empty queue has no front",
        )?;
        Violation::check(
            self.front.keys().all(|key| key <= self.bound),
            "the front ends by the bound",
        )?;
        self.pile.check_invariants(self.bound)?;
        (self.wheel.iter()).try_for_each(|wheel| wheel.check_invariants(self.bound))
    }
}

impl<T: Time, E: Clone> Clone for Tiers<T, E> {
    fn clone(&self) -> Self {
        Self {
            bound: self.bound,
            front: self.front.clone(),
            pile: self.pile.clone(),
            wheel: self.wheel.clone(),
            resting: None,
        }
    }
}
