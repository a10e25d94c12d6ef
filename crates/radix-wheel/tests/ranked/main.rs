//! `RankedWheel` against std's heap, its costs, and what survives a panic.

mod costs;
mod interface;
mod model;
mod panics;
mod preview;

pes_conformance::count_allocations!();

/// Numbers below a bound that look random, the same on every run.
fn noise(seed: u64) -> impl FnMut(u64) -> u64 {
    let mut state = seed;
    move |bound| {
        state = state
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1);
        (state >> 33) % bound
    }
}
