//! The scripts of the ordinary workloads. Each function takes a size and a seed.

use std::iter::repeat;
use std::time::Duration;

use anyhow::Result;
use pes_workloads::{self as workloads, Increment, Step, fill, settled};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use crate::race::{RankedTime, Script, ScriptBuilder, ScriptTime};

/// The fewest pushes on the clock: far more than a branch predictor can learn.
pub const TIMED_PUSHES: usize = 200_000;

pub fn random(seed: u64) -> Xoshiro256PlusPlus {
    // Inverted, or it would repeat the delays drawn from the same seed.
    Xoshiro256PlusPlus::seed_from_u64(!seed)
}

/// Whole nanoseconds, for a delay in seconds.
pub fn ticks(delay: f64) -> i64 {
    (delay * 1e9) as i64
}

/// Classic Hold on the queue that `filling` leaves, which has `size` events.
///
/// The warm-up lets a queue adapt and age. The timed part replaces every event twice on average,
/// so that it includes the work which a queue puts off.
pub fn hold_after<T: ScriptTime>(
    filling: impl Iterator<Item = Step>,
    size: usize,
    mut delays: impl Iterator<Item = f64>,
    mut convert: impl FnMut(f64) -> T,
) -> Script {
    let warm_up = (5 * size).min(100_000).max(size);
    let mut script = ScriptBuilder::relative();
    script.steps(filling, &mut convert);
    script.steps(workloads::hold(delays.by_ref().take(warm_up)), &mut convert);
    script.start_clock();
    script.steps(
        workloads::hold(delays.take(TIMED_PUSHES.max(2 * size))),
        convert,
    );
    script.finish().steady()
}

pub fn hold(increment: Increment, size: usize, seed: u64) -> Result<Script> {
    Ok(hold_after(
        settled(size, increment, seed),
        size,
        increment.draws(seed),
        f64::from,
    ))
}

/// Hold on delays that are not independent, so that the settled state has no shortcut.
pub fn hold_on(size: usize, mut delays: impl Iterator<Item = f64>) -> Script {
    let filling: Vec<_> = fill(size, delays.by_ref()).collect();
    hold_after(filling.into_iter(), size, delays, f64::from)
}

fn exponential_hold<T: ScriptTime>(
    size: usize,
    seed: u64,
    convert: impl FnMut(f64) -> T,
) -> Script {
    let increment = Increment::EXPONENTIAL;
    hold_after(
        settled(size, increment, seed),
        size,
        increment.draws(seed),
        convert,
    )
}

pub fn integer_hold(size: usize, seed: u64) -> Result<Script> {
    Ok(exponential_hold(size, seed, ticks))
}

pub fn duration_hold(size: usize, seed: u64) -> Result<Script> {
    Ok(exponential_hold(size, seed, Duration::from_secs_f64))
}

pub fn ranked_hold(size: usize, seed: u64) -> Result<Script> {
    let mut random = random(seed);
    Ok(exponential_hold(size, seed, |delay| {
        (delay, random.random_range(-1..=1i8))
    }))
}

/// Exponential hold with random 64-bit ranks.
pub fn rarely_tied_ranks(size: usize, seed: u64) -> Result<Script> {
    let mut random = random(seed);
    Ok(exponential_hold(size, seed, |delay| RankedTime {
        time: Duration::from_secs_f64(delay),
        rank: random.random(),
    }))
}

/// The same with delays of 1 to 4 whole milliseconds, so that the ranks decide nearly every pop.
pub fn mostly_tied_ranks(size: usize, seed: u64) -> Result<Script> {
    let mut random = random(seed);
    Ok(hold_after(
        fill(size, repeat(0.0)),
        size,
        repeat(0.0),
        |_| RankedTime {
            time: Duration::from_millis(random.random_range(1..=4)),
            rank: random.random(),
        },
    ))
}

pub fn large_event_hold(size: usize, seed: u64) -> Result<Script> {
    Ok(exponential_hold(size, seed, f64::from).with_large_events())
}

/// The Lazy Queue paper's Triang(90000, 100000).
pub fn far_triangular() -> Result<Increment> {
    Ok(Increment::TRIANGULAR
        .scaled(10_000.0 / 1.5)?
        .shifted(90_000.0)?)
}

/// The Lazy Queue paper's Change(Exp, Triang(90000, 100000), 10000).
pub fn change_hold(size: usize, seed: u64) -> Result<Script> {
    let far = far_triangular()?;
    let delays = workloads::change(Increment::EXPONENTIAL.draws(seed), far.draws(!seed), 10_000)?;
    Ok(hold_on(size, delays))
}

/// Two periods of a thousandfold drift, each ending in a jump back.
pub fn drifting_hold(size: usize, seed: u64) -> Result<Script> {
    let increment = Increment::EXPONENTIAL;
    let period = (TIMED_PUSHES / 2).max(10 * size);
    let delays = workloads::drift(increment.draws(seed), 1000.0, period)?;
    let timed = workloads::hold(delays.take(2 * period));
    Ok(Script::from_steps(settled(size, increment, seed), timed))
}

/// How many times to repeat `pushes` pushes, to have enough on the clock.
pub fn cycles(pushes: usize) -> usize {
    TIMED_PUSHES.div_ceil(pushes)
}

pub fn up_down(size: usize, seed: u64) -> Result<Script> {
    let steps = workloads::up_down(size, Increment::EXPONENTIAL.draws(seed));
    Ok(Script::from_steps(
        std::iter::empty(),
        steps.take(2 * size * cycles(size)),
    ))
}

pub fn markov_hold(size: usize, seed: u64) -> Result<Script> {
    let steps = workloads::markov_hold(size, 0.5, 0.5, seed)?;
    let filling = settled(size, Increment::ERLANG, seed);
    Ok(model(size, filling.chain(steps)))
}

pub fn rdms(size: usize, seed: u64) -> Result<Script> {
    Ok(model(size, workloads::rdms(size, seed)))
}

pub fn broadcast(size: usize, seed: u64) -> Result<Script> {
    Ok(model(size, workloads::broadcast(size, seed)))
}

/// Endless `steps`, of which the first `size` fill the queue.
pub fn model(size: usize, mut steps: impl Iterator<Item = Step>) -> Script {
    let setup: Vec<_> = steps.by_ref().take(size + 50_000).collect();
    let timed = steps.take(2 * TIMED_PUSHES.max(2 * size));
    Script::from_steps(setup.into_iter(), timed).steady()
}
