//! The runs by their keys: a hash table with chains, the newest run first.
#![allow(unsafe_code)]

use alloc::vec;
use alloc::vec::Vec;
use core::ptr::NonNull;
use core::{iter, mem, slice};

use pes_core::Key;

use super::run::{Pool, Run, Span};
use crate::items::drop_all;

/// With this many chains for each run, a push seldom has to walk one.
const CHAINS_PER_RUN: usize = 4;
const MIN_CHAINS: usize = 32;
/// Evenly spaced keys hardly collide with most multipliers, and pile up with a few. So after this
/// many detours for each chain, the table takes another.
const DETOURS_PER_CHAIN: usize = 4;
const GOLDEN_RATIO: u64 = 0x9e37_79b9_7f4a_7c15;

type Chain<K, X> = Option<NonNull<Run<K, X>>>;

/// Owns the runs in its chains, which are from its pool, and their items.
#[repr(C)] // What a push and a pop read lies together.
pub(super) struct Table<K: Key, X> {
    /// The oldest items of the current run, which has given them up. A pop reads them in place.
    window: Span<X>,
    /// The items that runs have ever taken, and given up. Both wrap.
    joined: usize,
    given_up: usize,
    /// A key's hash is its product with this odd number.
    multiplier: u64,
    /// Leaves of a hash the number of a chain.
    shift: u32,
    chains: Vec<Chain<K, X>>,
    /// A run that is in a chain.
    current: Chain<K, X>,
    runs: usize,
    /// The runs that pushes have walked past since the last rehash.
    detours: usize,
    pool: Pool<K, X>,
}

// SAFETY: the table owns its items and shares nothing, like a `Vec`.
unsafe impl<K: Key, X: Send> Send for Table<K, X> {}
// SAFETY: `&self` gives only shared references.
unsafe impl<K: Key, X: Sync> Sync for Table<K, X> {}

impl<K: Key, X> Table<K, X> {
    pub fn new() -> Self {
        Self {
            window: Span::EMPTY,
            joined: 0,
            given_up: 0,
            current: None,
            shift: u64::BITS - MIN_CHAINS.ilog2(),
            chains: vec![None; MIN_CHAINS],
            runs: 0,
            detours: 0,
            multiplier: GOLDEN_RATIO,
            pool: Pool::new(),
        }
    }

    #[inline]
    pub fn runs(&self) -> usize {
        self.runs
    }

    /// The items that have ever been pushed. It wraps.
    #[inline]
    pub fn joined(&self) -> usize {
        self.joined
    }

    /// The items that have ever been popped. It wraps.
    #[inline]
    pub fn left(&self) -> usize {
        self.given_up.wrapping_sub(self.window().len())
    }

    pub fn allocated_bytes(&self) -> usize {
        self.chains.capacity() * size_of::<Chain<K, X>>() + self.pool.allocated_bytes()
    }

    #[inline]
    fn number_of(&self, key: K) -> usize {
        let folded = key.low_u64() ^ ((key.into() >> 64) as u64).rotate_left(32);
        (folded.wrapping_mul(self.multiplier) >> self.shift) as usize
    }

    #[inline]
    fn chain_of(&self, key: K) -> Chain<K, X> {
        // SAFETY: the shift leaves the number of a chain.
        unsafe { *self.chains.get_unchecked(self.number_of(key)) }
    }

    /// Calls `on_detour` for each other run on the way.
    #[inline]
    fn find(&self, key: K, mut on_detour: impl FnMut()) -> Chain<K, X> {
        let mut address = self.chain_of(key)?;
        loop {
            // SAFETY: the table owns the runs in its chains.
            let run = unsafe { address.as_ref() };
            if run.key == key {
                return Some(address);
            }
            on_detour();
            address = run.next?;
        }
    }

    pub fn get(&self, key: K) -> Option<&Run<K, X>> {
        // SAFETY: the table owns the run.
        self.find(key, || {}).map(|run| unsafe { run.as_ref() })
    }

    #[inline]
    fn current(&self) -> Option<&Run<K, X>> {
        // SAFETY: the table owns the run.
        self.current.map(|run| unsafe { run.as_ref() })
    }

    #[inline]
    pub fn current_key(&self) -> Option<K> {
        self.current().map(|run| run.key)
    }

    #[inline]
    fn window(&self) -> &[X] {
        // SAFETY: the window holds items.
        unsafe { &*self.window.as_slice() }
    }

    /// The items of the current run, oldest first.
    #[inline]
    pub fn current_slices(&self) -> impl Iterator<Item = &[X]> {
        iter::once(self.window()).chain(self.current().into_iter().flat_map(Run::slices))
    }

    /// The oldest item of the current run.
    #[inline]
    pub fn first(&self) -> Option<&X> {
        (self.window().first()).or_else(|| self.current()?.slices().find_map(<[X]>::first))
    }

    /// Makes the run of `key` the current one, and tells whether there is one. No run is current yet.
    #[inline]
    pub fn select(&mut self, key: K) -> bool {
        assert!(self.current.is_none());
        self.current = self.find(key, || {});
        self.move_window();
        self.current.is_some()
    }

    /// The window must be empty.
    #[inline]
    fn move_window(&mut self) {
        if let Some(run) = self.current {
            // SAFETY: the table owns the run, and the old window is empty.
            self.window = unsafe { self.pool.take_span(run) };
            self.given_up = self.given_up.wrapping_add(self.window().len());
        }
    }

    /// The usual case of [`push`](Self::push): the run is first in its chain, and has room.
    #[inline]
    pub fn push_quickly(&mut self, key: K, item: X) -> Result<(), X> {
        // SAFETY: the table owns the run.
        match self.chain_of(key).map(|mut run| unsafe { run.as_mut() }) {
            Some(run) if run.key == key && run.has_room() => run.push_quickly(item),
            _ => return Err(item),
        }
        self.joined = self.joined.wrapping_add(1);
        Ok(())
    }

    /// Appends to the run of `key`, if there is one.
    #[inline]
    pub fn push(&mut self, key: K, item: X) -> Result<(), X> {
        if self.detours > DETOURS_PER_CHAIN * self.chains.len() {
            self.multiplier = self.multiplier.wrapping_mul(GOLDEN_RATIO);
            self.rehash(self.chains.len());
        }
        let mut detours = 0;
        let found = self.find(key, || detours += 1);
        self.detours += detours;
        let Some(mut run) = found else {
            return Err(item);
        };
        // SAFETY: the table owns the run.
        unsafe { self.pool.push(run.as_mut(), item) };
        self.joined = self.joined.wrapping_add(1);
        Ok(())
    }

    /// The usual case of [`pop`](Self::pop).
    #[inline]
    pub fn pop_quickly(&mut self) -> Option<X> {
        // SAFETY: the window holds items.
        unsafe { self.window.pop() }
    }

    /// The next item of the current run. If it has none, it is closed, and no run is current.
    #[inline]
    pub fn pop(&mut self) -> Option<X> {
        if self.window().is_empty() {
            self.move_window();
            if self.window().is_empty() {
                self.close_current();
            }
        }
        self.pop_quickly()
    }

    /// The run and the window must be empty.
    #[inline]
    fn close_current(&mut self) -> Option<()> {
        let run = self.current.take()?;
        // SAFETY: the table owns the runs in its chains, and this one leaves its chain.
        unsafe {
            let (number, rest) = (self.number_of(run.as_ref().key), run.as_ref().next);
            let mut link = &mut self.chains[number];
            while *link != Some(run) {
                link = &mut link.as_mut()?.as_mut().next;
            }
            (*link, self.runs) = (rest, self.runs - 1);
            self.pool.close(run);
        }
        Some(())
    }

    /// Starts an empty run for a key that has none.
    #[inline]
    pub fn open(&mut self, key: K) {
        let number = self.number_of(key);
        self.chains[number] = Some(self.pool.open(key, self.chains[number]));
        self.runs += 1;
        if self.runs * CHAINS_PER_RUN > self.chains.len() {
            self.rehash(2 * self.chains.len());
        }
    }

    #[cold]
    fn rehash(&mut self, chains: usize) {
        (self.shift, self.detours) = (u64::BITS - chains.ilog2(), 0);
        for mut chain in mem::replace(&mut self.chains, vec![None; chains]) {
            while let Some(mut address) = chain {
                // SAFETY: the table owns the run.
                let run = unsafe { address.as_mut() };
                let number = self.number_of(run.key);
                chain = mem::replace(&mut run.next, self.chains[number].replace(address));
            }
        }
    }

    /// Takes out all items. Those of one run come in order.
    pub fn drain(&mut self) -> impl Iterator<Item = X> {
        let mut number = 0;
        iter::from_fn(move || {
            loop {
                if let Some(item) = self.pop() {
                    return Some(item);
                }
                self.current = *self.chains.get(number)?;
                number += usize::from(self.current.is_none());
            }
        })
    }

    /// All items. Those of one run come in order.
    pub fn slices(&self) -> impl Iterator<Item = &[X]> {
        iter::once(self.window()).chain(self.iter().flat_map(Run::slices))
    }

    pub fn items_mut(&mut self) -> ItemsMut<'_, X, impl Iterator<Item = Span<X>>> {
        // SAFETY: the window holds items, which no run has any more.
        let window = unsafe { &mut *self.window.as_slice() };
        ItemsMut(self.iter().flat_map(Run::spans), window.iter_mut())
    }

    pub fn iter(&self) -> impl Iterator<Item = &Run<K, X>> {
        // SAFETY: the table owns the runs in its chains.
        let lend = |chain: Chain<K, X>| chain.map(|run| unsafe { run.as_ref() });
        (0..self.chains.len()).flat_map(move |number| {
            iter::successors(lend(self.chains[number]), move |run| lend(run.next))
        })
    }
}

/// The items of a table that is borrowed mutably, span by span.
pub(super) struct ItemsMut<'a, X, Spans>(Spans, slice::IterMut<'a, X>);

// SAFETY: the spans share the table with nothing else, so it is as a `&mut Table`.
unsafe impl<X: Send, Spans> Send for ItemsMut<'_, X, Spans> {}

impl<'a, X, Spans: Iterator<Item = Span<X>>> Iterator for ItemsMut<'a, X, Spans> {
    type Item = &'a mut X;

    fn next(&mut self) -> Option<&'a mut X> {
        while self.1.len() == 0 {
            // SAFETY: the items are initialised, and each span is lent once.
            self.1 = unsafe { &mut *self.0.next()?.as_slice() }.iter_mut();
        }
        self.1.next()
    }
}

impl<K: Key, X> Drop for Table<K, X> {
    fn drop(&mut self) {
        if mem::needs_drop::<X>() {
            drop_all(self.drain());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_that_pile_up_get_another_multiplier() {
        // A Fibonacci number times the golden ratio is nearly whole.
        let keys = (0..200u64).map(|step| step * 832_040);
        let mut table = Table::new();
        keys.clone().for_each(|key| table.open(key));
        let detours = |table: &Table<u64, u8>| {
            let mut count = 0;
            keys.clone()
                .for_each(|key| _ = table.find(key, || count += 1));
            count
        };
        assert!(detours(&table) > 10_000);
        keys.clone().for_each(|key| table.push(key, 0).unwrap());
        assert!(detours(&table) < 200, "{}", detours(&table));
    }
}
