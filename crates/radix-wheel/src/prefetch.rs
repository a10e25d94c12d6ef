//! Asking the CPU for memory ahead of its use.
#![allow(unsafe_code)]

/// Asks the CPU to load the first cache line of `value`, and returns at once. It does nothing
/// except on x86-64 and aarch64.
///
/// Use it with [`preview`](crate::PendingEventSet::preview):
///
/// ```
/// use radix_wheel::{PendingEventSet, RadixWheel, prefetch};
///
/// let mut served = vec![0_u64; 1000];
/// let mut queue: RadixWheel<f64, usize> = (0..1000).map(|i| (i as f64, i)).collect();
/// while let Some((_now, station)) = queue.pop() {
///     queue.preview(|_time, &next| prefetch(&served[next]));
///     served[station] += 1;
/// }
/// assert_eq!(served, [1; 1000]);
/// ```
#[inline]
pub fn prefetch<T: ?Sized>(value: &T) {
    prefetch_at(core::ptr::from_ref(value).cast::<u8>());
}

/// The same for `bytes` from `start` on, or as many as the CPU is likely to take.
#[inline]
pub(crate) fn prefetch_all(start: *const u8, bytes: usize) {
    const CACHE_LINE: usize = 64;
    for offset in (0..bytes.min(2048)).step_by(CACHE_LINE) {
        prefetch_at(start.wrapping_add(offset));
    }
}

/// Hints that `address`, which need not be valid, will be read soon.
#[inline]
pub(crate) fn prefetch_at<X>(address: *const X) {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    // SAFETY: SSE is enabled, and a prefetch never faults, whatever the address.
    unsafe {
        use core::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(address.cast());
    }
    #[cfg(target_arch = "aarch64")]
    // SAFETY: every aarch64 has `prfm`. It never faults, and changes no register or memory.
    unsafe {
        core::arch::asm!(
            "prfm pldl1keep, [{}]",
            in(reg) address,
            options(nostack, readonly, preserves_flags),
        );
    }
    let _ = address;
}
