//! Moving the horizon on when the front is empty.

use core::mem;

use pes_core::cancel::Table;
use pes_core::{Key, Time};

use super::batch::MAX_BATCH;
use super::horizon::{FRONT_SLACK, Horizon};
use super::kernel::{self, Kernel, Task};
use super::saturating_add;
use crate::bit_length;

impl<K: Key> Horizon<K> {
    /// Leaves a live slot first, if there is one.
    #[inline(never)]
    pub(super) fn refill<T: Time, E>(&mut self, table: &Table<T, E>) {
        self.shifted = 0;
        if table.is_empty() {
            return self.start_afresh();
        }
        let old_horizon = self.horizon;
        let mut keys = 0;
        while self.front.is_empty() {
            keys = self.advance(table);
        }
        self.note_first();
        self.preview.is_due = true;
        self.front_limit = self.front.len() + FRONT_SLACK;
        let goes_on = self
            .front
            .last()
            .is_some_and(|first| first.key == old_horizon);
        if self
            .census
            .record(self.front.len(), keys - usize::from(goes_on))
        {
            self.review_window(table);
        }
        self.ticks.turn_to(self.horizon);
    }

    fn start_afresh(&mut self) {
        (self.horizon, self.front_limit) = (K::MAX, FRONT_SLACK);
        self.ties.clear();
        if self.ticks.next_key() != K::MAX {
            self.ticks.restart(self.ticks.window(), K::MAX);
        }
    }

    #[inline(never)]
    fn review_window<T: Time, E>(&mut self, table: &Table<T, E>) {
        let (old, appended) = (self.ticks.window(), mem::take(&mut self.ticks.appended));
        let new = self.census.conclude(self.horizon, old, appended);
        if new != old {
            self.change_window(new, table);
        }
    }

    /// Brings in the next events, and counts their different keys. It may find only dead slots, or
    /// that the tree's bounds were too low.
    #[inline(always)]
    fn advance<T: Time, E>(&mut self, table: &Table<T, E>) -> usize {
        struct Draw<'a, K, T, E>(&'a mut Horizon<K>, K, &'a Table<T, E>);
        impl<K: Key, T: Time, E> Task for Draw<'_, K, T, E> {
            #[inline(always)]
            fn run(self, kernel: impl Kernel) -> usize {
                self.0.draw_from_tree(self.1, self.2, kernel)
            }
        }
        let (run, tree, tick) = (
            self.ties.next_key(),
            self.tree.earliest(),
            self.ticks.next_key(),
        );
        if tick < run.min(tree) {
            self.horizon = tick;
            self.ticks.serve(tick, &mut self.front, table);
        } else if run <= tree {
            self.horizon = run;
            self.ties.serve(&mut self.front, table);
        } else {
            return kernel::run(Draw(self, tick.min(run - K::from(1)), table));
        }
        1
    }

    /// Takes a batch up to `last_allowed` for the front, or more of one key for a run.
    #[inline(always)]
    fn draw_from_tree<T: Time, E>(
        &mut self,
        last_allowed: K,
        table: &Table<T, E>,
        kernel: impl Kernel,
    ) -> usize {
        let start = self.tree.earliest();
        let limit = saturating_add(start, self.width).min(last_allowed);
        let limit = self.tree.search(limit, kernel);
        let count = self.tree.found().len();
        let keys = if count > MAX_BATCH {
            self.ties.start_run(limit, self.tree.found(), table);
            self.tree.take_found(|_, _, _| (), kernel);
            1
        } else {
            self.sorter
                .sort(&mut self.tree, table, &mut self.front, kernel)
        };
        let latest = self.front.first().map_or(start, |entry| entry.key);
        self.horizon = latest;
        let wanted = batch_size(table.len());
        // The gap after a full batch says nothing of how close its keys are.
        let end = match self.tree.earliest() {
            next if 2 * count < wanted && next != K::MAX => next,
            _ => latest,
        };
        self.width = scale(end - start, wanted, count);
        keys
    }
}

/// A larger batch shares a refill among more events, but more of what is set lands in the front.
#[inline(always)]
fn batch_size(events: usize) -> usize {
    (12 + events / 16).min(4 + events / 4).min(36)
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
