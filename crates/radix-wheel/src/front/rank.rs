//! Sorting without branches: count, for each word, how many others are greater.
//!
//! That is quadratic work, but for a few dozen words it is a handful of vector instructions each,
//! where a comparison sort would mispredict several branches per word.

use crate::cpu::Cpu;

/// The most entries that are sorted at once.
pub(crate) const MAX_BATCH: usize = 64;
/// The words in a block, which is one AVX2 vector.
pub(super) const LANES: usize = 8;

pub(super) type Words = [[i32; LANES]; MAX_BATCH / LANES];
pub(super) type Ranks = [[u32; LANES]; MAX_BATCH / LANES];

/// Calls `function::<BLOCKS>` with the number of blocks that `len` words fill. A constant count
/// keeps the counters in registers and leaves one branch to predict.
macro_rules! for_block_count {
    ($len:expr, $function:ident($($argument:expr),*)) => {
        match $len.div_ceil(LANES) {
            0 | 1 => $function::<1>($($argument),*),
            2 => $function::<2>($($argument),*),
            3 => $function::<3>($($argument),*),
            4 => $function::<4>($($argument),*),
            5 => $function::<5>($($argument),*),
            6 => $function::<6>($($argument),*),
            7 => $function::<7>($($argument),*),
            _ => $function::<8>($($argument),*),
        }
    };
}

/// In the blocks that `len` words reach, sets each rank to the number of words there that are
/// greater than the word in its place.
#[inline(always)]
pub(super) fn rank(words: &Words, len: usize, ranks: &mut Ranks, cpu: Cpu) {
    match cpu {
        Cpu::Portable => portable(words, len, ranks),
        #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
        // SAFETY: the CPU has AVX2.
        Cpu::Avx2(_) => unsafe { avx2::rank(words, len, ranks) },
    }
}

#[inline(never)]
fn portable(words: &Words, len: usize, ranks: &mut Ranks) {
    for_block_count!(len, rank_blocks(words, ranks));
}

#[inline(always)]
fn rank_blocks<const BLOCKS: usize>(words: &Words, ranks: &mut Ranks) {
    let words = words[..BLOCKS].as_flattened();
    for (rank, &own) in ranks.as_flattened_mut().iter_mut().zip(words) {
        *rank = words.iter().map(|&word| u32::from(word > own)).sum();
    }
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod avx2 {
    use core::arch::x86_64::{
        __m256i, _mm256_cmpgt_epi32, _mm256_set1_epi32, _mm256_setzero_si256, _mm256_sub_epi32,
    };
    use core::{array, mem};

    use super::{LANES, Ranks, Words};

    #[target_feature(enable = "avx2")]
    pub fn rank(words: &Words, len: usize, ranks: &mut Ranks) {
        for_block_count!(len, rank_blocks(words, ranks));
    }

    #[inline]
    #[target_feature(enable = "avx2")]
    fn rank_blocks<const BLOCKS: usize>(words: &Words, ranks: &mut Ranks) {
        // SAFETY: both types are 32 bytes of plain integers.
        let own: [__m256i; BLOCKS] = array::from_fn(|i| unsafe { mem::transmute(words[i]) });
        let mut counts = [_mm256_setzero_si256(); BLOCKS];
        for &word in words[..BLOCKS].as_flattened() {
            let word = _mm256_set1_epi32(word);
            for i in 0..BLOCKS {
                // A true comparison is -1 in its lane.
                counts[i] = _mm256_sub_epi32(counts[i], _mm256_cmpgt_epi32(word, own[i]));
            }
        }
        for i in 0..BLOCKS {
            // SAFETY: both types are 32 bytes of plain integers.
            ranks[i] = unsafe { mem::transmute::<__m256i, [u32; LANES]>(counts[i]) };
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_path_ranks_as_sorting_does() {
        for cpu in [Cpu::Portable, Cpu::detect()] {
            for len in 1..=MAX_BATCH {
                let mut words: Words = [[i32::MIN; LANES]; _];
                for (i, word) in (0i32..).zip(&mut words.as_flattened_mut()[..len]) {
                    *word = i.wrapping_mul(0x61c8_8647 + 2 * len as i32) ^ i32::MIN;
                }
                let mut ranks: Ranks = [[0; LANES]; _];
                rank(&words, len, &mut ranks, cpu);

                let words = &words.as_flattened()[..len];
                let mut sorted = words.to_vec();
                sorted.sort_by(|a, b| b.cmp(a));
                for (&word, &rank) in words.iter().zip(ranks.as_flattened()) {
                    assert_eq!(sorted[rank as usize], word, "{len} words");
                }
            }
        }
    }
}
