//! Counts the instructions that a piece of code runs: a measure of work that misses nothing and,
//! unlike a clock, is the same on a busy machine.
//!
//! With its trap flag set, an x86 CPU raises `SIGTRAP` after each instruction of this thread. That
//! needs no privilege and no hardware counter, which virtual machines often lack, but a step costs
//! microseconds.

pub(crate) use stepping::count;

/// Whether [`count`] works here. Valgrind, for one, ignores the flag.
pub(crate) fn can_count() -> bool {
    count(1, &mut || ()) > 0
}

#[cfg(not(all(target_os = "linux", target_arch = "x86_64", not(miri))))]
mod stepping {
    pub fn count(_limit: u64, work: &mut dyn FnMut()) -> u64 {
        work();
        0
    }
}

#[cfg(all(target_os = "linux", target_arch = "x86_64", not(miri)))]
#[allow(unsafe_code, reason = "a signal handler and a CPU flag")]
mod stepping {
    use std::arch::asm;
    use std::ffi::{c_int, c_void};
    use std::sync::Once;
    use std::sync::atomic::{AtomicU64, Ordering::SeqCst};
    use std::{mem, ptr};

    const TRAP_FLAG: i64 = 1 << 8;

    thread_local! {
        // Constant and without a destructor, so that a signal handler may reach it.
        static STEPS_LEFT: AtomicU64 = const { AtomicU64::new(0) };
    }

    extern "C" fn on_step(_: c_int, _: *mut libc::siginfo_t, context: *mut c_void) {
        let spend = |left: &AtomicU64| left.fetch_update(SeqCst, SeqCst, |n| n.checked_sub(1));
        if STEPS_LEFT.with(spend).is_err() {
            let context = context.cast::<libc::ucontext_t>();
            // SAFETY: under `SA_SIGINFO` this is the interrupted thread's state, which the handler
            // may change and the kernel then restores.
            unsafe { (*context).uc_mcontext.gregs[libc::REG_EFL as usize] &= !TRAP_FLAG };
        }
    }

    fn install_handler() {
        // SAFETY: all zeros are a valid `sigaction`, `on_step` has the signature that `SA_SIGINFO`
        // asks for, and it neither locks nor allocates.
        let status = unsafe {
            let mut action: libc::sigaction = mem::zeroed();
            action.sa_sigaction = on_step as *const () as usize;
            action.sa_flags = libc::SA_SIGINFO;
            libc::sigaction(libc::SIGTRAP, &action, ptr::null_mut())
        };
        assert_eq!(status, 0, "cannot handle SIGTRAP");
    }

    /// The instructions that `work` runs, or `limit` if they are more. If it panics, stepping goes
    /// on until the limit.
    pub fn count(limit: u64, work: &mut dyn FnMut()) -> u64 {
        static HANDLER: Once = Once::new();
        HANDLER.call_once(install_handler);
        STEPS_LEFT.with(|left| left.store(limit, SeqCst));
        // SAFETY: it leaves the stack as it was and changes only the trap flag, whose signal has a
        // handler.
        unsafe { asm!("pushfq", "or qword ptr [rsp], {}", "popfq", const TRAP_FLAG) };
        work();
        // With no step left, the handler clears the flag.
        limit - STEPS_LEFT.with(|left| left.swap(0, SeqCst))
    }
}

#[cfg(test)]
mod tests {
    use std::hint::black_box;

    use super::{can_count, count};

    #[test]
    #[cfg_attr(not(all(target_os = "linux", target_arch = "x86_64")), ignore)]
    fn the_count_is_exact_and_stops_at_the_limit() {
        let steps = |limit, turns| count(limit, &mut || (0..turns).for_each(|n| _ = black_box(n)));
        if !can_count() {
            return crate::check::report_skipped("counting instructions");
        }
        let [one, two, three] = [100, 200, 300].map(|turns| steps(100_000, turns));
        assert!(two - one >= 100);
        assert_eq!(three - two, two - one);
        assert_eq!(steps(500, 1_000_000), 500);
    }
}
