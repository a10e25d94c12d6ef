//! Races whole simulations, handlers included. Every queue runs the same model from the same seed,
//! and must bring it to the same state.

mod agenda;
mod agents;
mod epidemic;
mod network;
mod peers;
mod run;
#[cfg(test)]
mod tests;

use std::time::{Duration, Instant};

use anyhow::Result;

use crate::race::{Effort, Family, Measurement, Outcome, Queue, check_interrupt, seconds};
use crate::results::Entry;
pub use agenda::{Agenda, Plain, Prefetch};
use agents::Agents;
use epidemic::Epidemic;
use network::Network;
pub use peers::peers;
use run::{Finish, run};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Scenario {
    Network,
    RushHours,
    Epidemic,
    Agents,
}

/// One model at one size.
#[derive(Clone, Copy)]
pub struct Setting {
    pub scenario: Scenario,
    /// Stations, people or agents.
    pub entities: usize,
    pub seed: u64,
}

/// The models, compiled for one queue.
pub struct Simulator {
    pub queue: Queue,
    cancels: bool,
    run: fn(Setting) -> Finish,
}

impl Simulator {
    pub fn of<A: Agenda, P: Prefetch>(queue: Queue) -> Self {
        let run = |setting: Setting| match setting.scenario {
            // The constant keeps the other models from being compiled for it.
            _ if const { A::CANCELS } => run::<A, P, Epidemic<A>>(setting),
            Scenario::Epidemic => run::<A, P, Epidemic<A>>(setting),
            Scenario::Network | Scenario::RushHours => run::<A, P, Network>(setting),
            Scenario::Agents => run::<A, P, Agents>(setting),
        };
        Self {
            queue,
            cancels: A::CANCELS,
            run,
        }
    }

    /// A queue that can cancel runs only the epidemic, which is the one model that does.
    pub fn runs(&self, scenario: Scenario) -> bool {
        !self.cancels || scenario == Scenario::Epidemic
    }
}

/// Races in interleaved rounds. A time is in nanoseconds per event handled. It fails only on Ctrl-C.
pub fn measure(simulators: &[Simulator], setting: Setting, effort: &Effort) -> Result<Vec<Entry>> {
    // A queue that has taken longer sits out the remaining rounds.
    let allowance = seconds(effort.patience * (0.2 + 1e-6 * setting.entities as f64));
    let entered = simulators.iter().filter(|own| own.runs(setting.scenario));
    let mut lanes = Vec::from_iter(entered.map(|own| (own, Vec::new(), Duration::ZERO)));
    for _ in 0..effort.rounds {
        for (simulator, finishes, spent) in &mut lanes {
            if *spent <= allowance {
                let began = Instant::now();
                finishes.push((simulator.run)(setting));
                *spent += began.elapsed();
            }
            check_interrupt()?;
        }
    }

    let judge = lanes
        .iter()
        .min_by_key(|(own, ..)| own.queue.family != Family::Peer);
    let right = judge.map(|(_, finishes, _)| finishes[0].digest);
    let entry = |(simulator, finishes, _): &(&Simulator, Vec<Finish>, _)| Entry {
        queue: simulator.queue.clone(),
        outcome: match finishes.iter().all(|own| Some(own.digest) == right) {
            true => Outcome::Measured(Measurement {
                ns: finishes.iter().map(|own| own.ns).collect(),
                ..Measurement::default()
            }),
            false => Outcome::WrongOrder,
        },
    };
    Ok(lanes.iter().map(entry).collect())
}
