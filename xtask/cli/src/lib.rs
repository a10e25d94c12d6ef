//! The options of every command, and all that a command can do before a queue is compiled.
#![allow(
    missing_docs,
    reason = "clap would take an option struct's docs for its command's"
)]

pub mod conformance;
pub mod papers;
pub mod replay;
pub mod report;
pub mod roster;
pub mod traces;

use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser};
use pes_lab::bench::catalogue::{self, Workload};

/// Checks and measures the workspace's event queues.
#[derive(Parser)]
#[command(name = "xtask", bin_name = "cargo xtask")]
pub enum Command {
    /// Check every queue against the contract and the recorded traces
    Conformance(conformance::Args),
    /// Race the queues and their peers, and write a report
    BenchAll(BenchArgs),
    /// Search random mixtures of events for loads on which a wheel is slower than a heap
    Mixtures(MixturesArgs),
    /// Draw the report again from a results.csv
    Report(report::Args),
    /// Describe a trace of your own, race the queues on it, and recommend one
    Replay(replay::Args),
    /// Repeat the experiments of the papers, and test their claims
    Papers(papers::Args),
    /// Name the queues and the workloads
    List,
}

#[derive(clap::Args)]
pub struct BenchArgs {
    #[command(flatten)]
    pub lab: pes_lab::bench::Args,
    /// Measure the plain release build, not one for this CPU. quickheap then cannot take part
    #[arg(long)]
    no_native: bool,
}

#[derive(clap::Args)]
pub struct MixturesArgs {
    #[command(flatten)]
    pub lab: pes_lab::mixtures::Args,
    /// Measure the plain release build, not one for this CPU
    #[arg(long)]
    no_native: bool,
}

/// The workloads beside the lab's built-in ones.
pub fn workloads() -> Vec<Workload> {
    let mut all = traces::workloads();
    all.extend(catalogue::whole_models());
    all
}

/// Prints the error, if there is one.
pub fn exit_code(outcome: anyhow::Result<()>) -> ExitCode {
    pes_lab::exit_code(pes_lab::names::point_to("cargo xtask list", outcome))
}

/// The options of `command`, for the program that carries it out.
pub fn args<A: FromArgMatches>(command: &str) -> A {
    let mut parser = Command::command();
    let matches = parser.get_matches_mut();
    let Some(own) = matches.subcommand_matches(command) else {
        let message = format!("this program carries out only `{command}`");
        parser
            .error(clap::error::ErrorKind::InvalidSubcommand, message)
            .exit()
    };
    A::from_arg_matches(own).unwrap_or_else(|error| error.exit())
}
