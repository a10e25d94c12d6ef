//! `cargo xtask replay`.

mod advice;
#[cfg(test)]
mod tests;

use std::io::Write;
use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use pes_workloads::trace::{DecimalMark, ReadOptions, Trace};

use crate::race::contenders::{self, CANCELLABLE_WHEEL, PORTABLE_WHEEL};
use crate::race::{self, Effort, Family, Outcome};
use crate::results::{Cell, Entry, Group, Results};
use crate::traces::Fitted;
use crate::{bench, build_info, input, names, report};

#[derive(clap::Args)]
pub struct Args {
    /// A table with the columns op, time, id and optionally rank; `-` for standard input
    file: PathBuf,
    /// Only describe the trace and check its order
    #[arg(long)]
    check: bool,
    /// The decimal mark, for a file whose numbers leave it open
    #[arg(long, value_name = "MARK")]
    decimal: Option<Mark>,
    /// Race only these queues, and the peers
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    queue: Vec<String>,
    /// The most rounds
    #[arg(long, value_name = "N", default_value_t = 7, value_parser = bench::rounds())]
    rounds: usize,
    /// Multiply the time budget by this
    #[arg(long, value_name = "FACTOR", default_value_t = 4.0, value_parser = bench::positive)]
    patience: f64,
    /// The folder for results.csv, report.html and the charts [default: target/replay]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Mark {
    Point,
    Comma,
}

pub fn run(args: Args) -> Result<()> {
    replay(&args, &mut std::io::stdout())
}

fn replay(args: &Args, output: &mut dyn Write) -> Result<()> {
    let mut contenders = contenders::all();
    contenders.retain(|queue| queue.name != PORTABLE_WHEEL && queue.family != Family::Floor);
    for wanted in &args.queue {
        names::require("queue", wanted, contenders.iter().map(|queue| &*queue.name))?;
    }
    contenders
        .retain(|queue| queue.family == Family::Peer || names::is_wanted(&args.queue, &queue.name));

    let trace = read(args)?;
    writeln!(output, "{}", trace.summary())?;
    let disorder = trace.disorder();
    match &disorder {
        None => writeln!(
            output,
            "order   every pop follows time, rank and push order"
        )?,
        Some(disorder) => writeln!(output, "order   {disorder}")?,
    }
    if args.check {
        return match disorder {
            None => Ok(()),
            Some(_) => bail!("the trace's simulator orders differently"),
        };
    }

    let default_out = || build_info::workspace().join("target/replay");
    let out = args.out.clone().unwrap_or_else(default_out);
    report::create_folder(&out)?;
    let fitted = Fitted::of(&trace);
    writeln!(output, "\nRacing with {}.\n", fitted.time_type())?;
    let script = fitted.script();
    drop(trace);
    contenders.retain(|queue| queue.name != CANCELLABLE_WHEEL || script.cancels());
    let effort = Effort {
        rounds: args.rounds,
        patience: args.patience,
        latency: false,
    };
    let outcomes = race::race(&contenders, &script, &effort)?;
    let mut entries = Entry::of_race(&contenders, outcomes);
    entries.retain(|entry| entry.outcome != Outcome::Unsupported);
    let results = Results {
        conditions: build_info::conditions(0),
        cells: vec![Cell {
            workload: format!("trace/{}", input::name(&args.file)),
            group: Group::Custom,
            size: script.peak_pending(),
            threads: 1,
            entries,
        }],
    };

    results.save_in(&out)?;
    let report = report::write(&results, &out)?;
    writeln!(
        output,
        "{}",
        report::summary::details(&results.cells, &results.queues())
    )?;
    writeln!(output, "Report: {}\n", report.display())?;
    bench::refuse_wrong_order(&results)?;
    let advice = advice::of(&results.cells[0], script.operations(), disorder.is_none())?;
    Ok(write!(output, "{advice}")?)
}

fn read(args: &Args) -> Result<Trace> {
    let mut options = ReadOptions::default();
    options.decimal_mark = args.decimal.map(|mark| match mark {
        Mark::Point => DecimalMark::Point,
        Mark::Comma => DecimalMark::Comma,
    });
    let file =
        input::open(&args.file).with_context(|| format!("cannot open {}", args.file.display()))?;
    Trace::read_with(file, options).or_else(|error| match error.needs_decimal_mark() {
        true => bail!("{error}, with `--decimal point` or `--decimal comma`"),
        false => bail!(error),
    })
}
