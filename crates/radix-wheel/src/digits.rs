//! How the bits of a key are cut into digits, and so which bucket a key belongs in.
//!
//! ```text
//! high bits                                      low bits
//! | level 0 | level 1 |  level 2  |  level 3  |  floor   |
//! ```
//!
//! A key goes to the level that holds the highest bit in which it differs from the cursor, into
//! the bucket of its digit there. If that bit is under the floor, it goes to the near bucket.
//! Levels form a stack, finest on top, and the buckets are numbered so that, after the tie
//! bucket and the near bucket, a higher number is an earlier time.

use alloc::vec::Vec;
use core::ops::Range;

use pes_core::Key;

use crate::widths::Widths;

/// The bucket of the keys that equal the cursor.
pub(crate) const TIE_BUCKET: usize = 0;
/// The bucket of the keys that differ from the cursor only under the floor.
pub(crate) const NEAR_BUCKET: usize = 1;

/// Eight bytes, so that indexing a table of them takes no extra instruction.
#[derive(Clone, Copy)]
struct Level {
    /// The position of the digit's lowest bit.
    shift: u16,
    /// The largest digit.
    mask: u16,
    /// The bucket of digit 0. Digit `d` has bucket `base - d`.
    base: u32,
}

impl Level {
    #[inline]
    fn first_bucket(&self) -> usize {
        (self.base - u32::from(self.mask)) as usize
    }
}

const NEAR: Level = Level {
    shift: 0,
    mask: 0,
    base: NEAR_BUCKET as u32,
};

#[derive(Clone)]
pub(crate) struct Digits {
    /// The level for each number of leading bits that a key shares with the cursor.
    by_shared_bits: [Level; u128::BITS as usize + 1],
    levels: Vec<Level>,
    /// The number of low bits that no level covers.
    floor: u32,
    key_bits: u32,
}

impl Digits {
    /// No levels: every key goes to the near bucket.
    pub fn new(key_bits: u32) -> Self {
        let mut by_shared_bits = [NEAR; _];
        by_shared_bits[key_bits as usize].base = TIE_BUCKET as u32;
        Self {
            by_shared_bits,
            levels: Vec::new(),
            floor: key_bits,
            key_bits,
        }
    }

    #[inline]
    pub fn bucket_of<K: Key>(&self, key: K, cursor: K) -> usize {
        let level = self.level_of(key, cursor);
        let digit =
            (key >> (u32::from(level.shift) % K::BITS)).low_u64() as u32 & u32::from(level.mask);
        (level.base - digit) as usize
    }

    #[inline]
    fn level_of<K: Key>(&self, key: K, cursor: K) -> &Level {
        &self.by_shared_bits[(key ^ cursor).leading_zeros() as usize]
    }

    /// The highest bucket of the level that `key` belongs in. Finer levels start after it.
    pub fn level_end<K: Key>(&self, key: K, cursor: K) -> usize {
        self.level_of(key, cursor).base as usize
    }

    /// The number of low bits in which the keys of `bucket` can differ.
    #[inline]
    pub fn range_bits(&self, bucket: usize) -> u32 {
        let level = self.level_with(bucket);
        level.map_or(self.floor, |level| level.shift.into())
    }

    /// The least key that belongs in `bucket`.
    pub fn start_of<K: Key>(&self, bucket: usize, cursor: K) -> K {
        self.level_with(bucket).map_or(cursor, |level| {
            let shift = u32::from(level.shift);
            let digit = u64::from(level.base) - bucket as u64;
            (cursor >> shift & !K::from(level.mask.into()) | K::from(digit)) << shift
        })
    }

    #[inline]
    fn level_with(&self, bucket: usize) -> Option<&Level> {
        (self.levels.iter()).rfind(|level| level.first_bucket() <= bucket)
    }

    pub fn allocated_bytes(&self) -> usize {
        self.levels.capacity() * size_of::<Level>()
    }

    /// The highest bucket in use.
    #[inline]
    pub fn last_bucket(&self) -> usize {
        self.levels.last().unwrap_or(&NEAR).base as usize
    }

    #[inline]
    fn assign(&mut self, bits: Range<u32>, level: Level) {
        let shared = |bit| (self.key_bits - bit) as usize;
        self.by_shared_bits[shared(bits.end)..shared(bits.start)].fill(level);
    }

    /// Drops the levels finer than that of `bucket`. They must be empty.
    #[inline]
    pub fn raise_floor_to(&mut self, bucket: usize) {
        while let Some(finest) = self.levels.last()
            && bucket < finest.first_bucket()
        {
            self.levels.pop();
            let floor = self
                .levels
                .last()
                .map_or(self.key_bits, |level| level.shift.into());
            self.assign(self.floor..floor, NEAR);
            self.floor = floor;
        }
    }

    /// Adds levels down to bit `floor`, wide ones at least up to bit `busy_bits`. The near bucket
    /// must be empty.
    pub fn lower_floor_to(&mut self, floor: u32, busy_bits: u32, widths: Widths) {
        let Widths {
            finest,
            stretched,
            upper: wide,
            headroom,
            sparse,
        } = widths;
        let wide_bits = finest
            + (busy_bits + headroom)
                .saturating_sub(floor + finest)
                .next_multiple_of(wide);
        // Digits line up with the new floor, so that the finest level, which sees every event,
        // is a whole one.
        while self.floor > floor {
            let uncovered = self.floor - floor;
            let width = if uncovered <= stretched.max(wide) {
                uncovered
            } else if uncovered > wide_bits {
                sparse.min(uncovered - wide_bits)
            } else {
                (uncovered - finest - 1) % wide + 1
            };
            let level = Level {
                shift: (self.floor - width) as u16,
                mask: (1 << width) - 1,
                base: self.last_bucket() as u32 + (1 << width),
            };
            self.assign(level.shift.into()..self.floor, level);
            self.levels.push(level);
            self.floor -= width;
        }
    }
}
