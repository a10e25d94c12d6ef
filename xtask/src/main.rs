//! The workspace's commands, one module each.

mod list;
mod names;
mod queues;
mod race;

use std::process::ExitCode;

use clap::Parser;

pes_conformance::count_allocations!();

/// Checks and measures the workspace's event queues.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Command {
    /// Name the queues and the workloads
    List,
}

fn main() -> ExitCode {
    let outcome = match Command::parse() {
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
