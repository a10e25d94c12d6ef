//! A look at a large bucket's keys, to decide where and how finely to spread it.

use core::array;

use pes_core::{Key, KeyOf, Time};

use crate::chunks::ChunkList;
use crate::{Entry, bit_length};

const SAMPLES: usize = 8;

/// Logarithms are base 2, in sixteenths.
const LOG_UNIT: i32 = 16;

/// Linear between powers of two, which is close enough. Zero counts as one.
#[inline]
fn log<K: Key>(value: K) -> i32 {
    let value = value | K::from(1);
    let leading = (value << value.leading_zeros()) >> (K::BITS - 5);
    (bit_length(value) as i32 - 2) * LOG_UNIT + leading.low_u64() as i32
}

pub(crate) enum Survey<K> {
    AllEqual(K),
    Spread(Spread<K>),
}

pub(crate) struct Spread<K> {
    /// No key is before it.
    pub start: K,
    /// The keys of the bucket, or of its sample, lie in `min..=max`, and `min < max`.
    min: K,
    max: K,
}

#[inline]
fn bounds<K: Key>(keys: impl Iterator<Item = K>) -> (K, K) {
    keys.fold((K::MAX, K::ZERO), |(min, max), key| {
        (min.min(key), max.max(key))
    })
}

/// The keys in `list` are not before `cursor`, and agree above their low `range_bits`.
#[inline]
pub(crate) fn survey<T: Time, E>(
    list: &ChunkList<Entry<T, E>>,
    cursor: KeyOf<T>,
    range_bits: u32,
) -> Survey<KeyOf<T>> {
    // Only the two end chunks can be reached without a walk. Both are needed, as the keys may
    // have come in rising or falling order.
    let ends = [list.slices().next().unwrap_or_default(), list.last_slice()];
    let from_last = ends[1].len().min(SAMPLES / 2);
    let samples: [_; SAMPLES] = array::from_fn(|i| {
        let end = ends[usize::from(i < from_last)];
        end[end.len() - 1 - i * end.len() / SAMPLES].key()
    });
    let (min, max) = bounds(samples.into_iter());

    if min < max && bit_length(max - min) + 1 >= range_bits {
        // The keys fill the bucket's range, so a pass over them all would gain nothing.
        let start = cursor.max(min >> (range_bits - 1) >> 1 << (range_bits - 1) << 1);
        return Survey::Spread(Spread { start, min, max });
    }
    let all_equal = |entries: &[Entry<T, E>]| {
        entries
            .iter()
            .fold(KeyOf::<T>::ZERO, |bits, entry| bits | (entry.key() ^ min))
            == Key::ZERO
    };
    if min == max && list.slices().all(all_equal) {
        return Survey::AllEqual(min);
    }
    let (mut min, mut max) = (min, max);
    for entries in list.slices() {
        let (low, high) = bounds(entries.iter().map(Entry::key));
        (min, max) = (min.min(low), max.max(high));
    }
    Survey::Spread(Spread {
        start: min,
        min,
        max,
    })
}

impl<K: Key> Spread<K> {
    /// The low bits in which the keys vary.
    #[inline]
    pub fn busy_bits(&self) -> u32 {
        bit_length(self.max - self.start) + 1
    }

    /// The floor at which a bucket gets about `batch` of the `len` events each. It is
    /// low enough to split the keys.
    #[inline]
    pub fn floor_for(&self, len: usize, batch: usize) -> u32 {
        let width = log(self.max - self.start) + log(batch as u64) - log(len as u64);
        let floor = (width + LOG_UNIT / 2).max(0) / LOG_UNIT;
        (floor as u32).min(bit_length(self.min ^ self.max) - 1)
    }
}
