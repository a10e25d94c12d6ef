//! std's binary heap and `dary_heap`'s 4-ary one, made FIFO.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use dary_heap::QuaternaryHeap;
use pes_core::{Key, KeyOf, Time};

use crate::race::{Racer, RankedTime, ScriptEvent, ScriptTime};

/// An entry of a max-heap, greater if it leaves sooner. It holds the key in place of the time, and
/// the sequence number beside it, since a `u128` field would pad 24 bytes to 32.
pub struct Entry<T: Time, E> {
    pub(super) key: KeyOf<T>,
    pub(super) sequence: u64,
    pub(crate) event: E,
}

impl<T: Time, E> Entry<T, E> {
    #[inline]
    fn leaves_before(&self, other: &Self) -> bool {
        if KeyOf::<T>::BITS == 64 {
            let joined = |entry: &Self| entry.key.into() << 64 | u128::from(entry.sequence);
            joined(self) < joined(other)
        } else {
            // No short circuit, which lets a heap choose a child without a branch.
            (self.key < other.key) | (self.key == other.key) & (self.sequence < other.sequence)
        }
    }
}

/// An entry whose time and rank do not fit in one key.
pub struct RankedEntry<E> {
    time: RankedTime,
    sequence: u64,
    event: E,
}

impl<E> RankedEntry<E> {
    #[inline]
    fn leaves_before(&self, other: &Self) -> bool {
        let halves = |Self { time, sequence, .. }: &Self| {
            let join = |high: u64, low: u64| u128::from(high) << 64 | u128::from(low);
            let RankedTime { time, rank } = *time;
            (
                join(time.as_secs(), time.subsec_nanos().into()),
                join(rank, *sequence),
            )
        };
        let (own, other) = (halves(self), halves(other));
        (own.0 < other.0) | (own.0 == other.0) & (own.1 < other.1)
    }
}

/// Makes the heaps' comparisons single calls of `leaves_before`.
macro_rules! impl_order {
    ([$($generics:tt)*] $entry:ty) => {
        impl<$($generics)*> Ord for $entry {
            fn cmp(&self, other: &Self) -> Ordering {
                self.leaves_before(other).cmp(&other.leaves_before(self))
            }
        }

        impl<$($generics)*> PartialOrd for $entry {
            fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
                Some(self.cmp(other))
            }

            #[inline]
            fn lt(&self, other: &Self) -> bool {
                other.leaves_before(self)
            }

            #[inline]
            fn le(&self, other: &Self) -> bool {
                !self.leaves_before(other)
            }

            #[inline]
            fn gt(&self, other: &Self) -> bool {
                self.leaves_before(other)
            }

            #[inline]
            fn ge(&self, other: &Self) -> bool {
                !other.leaves_before(self)
            }
        }

        impl<$($generics)*> PartialEq for $entry {
            fn eq(&self, other: &Self) -> bool {
                self.cmp(other).is_eq()
            }
        }

        impl<$($generics)*> Eq for $entry {}
    };
}
impl_order!([T: Time, E] Entry<T, E>);
impl_order!([E] RankedEntry<E>);

/// A heap made stable by a sequence number.
#[derive(Default)]
pub struct Sequenced<Heap> {
    pub(crate) heap: Heap,
    pub(super) pushed: u64,
}

pub type StdHeap<T, E> = Sequenced<BinaryHeap<Entry<T, E>>>;
pub type DaryHeap<T, E> = Sequenced<QuaternaryHeap<Entry<T, E>>>;
pub type RankedStdHeap = Sequenced<BinaryHeap<RankedEntry<u64>>>;
pub type RankedDaryHeap = Sequenced<QuaternaryHeap<RankedEntry<u64>>>;

macro_rules! impl_racer_for_heaps {
    ($($heap:ident),*) => {$(
        impl<T: ScriptTime, E: ScriptEvent> Racer for Sequenced<$heap<Entry<T, E>>> {
            type Time = T;
            type Event = E;

            #[inline(always)]
            fn schedule(&mut self, time: T, event: E) {
                self.heap.push(Entry { key: time.key(), sequence: self.pushed, event });
                self.pushed += 1;
            }

            #[inline(always)]
            fn next(&mut self) -> Option<(T, E)> {
                let entry = self.heap.pop()?;
                Some((T::from_ordinal(entry.key.into()), entry.event))
            }
        }

        impl<E: ScriptEvent> Racer for Sequenced<$heap<RankedEntry<E>>> {
            type Time = RankedTime;
            type Event = E;

            #[inline(always)]
            fn schedule(&mut self, time: RankedTime, event: E) {
                self.heap.push(RankedEntry { time, sequence: self.pushed, event });
                self.pushed += 1;
            }

            #[inline(always)]
            fn next(&mut self) -> Option<(RankedTime, E)> {
                self.heap.pop().map(|entry| (entry.time, entry.event))
            }
        }
    )*};
}
impl_racer_for_heaps!(BinaryHeap, QuaternaryHeap);
