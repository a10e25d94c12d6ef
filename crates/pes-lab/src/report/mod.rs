//! The tables, charts and page that show a run.

mod bars;
pub mod canvas;
pub mod charts;
mod heat_map;
pub mod html;
mod panels;
mod ranges;
pub mod style;
pub mod summary;
pub mod table;
#[cfg(test)]
mod tests;

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use crate::results::Results;
use charts::Charts;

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
