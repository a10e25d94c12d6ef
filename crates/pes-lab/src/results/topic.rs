//! The sets of cells that a summary gives a mean for. They divide the groups of `results.csv`.

use super::{Cell, Group};
use crate::race::peers::CANCELLING;

/// The workload that the literature quotes.
pub const HEADLINE_WORKLOAD: &str = "hold/exponential";
/// Workloads, by their [`kind`].
const SMALL_KINDS: [&str; 4] = ["queue-per-host", "short-runs", "clocked", "small"];
const BRANCHING: &str = "branching-hold";
/// The workloads with nearly all delays under a few hundred whole ticks, which a timing wheel is for.
const FEW_TICKS: [&str; 4] = [
    "clocked/gates",
    "clocked/cache",
    "clocked/uniform",
    "clocked/far",
];
const WIDE_RANKS: &str = "ranked";

/// The part of a workload's name before any slash.
pub fn kind(workload: &str) -> &str {
    workload.split('/').next().unwrap_or_default()
}

/// Whether most queues sit out a cell unless they are asked for: it is made for specialists, or
/// would take a minute with everyone.
pub fn is_narrow(workload: &str, size: usize) -> bool {
    match kind(workload) {
        "hold" => size >= 1_000_000 && workload != HEADLINE_WORKLOAD,
        kind => ["timers", WIDE_RANKS, BRANCHING].contains(&kind) || SMALL_KINDS.contains(&kind),
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Topic {
    Core,
    Models,
    Branching,
    Small,
    FewTicks,
    Timers,
    WideKeys,
    WideRanks,
    LargeEvents,
    Custom,
    WholeModels,
    Hostile,
    Parallel,
}

impl Topic {
    pub fn of(cell: &Cell) -> Self {
        let kind = kind(&cell.workload);
        match cell.group {
            Group::WholeModels => Self::WholeModels,
            _ if uses_handles(cell) => Self::Timers,
            Group::Core => Self::Core,
            Group::Models if kind == BRANCHING => Self::Branching,
            Group::Models if FEW_TICKS.contains(&&*cell.workload) => Self::FewTicks,
            Group::Models if SMALL_KINDS.contains(&kind) => Self::Small,
            Group::Models => Self::Models,
            Group::Timers => Self::Timers,
            Group::WideKeys if kind == WIDE_RANKS => Self::WideRanks,
            Group::WideKeys => Self::WideKeys,
            Group::LargeEvents => Self::LargeEvents,
            Group::Custom => Self::Custom,
            Group::Hostile => Self::Hostile,
            Group::Parallel => Self::Parallel,
        }
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::Core => "hold, Up/Down and traces without cancels",
            Self::Models => Group::Models.title(),
            Self::Branching => "branching hold",
            Self::Small => "small, short-lived and periodic queues",
            Self::FewTicks => "delays of a few whole ticks",
            Self::Timers => "timers and traces with cancels",
            Self::WideKeys => "128-bit keys",
            Self::WideRanks => "wide ranks",
            Self::LargeEvents => Group::LargeEvents.title(),
            Self::Custom => Group::Custom.title(),
            Self::WholeModels => Group::WholeModels.title(),
            Self::Hostile => Group::Hostile.title(),
            Self::Parallel => Group::Parallel.title(),
        }
    }

    pub fn is_in_headline(self) -> bool {
        !matches!(self, Self::WholeModels | Self::Hostile | Self::Parallel)
    }
}

/// `results.csv` does not say, but who took part tells.
fn uses_handles(cell: &Cell) -> bool {
    cell.workload == "trace/ns3-tcp-cancel" || CANCELLING.iter().any(|peer| cell.was_run_by(peer))
}
