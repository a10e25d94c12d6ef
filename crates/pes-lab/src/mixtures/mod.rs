//! A search for cliffs: each queue against one heap, on many random mixtures.

mod script;
mod standings;
#[cfg(test)]
mod tests;

use std::io::Write;
use std::panic::{AssertUnwindSafe, catch_unwind};

use anyhow::{Context, Result, anyhow, bail};
use clap::builder::RangedU64ValueParser;
pub use pes_workloads::mixture::Form;
use pes_workloads::mixture::Mixture;

use crate::bench::progress::Progress;
use crate::names;
use crate::race::{self, Contender, CoreWatch, Effort, Outcome};
use standings::{Standings, Timing};

const FIRST_ROUNDS: usize = 2;
const FURTHER_ROUNDS: usize = 5;
/// A mixture with a speed below this gets the further rounds. It is above 1, since noise in the
/// heap's time could also hide a loss.
const DOUBTFUL_SPEED: f64 = 1.15;
/// Enough for a queue that is a thousand times too slow to get a time.
const PATIENCE: f64 = 100.0;

#[derive(clap::Args)]
pub struct Args {
    /// Only these wheels
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    pub queue: Vec<String>,
    /// The seed of the series of mixtures
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// How many mixtures to race
    #[arg(long, value_name = "N", default_value_t = 1000,
        value_parser = RangedU64ValueParser::<u64>::new().range(1..=1_000_000))]
    count: u64,
    /// Only the mixtures with these numbers
    #[arg(
        long,
        value_name = "N",
        value_delimiter = ',',
        conflicts_with = "count"
    )]
    only: Vec<u64>,
    /// Multiply the events and the operations of each mixture by this
    #[arg(long, value_name = "FACTOR", default_value_t = 1.0, value_parser = scale)]
    scale: f64,
    /// How many of the worst mixtures to describe for each wheel
    #[arg(long, value_name = "N", default_value_t = 5)]
    worst: usize,
}

fn scale(text: &str) -> Result<f64> {
    let factor = text.parse()?;
    Mixture::new(0, 0, Form::Plain).scaled(factor)?;
    Ok(factor)
}

/// A queue, the heap that it must keep up with, and what both are asked to do.
///
/// Both must take `i64` and `f64` times, which in the ranked form are paired with an `i32`.
pub struct Duel {
    pub queue: Contender,
    pub heap: Contender,
    pub form: Form,
}

/// Prints how each queue fares. It fails if one pops in the wrong order or panics.
pub fn run(args: &Args, duels: Vec<Duel>, out: &mut impl Write) -> Result<()> {
    let duels = names::select("wheel", &args.queue, duels, |duel| &duel.queue.name)?;
    let watch = CoreWatch::start();
    let standings = duels.iter().map(|duel| args.search(duel));
    let standings: Vec<_> = standings.collect::<Result<_>>()?;
    for own in &standings {
        own.write_worst(args, out)?;
    }
    write!(out, "{}", standings::summary(&standings, args.seed))?;
    if watch.was_shared() {
        let advice = "so its speeds may be off. Run again on an idle machine";
        writeln!(
            out,
            "Warning: the race did not have a core to itself, {advice}."
        )?;
    }
    Ok(())
}

impl Args {
    fn mixture(&self, duel: &Duel, number: u64) -> Result<Mixture> {
        Ok(Mixture::new(self.seed, number, duel.form).scaled(self.scale)?)
    }

    fn command_to_repeat(&self, duel: &Duel, number: u64) -> String {
        let (queue, Self { seed, scale, .. }) = (&duel.queue.name, self);
        let command = format!("cargo xtask mixtures --queue {queue} --seed {seed} --only {number}");
        match *scale == 1.0 {
            true => command,
            false => format!("{command} --scale {scale}"),
        }
    }

    /// The further rounds come after all the first ones, so that one spell of noise cannot spoil both.
    fn search<'a>(&self, duel: &'a Duel) -> Result<Standings<'a>> {
        let numbers = match self.only.is_empty() {
            true => (0..self.count).collect(),
            false => self.only.clone(),
        };
        let progress = Progress::new(numbers.len() as u64)?;
        let mut timings = Vec::from_iter(numbers.into_iter().map(Timing::new));
        for batch in timings.chunks_mut(250) {
            progress.begin(&duel.queue.name);
            for timing in batch {
                self.time(duel, timing, FIRST_ROUNDS)?;
                progress.advance(1);
            }
        }
        timings.sort_by(Timing::by_speed);
        for (place, timing) in timings.iter_mut().enumerate() {
            if timing.speed() < DOUBTFUL_SPEED || place < self.worst {
                self.time(duel, timing, FURTHER_ROUNDS)?;
            }
        }
        timings.sort_by(Timing::by_speed);
        Ok(Standings { duel, timings })
    }

    /// Both sides get the same rounds, and each keeps its best time.
    fn time(&self, duel: &Duel, timing: &mut Timing, rounds: usize) -> Result<()> {
        let mixture = self.mixture(duel, timing.number)?;
        let times = best_times(duel, &mixture, rounds).with_context(|| {
            let command = self.command_to_repeat(duel, timing.number);
            format!("on the mixture ({mixture}) that `{command}` repeats")
        })?;
        timing.add(times);
        Ok(())
    }
}

/// Of the queue and of the heap.
fn best_times(duel: &Duel, mixture: &Mixture, rounds: usize) -> Result<[f64; 2]> {
    let script = script::of(mixture, duel.form);
    let effort = Effort {
        rounds,
        patience: PATIENCE,
        latency: false,
    };
    let sides = [&duel.queue, &duel.heap];
    let race = AssertUnwindSafe(|| race::race(sides, &script, &effort));
    let outcomes = catch_unwind(race).map_err(|_| anyhow!("a queue panicked"))??;
    let best = |side: usize| match &outcomes[side] {
        Outcome::Measured(own) => Ok(own.ns.iter().copied().fold(f64::INFINITY, f64::min)),
        failure => bail!("{}: {failure}", sides[side].name),
    };
    Ok([best(0)?, best(1)?])
}
