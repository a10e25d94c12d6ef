//! `cargo xtask conformance`.

mod recordings;
mod subjects;

use std::fmt::Display;
use std::io::Write;
use std::process::ExitCode;
use std::sync::Mutex;
use std::thread;

use anyhow::{Result, ensure};
use indicatif::ProgressBar;
use pes_conformance::shared::{SharedCheck, SharedSubject};
use pes_conformance::{Check, Subject};
use pes_lab::names;
use pes_lab::report::table::Table;
use xtask_cli::conformance::Args;

use recordings::Recording;
use subjects::Sequential;

#[derive(Clone)]
enum Verdict {
    Passed,
    /// This system cannot run the check, on any queue.
    Skipped,
    /// With an account of how.
    Failed(String),
}

impl<Failure: Display> From<Result<(), Failure>> for Verdict {
    fn from(outcome: Result<(), Failure>) -> Self {
        outcome.map_or_else(
            |failure| Self::Failed(failure.to_string()),
            |()| Self::Passed,
        )
    }
}

/// A queue's name, and its verdicts by column.
type Row = (&'static str, Vec<Verdict>);

pes_conformance::count_allocations!();

fn main() -> ExitCode {
    xtask_cli::exit_code(run(xtask_cli::args("conformance")))
}

fn run(Args { queue, seed }: Args) -> Result<()> {
    let (mut sequential, mut shared) = (subjects::sequential(), subjects::shared());
    for wanted in &queue {
        let known = sequential.iter().map(|queue| queue.name);
        names::require(
            "queue",
            wanted,
            known.chain(shared.iter().map(|queue| queue.0)),
        )?;
    }
    sequential.retain(|own| names::is_wanted(&queue, own.name));
    shared.retain(|own| names::is_wanted(&queue, own.0));
    let recordings = Recording::all()?;
    check(
        &[Check::ALL, Check::STRICT].concat(),
        &sequential,
        &shared,
        &recordings,
        seed,
        &mut std::io::stdout(),
    )
}

fn check(
    checks: &[Check],
    sequential: &[Sequential],
    shared: &[(&'static str, SharedSubject)],
    recordings: &[Recording],
    seed: u64,
    output: &mut dyn Write,
) -> Result<()> {
    let progress = ProgressBar::new((sequential.len() + shared.len()) as u64);
    let sequential_rows = on_every_core(sequential, |queue| {
        let run = |&check| verdict(&queue.subject, check, check.can_run_here(), seed);
        let contender = (queue.contender)();
        let replays = recordings
            .iter()
            .map(|recording| recording.check(&contender).into());
        let verdicts = checks.iter().map(run).chain(replays).collect();
        progress.inc(1);
        (queue.name, verdicts)
    });
    // One at a time, so that a queue's threads have the cores to overlap on.
    let shared_rows = shared.iter().map(|(name, subject)| {
        let run = |&check| subject.run(check, seed).into();
        let verdicts = SharedCheck::ALL.iter().map(run).collect();
        progress.inc(1);
        (*name, verdicts)
    });
    let shared_rows: Vec<Row> = shared_rows.collect();
    progress.finish_and_clear();

    let traces = recordings.iter().map(|recording| recording.name.to_owned());
    let sequential_checks: Vec<_> = checks.iter().map(Check::to_string).chain(traces).collect();
    let shared_checks = SharedCheck::ALL
        .iter()
        .map(SharedCheck::to_string)
        .collect();
    let tables = [
        ("Sequential queues", sequential_checks, sequential_rows),
        ("Shared queues", shared_checks, shared_rows),
    ];
    report(&tables, seed, output)
}

/// A queue that lacks what a check needs fails it, so that no check is lost unnoticed.
fn verdict(subject: &Subject, check: Check, can_run_here: bool, seed: u64) -> Verdict {
    if !can_run_here {
        Verdict::Skipped
    } else if !subject.supports(check) {
        Verdict::Failed("it is listed without the time type or traits that the check needs".into())
    } else {
        subject.run(check, seed).into()
    }
}

/// Each table is a title, the names of its checks, and its rows.
fn report(
    tables: &[(&str, Vec<String>, Vec<Row>)],
    seed: u64,
    output: &mut dyn Write,
) -> Result<()> {
    let mut failures = Vec::new();
    let (mut checks, mut skipped) = (0, 0);
    for (title, columns, rows) in tables {
        if !rows.is_empty() {
            writeln!(output, "{}", table(title, columns, rows))?;
        }
        for verdict in rows.iter().flat_map(|(_, verdicts)| verdicts) {
            match verdict {
                Verdict::Skipped => skipped += 1,
                _ => checks += 1,
            }
        }
        failures.extend(accounts(columns, rows, seed));
    }
    failures
        .iter()
        .try_for_each(|failure| writeln!(output, "{failure}\n"))?;
    ensure!(
        failures.is_empty(),
        "{} of {checks} checks failed",
        failures.len()
    );
    Ok(match skipped {
        0 => writeln!(output, "All {checks} checks pass, with seed {seed}."),
        _ => writeln!(
            output,
            "{checks} checks pass, with seed {seed}. Skipped, as this system cannot run them: {skipped}."
        ),
    }?)
}

fn on_every_core(queues: &[Sequential], check: impl Fn(&Sequential) -> Row + Sync) -> Vec<Row> {
    let mut rows = vec![Row::default(); queues.len()];
    // From the end, where the slow lists are, so that no core is left alone with one.
    let jobs = Mutex::new(queues.iter().zip(&mut rows).rev());
    let work = || {
        while let Some((queue, row)) = jobs.lock().ok().and_then(|mut jobs| jobs.next()) {
            *row = check(queue);
        }
    };
    let cores = thread::available_parallelism().map_or(1, usize::from);
    thread::scope(|scope| (0..cores).for_each(|_| _ = scope.spawn(work)));
    rows
}

fn table(title: &str, columns: &[String], rows: &[Row]) -> Table {
    let mut table = Table::new(title, &["queue"]);
    table.header.extend_from_slice(columns);
    for (queue, verdicts) in rows {
        let marks = verdicts.iter().map(|verdict| match verdict {
            Verdict::Passed => "ok",
            Verdict::Skipped => "skipped",
            Verdict::Failed(_) => "FAIL",
        });
        table.push_row(queue, marks);
    }
    table
}

/// What to print for each failure.
fn accounts(columns: &[String], rows: &[Row], seed: u64) -> Vec<String> {
    let mut accounts = Vec::new();
    for (queue, verdicts) in rows {
        for (column, verdict) in columns.iter().zip(verdicts) {
            if let Verdict::Failed(failure) = verdict {
                accounts.push(format!(
                    "{queue} fails `{column}`: {failure}\n\
                     repeat with: cargo xtask conformance --queue '{queue}' --seed {seed}"
                ));
            }
        }
    }
    accounts
}

#[cfg(test)]
mod tests;
