//! How the bits of a key are cut into digits, and so which bucket a key belongs in.
//!
//! ```text
//! high bits                                      low bits
//! | level 0 | level 1 |  level 2  |  level 3  |  floor   |
//! ```
//!
//! A key goes to the level that holds the highest bit in which it differs from the cursor, into
//! the bucket of its digit there. If that bit is under the floor, it goes to the near bucket.
//! Levels form a stack, finest on top, and the buckets are numbered so that, the near bucket
//! aside, a higher number is an earlier time.

use alloc::vec::Vec;

use pes_core::Key;

use crate::bit_length;

/// The bucket of the keys that differ from the cursor only under the floor. It is the earliest.
pub(crate) const NEAR_BUCKET: usize = 0;

/// The usual width of a digit, and the most it is stretched to when that saves a level.
const WIDE_BITS: u32 = 8;
const WIDEST_BITS: u32 = 10;
/// The width of digits above all the keys seen, where few events will land.
const NARROW_BITS: u32 = 3;

#[derive(Clone, Copy)]
#[repr(align(8))]
struct Level {
    /// The position of the digit's lowest bit.
    shift: u16,
    /// The largest digit.
    mask: u16,
    /// The bucket of digit 0. Digit `d` has bucket `base - d`.
    base: u32,
}

const NEAR: Level = Level {
    shift: 0,
    mask: 0,
    base: NEAR_BUCKET as u32,
};

#[derive(Clone)]
pub(crate) struct Digits {
    /// The level for each bit length of `key ^ cursor`; `NEAR` up to the floor.
    by_bit_length: [Level; u128::BITS as usize + 1],
    levels: Vec<Level>,
    /// The number of low bits that no level covers.
    floor: u32,
    key_bits: u32,
}

impl Digits {
    /// No levels: every key goes to the near bucket.
    pub fn new(key_bits: u32) -> Self {
        Self {
            by_bit_length: [NEAR; _],
            levels: Vec::new(),
            floor: key_bits,
            key_bits,
        }
    }

    #[inline(always)]
    pub fn bucket_of<K: Key>(&self, key: K, cursor: K) -> usize {
        let level = self.level_of(key, cursor);
        let digit =
            (key >> (u32::from(level.shift) % K::BITS)).low_u64() as u32 & u32::from(level.mask);
        (level.base - digit) as usize
    }

    #[inline(always)]
    fn level_of<K: Key>(&self, key: K, cursor: K) -> &Level {
        &self.by_bit_length[bit_length(key ^ cursor) as usize]
    }

    /// The highest bucket of the level that `key` belongs in. Finer levels start after it.
    pub fn level_end<K: Key>(&self, key: K, cursor: K) -> usize {
        self.level_of(key, cursor).base as usize
    }

    /// The highest bucket in use.
    #[inline(always)]
    pub fn last_bucket(&self) -> usize {
        self.levels.last().unwrap_or(&NEAR).base as usize
    }

    /// Drops the levels finer than that of `bucket`. They must be empty.
    #[inline(always)]
    pub fn raise_floor_to(&mut self, bucket: usize) {
        while let Some(finest) = self.levels.last()
            && bucket < (finest.base - u32::from(finest.mask)) as usize
        {
            self.levels.pop();
            let floor = self
                .levels
                .last()
                .map_or(self.key_bits, |level| level.shift.into());
            self.by_bit_length[self.floor as usize + 1..=floor as usize].fill(NEAR);
            self.floor = floor;
        }
    }

    /// Adds levels down to bit `floor`, wide ones at least up to bit `busy_bits`. The near bucket
    /// must be empty.
    pub fn lower_floor_to(&mut self, floor: u32, busy_bits: u32) {
        let wide_bits = busy_bits
            .saturating_sub(floor)
            .max(1)
            .next_multiple_of(WIDE_BITS);
        // Digits line up with the new floor, so that the finest level, which sees every event,
        // is a whole one.
        while self.floor > floor {
            let uncovered = self.floor - floor;
            let width = if uncovered <= WIDEST_BITS {
                uncovered
            } else if uncovered > wide_bits {
                NARROW_BITS.min(uncovered - wide_bits)
            } else {
                (uncovered - 1) % WIDE_BITS + 1
            };
            let level = Level {
                shift: (self.floor - width) as u16,
                mask: (1 << width) - 1,
                base: self.last_bucket() as u32 + (1 << width),
            };
            self.by_bit_length[usize::from(level.shift) + 1..=self.floor as usize].fill(level);
            self.levels.push(level);
            self.floor -= width;
        }
    }
}
