//! How entries pass between the near future and the wheel.
//!
//! With a wheel, the pile is in one of two roles. As the *inbox* it gathers the pushes from the
//! cursor on, which are then placed in one go. When pushes crowd the front, it holds entries before
//! the cursor until those have left, and pushes for the wheel go there one by one.

use alloc::boxed::Box;

use pes_core::{Key, Time};

use super::RadixWheel;
use crate::Entry;
use crate::cpu::Cpu;
use crate::near::Near;
use crate::wheel::Wheel;

/// A smaller wheel is dropped when it empties, since the allocator has its memory at hand anyway.
const MIN_RESTING_BYTES: usize = 256 << 10;

impl<T: Time, E> RadixWheel<T, E> {
    /// Lets pushes for the wheel gather in the pile, which must be empty, unless some would be late.
    #[inline(always)]
    fn open_inbox(&mut self) {
        if let Some(wheel) = &self.wheel {
            self.pile_is_inbox = !wheel.has_late_events();
            self.near.set_bound(wheel.start());
            self.near.ceiling = if self.pile_is_inbox {
                Key::MAX
            } else {
                wheel.start()
            };
        }
    }

    /// Places what has gathered in the inbox, if it is open.
    #[inline(always)]
    fn deliver_inbox(&mut self) {
        if self.pile_is_inbox
            && let Some(wheel) = &mut self.wheel
        {
            wheel.receive(self.near.take_pile());
        }
    }

    /// The same, outside a refill.
    #[inline(never)]
    pub(super) fn empty_inbox(&mut self) {
        self.deliver_inbox();
    }

    /// Frees the pile for entries before the wheel.
    fn close_inbox(&mut self) {
        self.empty_inbox();
        self.pile_is_inbox = false;
        self.near.ceiling = self.wheel.as_ref().map_or(Key::MAX, |wheel| wheel.start());
    }

    /// Adds an entry that the near future would not take in a few steps.
    #[cold]
    #[inline(never)]
    pub(super) fn push_slowly(&mut self, entry: Entry<T, E>) {
        let key = entry.key();
        if self.near.is_crowded_for(&entry) {
            if self.wheel.as_ref().is_some_and(|wheel| !wheel.has_levels()) {
                self.move_near_to_wheel();
            } else {
                self.close_inbox();
                self.near.pile_up_front();
            }
        }
        if self.near.pile().len() >= Near::<T, E>::MAX_LEN / 8 {
            self.empty_inbox();
        }
        if self.near.len() >= Near::<T, E>::MAX_LEN {
            self.move_near_to_wheel();
        }
        match &mut self.wheel {
            Some(wheel) if !self.pile_is_inbox && key >= wheel.cursor() => wheel.push(entry),
            Some(wheel) if !self.pile_is_inbox && key >= wheel.start() => {
                wheel.push_late(entry, &mut self.near);
                if !wheel.has_late_events() {
                    self.open_inbox();
                }
            }
            _ => self.near.push(entry),
        }
    }

    #[inline(never)]
    fn move_near_to_wheel(&mut self) {
        self.close_inbox();
        let (cpu, rested) = (self.cpu(), &mut self.resting);
        let wheel = self
            .wheel
            .get_or_insert_with(|| rested.take().unwrap_or_else(|| Box::new(Wheel::new(cpu))));
        wheel.take_over(&mut self.near);
        self.near.shrink(Near::<T, E>::MAX_LEN / 4);
        self.open_inbox();
    }

    #[inline(always)]
    pub(super) fn refill_if_empty(&mut self) {
        if self.near.needs_refill() {
            self.refill();
        }
    }

    #[inline(never)]
    fn refill(&mut self) {
        self.deliver_inbox();
        let limit = self.near.next_batch_limit();
        if let Some(wheel) = &mut self.wheel
            && self.near.pile().is_empty()
        {
            if wheel.len() > Near::<T, E>::MAX_LEN / 4 || wheel.has_late_events() {
                wheel.advance(&mut self.near, limit);
                return self.open_inbox();
            }
            wheel.empty_into(&mut self.near);
            let is_large = wheel.allocated_bytes() >= MIN_RESTING_BYTES;
            self.resting = self.wheel.take().filter(|_| is_large);
            self.pile_is_inbox = false;
            self.near.ceiling = Key::MAX;
        }
        if self.near.pile().is_empty() {
            return self.near.stand_alone();
        }
        let cpu = self.cpu();
        self.near.refill(limit, self.wheel.is_none(), cpu);
        if self.near.len() > Near::<T, E>::MAX_LEN {
            self.move_near_to_wheel();
        } else if self.near.pile().is_empty() {
            self.open_inbox();
        } else {
            let bound = self.near.bound().min(self.near.ceiling);
            self.near.set_bound(bound);
        }
    }

    #[inline(always)]
    fn cpu(&mut self) -> Cpu {
        *self.cpu.get_or_insert_with(Cpu::detect)
    }

    /// The late heap cannot be searched or edited in place.
    pub(super) fn empty_late_heap(&mut self) {
        if let Some(wheel) = &mut self.wheel
            && wheel.has_late_events()
        {
            wheel.rewind(&mut self.near);
            self.open_inbox();
        }
    }
}
