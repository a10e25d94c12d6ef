//! Carries out the commands that need no queue, and hands each of the others to its own program.

use std::process::ExitCode;

use anyhow::{Context, Result};
use clap::Parser;
use pes_lab::bench::{catalogue, list};
use xtask_cli::{Command, report, roster, workloads};

fn main() -> ExitCode {
    xtask_cli::exit_code(run(Command::parse()))
}

fn run(command: Command) -> Result<()> {
    let (package, binary) = match command {
        Command::List => return list::print(&roster::all(), workloads()),
        Command::Report(args) => return report::run(args),
        Command::Replay(args) => {
            args.validate()?;
            if args.check {
                return args.check(&mut std::io::stdout());
            }
            ("xtask-race", "replay")
        }
        Command::BenchAll(args) => {
            args.lab.named(roster::names())?;
            args.lab.workloads(catalogue::with(workloads()))?;
            ("xtask-race", roster::program_for(&args.lab.queue))
        }
        Command::Mixtures(_) => ("xtask-race", "mixtures"),
        Command::Conformance(_) => ("xtask-conformance", "xtask-conformance"),
        Command::Papers(_) => ("xtask-papers", "xtask-papers"),
    };
    let successor = xtask::successor(package, binary);
    Err(xtask::become_process(successor)).context("cannot run cargo")
}
