//! `cargo xtask bench-all`.

use std::process::ExitCode;

use pes_lab::parallel_hold::{self, Racer};
use pes_lab::{Family, bench};
use xtask_cli::{BenchArgs, traces};

pes_lab::count_allocations!();

fn main() -> ExitCode {
    macro_rules! racer {
        ($name:literal, $queue:ident, $is_baseline:literal) => {
            Racer::of::<xtask_queues::$queue<u64, u64>>($name, Family::Parallel, $is_baseline)
        };
    }
    let mut racers = xtask::for_each_shared_queue!(racer);
    racers.push(parallel_hold::peer());
    let args: BenchArgs = xtask_cli::args("bench-all");
    pes_lab::exit_code(bench::run(
        args.lab,
        xtask_race::for_bench(),
        racers,
        traces::workloads(),
        xtask::workspace(),
    ))
}
