//! Reading chunks that lie scattered in memory nearly as fast as one array.

use core::{array, iter, slice};

/// Enough lists at once to hide the wait for each one's next chunk.
const LANES: usize = 4;

/// The items of all `lists`, taken from several of them in turn.
pub(crate) fn in_turn<List: Iterator>(
    lists: impl Iterator<Item = List>,
) -> impl Iterator<Item = List::Item> {
    let mut lists = lists.fuse();
    let (mut lanes, mut lane): ([_; LANES], _) = (array::from_fn(|_| lists.next()), 0);
    iter::from_fn(move || {
        for _ in 0..LANES {
            lane = (lane + 1) % LANES;
            while let Some(list) = &mut lanes[lane] {
                match list.next() {
                    None => lanes[lane] = lists.next(),
                    item => return item,
                }
            }
        }
        None
    })
}

/// Like `Flatten`, but with no second end to look at in each step of a `for` loop.
pub(crate) struct Scan<'a, X, Slices> {
    items: slice::Iter<'a, X>,
    slices: Slices,
}

impl<'a, X, Slices: Iterator<Item = &'a [X]>> Scan<'a, X, Slices> {
    pub fn new(slices: Slices) -> Self {
        let items = [].iter();
        Self { items, slices }
    }
}

impl<'a, X, Slices: Iterator<Item = &'a [X]>> Iterator for Scan<'a, X, Slices> {
    type Item = &'a X;

    #[inline(always)]
    fn next(&mut self) -> Option<&'a X> {
        loop {
            if let Some(item) = self.items.next() {
                return Some(item);
            }
            self.items = next_apart(&mut self.slices)?.iter();
        }
    }

    #[inline]
    fn fold<B, F: FnMut(B, &'a X) -> B>(self, init: B, mut step: F) -> B {
        let init = self.items.fold(init, &mut step);
        self.slices.flatten().fold(init, step)
    }
}

/// Inlined, this would take the registers that the caller's loop needs.
#[cold]
#[inline(never)]
fn next_apart<I: Iterator>(iterator: &mut I) -> Option<I::Item> {
    iterator.next()
}
