//! Choosing the instruction set at run time.
#![allow(unsafe_code)]

use crate::rank::{self, Ranks, Words};
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
pub(crate) use x86::Avx2;

/// The one step whose code differs between instruction sets.
pub(crate) trait Kernel: Copy {
    /// See [`rank::portable`].
    fn rank(self, words: &Words, len: usize, ranks: &mut Ranks);
}

/// Plain Rust, for any CPU.
#[derive(Clone, Copy)]
pub(crate) struct Portable;

impl Kernel for Portable {
    #[inline(always)]
    fn rank(self, words: &Words, len: usize, ranks: &mut Ranks) {
        rank::portable(words, len, ranks);
    }
}

/// Work that is compiled once per instruction set. `run` must be `#[inline(always)]`.
pub(crate) trait Task {
    fn run(self, kernel: impl Kernel);
}

/// The instruction set that a queue uses.
#[derive(Clone, Copy)]
pub(crate) enum Cpu {
    Portable,
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    Avx2(Avx2),
}

impl Cpu {
    pub fn detect() -> Self {
        #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
        if let Some(avx2) = Avx2::detect() {
            return Self::Avx2(avx2);
        }
        Self::Portable
    }

    #[inline(always)]
    pub fn run(self, task: impl Task) {
        #[inline(never)]
        fn run_portable(task: impl Task) {
            task.run(Portable);
        }
        match self {
            Self::Portable => run_portable(task),
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            Self::Avx2(avx2) => avx2.enable(
                #[inline(always)]
                move || task.run(avx2),
            ),
        }
    }
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod x86 {
    use core::arch::x86_64::{
        __m256i, _mm256_cmpgt_epi32, _mm256_set1_epi32, _mm256_setzero_si256, _mm256_sub_epi32,
    };
    use core::{array, mem};

    use super::{Kernel, Ranks, Words};
    use crate::rank::{LANES, for_block_count};

    /// Proof that the CPU has AVX2 and the bit instructions that came with it.
    #[derive(Clone, Copy)]
    pub(crate) struct Avx2(());

    impl Avx2 {
        #[inline]
        pub fn detect() -> Option<Self> {
            #[cfg(feature = "std")]
            use std::arch::is_x86_feature_detected as has;
            #[cfg(not(feature = "std"))]
            macro_rules! has {
                ($feature:literal) => {
                    cfg!(target_feature = $feature)
                };
            }
            let features = [
                has!("avx2"),
                has!("bmi1"),
                has!("bmi2"),
                has!("lzcnt"),
                has!("popcnt"),
            ];
            (features == [true; 5]).then_some(Self(()))
        }

        /// Runs `work`, which must be `#[inline(always)]`, compiled with these instructions.
        #[inline(always)]
        pub fn enable<R>(self, work: impl FnOnce() -> R) -> R {
            #[inline(never)]
            #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
            fn run_avx2<R>(work: impl FnOnce() -> R) -> R {
                work()
            }
            // SAFETY: `self` exists only if the CPU has these features.
            unsafe { run_avx2(work) }
        }
    }

    impl Kernel for Avx2 {
        #[inline(always)]
        fn rank(self, words: &Words, len: usize, ranks: &mut Ranks) {
            // SAFETY: `self` exists only if the CPU has AVX2.
            unsafe { rank(words, len, ranks) }
        }
    }

    #[target_feature(enable = "avx2")]
    fn rank(words: &Words, len: usize, ranks: &mut Ranks) {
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
