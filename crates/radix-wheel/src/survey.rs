//! A look at a large bucket's keys, to decide how finely to spread it.

use pes_core::{Key, KeyOf, Time};

use crate::chunks::{ChunkList, capacity};
use crate::{Entry, bit_length};

const SAMPLES: usize = 16;

/// Logarithms are base 2, in sixteenths.
const LOG_UNIT: i32 = 16;

fn log<K: Key>(value: K) -> i32 {
    let leading = (value << value.leading_zeros()) >> (K::BITS - 5);
    (bit_length(value) as i32 - 2) * LOG_UNIT + leading.low_u64() as i32
}

pub(crate) struct Survey<K> {
    pub min: K,
    pub max: K,
    samples: [K; SAMPLES],
}

/// `list` holds at least `SAMPLES` entries.
#[inline(always)]
pub(crate) fn survey<T: Time, E>(list: &ChunkList<Entry<T, E>>) -> Survey<KeyOf<T>> {
    let stride = (list.len() / SAMPLES).max(1);
    let mut survey = Survey {
        min: Key::MAX,
        max: Key::ZERO,
        samples: [Key::ZERO; SAMPLES],
    };
    let (mut sampled, mut next_sample) = (0, 0);
    for entries in list.slices() {
        for key in entries.iter().map(Entry::key) {
            survey.min = key.min(survey.min);
            survey.max = key.max(survey.max);
        }
        while sampled < SAMPLES && next_sample < entries.len() {
            survey.samples[sampled] = entries[next_sample].key();
            sampled += 1;
            next_sample += stride;
        }
        next_sample = next_sample.saturating_sub(capacity::<Entry<T, E>>());
    }
    survey
}

impl<K: Key> Survey<K> {
    /// The floor at which the earliest buckets get about `batch` of the `len` events each. The
    /// keys must not all be equal; the floor is low enough to split them.
    #[inline(always)]
    pub fn floor_for(&self, len: usize, batch: usize) -> u32 {
        // The typical distance from the minimum, as a geometric mean: outliers barely move it.
        let (mut sum, mut count) = (0, 0);
        for &sample in &self.samples {
            if sample > self.min {
                sum += log(sample - self.min);
                count += 1;
            }
        }
        let range = log(self.max - self.min);
        let extent = if count == 0 {
            range
        } else {
            range.min(sum / count + LOG_UNIT * 5 / 4)
        };
        let width = extent + log(batch as u64) - log(len as u64);
        let floor = (width + LOG_UNIT / 2).max(0) / LOG_UNIT;
        (floor as u32).min(bit_length(self.min ^ self.max) - 1)
    }
}
