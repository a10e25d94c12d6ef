//! `report.html`: every paper's claims, charts and tables, on a page that needs no other file.

use std::fmt::{self, Display, Formatter};
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use pes_lab::report::charts::Chart;
use pes_lab::report::html::{self, Escaped};

use crate::Findings;

struct Report<'a> {
    papers: Vec<(&'a Findings, Vec<Chart>)>,
    conditions: &'a str,
}

/// Writes the report and its charts into `out`, and returns the report's path.
pub fn write(papers: &[Findings], conditions: &str, out: &Path) -> Result<PathBuf> {
    let mut report = Report {
        papers: Vec::new(),
        conditions,
    };
    for paper in papers {
        let mut charts = Vec::new();
        for (number, plot) in (1..).zip(&paper.plots) {
            let (name, svg) = (format!("{}-{number}", paper.name), plot.svg()?);
            save(&out.join(format!("{name}.svg")), &svg)?;
            charts.push(Chart { name, svg });
        }
        report.papers.push((paper, charts));
    }
    let path = out.join("report.html");
    save(&path, &report.to_string())?;
    Ok(path)
}

pub fn save(path: &Path, content: &str) -> Result<()> {
    fs::write(path, content).with_context(|| format!("cannot write {}", path.display()))
}

impl Display for Report<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        html::head(f, "The papers' claims", self.conditions)?;
        // The claims are sentences, which must be free to wrap.
        writeln!(
            f,
            "<style>.claims td:nth-child(-n+2) {{ white-space: normal; min-width: 14em; }}</style>"
        )?;
        html::navigation(
            f,
            self.papers
                .iter()
                .map(|(paper, _)| (paper.name, paper.title.to_owned())),
        )?;
        for (paper, charts) in &self.papers {
            writeln!(
                f,
                "<h2 id=\"{}\">{}</h2>\n<div class=\"claims\">",
                paper.name,
                Escaped(paper.title)
            )?;
            html::table(f, &paper.claims_table())?;
            writeln!(f, "</div>")?;
            for (claim, cause) in paper.causes() {
                writeln!(
                    f,
                    "<p><b>Why not “{}”?</b> {}</p>",
                    Escaped(claim),
                    Escaped(cause)
                )?;
            }
            charts.iter().try_for_each(|chart| html::figure(f, chart))?;
            writeln!(f, "<details><summary>The measurements</summary>")?;
            paper
                .tables
                .iter()
                .try_for_each(|table| html::table(f, table))?;
            writeln!(f, "</details>")?;
        }
        writeln!(f, "</html>")
    }
}
