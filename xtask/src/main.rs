//! The workspace's commands, one module each.
#![cfg_attr(not(feature = "conformance"), allow(dead_code))]

mod bench;
mod build_info;
#[cfg(feature = "conformance")]
mod conformance;
mod input;
mod list;
mod names;
mod papers;
mod parallel_hold;
mod queues;
mod race;
mod replay;
mod report;
mod results;
mod shared_queues;
mod traces;

use std::process::ExitCode;

use clap::Parser;

pes_conformance::count_allocations!();

/// Checks and measures the workspace's event queues.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Command {
    /// Check every queue against the contract and the recorded traces
    #[cfg(feature = "conformance")]
    Conformance(conformance::Args),
    /// Race the queues and their peers, and write a report
    BenchAll(bench::Args),
    /// Draw the report again from a results.csv
    Report(report::Args),
    /// Describe a trace of your own, race the queues on it, and recommend one
    Replay(replay::Args),
    /// Repeat the experiments of the papers, and test their claims
    Papers(papers::Args),
    /// Name the queues and the workloads
    List,
}

fn main() -> ExitCode {
    let outcome = match Command::parse() {
        #[cfg(feature = "conformance")]
        Command::Conformance(args) => conformance::run(args),
        Command::BenchAll(args) => bench::run(args),
        Command::Report(args) => report::run(args),
        Command::Replay(args) => replay::run(args),
        Command::Papers(args) => papers::run(args),
        Command::List => list::run(),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}
