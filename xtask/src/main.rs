//! The workspace's commands, one module each.

mod bench;
mod build_info;
mod list;
mod names;
mod parallel_hold;
mod queues;
mod race;
mod report;
mod results;
mod shared_queues;

use std::process::ExitCode;

use clap::Parser;

pes_conformance::count_allocations!();

/// Checks and measures the workspace's event queues.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Command {
    /// Race the queues and their peers, and write a report
    BenchAll(bench::Args),
    /// Draw the report again from a results.csv
    Report(report::Args),
    /// Name the queues and the workloads
    List,
}

fn main() -> ExitCode {
    let outcome = match Command::parse() {
        Command::BenchAll(args) => bench::run(args),
        Command::Report(args) => report::run(args),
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
