//! Races queues on a script: contenders and a workload in, measurements out.

mod builder;
mod contenders;
mod core_watch;
mod driver;
mod latency;
mod macros;
pub mod peers;
mod queue;
mod script;
#[cfg(test)]
mod tests;
mod timers;
mod types;

use std::borrow::Cow;
use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use pes_conformance::memory::Meter;

pub use builder::ScriptBuilder;
pub use contenders::Contender;
pub use core_watch::CoreWatch;
pub use driver::Racer;
pub use latency::Latency;
pub use queue::{Family, Queue, WITH_PREVIEW};
pub use script::Script;
pub use timers::TimerRacer;
pub use types::{LargeEvent, RankedTime, ScriptEvent, ScriptTime};

/// A queue sits out further rounds once it has used its budget over this.
const SHARE_FOR_ROUNDS: u32 = 6;
/// A queue's pace is known once it has run for its budget over this.
const SHARE_TO_JUDGE: u32 = 16;

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// Makes Ctrl-C fail the race under way instead of ending the process. A second one does end it.
pub fn catch_ctrl_c() -> Result<()> {
    Ok(ctrlc::set_handler(|| {
        if INTERRUPTED.swap(true, Ordering::Relaxed) {
            std::process::exit(130);
        }
    })?)
}

/// How long to spend on a race.
#[derive(Clone, Copy)]
pub struct Effort {
    /// The most rounds. Slow queues get fewer.
    pub rounds: usize,
    /// Multiplies the time budget.
    pub patience: f64,
    /// Whether to time single operations too.
    pub latency: bool,
}

impl Effort {
    /// How long one run of `script` may take, set-up included.
    pub fn budget(&self, script: &Script) -> Duration {
        let usual = 0.25 + 5e-6 * script.peak_pending as f64 + 3e-7 * script.operations() as f64;
        seconds(self.patience * usual)
    }
}

/// A duration that saturates, for any `--patience`.
pub fn seconds(seconds: f64) -> Duration {
    Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX)
}

/// How a contender fared on a script.
#[derive(Clone, Debug, PartialEq)]
pub enum Outcome {
    Measured(Measurement),
    OverBudget,
    Unsupported,
    WrongOrder,
}

impl Outcome {
    /// Whether the contender took part and got no time.
    pub fn is_failure(&self) -> bool {
        matches!(self, Self::OverBudget | Self::WrongOrder)
    }

    pub fn measurement(&self) -> Option<&Measurement> {
        match self {
            Self::Measured(measurement) => Some(measurement),
            _ => None,
        }
    }
}

/// The median time, or why there is none.
impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Measured(measurement) => f.pad(&format!("{:.1}", median(&measurement.ns))),
            Self::OverBudget => f.pad("over budget"),
            Self::Unsupported => f.pad("unsupported"),
            Self::WrongOrder => f.pad("WRONG ORDER"),
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Measurement {
    /// Nanoseconds per two operations, such as a push and a pop. One for each round.
    pub ns: Vec<f64>,
    /// The most heap memory held, over the most events pending.
    pub peak_bytes_per_event: Option<f64>,
    pub latency: Option<Latency>,
}

/// The middle of `values`, which must not be empty. Of two it is the lower, since a disturbance
/// only ever adds time.
pub fn median(values: &[f64]) -> f64 {
    let mut sorted = values.to_vec();
    sorted.sort_by(f64::total_cmp);
    sorted[(sorted.len() - 1) / 2]
}

/// Runs `script` on each contender in interleaved rounds. It fails only on Ctrl-C.
pub fn race<'a>(
    contenders: impl IntoIterator<Item = &'a Contender>,
    script: &Script,
    effort: &Effort,
) -> Result<Vec<Outcome>> {
    let budget = effort.budget(script);
    let mut lanes: Vec<_> = contenders
        .into_iter()
        .map(|contender| Lane::new(contender, script))
        .collect();
    for _ in 0..effort.rounds {
        for lane in &mut lanes {
            if lane.failure.is_none() && lane.spent <= budget / SHARE_FOR_ROUNDS {
                lane.run(script, budget)?;
            }
        }
    }
    let finish = |lane: Lane| {
        check_interrupt()?;
        Ok(lane.finish(script, effort))
    };
    lanes.into_iter().map(finish).collect()
}

/// Fails once Ctrl-C has been pressed.
pub fn check_interrupt() -> Result<()> {
    ensure!(!INTERRUPTED.load(Ordering::Relaxed), "interrupted");
    Ok(())
}

/// One contender's rounds so far.
struct Lane<'a> {
    contender: &'a Contender,
    indices: Cow<'a, [u32]>,
    failure: Option<Outcome>,
    ns: Vec<f64>,
    peak_bytes: usize,
    turns_reached: usize,
    spent: Duration,
}

impl<'a> Lane<'a> {
    fn new(contender: &'a Contender, script: &'a Script) -> Self {
        Self {
            contender,
            indices: contender.indices(script),
            failure: None,
            ns: Vec::new(),
            peak_bytes: 0,
            turns_reached: 0,
            spent: Duration::ZERO,
        }
    }

    fn run(&mut self, script: &Script, budget: Duration) -> Result<()> {
        let began = Instant::now();
        self.failure = self.try_run(script, budget).err();
        self.spent += began.elapsed();
        check_interrupt()
    }

    fn try_run(&mut self, script: &Script, budget: Duration) -> Result<(), Outcome> {
        let meter = Meter::start();
        let mut run = self.contender.start(script).ok_or(Outcome::Unsupported)?;
        let timed_from = script.checkpoints[script.timed_from];
        // A steady script can stop anywhere in its timed part.
        let required = match script.steady {
            true => timed_from.operations,
            false => script.operations(),
        };

        let began = Instant::now();
        let (mut setup, mut elapsed) = (Duration::ZERO, Duration::ZERO);
        let (mut reached, mut indices) = (script.checkpoints[0], self.indices.iter());
        for (index, &next) in script.checkpoints.iter().enumerate().skip(1) {
            let checksum = run.advance(&script.turns[reached.turns..next.turns], &mut indices);
            (reached, elapsed) = (next, began.elapsed());
            if !self.contender.order.accepts(checksum, &next) {
                return Err(Outcome::WrongOrder);
            }
            if index <= script.timed_from {
                setup = elapsed;
            } else if script.steady && elapsed - setup > budget / SHARE_TO_JUDGE {
                break;
            }
            if is_hopeless(elapsed, budget, next.operations, required) || check_interrupt().is_err()
            {
                return Err(Outcome::OverBudget);
            }
        }

        self.peak_bytes = self.peak_bytes.max(meter.peak() - size_of_val(&*run));
        self.turns_reached = reached.turns;
        let pairs = (reached.operations - timed_from.operations).max(1) as f64 / 2.0;
        self.ns.push((elapsed - setup).as_nanos() as f64 / pairs);
        Ok(())
    }

    fn finish(self, script: &Script, effort: &Effort) -> Outcome {
        match self.failure {
            // One slow round after a good one is the machine's doing.
            Some(Outcome::OverBudget) if !self.ns.is_empty() => {}
            Some(failure) => return failure,
            None => {}
        }
        let allowance = effort.budget(script);
        let latency = || {
            latency::measure(
                self.contender,
                script,
                &self.indices,
                self.turns_reached,
                allowance,
            )
        };
        Outcome::Measured(Measurement {
            latency: effort.latency.then(latency).flatten(),
            ns: self.ns,
            peak_bytes_per_event: Some(self.peak_bytes as f64 / script.peak_pending.max(1) as f64),
        })
    }
}

/// Whether a run is past its budget, or has used enough of it to judge at under half the pace it needs.
fn is_hopeless(elapsed: Duration, budget: Duration, done: usize, required: usize) -> bool {
    if elapsed <= budget / SHARE_TO_JUDGE || done >= required {
        return false;
    }
    let share_done = done as f64 / required as f64;
    elapsed > budget || elapsed.div_duration_f64(budget) > 2.0 * share_done
}
