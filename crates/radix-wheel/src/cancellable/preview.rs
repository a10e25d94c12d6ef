//! Showing each slot once when it reaches the front, at no cost to a program that never looks.

use pes_core::{Key, Slot};

use super::front::Entry;

/// What the last look at the front saw.
#[derive(Clone)]
pub(super) struct Preview<K> {
    /// Whether the front has gained a slot since.
    pub is_due: bool,
    /// The key and stamp of its latest slot. Any slot that a refill has brought since is later...
    reach: (K, u32),
    /// ...or was made since, and so has at least this stamp.
    new_stamps: u32,
}

impl<K: Key> Preview<K> {
    pub const fn new() -> Self {
        Self {
            is_due: false,
            reach: (K::ZERO, 0),
            new_stamps: 0,
        }
    }

    #[inline(never)]
    pub fn show(&mut self, front: &[Entry<K>], mut visit: impl FnMut(Slot)) {
        let (reach, new_stamps) = (self.reach, self.new_stamps);
        for &Entry { key, slot } in front.iter().rev() {
            self.reach = (key, slot.stamp());
            self.new_stamps = self.new_stamps.max(slot.stamp() + 1);
            if slot.stamp() >= new_stamps || self.reach > reach {
                visit(slot);
            }
        }
        self.is_due = false;
    }
}
