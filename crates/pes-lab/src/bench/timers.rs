//! Scripts with handles. Each function takes a number of timers and a seed.

use anyhow::Result;
use pes_workloads::Increment;
use rand::RngExt;
use rand::seq::SliceRandom;

use super::scripts::{TIMED_PUSHES, random};
use crate::race::{Script, ScriptBuilder};

/// The mean ticks between two pops. Few times tie, and a timing wheel needs few levels.
const GAP: i64 = 1000;

type Builder = ScriptBuilder<i64>;

/// Exponential delays with which `size` timers fire every [`GAP`].
fn exponential(size: usize, seed: u64) -> impl FnMut() -> i64 {
    let mean = (size as i64 * GAP) as f64;
    let mut delays = Increment::EXPONENTIAL.draws(seed);
    move || (mean * delays.next().unwrap_or_default()) as i64
}

/// Pops again and again, with as many operations off and on the clock as a hold has. `react` gets
/// each timer that fires, and must push once, which sets that timer again.
fn simulate(mut script: Builder, size: usize, mut react: impl FnMut(&mut Builder, u64)) -> Script {
    let mut run = |script: &mut Builder, pushes: usize| {
        let end = script.operations() + 2 * pushes;
        while script.operations() < end {
            let (_, timer) = script.pop();
            react(script, timer);
        }
    };
    run(&mut script, (5 * size).min(100_000).max(size));
    script.start_clock();
    run(&mut script, TIMED_PUSHES.max(2 * size));
    script.finish().steady()
}

fn set_all(size: usize, delay: &mut impl FnMut() -> i64) -> Builder {
    let mut script = ScriptBuilder::relative().with_handles();
    (0..size).for_each(|_| _ = script.push(delay()));
    script
}

/// Half the timers are packets. Each that arrives is sent again, and puts off its own timeout.
fn guarded_packets(
    size: usize,
    mut packet: impl FnMut() -> i64,
    mut timeout: impl FnMut() -> i64,
) -> Script {
    let packets = size.div_ceil(2);
    let mut script = set_all(packets, &mut packet);
    (packets..size).for_each(|_| _ = script.push(timeout()));
    simulate(script, size, |script, timer| {
        let is_packet = timer < packets as u64;
        script.push(if is_packet { packet() } else { timeout() });
        let guard = timer + packets as u64;
        if guard < size as u64 {
            script.reschedule(guard, timeout());
        }
    })
}

/// A timeout is 20 to 40 times a packet's mean delay, so hardly any fires.
pub fn timeouts(size: usize, seed: u64) -> Result<Script> {
    let (packets, mut random) = (size.div_ceil(2), random(seed));
    let mean = packets as i64 * GAP;
    let timeout = || random.random_range(20 * mean..40 * mean);
    Ok(guarded_packets(size, exponential(packets, seed), timeout))
}

/// Packets take 1 to 8 ticks and a timeout is 200, so that most times tie.
pub fn coarse_ticks(size: usize, seed: u64) -> Result<Script> {
    let mut random = random(seed);
    Ok(guarded_packets(size, || random.random_range(1..=8), || 200))
}

/// The next reaction method (Gibson and Bruck 2000): a timer that fires is set again, and moves
/// three others, earlier or later.
pub fn reactions(size: usize, seed: u64) -> Result<Script> {
    let (mut delay, mut random) = (exponential(size, seed), random(seed));
    Ok(simulate(set_all(size, &mut delay), size, |script, _| {
        script.push(delay());
        for _ in 0..3 {
            script.reschedule(random.random_range(0..size as u64), delay());
        }
    }))
}

/// A hold that keeps its handles and never uses them.
pub fn unused_handles(size: usize, seed: u64) -> Result<Script> {
    let mut delay = exponential(size, seed);
    Ok(simulate(set_all(size, &mut delay), size, |script, _| {
        _ = script.push(delay())
    }))
}

/// Retransmission timers. Each packet that arrives cancels one of `size` timers and sets it again,
/// until each has been set again 150 times. Then they all fire.
pub fn timer_churn(size: usize, seed: u64) -> Result<Script> {
    const SWEEPS: usize = 150;
    let sweep_time = size as i64 * GAP;
    // A timer waits at most two sweeps for its next packet, so none fires early.
    let mut timeouts = random(!seed);
    let mut timeout = || timeouts.random_range(5 * sweep_time..10 * sweep_time);

    let mut random = random(seed);
    let mut script = ScriptBuilder::absolute().with_handles();
    let mut timers: Vec<_> = (0..size).map(|_| script.push(timeout())).collect();
    let mut now = 0;
    for _ in 0..SWEEPS {
        timers.shuffle(&mut random);
        for timer in &mut timers {
            script.push(now + GAP);
            (now, _) = script.pop();
            script.cancel(*timer);
            *timer = script.push(now + timeout());
        }
    }
    timers.iter().for_each(|_| _ = script.pop());
    Ok(script.finish())
}
