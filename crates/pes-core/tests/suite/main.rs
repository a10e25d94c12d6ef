//! The tests of `pes-core`, on top of real queues.

mod cancel;
mod checkpoint;
mod compiler_messages;
mod provided;
mod queue_traits;
mod text_forms;
mod time;

pes_conformance::count_allocations!();

/// Numbers that look random, the same on every run.
fn noise(seed: u64) -> impl FnMut(u64) -> u64 {
    let mut state = seed;
    move |bound| {
        state = state
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1);
        (state >> 33) % bound
    }
}
