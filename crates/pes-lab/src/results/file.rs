//! `results.csv`: one row a measurement. `docs/lab.md` describes the columns.

use std::collections::HashMap;
use std::io::{Read, Write};

use anyhow::{Context, Result, bail, ensure};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Cell, Conditions, Entry, Group, Queue, Results};
use crate::race::{Family, Latency, Measurement, Outcome};

#[derive(Serialize, Deserialize)]
struct Row {
    queue: Text,
    family: Family,
    fifo: bool,
    workload: Text,
    group: Group,
    size: usize,
    threads: usize,
    status: Status,
    metric: Metric,
    round: Option<usize>,
    value: Option<f64>,
    seed: u64,
    cpu: Text,
    compiler: Text,
    flags: Text,
    commit: Text,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Status {
    Ok,
    OverBudget,
    Unsupported,
    WrongOrder,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Metric {
    NsPerPushPop,
    PeakBytesPerEvent,
    LatencyMedianNs,
    LatencyP999Ns,
    LatencyMaxNs,
}

/// Text that a spreadsheet must not take for a formula, and that reads back unchanged.
struct Text(String);

const GUARD: char = '\'';

impl Serialize for Text {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let risky = |first: char| first == GUARD || "=+-@".contains(first) || first.is_whitespace();
        match self.0.starts_with(risky) {
            true => format!("{GUARD}{}", self.0).serialize(serializer),
            false => self.0.serialize(serializer),
        }
    }
}

impl<'de> Deserialize<'de> for Text {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = String::deserialize(deserializer)?;
        Ok(Self(text.strip_prefix(GUARD).unwrap_or(&text).to_owned()))
    }
}

impl Results {
    pub fn write_csv(&self, output: impl Write) -> Result<()> {
        let mut csv = csv::Writer::from_writer(output);
        let text = |text: &String| Text(text.clone());
        let cpu = join_busy(&self.conditions);
        for cell in &self.cells {
            for Entry { queue, outcome } in &cell.entries {
                for (metric, round, value) in values(outcome) {
                    csv.serialize(Row {
                        queue: text(&queue.name),
                        family: queue.family,
                        fifo: queue.fifo,
                        workload: text(&cell.workload),
                        group: cell.group,
                        size: cell.size,
                        threads: cell.threads,
                        status: status(outcome),
                        metric,
                        round,
                        value: value.map(|value| (value * 1000.0).round() / 1000.0),
                        seed: self.conditions.seed,
                        cpu: text(&cpu),
                        compiler: text(&self.conditions.compiler),
                        flags: text(&self.conditions.flags),
                        commit: text(&self.conditions.commit),
                    })?;
                }
            }
        }
        Ok(csv.flush()?)
    }

    /// Rows and columns may be in any order, and unknown columns are ignored.
    pub fn read_csv(input: impl Read) -> Result<Self> {
        let mut csv = csv::Reader::from_reader(input);
        let header = csv.headers()?.clone();
        let mut results = Self::default();
        let mut places = HashMap::new();
        for record in csv.records() {
            let record = record?;
            let line = record.position().map_or(0, csv::Position::line);
            let row = record.deserialize(Some(&header))?;
            results
                .add(row, &mut places)
                .with_context(|| format!("line {line}"))?;
        }
        ensure!(!results.cells.is_empty(), "it holds no measurements");

        for cell in &results.cells {
            for Entry { queue, outcome } in &cell.entries {
                let complete = values(outcome)
                    .iter()
                    .all(|(.., value)| !value.is_some_and(f64::is_nan))
                    && outcome
                        .measurement()
                        .is_none_or(|measured| !measured.ns.is_empty());
                ensure!(
                    complete,
                    "rows are missing for {} on {}",
                    queue.name,
                    cell.label()
                );
            }
        }
        let mut first_seen = HashMap::new();
        for (index, cell) in results.cells.iter().enumerate() {
            first_seen.entry(cell.workload.clone()).or_insert(index);
        }
        results
            .cells
            .sort_by_key(|cell| (first_seen[&cell.workload], cell.size, cell.threads));
        Ok(results)
    }

    /// `places` has the index of each cell so far.
    fn add(&mut self, row: Row, places: &mut HashMap<(String, usize, usize), usize>) -> Result<()> {
        let (cpu, busy_cells) = split_busy(&row.cpu.0).unwrap_or((&row.cpu.0, 0));
        let conditions = Conditions {
            seed: row.seed,
            cpu: cpu.to_owned(),
            busy_cells,
            compiler: row.compiler.0,
            flags: row.flags.0,
            commit: row.commit.0,
        };
        ensure!(
            self.cells.is_empty() || conditions == self.conditions,
            "the seed, CPU, compiler, flags or commit changes, so the rows cannot be compared"
        );
        self.conditions = conditions;
        ensure!(
            row.size > 0 && row.threads > 0,
            "size and threads must be at least 1"
        );

        let key = (row.workload.0.clone(), row.size, row.threads);
        let place = *places.entry(key).or_insert_with(|| {
            self.cells.push(Cell {
                workload: row.workload.0,
                group: row.group,
                size: row.size,
                threads: row.threads,
                entries: Vec::new(),
            });
            self.cells.len() - 1
        });
        let entries = &mut self.cells[place].entries;
        let known = entries
            .iter()
            .position(|entry| entry.queue.name == row.queue.0);
        let index = known.unwrap_or_else(|| {
            entries.push(Entry {
                queue: Queue {
                    name: row.queue.0,
                    family: row.family,
                    fifo: row.fifo,
                },
                outcome: empty_outcome(row.status),
            });
            entries.len() - 1
        });
        match (&mut entries[index].outcome, row.status) {
            (Outcome::Measured(measurement), Status::Ok) => set(measurement, row.metric, row.value),
            (outcome, status) if *outcome == empty_outcome(status) => Ok(()),
            _ => bail!("the status differs from an earlier row's for this queue and cell"),
        }
    }
}

const BUSY: &str = ", busy in cells: ";

/// The `cpu` column, which also tells if the CPU had other work.
fn join_busy(conditions: &Conditions) -> String {
    match conditions.busy_cells {
        0 => conditions.cpu.clone(),
        count => format!("{}{BUSY}{count}", conditions.cpu),
    }
}

fn split_busy(column: &str) -> Option<(&str, usize)> {
    let (cpu, count) = column.rsplit_once(BUSY)?;
    Some((cpu, count.parse().ok()?))
}

fn status(outcome: &Outcome) -> Status {
    match outcome {
        Outcome::Measured(_) => Status::Ok,
        Outcome::OverBudget => Status::OverBudget,
        Outcome::Unsupported => Status::Unsupported,
        Outcome::WrongOrder => Status::WrongOrder,
    }
}

fn empty_outcome(status: Status) -> Outcome {
    match status {
        Status::Ok => Outcome::Measured(Measurement::default()),
        Status::OverBudget => Outcome::OverBudget,
        Status::Unsupported => Outcome::Unsupported,
        Status::WrongOrder => Outcome::WrongOrder,
    }
}

/// The metric, round and value of each row of `outcome`.
fn values(outcome: &Outcome) -> Vec<(Metric, Option<usize>, Option<f64>)> {
    let Some(measured) = outcome.measurement() else {
        return vec![(Metric::NsPerPushPop, None, None)];
    };
    let rounds = (1..).zip(&measured.ns);
    let rounds = rounds.map(|(round, &ns)| (Metric::NsPerPushPop, Some(round), Some(ns)));
    let latency = measured.latency;
    let others = [
        (Metric::PeakBytesPerEvent, measured.peak_bytes_per_event),
        (Metric::LatencyMedianNs, latency.map(|ns| ns.median)),
        (Metric::LatencyP999Ns, latency.map(|ns| ns.p999)),
        (Metric::LatencyMaxNs, latency.map(|ns| ns.max)),
    ];
    let others = others.into_iter().filter(|(_, value)| value.is_some());
    rounds
        .chain(others.map(|(metric, value)| (metric, None, value)))
        .collect()
}

fn set(measured: &mut Measurement, metric: Metric, value: Option<f64>) -> Result<()> {
    const UNREAD: Latency = Latency {
        median: f64::NAN,
        p999: f64::NAN,
        max: f64::NAN,
    };
    let value = value
        .filter(|value| (0.0..1e18).contains(value))
        .context("the value must be a number from 0 to 1e18")?;
    match metric {
        Metric::NsPerPushPop if value < 0.001 => bail!("a time must be at least 0.001 ns"),
        Metric::NsPerPushPop => measured.ns.push(value),
        Metric::PeakBytesPerEvent => measured.peak_bytes_per_event = Some(value),
        Metric::LatencyMedianNs => measured.latency.get_or_insert(UNREAD).median = value,
        Metric::LatencyP999Ns => measured.latency.get_or_insert(UNREAD).p999 = value,
        Metric::LatencyMaxNs => measured.latency.get_or_insert(UNREAD).max = value,
    }
    Ok(())
}
