//! Two hints to an x86-64. Other processors, and Miri, get portable twins with the same results.
#![allow(unsafe_code)]

/// All ones if `condition` holds, else zero.
#[inline(always)]
pub(super) fn mask(condition: bool) -> usize {
    let mask = usize::from(condition).wrapping_neg();
    // Hides where the mask came from. The x86 back end would otherwise turn its use into a branch,
    // and which child is earlier is a coin toss.
    #[cfg(all(target_arch = "x86_64", not(miri)))]
    // SAFETY: there is no instruction.
    let mask = unsafe {
        let hidden;
        std::arch::asm!("/* {} */", inout(reg) mask => hidden, options(pure, nomem, nostack, preserves_flags));
        hidden
    };
    mask
}

#[cfg(all(target_arch = "x86_64", not(miri)))]
#[inline(always)]
pub(super) fn prefetch(address: *const i8) {
    use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
    // SAFETY: every x86-64 has the instruction, and it accepts any address.
    unsafe { _mm_prefetch::<_MM_HINT_T0>(address) }
}

#[cfg(not(all(target_arch = "x86_64", not(miri))))]
#[inline(always)]
pub(super) fn prefetch(_: *const i8) {}
