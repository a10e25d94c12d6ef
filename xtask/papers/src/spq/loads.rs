//! The loads on which SPQ is both timed and counted. `rdms-counts` includes this file too.

use pes_workloads::{Increment, Step, broadcast, fill, hold, rdms};

/// The sizes of the exponential holds.
pub const SIZES: [usize; 7] = [2, 4, 7, 16, 64, 256, 2048];
/// The paper's players, and the size of the other loads.
pub const SIZE: usize = 2000;
/// The paper's 7.35 million insertions, and as many removals.
pub const RDMS_STEPS: usize = 2 * 7_350_000;
const HOLDS: usize = 150_000;

/// A tenth of the paper's run, and other loads for the feedback to steer by.
pub fn for_feedback(seed: u64) -> [(&'static str, Vec<Step>); 8] {
    let exponential = Increment::EXPONENTIAL.draws(seed);
    let scaled = |scale: fn(usize) -> f64| {
        let delays = exponential.clone().enumerate();
        holds(delays.map(move |(nth, delay)| delay * scale(nth)))
    };
    let (gaps, offsets) = (Increment::UNIFORM, Increment::UNIFORM);
    let pairs = gaps.draws(seed).zip(offsets.draws(!seed));
    let bursts = pairs.map(|(gap, offset)| 1e6 * (10.0 * gap).ceil() + offset);
    [
        ("RDMS", rdms(SIZE, seed).take(RDMS_STEPS / 10).collect()),
        ("exponential", scaled(|_| 1.0)),
        ("bimodal", holds(Increment::BIMODAL_MEAN_ONE.draws(seed))),
        ("camel", holds(Increment::CAMEL.draws(seed))),
        ("jump", scaled(|nth| if nth < SIZE { 1.0 } else { 1000.0 })),
        ("waves", scaled(|nth| [1.0, 1000.0][nth / (2 * SIZE) % 2])),
        ("bursts", holds(bursts)),
        ("broadcast", broadcast(SIZE, seed).take(2 * HOLDS).collect()),
    ]
}

fn holds(mut delays: impl Iterator<Item = f64>) -> Vec<Step> {
    let mut steps = Vec::from_iter(fill(SIZE, delays.by_ref()));
    steps.extend(hold(delays.take(HOLDS)));
    steps
}
