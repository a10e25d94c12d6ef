//! Scripts of small, short-lived and clocked queues. Each function takes a size and a seed.

use std::iter::{repeat, repeat_with};

use anyhow::Result;
use pes_workloads::{Increment, Step, branching_hold, fill, hold, settled};
use rand::RngExt;

use super::scripts::{TIMED_PUSHES, cycles, hold_after, model, random};
use crate::race::{Script, ScriptBuilder};

/// Each hold goes to one of `queues` queues of `size` events, chosen at random.
fn spread_holds(queues: usize, size: usize, [warm_up, timed]: [usize; 2], seed: u64) -> Script {
    let mut delays = Increment::EXPONENTIAL.draws(seed);
    let mut random = random(seed);
    let mut script = ScriptBuilder::relative();
    for queue in 0..queues as u32 {
        script.switch_to(queue);
        script.steps(fill(size, delays.by_ref()), f64::from);
    }
    for (index, delay) in delays.take(warm_up + timed).enumerate() {
        if index == warm_up {
            script.start_clock();
        }
        script.switch_to(random.random_range(0..queues as u32));
        script.pop();
        script.push(delay);
    }
    script.finish().steady()
}

/// 10,000 queues.
pub fn many_queues(size: usize, seed: u64) -> Result<Script> {
    Ok(spread_holds(
        10_000,
        size,
        [TIMED_PUSHES / 2, TIMED_PUSHES],
        seed,
    ))
}

/// 4,000 queues, or as many as hold 400,000 events together.
pub fn queue_per_host(size: usize, seed: u64) -> Result<Script> {
    let queues = (400_000 / size).clamp(1, 4000);
    let events = queues * size;
    Ok(spread_holds(
        queues,
        size,
        [events, TIMED_PUSHES.max(2 * events)],
        seed,
    ))
}

/// Monte Carlo replications: a new queue is filled, does three holds per event, and is dropped.
pub fn short_runs(size: usize, seed: u64) -> Result<Script> {
    let mut delays = Increment::EXPONENTIAL.draws(seed);
    let mut script = ScriptBuilder::relative();
    for _ in 0..cycles(4 * size) {
        script.steps(fill(size, delays.by_ref()), f64::from);
        script.steps(hold(delays.by_ref().take(3 * size)), f64::from);
        script.renew();
    }
    Ok(script.finish())
}

/// Each event has none to two children, an exponential delay later.
pub fn branching(size: usize, seed: u64) -> Result<Script> {
    let increment = Increment::EXPONENTIAL;
    let steps = branching_hold(size, increment.draws(seed), seed);
    Ok(model(size, settled(size, increment, seed).chain(steps)))
}

/// A hold on whole ticks, which `delay` draws.
fn clocked(size: usize, mut delay: impl FnMut() -> i64) -> Script {
    hold_after(fill(size, repeat(0.0)), size, repeat(0.0), |_| delay())
}

/// Every event comes again one period later, on the same edge of the clock.
pub fn period(size: usize, _: u64) -> Result<Script> {
    Ok(clocked(size, || 1000))
}

pub fn gates(size: usize, seed: u64) -> Result<Script> {
    const DELAYS: [i64; 5] = [0, 1, 2, 3, 5];
    let mut random = random(seed);
    Ok(clocked(size, || {
        DELAYS[random.random_range(0..DELAYS.len())]
    }))
}

/// The latencies of three caches and of memory, in cycles.
pub fn cache(size: usize, seed: u64) -> Result<Script> {
    let mut random = random(seed);
    Ok(clocked(size, || match random.random_range(0..100) {
        ..70 => 1,
        70..90 => 4,
        90..97 => 40,
        _ => random.random_range(180..=220),
    }))
}

/// The delays of a spiking network's synapses.
pub fn uniform(size: usize, seed: u64) -> Result<Script> {
    let mut random = random(seed);
    Ok(clocked(size, || random.random_range(1..=200)))
}

/// The same, but one delay in a hundred is far longer. About half the pending events are of those.
pub fn far(size: usize, seed: u64) -> Result<Script> {
    const LONGEST: i32 = 20_000;
    let mut random = random(seed);
    let mut delay = move || match random.random_ratio(1, 100) {
        true => random.random_range(1000..=LONGEST),
        false => random.random_range(1..=200),
    };
    // The warm-up of a hold is too short for the far events to gather.
    let settle = |_| {
        let mut time = -2 * LONGEST;
        while time < 0 {
            time += delay();
        }
        Step::Push(time.into())
    };
    let filling = Vec::from_iter((0..size).map(settle)).into_iter();
    let delays = repeat_with(|| delay().into());
    Ok(hold_after(filling, size, delays, |delay| delay as i64))
}
