//! `cargo xtask report`, and the end of `bench-all`.

mod bars;
mod canvas;
mod charts;
mod heat_map;
mod html;
mod panels;
mod ranges;
mod style;
pub mod summary;
pub mod table;
#[cfg(test)]
mod tests;

use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use crate::results::Results;
use charts::Charts;

#[derive(clap::Args)]
pub struct Args {
    /// A results.csv that bench-all wrote
    file: PathBuf,
    /// Print every queue's time in every cell
    #[arg(long)]
    details: bool,
    /// The folder for report.html and the charts [default: the folder of FILE]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

pub fn run(Args { file, details, out }: Args) -> Result<()> {
    let read = || Results::read_csv(File::open(&file)?);
    let results = read().with_context(|| format!("cannot read results from {}", file.display()))?;
    publish(&results, &out.unwrap_or(file.with_file_name("")), details)
}

/// Writes the report and its charts into `out`, and returns the report's path.
pub fn write(results: &Results, out: &Path) -> Result<PathBuf> {
    create_folder(out)?;
    for (name, content) in files(results)? {
        let path = out.join(name);
        fs::write(&path, content).with_context(|| format!("cannot write {}", path.display()))?;
    }
    Ok(out.join(REPORT))
}

/// Writes the report, and prints the tables.
pub fn publish(results: &Results, out: &Path, details: bool) -> Result<()> {
    let report = write(results, out)?;
    let queues = results.queues();
    let shown = results
        .series()
        .filter(|cells| details || cells[0].workload == summary::HEADLINE_WORKLOAD);
    let tables = shown.map(|cells| summary::details(cells, &queues));
    let mut stdout = std::io::stdout();
    for table in tables
        .chain([summary::winners(results)])
        .chain(summary::overall(results))
    {
        writeln!(stdout, "{table}")?;
    }
    Ok(writeln!(
        stdout,
        "{}\nReport: {}",
        results.conditions,
        report.display()
    )?)
}

pub fn create_folder(out: &Path) -> Result<()> {
    fs::create_dir_all(out).with_context(|| format!("cannot create the folder {}", out.display()))
}

const REPORT: &str = "report.html";

/// The name and content of each file.
fn files(results: &Results) -> Result<Vec<(String, String)>> {
    let charts = &Charts::draw(results)?;
    let page = (
        REPORT.to_owned(),
        html::Page { results, charts }.to_string(),
    );
    let svgs = charts
        .all()
        .map(|chart| (format!("{}.svg", chart.name), chart.svg.clone()));
    Ok(svgs.chain([page]).collect())
}
