//! What the `rdms-counts` program finds: Table 5, and Figures 11, 12 and 14.

use std::process::Stdio;

use anyhow::{Context, Result, ensure};
use indicatif::HumanCount;
use pes_lab::report::table::Table;
use serde::de::Error;
use serde::{Deserialize, Deserializer};
use xtask::{cargo, workspace};

use super::QUEUES;
use crate::Estimate;
use crate::grid::size_label;
use crate::plot::Plot;

/// A row of what `rdms-counts` prints.
#[derive(Deserialize)]
pub struct Counts {
    pub linear_head: u64,
    linear_tail: u64,
    linear_inside: u64,
    index_head: u64,
    index_tail: u64,
    index_empty: u64,
    index_inside: u64,
    pub steps: u64,
    pub comparisons: u64,
    pub resizes: u64,
    /// The pushes that took up to 1, 2, 4, 8 and so on comparisons.
    #[serde(deserialize_with = "spaced_numbers")]
    searches: Vec<u64>,
}

impl Counts {
    pub fn pushes(&self) -> u64 {
        self.searches.iter().sum()
    }

    pub fn comparisons_per_push(&self) -> Estimate {
        Estimate::exact(self.comparisons as f64 / self.pushes() as f64)
    }

    /// The share of pushes that SPQ's head list took.
    pub fn percent_in_head_list(&self) -> f64 {
        let taken = self.linear_head + self.linear_tail + self.linear_inside;
        100.0 * taken as f64 / self.pushes() as f64
    }
}

fn spaced_numbers<'de, D: Deserializer<'de>>(field: D) -> Result<Vec<u64>, D::Error> {
    let parse = |number: &str| number.parse().map_err(D::Error::custom);
    String::deserialize(field)?.split(' ').map(parse).collect()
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

/// A row for each of [`QUEUES`] on RDMS, and then on a hold at each of `sizes`.
pub fn count(seed: u64, sizes: &[usize]) -> Result<Vec<Counts>> {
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
        .arg(seed.to_string())
        .args(sizes.iter().map(usize::to_string));
    let output = command
        .current_dir(workspace())
        .stderr(Stdio::inherit())
        .output();
    let output = output.context("cannot run cargo to build the queues with counters")?;
    ensure!(output.status.success(), "rdms-counts failed");
    let rows: Vec<Counts> = csv::Reader::from_reader(&output.stdout[..])
        .deserialize()
        .collect::<Result<_, _>>()?;
    let expected = QUEUES.len() * (1 + sizes.len());
    ensure!(
        rows.len() == expected,
        "rdms-counts did not print {expected} rows"
    );
    Ok(rows)
}

pub fn table_5(rdms: &[Counts]) -> Table {
    let header = [
        "", "list", "(paper)", "calendar", "(paper)", "SPQ", "(paper)",
    ];
    let mut table = Table::new("Table 5: 7.35 million insertions on RDMS", &header);
    for (name, count, published) in TABLE_5 {
        let pairs = rdms.iter().zip(published);
        let figures =
            pairs.flat_map(|(own, paper)| [HumanCount(count(own)).to_string(), paper.to_owned()]);
        table.push_row(name, figures);
    }
    table
}

pub fn search_lengths(rdms: &[Counts]) -> Plot {
    let limits = (0..rdms[0].searches.len()).map(|class| size_label(1 << class));
    let title = "Figures 11, 12 and 14: search lengths on RDMS";
    let plot = Plot::new(
        title,
        "comparisons: up to this many, and over half as many",
        limits,
    );
    let point = |&count: &u64| Estimate::exact(if count == 0 { f64::NAN } else { count as f64 });
    QUEUES
        .iter()
        .zip(rdms)
        .fold(plot.unit("insertions"), |plot, (queue, counts)| {
            plot.line(queue, counts.searches.iter().map(point))
        })
}
