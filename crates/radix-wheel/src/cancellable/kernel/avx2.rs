//! The kernel for AVX2. Keys of 128 bits take the portable loops.
#![allow(unsafe_code)]

use core::arch::x86_64::*;
use core::{array, mem};

use pes_core::Key;

use super::{Block, FAN, Kernel, Portable, Words};
use crate::cancellable::MAX_BATCH;
use crate::cpu::Avx2;

impl Kernel for Avx2 {
    #[inline(always)]
    fn list<K: Key>(
        self,
        blocks: &[Block<K>],
        chosen: impl Iterator<Item = u32>,
        limit: K,
        nodes: &mut [u32],
    ) -> usize {
        if K::BITS != 64 {
            return Portable.list(blocks, chosen, limit, nodes);
        }
        // SAFETY: `self` exists only if the CPU has AVX2.
        unsafe { list(blocks, chosen, limit.low_u64(), nodes) }
    }

    #[inline(always)]
    fn tighten<K: Key>(self, blocks: &[Block<K>], chosen: &[u32], bounds: &mut [K]) {
        match chosen.last_chunk() {
            // SAFETY: as in `list`.
            Some(last) if K::BITS == 64 => unsafe {
                for four in chosen[..chosen.len() - 1].as_chunks().0 {
                    tighten_four(blocks, four, bounds);
                }
                tighten_four(blocks, last, bounds);
            },
            _ => Portable.tighten(blocks, chosen, bounds),
        }
    }

    #[inline(always)]
    fn least<K: Key>(self, blocks: &[Block<K>]) -> K {
        if K::BITS != 64 {
            return Portable.least(blocks);
        }
        // SAFETY: as in `list`.
        K::from(unsafe { least(blocks) })
    }

    #[inline(always)]
    fn rank(self, words: &Words, len: usize, ranks: &mut Words) {
        // SAFETY: as in `list`.
        unsafe {
            match len.div_ceil(8) {
                ..=2 => rank::<2>(words, ranks),
                3 => rank::<3>(words, ranks),
                4 => rank::<4>(words, ranks),
                5 => rank::<5>(words, ranks),
                _ => rank::<{ MAX_BATCH / 8 }>(words, ranks),
            }
        }
    }
}

/// The order in which packing two vectors leaves their lanes.
const PACKED_ORDER: [u8; 8] = [0, 1, 4, 5, 2, 3, 6, 7];

/// For each mask of packed lanes, those whose bit is zero.
static CLEAR_LANES: [[u8; 8]; 256] = {
    let mut table = [[0; 8]; 256];
    let mut byte = 0;
    while byte < 256 {
        let (mut rest, mut len) = (!byte as u8, 0);
        while rest != 0 {
            table[byte][len] = PACKED_ORDER[rest.trailing_zeros() as usize];
            (rest, len) = (rest & (rest - 1), len + 1);
        }
        byte += 1;
    }
    table
};

const SIGN: u64 = 1 << 63;

/// A block of 64-bit keys, shifted so that signed comparison orders them.
#[inline]
#[target_feature(enable = "avx2")]
fn signed<K: Key>(block: &Block<K>) -> [__m256i; 2] {
    // SAFETY: both types are 64 bytes of plain integers.
    let [low, high]: [__m256i; 2] = unsafe { mem::transmute(block.0.map(K::low_u64)) };
    let sign = _mm256_set1_epi64x(SIGN as i64);
    [_mm256_xor_si256(low, sign), _mm256_xor_si256(high, sign)]
}

#[inline]
#[target_feature(enable = "avx2,popcnt")]
fn list<K: Key>(
    blocks: &[Block<K>],
    chosen: impl Iterator<Item = u32>,
    limit: u64,
    nodes: &mut [u32],
) -> usize {
    let limit = _mm256_set1_epi64x((limit ^ SIGN) as i64);
    let last_start = nodes.len().checked_sub(FAN);
    let mut len = 0;
    for number in chosen {
        let [low, high] = signed(&blocks[number as usize]);
        let later = _mm256_packs_epi32(
            _mm256_cmpgt_epi64(low, limit),
            _mm256_cmpgt_epi64(high, limit),
        );
        let later = _mm256_movemask_ps(_mm256_castsi256_ps(later)) as usize & 0xff;
        let lanes = _mm256_cvtepu8_epi32(_mm_cvtsi64_si128(i64::from_le_bytes(CLEAR_LANES[later])));
        let first = _mm256_slli_epi32::<3>(_mm256_set1_epi32(number as i32));
        assert!(Some(len) <= last_start, "there is room for all keys");
        // SAFETY: the eight places from `len` on were just checked to be in `nodes`.
        unsafe {
            _mm256_storeu_si256(
                nodes.as_mut_ptr().add(len).cast(),
                _mm256_or_si256(first, lanes),
            )
        };
        len += FAN - later.count_ones() as usize;
    }
    len
}

#[inline]
#[target_feature(enable = "avx2")]
fn min(a: __m256i, b: __m256i) -> __m256i {
    _mm256_blendv_epi8(a, b, _mm256_cmpgt_epi64(a, b))
}

/// Four blocks share the shuffles that one would need alone.
#[inline]
#[target_feature(enable = "avx2")]
fn tighten_four<K: Key>(blocks: &[Block<K>], &chosen: &[u32; 4], bounds: &mut [K]) {
    let halve = |i: usize| {
        let [low, high] = signed(&blocks[chosen[i] as usize]);
        min(low, high)
    };
    let pair = |a, b| min(_mm256_unpacklo_epi64(a, b), _mm256_unpackhi_epi64(a, b));
    let (ab, cd) = (pair(halve(0), halve(1)), pair(halve(2), halve(3)));
    let least = min(
        _mm256_blend_epi32::<0xf0>(ab, cd),
        _mm256_permute2x128_si256::<0x21>(ab, cd),
    );
    let least = _mm256_xor_si256(least, _mm256_set1_epi64x(SIGN as i64));
    // SAFETY: both types are 32 bytes of plain integers.
    let least: [u64; 4] = unsafe { mem::transmute(least) };
    for i in 0..4 {
        bounds[chosen[i] as usize] = K::from(least[i]);
    }
}

#[inline]
#[target_feature(enable = "avx2")]
fn least<K: Key>(blocks: &[Block<K>]) -> u64 {
    let mut least = _mm256_set1_epi64x(i64::MAX);
    for block in blocks {
        let [low, high] = signed(block);
        least = min(least, min(low, high));
    }
    // SAFETY: both types are 32 bytes of plain integers.
    let [a, b, c, d]: [i64; 4] = unsafe { mem::transmute(least) };
    a.min(b).min(c.min(d)) as u64 ^ SIGN
}

/// Ranks the words of the first vectors. More than six would not fit in registers.
#[inline]
#[target_feature(enable = "avx2")]
fn rank<const VECTORS: usize>(words: &Words, ranks: &mut Words) {
    let rows = words.as_chunks::<8>().0;
    // SAFETY: both types are 32 bytes of plain integers.
    let own: [__m256i; VECTORS] = array::from_fn(|i| unsafe { mem::transmute(rows[i]) });
    let mut counts = [_mm256_setzero_si256(); VECTORS];
    for &word in &words[..8 * VECTORS] {
        let word = _mm256_set1_epi32(word);
        for i in 0..VECTORS {
            // A true comparison is -1 in its lane.
            counts[i] = _mm256_sub_epi32(counts[i], _mm256_cmpgt_epi32(word, own[i]));
        }
    }
    for (ranks, counts) in ranks.as_chunks_mut().0.iter_mut().zip(counts) {
        // SAFETY: both types are 32 bytes of plain integers.
        *ranks = unsafe { mem::transmute::<__m256i, [i32; 8]>(counts) };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_agrees_with_the_portable_kernel() {
        let Some(avx2) = Avx2::detect() else { return };
        let mut state = 1u64;
        let mut random = || {
            state = state
                .wrapping_mul(6_364_136_223_846_793_005)
                .wrapping_add(1);
            [state, state, state >> 61, SIGN, u64::MAX][(state >> 33) as usize % 5]
        };
        for round in 0..2000 {
            let blocks: [_; 12] = array::from_fn(|_| Block(array::from_fn(|_| random())));
            let chosen = &[7, 0, 11, 3, 4, 9, 1, 10, 2][..round % 10];
            let (limit, len) = (random(), round % (MAX_BATCH + 1));
            let words = array::from_fn(|i| if i < len { random() as i32 } else { i32::MIN });
            assert_eq!(
                results(avx2, &blocks, chosen, limit, (&words, len)),
                results(Portable, &blocks, chosen, limit, (&words, len)),
                "round {round}"
            );
        }
    }

    fn results(
        kernel: impl Kernel,
        blocks: &[Block<u64>; 12],
        chosen: &[u32],
        limit: u64,
        (words, len): (&Words, usize),
    ) -> ([u32; 96], [u64; 12], u64, Words) {
        let (mut nodes, mut bounds, mut ranks) = ([0; 96], [0; 12], [0; 64]);
        let found = kernel.list(blocks, chosen.iter().copied(), limit, &mut nodes);
        nodes[found..].fill(u32::MAX);
        nodes.sort_unstable();
        kernel.tighten(blocks, chosen, &mut bounds);
        kernel.rank(words, len, &mut ranks);
        ranks[len..].fill(0);
        (nodes, bounds, kernel.least(&blocks[..chosen.len()]), ranks)
    }
}
