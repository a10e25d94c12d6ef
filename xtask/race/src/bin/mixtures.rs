//! `cargo xtask mixtures`.

use std::process::ExitCode;

use xtask_cli::MixturesArgs;

pes_lab::count_allocations!();

fn main() -> ExitCode {
    let args: MixturesArgs = xtask_cli::args("mixtures");
    let outcome = pes_lab::mixtures::run(&args.lab, xtask_race::duels(), &mut std::io::stdout());
    pes_lab::exit_code(outcome)
}
