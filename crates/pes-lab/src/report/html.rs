//! `report.html`: one page that needs no other file.

use std::fmt::{self, Display, Formatter};

use super::charts::{Chart, Charts};
use super::table::Table;
use super::{Focus, focus_tables, summary, warnings};
use crate::results::Results;

/// Shows as text, whatever it holds.
pub struct Escaped<'a>(pub &'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|c| match c {
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            '&' => f.write_str("&amp;"),
            '"' => f.write_str("&quot;"),
            _ => write!(f, "{c}"),
        })
    }
}

pub struct Page<'a> {
    pub results: &'a Results,
    pub focus: &'a Focus,
    pub charts: &'a Charts,
}

impl Display for Page<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self {
            results,
            focus,
            charts,
        } = self;
        let latencies: Vec<_> = charts.latencies.iter().collect();
        let extras = [
            (
                "Memory",
                "The most heap memory held at once, spare capacity included.",
                charts.memory.iter().collect(),
            ),
            (
                "Latency",
                "A long bar is a pause, in which a queue resizes or sorts many events at once.",
                latencies,
            ),
        ];
        let extras = extras.iter().filter(|(.., charts)| !charts.is_empty());

        head(f, "Event queue benchmarks", &results.conditions.to_string())?;
        let sections = ["Summary", "Overview", "Time"].into_iter();
        let sections = sections.chain(extras.clone().map(|(name, ..)| *name));
        navigation(f, sections.map(|name| (name, name.to_owned())))?;

        section(
            f,
            "Summary",
            "A cell is one workload at one size. The peers are other crates' queues; \
            those marked \"not FIFO\" may reorder equal times. The ring buffer orders nothing, and is the floor.",
        )?;
        for warning in warnings::of(results, focus) {
            writeln!(f, "<p class=\"warning\">{}</p>", Escaped(&warning))?;
        }
        if let Some(headline) = focus.headline(results) {
            writeln!(f, "<p><strong>{}</strong></p>", Escaped(&headline))?;
        }
        figure(f, &charts.summary)?;
        super::overall(results, focus)
            .iter()
            .rev()
            .try_for_each(|each| table(f, each))?;

        section(
            f,
            "Overview",
            "Every queue in every cell, in the order of the ranking.",
        )?;
        charts
            .heat_maps
            .iter()
            .try_for_each(|chart| figure(f, chart))?;
        folded(
            f,
            "The winner of each cell",
            &focus_tables::each_cell(results, focus),
        )?;

        section(
            f,
            "Time",
            "Each workload's panels share their axes, and repeat the queue in focus for comparison.",
        )?;
        let workloads = || results.series().zip(&charts.times);
        navigation(
            f,
            workloads().map(|(cells, chart)| (&*chart.name, cells[0].series())),
        )?;
        let queues = results.queues();
        for (cells, chart) in workloads() {
            figure(f, chart)?;
            folded(f, "The figures", &summary::details(cells, &queues))?;
        }

        for (name, about, charts) in extras {
            section(f, name, about)?;
            charts.iter().try_for_each(|chart| figure(f, chart))?;
        }
        writeln!(f, "</html>")
    }
}

/// Opens a page, with its style, its heading and a line below that.
pub fn head(f: &mut Formatter<'_>, title: &str, about: &str) -> fmt::Result {
    let (title, about) = (Escaped(title), Escaped(about));
    writeln!(
        f,
        "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">"
    )?;
    writeln!(f, "<meta name=\"viewport\" content=\"width=device-width\">")?;
    writeln!(f, "<title>{title}</title>")?;
    writeln!(f, "<style>\n{}</style>", include_str!("report.css"))?;
    writeln!(f, "<h1>{title}</h1>\n<p>{about}</p>")
}

/// Takes each link's target and text.
pub fn navigation<'a>(
    f: &mut Formatter<'_>,
    links: impl Iterator<Item = (&'a str, String)>,
) -> fmt::Result {
    writeln!(f, "<nav>")?;
    for (target, text) in links {
        writeln!(f, "<a href=\"#{target}\">{}</a>", Escaped(&text))?;
    }
    writeln!(f, "</nav>")
}

pub fn section(f: &mut Formatter<'_>, name: &str, about: &str) -> fmt::Result {
    writeln!(
        f,
        "<h2 id=\"{name}\">{name}</h2>\n<p>{}</p>",
        Escaped(about)
    )
}

pub fn figure(f: &mut Formatter<'_>, Chart { name, svg }: &Chart) -> fmt::Result {
    writeln!(f, "<figure id=\"{name}\">\n{svg}</figure>")
}

pub fn folded(f: &mut Formatter<'_>, label: &str, content: &Table) -> fmt::Result {
    writeln!(f, "<details><summary>{label}</summary>")?;
    table(f, content)?;
    writeln!(f, "</details>")
}

pub fn table(f: &mut Formatter<'_>, table: &Table) -> fmt::Result {
    let row = |f: &mut Formatter<'_>, tag: &str, texts: &[String]| {
        write!(f, "<tr>")?;
        for (column, text) in texts.iter().enumerate() {
            let class = if table.is_numeric(column) {
                " class=\"number\""
            } else {
                ""
            };
            write!(f, "<{tag}{class}>{}</{tag}>", Escaped(text))?;
        }
        writeln!(f, "</tr>")
    };
    writeln!(
        f,
        "<div class=\"table\"><table><caption>{}</caption><thead>",
        Escaped(&table.title)
    )?;
    row(f, "th", &table.header)?;
    writeln!(f, "</thead><tbody>")?;
    table
        .rows
        .iter()
        .try_for_each(|texts| row(f, "td", texts))?;
    writeln!(f, "</tbody></table></div>")
}
