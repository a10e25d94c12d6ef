//! Moving the horizon on when the front is empty.

use pes_core::cancel::Table;
use pes_core::{Key, Time};

use super::batch::MAX_BATCH;
use super::horizon::Horizon;
use super::kernel::{self, Kernel, Task};
use crate::bit_length;

impl<K: Key> Horizon<K> {
    /// Leaves a live slot first, if there is one.
    #[cold]
    #[inline(never)]
    pub(super) fn refill<T: Time, E>(&mut self, table: &Table<T, E>) {
        struct Refill<'a, K, T, E>(&'a mut Horizon<K>, &'a Table<T, E>);
        impl<K: Key, T: Time, E> Task for Refill<'_, K, T, E> {
            #[inline(always)]
            fn run(self, kernel: impl Kernel) {
                while self.0.front.is_empty() {
                    self.0.advance(self.1, kernel);
                }
            }
        }
        self.shifted = 0;
        if table.is_empty() {
            self.horizon = K::MAX;
            return self.ties.clear();
        }
        kernel::run(Refill(self, table));
        self.note_first();
    }

    /// Brings in the next events, or learns that the tree's bounds were too low.
    #[inline(always)]
    fn advance<T: Time, E>(&mut self, table: &Table<T, E>, kernel: impl Kernel) {
        let (start, run_key) = (self.tree.earliest(), self.ties.next_key());
        if run_key <= start {
            self.horizon = run_key;
            return self.ties.serve(&mut self.front, table);
        }
        let last_allowed = run_key - K::from(1);
        let limit = last_allowed - ((last_allowed - start).max(self.width) - self.width);
        let limit = self.tree.search(limit, kernel);
        let count = self.tree.found().len();
        if count > MAX_BATCH {
            self.ties.start_run(limit, self.tree.found(), table);
            self.tree.take_found(|_, _, _| (), kernel);
        } else {
            self.sorter
                .sort(&mut self.tree, table, &mut self.front, kernel);
        }
        let latest = self.front.first().map_or(start, |entry| entry.key);
        self.horizon = latest;
        let wanted = batch_size(table.len());
        // The gap after a full batch says nothing of how close its keys are.
        let end = match self.tree.earliest() {
            next if 2 * count < wanted && next != K::MAX => next,
            _ => latest,
        };
        self.width = scale(end - start, wanted, count);
    }
}

/// A larger batch shares a refill among more events, but more of what is set lands in the front.
#[inline(always)]
fn batch_size(events: usize) -> usize {
    (12 + events / 16).min(36)
}

/// The width that should hold `wanted` events, if `span` held `count`.
#[inline(always)]
fn scale<K: Key>(span: K, wanted: usize, count: usize) -> K {
    const MAX_GROWTH: usize = 4;
    let dropped = bit_length(span).saturating_sub(24);
    let count = count.clamp(wanted / MAX_GROWTH, MAX_BATCH);
    let scaled = (span >> dropped).low_u64() as u32 * wanted as u32 / count as u32;
    K::from(scaled.into()).min(K::MAX >> dropped) << dropped
}
