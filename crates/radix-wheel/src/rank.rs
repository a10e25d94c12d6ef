//! Sorting without branches: count, for each word, how many others are greater.
//!
//! That is quadratic work, but for a few dozen words it is a handful of vector instructions each,
//! where a comparison sort would mispredict several branches per word.

use crate::chunks::MAX_CAPACITY;

/// The words in a block, which is one AVX2 vector.
pub(crate) const LANES: usize = 8;
/// What fills the last block. It is greater than no word, so it changes no count.
pub(crate) const PADDING: i32 = i32::MIN;

pub(crate) type Words = [[i32; LANES]; MAX_CAPACITY / LANES];
pub(crate) type Ranks = [[u32; LANES]; MAX_CAPACITY / LANES];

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
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
pub(crate) use for_block_count;

/// Sets each of the first `len` ranks to the number of words greater than the word in its place.
/// The words after the first `len` must be [`PADDING`].
#[inline(never)]
pub(crate) fn portable(words: &Words, len: usize, ranks: &mut Ranks) {
    for_block_count!(len, rank_blocks(words, ranks));
}

#[inline(always)]
fn rank_blocks<const BLOCKS: usize>(words: &Words, ranks: &mut Ranks) {
    let words = words[..BLOCKS].as_flattened();
    for (rank, &own) in ranks.as_flattened_mut().iter_mut().zip(words) {
        *rank = words.iter().map(|&word| u32::from(word > own)).sum();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cpu::{Cpu, Kernel, Task};

    struct CompareWithSorting;

    impl Task for CompareWithSorting {
        fn run(self, kernel: impl Kernel) {
            for len in 1..=MAX_CAPACITY {
                let mut words: Words = [[PADDING; LANES]; _];
                for (i, word) in (0i32..).zip(&mut words.as_flattened_mut()[..len]) {
                    *word = i.wrapping_mul(0x61c8_8647 + 2 * len as i32) ^ i32::MIN;
                }
                let mut ranks: Ranks = [[0; LANES]; _];
                kernel.rank(&words, len, &mut ranks);

                let words = &words.as_flattened()[..len];
                let mut sorted = words.to_vec();
                sorted.sort_by(|a, b| b.cmp(a));
                for (&word, &rank) in words.iter().zip(ranks.as_flattened()) {
                    assert_eq!(sorted[rank as usize], word, "{len} words");
                }
            }
        }
    }

    #[test]
    fn every_kernel_ranks_as_sorting_does() {
        Cpu::Portable.run(CompareWithSorting);
        Cpu::detect().run(CompareWithSorting);
    }
}
