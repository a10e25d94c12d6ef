//! Taking items out of the middle.

use core::ptr::NonNull;

use super::Store;

/// One of the store's two sequences.
#[derive(Clone, Copy)]
pub(crate) enum Run {
    Front,
    Pile,
}

impl<X> Store<X> {
    /// A run's first place, its length, and the field that marks its end.
    fn parts(&mut self, run: Run) -> (*mut X, usize, &mut NonNull<X>) {
        match run {
            Run::Front => (self.head.as_ptr(), self.front().len(), &mut self.tail),
            Run::Pile => (self.base.as_ptr(), self.pile().len(), &mut self.piled),
        }
    }

    /// Takes out the first item of `run` that matches.
    pub fn remove(&mut self, run: Run, mut matches: impl FnMut(&X) -> bool) -> Option<X> {
        let (first, len, end) = self.parts(run);
        // SAFETY: the run is initialised. The item is read once, and those behind close the hole.
        unsafe {
            let position = (0..len).find(|&position| matches(&*first.add(position)))?;
            let place = first.add(position);
            let item = place.read();
            place.copy_from(place.add(1), len - position - 1);
            *end = end.sub(1);
            Some(item)
        }
    }

    /// Drops the items of `run` that `keep` rejects. If that panics, the rest stay.
    pub fn retain(&mut self, run: Run, mut keep: impl FnMut(&X) -> bool) {
        /// The first `kept` places hold items, as do those in `seen..len`.
        struct Sieve<'a, X> {
            first: *mut X,
            kept: usize,
            seen: usize,
            len: usize,
            end: &'a mut NonNull<X>,
        }
        impl<X> Drop for Sieve<'_, X> {
            fn drop(&mut self) {
                let Self {
                    first,
                    kept,
                    seen,
                    len,
                    ..
                } = *self;
                // SAFETY: the unseen items close the hole.
                unsafe {
                    first.add(kept).copy_from(first.add(seen), len - seen);
                    *self.end = self.end.sub(seen - kept);
                }
            }
        }
        let (first, len, end) = self.parts(run);
        let mut sieve = Sieve {
            first,
            kept: 0,
            seen: 0,
            len,
            end,
        };
        while sieve.seen < len {
            // SAFETY: the item is live, and is counted as seen before it is moved or dropped.
            unsafe {
                let item = first.add(sieve.seen);
                let keeps = keep(&*item);
                sieve.seen += 1;
                if keeps {
                    first.add(sieve.kept).copy_from(item, 1);
                    sieve.kept += 1;
                } else {
                    item.drop_in_place();
                }
            }
        }
    }
}
