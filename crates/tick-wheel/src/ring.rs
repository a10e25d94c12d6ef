//! The slots as ticks: which tick each stands for, and which comes next.

use core::iter;

use pes_core::{Key, KeyOf, Time, Violation};

use crate::slots::Slots;

/// How many events ahead `preview` looks. It looks again when half of them have left.
const PREVIEW: usize = 32;

/// Events from `now` on, each less than one turn ahead.
pub(crate) struct Ring<T: Time, E> {
    /// The key of the chunk that is being read.
    now: KeyOf<T>,
    slots: Slots<T, E>,
    /// The count of pops at the last preview, and how many events from there on have been shown.
    previewed_at: usize,
    shown: usize,
}

impl<T: Time, E> Ring<T, E> {
    pub fn new(slots: usize, now: KeyOf<T>) -> Self {
        Self {
            now,
            slots: Slots::new(slots),
            previewed_at: 0,
            shown: 0,
        }
    }

    #[inline(always)]
    pub fn now(&self) -> KeyOf<T> {
        self.now
    }

    #[inline(always)]
    pub fn slots(&self) -> &Slots<T, E> {
        &self.slots
    }

    #[inline(always)]
    pub fn reaches(&self, key: KeyOf<T>) -> bool {
        key >= self.now && key - self.now <= (self.slots.mask() as u64).into()
    }

    /// Adds an event whose key the ring [reaches](Self::reaches).
    #[inline(always)]
    pub fn push(&mut self, key: KeyOf<T>, time: T, event: E) {
        self.slots.push(key, time, event);
    }

    /// The next event of the present chunk. After the last one, the ring must be told what is next.
    #[inline(always)]
    pub fn pop(&mut self) -> Option<(T, E)> {
        self.slots.pop(self.now)
    }

    /// After the last event of a chunk, the next one, if it is easy to find and `is_next` by its key.
    #[inline(always)]
    pub fn pop_nearby(&mut self, is_next: impl FnOnce(KeyOf<T>) -> bool) -> Option<(T, E)> {
        self.slots.pop_nearby(|gap| {
            let key = plus(self.now, gap);
            is_next(key).then(|| {
                self.now = key;
                key
            })
        })
    }

    /// How many ticks ahead the next chunk is. The present one must have been read to its end.
    #[inline(always)]
    pub fn gap(&self) -> Option<usize> {
        (self.slots.len() > 0).then(|| self.gap_from(self.slots.is_reading_a_slot().into()))
    }

    /// How many ticks ahead the first slot with events is, not counting the first `skipped` ticks.
    #[inline(always)]
    fn gap_from(&self, skipped: usize) -> usize {
        let (present, mask) = (self.slots.slot_of(self.now), self.slots.mask());
        let slot = self.slots.next_from((present + skipped) & mask);
        slot.wrapping_sub(present) & mask
    }

    #[inline(always)]
    pub fn key_after(&self, gap: usize) -> KeyOf<T> {
        plus(self.now, gap)
    }

    /// Turns to the next chunk, which is at `key`, and pops from it.
    #[inline]
    pub fn pop_from(&mut self, key: KeyOf<T>) -> Option<(T, E)> {
        self.now = key;
        self.slots.pop_from(key)
    }

    /// Follows a pop from the overflow, as far as the ring's own events allow.
    #[inline]
    pub fn follow(&mut self, key: KeyOf<T>) {
        self.slots.stop_reading();
        if key > self.now || self.slots.len() == 0 {
            self.now = key;
        }
    }

    #[inline]
    pub fn peek(&self) -> Option<(T, &E)> {
        let later = || self.chunks_after(self.gap()?).next()?.next();
        self.slots.unread(self.now).next().or_else(later)
    }

    /// Moves out the rest of the present chunk, so that the next pop looks at the overflow.
    pub fn move_present(&mut self, overflow: &mut impl Extend<(T, E)>) {
        overflow.extend(iter::from_fn(|| self.pop()));
        self.slots.stop_reading();
    }

    /// Moves out the present chunk, and all events at `key`, which the ring reaches.
    pub fn move_tick(&mut self, key: KeyOf<T>, overflow: &mut impl Extend<(T, E)>) {
        self.move_present(overflow);
        overflow.extend(self.slots.drain(key));
        self.slots.stop_reading();
    }

    /// Moves out every event.
    pub fn move_all(&mut self, overflow: &mut impl Extend<(T, E)>) {
        self.move_present(overflow);
        let mut gap = 0;
        while self.slots.len() > 0 {
            gap = self.gap_from(gap);
            self.move_tick(self.key_after(gap), overflow);
        }
    }

    #[inline]
    fn chunks_after(
        &self,
        gap: usize,
    ) -> impl Iterator<Item = impl ExactSizeIterator<Item = (T, &E)>> {
        self.slots.chunks_at(self.key_after(gap))
    }

    /// The gaps to the slots that hold events, rising.
    fn gaps(&self) -> impl Iterator<Item = usize> {
        let first = (self.slots.len() > 0).then(|| self.gap_from(0));
        iter::successors(first, |&gap| {
            Some(self.gap_from(gap + 1)).filter(|&next| next > gap)
        })
    }

    /// In pop order.
    pub fn iter(&self) -> impl Iterator<Item = (T, &E)> {
        let later = self.gaps().flat_map(|gap| self.chunks_after(gap));
        self.slots.unread(self.now).chain(later.flatten())
    }

    #[inline]
    pub fn preview(&mut self, visit: impl FnMut(T, &E)) {
        let popped = self.slots.pops().wrapping_sub(self.previewed_at);
        if popped >= self.shown.div_ceil(2) {
            self.show_after(self.shown.saturating_sub(popped), visit);
        }
    }

    #[inline(never)]
    fn show_after(&mut self, seen: usize, mut visit: impl FnMut(T, &E)) {
        let coming = self.iter().take(PREVIEW).skip(seen);
        coming.for_each(|(time, event)| visit(time, event));
        (self.previewed_at, self.shown) = (self.slots.pops(), self.slots.len().min(PREVIEW));
    }

    /// `other` is the overflow's earliest key.
    pub fn check_invariants(&self, other: Option<KeyOf<T>>) -> Result<(), Violation> {
        self.slots.check_invariants()?;
        let mut unread = self.slots.unread(self.now);
        Violation::check(
            (unread.len() == 0 && !self.slots.is_reading_a_slot())
                || other.is_none_or(|key| key > self.now),
            "what is being read precedes the overflow",
        )?;
        let is_in_place = |gap| {
            let mut entries = self.chunks_after(gap).flatten();
            entries.all(|(time, _)| time.key() == self.key_after(gap))
        };
        Violation::check(
            unread.all(|(time, _)| time.key() == self.now) && self.gaps().all(is_in_place),
            "an event is in the slot of its tick",
        )
    }
}

/// `Key` has no addition.
#[inline(always)]
fn plus<K: Key>(key: K, ticks: usize) -> K {
    !(!key - (ticks as u64).into())
}
