//! Times operations one by one.

use std::time::{Duration, Instant};

use super::script::{OPERATIONS, one_by_one};
use super::{Contender, Script};

const PASSES: usize = 3;

/// The time of a single operation, in nanoseconds. It includes reading the clock.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Latency {
    pub median: f64,
    pub p999: f64,
    pub max: f64,
}

/// Measures the timed operations before turn `end`, starting no pass once `allowance` is spent.
///
/// Each operation counts at its fastest pass. A resize comes at the same operation every time and
/// stays, while an interruption by the system does not.
pub(super) fn measure(
    contender: &Contender,
    script: &Script,
    indices: &[u32],
    end: usize,
    allowance: Duration,
) -> Option<Latency> {
    let (setup, timed) = script.turns[..end].split_at(script.checkpoints[script.timed_from].turns);
    let operations: Vec<_> = one_by_one(timed).collect();

    let mut fastest = vec![Duration::MAX; operations.len()];
    let began = Instant::now();
    for _ in 0..PASSES {
        let mut run = contender.start(script)?;
        let mut indices = indices.iter();
        run.advance(setup, &mut indices);
        for (&operation, fastest) in operations.iter().zip(&mut fastest) {
            let before = Instant::now();
            run.advance(&[operation], &mut indices);
            *fastest = before.elapsed().min(*fastest);
        }
        if began.elapsed() > allowance {
            break;
        }
    }

    let mut times: Vec<_> = (operations.iter().zip(fastest))
        .filter_map(|(&operation, time)| (operation & OPERATIONS != 0).then_some(time))
        .collect();
    let last = times.len().checked_sub(1)?;
    let mut quantile = |per_mille: usize| {
        let (_, time, _) = times.select_nth_unstable(last * per_mille / 1000);
        time.as_nanos() as f64
    };
    Some(Latency {
        median: quantile(500),
        p999: quantile(999),
        max: quantile(1000),
    })
}
