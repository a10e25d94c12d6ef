//! `cargo xtask replay`.

mod advice;
#[cfg(test)]
mod tests;

use std::io::Write;
use std::process::ExitCode;

use anyhow::Result;
use pes_lab::fitted::Fitted;
use pes_lab::race::{self, CoreWatch, Effort, Family, Outcome};
use pes_lab::results::{Cell, Entry, Group, Results};
use pes_lab::{bench, build_info, input, names, report};
use xtask::workspace;
use xtask_cli::replay::Args;
use xtask_cli::roster;

pes_lab::count_allocations!();

fn main() -> ExitCode {
    let args = xtask_cli::args("replay");
    xtask_cli::exit_code(replay(&args, &mut std::io::stdout()))
}

fn replay(args: &Args, output: &mut dyn Write) -> Result<()> {
    let mut contenders = xtask_race::for_replay();
    contenders
        .retain(|queue| queue.family == Family::Peer || names::is_wanted(&args.queue, &queue.name));

    let (trace, is_in_order) = args.describe(output)?;
    let default_out = || workspace().join("target/replay");
    let out = args.out.clone().unwrap_or_else(default_out);
    report::create_folder(&out)?;
    let fitted = Fitted::of(&trace);
    writeln!(output, "\nRacing with {}.\n", fitted.time_type())?;
    let script = fitted.script();
    drop(trace);
    let effort = Effort {
        rounds: args.rounds,
        patience: args.patience,
        latency: false,
    };
    let mut conditions = build_info::conditions(0, workspace());
    let watch = CoreWatch::start();
    let outcomes = race::race(&contenders, &script, &effort)?;
    conditions.busy_cells += usize::from(watch.was_shared());
    let mut entries = Entry::of_race(&contenders, outcomes);
    entries.retain(|entry| entry.outcome != Outcome::Unsupported);
    let results = Results {
        conditions,
        cells: vec![Cell {
            workload: format!("trace/{}", input::name(&args.file)),
            group: Group::Custom,
            size: script.peak_pending(),
            threads: 1,
            entries,
        }],
    };

    results.save_in(&out)?;
    let focus = roster::focus();
    let report = report::write(&results, &focus, &out)?;
    writeln!(
        output,
        "{}",
        report::summary::details(&results.cells, &results.queues())
    )?;
    for warning in report::warnings::of(&results, &focus) {
        writeln!(output, "{warning}")?;
    }
    writeln!(output, "Report: {}\n", report.display())?;
    bench::refuse_wrong_order(&results)?;
    let advice = advice::of(&results.cells[0], script.operations(), is_in_order)?;
    Ok(write!(output, "{advice}")?)
}
