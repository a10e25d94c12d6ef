//! Choosing the instruction set at run time.
#![allow(unsafe_code)]

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
pub(crate) use x86::Avx2;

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

    /// Runs `work`, which must be `#[inline(always)]`, compiled for this instruction set.
    #[inline(always)]
    pub fn run(self, work: impl FnOnce(Self)) {
        #[inline(never)]
        fn run_portable(work: impl FnOnce(Cpu)) {
            work(Cpu::Portable);
        }
        match self {
            Self::Portable => run_portable(work),
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            Self::Avx2(avx2) => avx2.enable(
                #[inline(always)]
                move || work(Self::Avx2(avx2)),
            ),
        }
    }
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod x86 {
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
}
