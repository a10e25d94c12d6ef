//! The tables, charts and page that show a run.

mod bars;
pub mod canvas;
pub mod charts;
mod focus;
mod focus_tables;
mod heat_map;
pub mod html;
mod panels;
mod ranges;
pub mod style;
pub mod summary;
pub mod table;
#[cfg(test)]
mod tests;
pub mod warnings;
mod whole_models;

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use crate::results::Results;
use crate::results::topic::HEADLINE_WORKLOAD;
use charts::Charts;
pub use focus::Focus;
use table::Table;

/// Writes the report and its charts into `out`, and returns the report's path.
pub fn write(results: &Results, focus: &Focus, out: &Path) -> Result<PathBuf> {
    create_folder(out)?;
    for (name, content) in files(results, focus)? {
        let path = out.join(name);
        fs::write(&path, content).with_context(|| format!("cannot write {}", path.display()))?;
    }
    Ok(out.join(REPORT))
}

/// Writes the report, and prints the summary.
pub fn publish(results: &Results, focus: &Focus, out: &Path, details: bool) -> Result<()> {
    let report = write(results, focus, out)?;
    let text = text(results, focus, details);
    Ok(writeln!(
        std::io::stdout(),
        "{text}\nReport: {}",
        report.display()
    )?)
}

/// The summary for a terminal. It ends with what matters most.
fn text(results: &Results, focus: &Focus, details: bool) -> String {
    let queues = results.queues();
    let shown = results
        .series()
        .filter(|cells| details || cells[0].workload == HEADLINE_WORKLOAD);
    let tables = shown
        .map(|cells| summary::details(cells, &queues))
        .chain(Some(focus_tables::each_cell(results, focus)).filter(compares))
        .chain(overall(results, focus));
    let mut lines: Vec<_> = tables.map(|table| table.to_string()).collect();
    lines.push(results.conditions.to_string());
    lines.extend(warnings::of(results, focus));
    lines.extend(focus.headline(results));
    lines.join("\n")
}

/// The tables that cover the whole run.
fn overall(results: &Results, focus: &Focus) -> Vec<Table> {
    let tables = [
        summary::ranking(results),
        focus_tables::memory(results, focus),
        whole_models::table(results, focus),
        focus_tables::means(results, focus),
    ];
    tables.into_iter().filter(compares).collect()
}

/// A single row says nothing that the details or the headline do not.
fn compares(table: &Table) -> bool {
    table.rows.len() > 1
}

pub fn create_folder(out: &Path) -> Result<()> {
    fs::create_dir_all(out).with_context(|| format!("cannot create the folder {}", out.display()))
}

const REPORT: &str = "report.html";

/// The name and content of each file.
fn files(results: &Results, focus: &Focus) -> Result<Vec<(String, String)>> {
    let charts = &Charts::draw(results, focus)?;
    let page = (
        REPORT.to_owned(),
        html::Page {
            results,
            focus,
            charts,
        }
        .to_string(),
    );
    let svgs = charts
        .all()
        .map(|chart| (format!("{}.svg", chart.name), chart.svg.clone()));
    Ok(svgs.chain([page]).collect())
}
