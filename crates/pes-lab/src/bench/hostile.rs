//! Scripts that aim at the weak spots of bucket queues. Each function takes a size and a seed.

use std::iter::{once, repeat};

use anyhow::Result;
use pes_workloads::{Increment, Step, fill, hold, settled};
use rand::RngExt;

use super::scripts::{TIMED_PUSHES, cycles, hold_after, random, ticks};
use crate::race::{Script, ScriptBuilder};

/// Cycles that each take `size` steps up, as `rise` says, and then pop everything.
fn up_and_down(
    size: usize,
    pushes: usize,
    mut rise: impl FnMut(&mut ScriptBuilder<i64>),
) -> Script {
    let mut script = ScriptBuilder::absolute();
    for _ in 0..cycles(size * pushes) {
        (0..size).for_each(|_| rise(&mut script));
        (0..size).for_each(|_| _ = script.pop());
    }
    script.finish()
}

fn falling_times(seed: u64) -> impl FnMut() -> i64 {
    let (mut random, mut time) = (random(seed), 1 << 60);
    move || {
        time -= random.random_range(1..2000);
        time
    }
}

/// Each push is earlier than all before it.
pub fn falling(size: usize, seed: u64) -> Result<Script> {
    let mut earlier = falling_times(seed);
    Ok(up_and_down(size, 1, |script| _ = script.push(earlier())))
}

/// The same with a pop after every second push, which makes a queue sort what it would put off.
pub fn falling_with_pops(size: usize, seed: u64) -> Result<Script> {
    let mut earlier = falling_times(seed);
    Ok(up_and_down(size, 2, |script| {
        script.push(earlier());
        script.push(earlier());
        script.pop();
    }))
}

/// Times anywhere in the range of `i64`, with a pop after every second push. A plain hold would
/// soon keep only the largest times, and pop each new event at once.
pub fn anywhere(size: usize, seed: u64) -> Result<Script> {
    let mut random = random(seed);
    Ok(up_and_down(size, 2, |script| {
        script.push(random.random());
        script.push(random.random());
        script.pop();
    }))
}

pub fn equal(size: usize, _: u64) -> Result<Script> {
    Ok(hold_after(
        fill(size, repeat(1.0)),
        size,
        repeat(0.0),
        ticks,
    ))
}

/// Hold, with an event at the maximum time pushed first.
pub fn sentinel(size: usize, seed: u64) -> Result<Script> {
    let increment = Increment::EXPONENTIAL;
    // The conversion to ticks saturates.
    let filling = once(Step::Push(f64::INFINITY)).chain(settled(size, increment, seed));
    Ok(hold_after(filling, size, increment.draws(seed), ticks))
}

/// Time Warp: after some holds, a burst of the events last popped comes back, latest first, and
/// is popped again.
pub fn rollback(size: usize, seed: u64) -> Result<Script> {
    let increment = Increment::EXPONENTIAL;
    let (mut delays, mut random) = (increment.draws(seed), random(seed));
    let mut script = ScriptBuilder::relative();
    script.steps(settled(size, increment, seed), ticks);
    script.steps(hold(delays.by_ref().take(size)), ticks);
    script.start_clock();

    let mut pushes = 0;
    while pushes < TIMED_PUSHES.max(2 * size) {
        let burst = random.random_range(1..=size.min(500));
        let mut popped = Vec::new();
        for delay in delays.by_ref().take(2 * burst) {
            popped.push(script.pop().0);
            script.push(ticks(delay));
        }
        let now = popped[2 * burst - 1];
        popped
            .iter()
            .rev()
            .take(burst)
            .for_each(|time| _ = script.push(time - now));
        (0..burst).for_each(|_| _ = script.pop());
        pushes += 3 * burst;
    }
    Ok(script.finish().steady())
}
