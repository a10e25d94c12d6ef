//! One timed run of one queue.

use std::hint::black_box;
use std::sync::{Barrier, OnceLock};
use std::time::{Duration, Instant};
use std::{iter, thread};

use pes_core::SharedEventSet;
use pes_workloads::Increment;

use super::Setting;
use crate::race::Outcome;

/// Holds between two looks at the clock.
const BATCH: usize = 64;

/// Everything a run needs, drawn before any clock starts.
pub(super) struct Plan {
    setting: Setting,
    /// The initial times. The settling and each thread go round them too, from different places.
    increments: Vec<u64>,
    setup_budget: Duration,
    duration: Duration,
}

impl Plan {
    pub fn new(setting: Setting, setup_budget: Duration, duration: Duration) -> Self {
        // The study's uniform on 0 to 1,000, in whole millionths so that sums are exact.
        let draws = Increment::UNIFORM.draws(setting.seed);
        let count = setting.size.max(1 << 16).next_multiple_of(BATCH);
        Self {
            setting,
            increments: draws.take(count).map(|draw| (draw * 5e8) as u64).collect(),
            setup_budget,
            duration,
        }
    }

    /// Endless batches of increments. `lane` runs from 0 to the number of threads.
    fn batches(&self, lane: usize) -> impl Iterator<Item = &[u64]> {
        let batches = self.increments.chunks(BATCH);
        let start = batches.len() * lane / (self.setting.threads + 1);
        batches.cycle().skip(start)
    }
}

/// What one thread has done.
#[derive(Default)]
struct Tally {
    holds: usize,
    /// The sum of its increments, wrapping.
    added: u64,
    now: u64,
    went_back: bool,
}

impl Tally {
    /// Kept out of line, so that every queue's loop is compiled once and in the same way.
    #[inline(never)]
    fn hold<Q>(&mut self, queue: &Q, increments: &[u64], work: u32) -> Result<(), Outcome>
    where
        Q: SharedEventSet<Time = u64, Event = u64>,
    {
        for &increment in increments {
            // There are at least as many events as threads.
            let (time, event) = queue.pop().ok_or(Outcome::WrongOrder)?;
            self.went_back |= time < self.now;
            self.now = time;
            self.added = self.added.wrapping_add(increment);
            compute(time, work);
            queue.push(time + increment, event);
            compute(time, work);
        }
        self.holds += increments.len();
        Ok(())
    }
}

/// A chain of multiplications, each waiting for the last: about a nanosecond a step.
#[inline]
fn compute(seed: u64, steps: u32) {
    black_box((0..steps).fold(seed, |value, _| value.wrapping_mul(value | 1)));
}

/// Wall-clock nanoseconds per hold, over all threads.
pub(super) fn run<Q>(plan: &Plan) -> Result<f64, Outcome>
where
    Q: SharedEventSet<Time = u64, Event = u64> + Default + Sync,
{
    let Setting {
        size,
        threads,
        work,
        ..
    } = plan.setting;
    let (queue, mut settling, began) = (Q::default(), Tally::default(), Instant::now());
    let within_budget = || {
        (began.elapsed() < plan.setup_budget)
            .then_some(())
            .ok_or(Outcome::OverBudget)
    };
    let mut ids = 0..;
    for times in plan.increments[..size].chunks(BATCH) {
        iter::zip(times, &mut ids).for_each(|(&time, id)| queue.push(time, id));
        within_budget()?;
    }
    for increments in plan.batches(threads).take(2 * size.div_ceil(BATCH)) {
        settling.hold(&queue, increments, 0)?;
        within_budget()?;
    }

    let (ns, tallies) = time_threads(plan, &|tally, increments| {
        tally.hold(&queue, increments, work)
    })?;
    let events: Vec<_> = iter::from_fn(|| queue.pop()).take(size + 1).collect();
    let is_right = is_consistent(plan, &settling, &tallies, events);
    is_right.then_some(ns).ok_or(Outcome::WrongOrder)
}

type Batch<'a> = dyn Fn(&mut Tally, &[u64]) -> Result<(), Outcome> + Sync + 'a;

/// Runs batches on every thread until the plan's duration is over.
fn time_threads(plan: &Plan, batch: &Batch) -> Result<(f64, Vec<Tally>), Outcome> {
    let (ready, start) = (Barrier::new(plan.setting.threads), OnceLock::new());
    let thread = |lane| {
        let (mut tally, batches) = (Tally::default(), plan.batches(lane));
        ready.wait();
        let start = start.get_or_init(Instant::now);
        let mut elapsed = Duration::ZERO;
        for increments in batches {
            batch(&mut tally, increments)?;
            elapsed = start.elapsed();
            if elapsed >= plan.duration {
                break;
            }
        }
        Ok((elapsed, tally))
    };
    let (ends, tallies): (Vec<_>, Vec<_>) = thread::scope(|scope| {
        let spawn = |lane| scope.spawn(move || thread(lane));
        let threads: Vec<_> = (0..plan.setting.threads).map(spawn).collect();
        let join = |thread: thread::ScopedJoinHandle<_>| thread.join().expect("a queue panicked");
        threads
            .into_iter()
            .map(join)
            .collect::<Result<_, Outcome>>()
    })?;
    let holds: usize = tallies.iter().map(|tally| tally.holds).sum();
    let elapsed = ends.into_iter().max().unwrap_or_default();
    Ok((elapsed.as_nanos() as f64 / holds as f64, tallies))
}

/// With several threads no one order of pops is right, so this checks what all right ones share:
/// `events`, which were left, came out sorted, are each there once, and carry every increment.
fn is_consistent(
    plan: &Plan,
    settling: &Tally,
    tallies: &[Tally],
    events: Vec<(u64, u64)>,
) -> bool {
    let sum =
        |numbers: &mut dyn Iterator<Item = &u64>| numbers.fold(0, |sum, n| n.wrapping_add(sum));
    let (times, mut ids): (Vec<_>, Vec<_>) = events.into_iter().unzip();
    ids.sort_unstable();
    let initial = &plan.increments[..plan.setting.size];
    let added = tallies.iter().chain([settling]).map(|tally| &tally.added);
    let went_back_alone = settling.went_back || matches!(tallies, [only] if only.went_back);
    !went_back_alone
        && times.is_sorted()
        && ids.into_iter().eq(0..initial.len() as u64)
        && sum(&mut times.iter()) == sum(&mut initial.iter().chain(added))
}
