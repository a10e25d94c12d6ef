//! Bahr and DeMara's Tables 3 and 5, on the RDMS model.

use std::process::Stdio;

use anyhow::{Context, Result, bail, ensure};
use indicatif::HumanCount;
use pes_lab::bench::scripts;
use pes_lab::report::table::Table;
use serde::Deserialize;
use xtask::{cargo, workspace};

use super::grid::{Lab, queues};
use super::{Estimate, Findings};

/// A row of what `rdms-counts` prints.
#[derive(Clone, Copy, Deserialize)]
struct Counts {
    linear_head: u64,
    linear_tail: u64,
    linear_inside: u64,
    index_head: u64,
    index_tail: u64,
    index_empty: u64,
    index_inside: u64,
    steps: u64,
    comparisons: u64,
    resizes: u64,
}

/// A counter, and the paper's figures for the list, the calendar and SPQ.
type Counter = (&'static str, fn(&Counts) -> u64, [&'static str; 3]);

#[rustfmt::skip]
const TABLE_5: [Counter; 10] = [
    ("at the head of a list", |counts| counts.linear_head, ["4.52M", "", "4.52M"]),
    ("at its tail", |counts| counts.linear_tail, ["879", "", "265K"]),
    ("inside it", |counts| counts.linear_inside, ["2.82M", "", "711K"]),
    ("at the head of a bin", |counts| counts.index_head, ["", "4.64M", "678K"]),
    ("at its tail", |counts| counts.index_tail, ["", "89.6K", "494K"]),
    ("into an empty bin", |counts| counts.index_empty, ["", "", "222K"]),
    ("inside a bin", |counts| counts.index_inside, ["", "2.62M", "445K"]),
    ("comparisons inside lists", |counts| counts.steps, ["319.28M", "28.69M", "1.78M"]),
    ("all comparisons (the paper weights them)", |counts| counts.comparisons, ["359M", "155M", "59.0M"]),
    ("resizes", |counts| counts.resizes, ["", "10", "21"]),
];

fn counts(seed: u64) -> Result<[Counts; 3]> {
    let mut command = cargo();
    command.args([
        "run",
        "--quiet",
        "--release",
        "--package",
        "xtask-papers",
        "--features",
        "stats",
    ]);
    command
        .args(["--bin", "rdms-counts", "--"])
        .arg(seed.to_string());
    let output = command
        .current_dir(workspace())
        .stderr(Stdio::inherit())
        .output();
    let output = output.context("cannot run cargo to build the queues with counters")?;
    ensure!(output.status.success(), "rdms-counts failed");
    let rows: Result<Vec<_>, _> = csv::Reader::from_reader(&output.stdout[..])
        .deserialize()
        .collect();
    match rows?[..] {
        [list, calendar, smart] => Ok([list, calendar, smart]),
        _ => bail!("rdms-counts did not print three rows"),
    }
}

#[rustfmt::skip]
pub fn repeat(lab: &Lab, findings: &mut Findings) -> Result<()> {
    let all @ [list, calendar, smart] = counts(lab.seed)?;
    let header = ["", "list", "(paper)", "calendar", "(paper)", "SPQ", "(paper)"];
    let mut table = Table::new("Table 5: 7.35 million insertions on RDMS", &header);
    for (name, count, published) in TABLE_5 {
        let pairs = all.iter().zip(published);
        let figures = pairs.flat_map(|(own, paper)| [HumanCount(count(own)).to_string(), paper.to_owned()]);
        table.push_row(name, figures);
    }
    let queues = queues(&["LinearList", "CalendarQueue", "SmartQueue"])?;
    let times = lab.race(&queues, [("RDMS".to_owned(), scripts::rdms(2000, lab.seed)?)])?;
    findings.tables.extend([table, times.by_case("Time")]);

    let ratio = |count: u64, other: u64| Estimate::exact(count as f64 / other as f64);
    findings.at_least(
        "Most insertions are at the head (61% in the paper)",
        "their share in the list",
        0.5, ratio(list.linear_head, list.linear_head + list.linear_tail + list.linear_inside),
    );
    findings.at_least(
        "The calendar compares less than the list (2.3 times in the paper)",
        "list / calendar, all comparisons",
        1.0, ratio(list.comparisons, calendar.comparisons),
    );
    findings.at_least(
        "SPQ compares less than the calendar (2.6 times in the paper)",
        "calendar / SPQ, all comparisons",
        1.0, ratio(calendar.comparisons, smart.comparisons),
    );
    findings.at_least(
        "It cuts the searches inside lists manyfold (16 times in the paper)",
        "calendar / SPQ, comparisons inside lists",
        4.0, ratio(calendar.steps, smart.steps),
    );
    findings.at_most(
        "SPQ does not oscillate (21 changes in the paper)",
        "its resizes",
        42.0, Estimate::exact(smart.resizes as f64),
    );
    findings.at_least(
        "SPQ cuts the calendar's cost by 25% or more",
        "calendar / SPQ time",
        1.25, times.ns("CalendarQueue", "RDMS") / times.ns("SmartQueue", "RDMS"),
    );
    Ok(())
}
