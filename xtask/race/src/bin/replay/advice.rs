//! What a race on a user's trace means for them.

use std::fmt::Write;

use anyhow::{Context, Result};
use pes_lab::race::Outcome;
use pes_lab::results::Cell;
use xtask::{for_each_queue, workspace};
use xtask_cli::roster::{CANCELLABLE_WHEEL, TICK_WHEEL, WHEEL, WRAPPED_WHEEL};

/// With fewer operations, a run is over before a queue has warmed up.
const FEWEST_TO_TIME: usize = 10_000;
/// A lead smaller than this is within a busy machine's noise.
const CLEAR_LEAD: f64 = 1.1;

/// Ends with the dependency line. `is_in_order` tells whether the recorded order is the contract's.
pub fn of(cell: &Cell, operations: usize, is_in_order: bool) -> Result<String> {
    let ours = || {
        cell.entries
            .iter()
            .filter(|entry| !entry.queue.family.is_yardstick())
    };
    let (fastest, best_ns) = cell
        .fastest(|queue| !queue.family.is_yardstick())
        .context("no queue finished within its time budget; raise --patience")?;
    let stopped = ours()
        .filter(|entry| entry.outcome == Outcome::OverBudget)
        .count();
    let finished = ours().count() - stopped;

    let mut text = match is_in_order {
        true => format!("Queues that pop the whole trace in the recorded order: {finished}.\n"),
        false => format!(
            "Queues that pop the whole trace in time, rank and push order: {finished}. Your \
             simulator orders differently, so any of them may change its results, unless you give \
             each event a rank that expresses its order.\n"
        ),
    };
    if stopped > 0 {
        writeln!(
            text,
            "Stopped as too slow, and right until then: {stopped}. --patience waits longer."
        )?;
    }

    // The forms with handles run only on traces that cancel.
    let with_handles = [CANCELLABLE_WHEEL, WRAPPED_WHEEL];
    let usual = with_handles
        .into_iter()
        .find(|name| cell.ns(name).is_some())
        .unwrap_or(WHEEL);
    let (choice, reason) = match cell.ns(usual) {
        Some(_) if operations < FEWEST_TO_TIME => (
            usual,
            format!(
                "It is the usual choice; a trace needs {FEWEST_TO_TIME} rows to be timed well."
            ),
        ),
        Some(ns) if fastest != usual && ns < CLEAR_LEAD * best_ns => (
            usual,
            format!(
                "It is within 10% of {fastest} here, and the safer choice if your load changes."
            ),
        ),
        _ => {
            let against = cell
                .best_peer()
                .map(|(peer, ns)| format!(", {:.1} times as fast as {peer}", ns / best_ns));
            (
                fastest,
                format!(
                    "It is the fastest of our queues here{}.",
                    against.unwrap_or_default()
                ),
            )
        }
    };
    let (name, folder) = match choice {
        CANCELLABLE_WHEEL => (choice, crate_of(WHEEL)?),
        WRAPPED_WHEEL => ("Cancellable<RadixWheel>", crate_of(WHEEL)?),
        _ => (choice, crate_of(choice)?),
    };
    let path = workspace().join("crates").join(&folder);
    let path = path
        .to_string_lossy()
        .replace('\\', "\\\\")
        .replace('"', "\\\"");
    writeln!(text, "\nRecommendation: {name}. {reason}\n")?;
    if choice == TICK_WHEEL {
        writeln!(
            text,
            "It keeps that lead while times are whole numbers and nearly every delay is under 256 \
             ticks. On other loads it is a little slower than {WHEEL}.\n"
        )?;
    }
    if let Some(ns) = cell
        .ns(CANCELLABLE_WHEEL)
        .filter(|_| choice != CANCELLABLE_WHEEL)
    {
        writeln!(
            text,
            "{CANCELLABLE_WHEEL}, in radix-wheel, takes {:.1} times as long here. It is the usual choice \
             for a load with cancels, and the safer one if yours changes.\n",
            ns / best_ns
        )?;
    }
    writeln!(text, "[dependencies]\n{folder} = {{ path = \"{path}\" }}")?;
    Ok(text)
}

fn crate_of(queue: &str) -> Result<String> {
    macro_rules! home {
        ($krate:ident, $queue:ident, $family:ident) => {
            (stringify!($queue), stringify!($krate))
        };
    }
    let homes = for_each_queue!(home);
    let (_, krate) = homes
        .into_iter()
        .find(|home| home.0 == queue)
        .context("an unlisted queue")?;
    Ok(krate.replace('_', "-"))
}
