//! Which charts a report has.

use anyhow::Result;

use super::panels::{Panels, Spread};
use super::ranges::Ranges;
use super::style::Styles;
use super::{Focus, bars, heat_map};
use crate::race::{Measurement, median};
use crate::results::topic::HEADLINE_WORKLOAD;
use crate::results::{Cell, Group, Results};

pub struct Chart {
    /// Safe as a file name and as an HTML id, and unique in its report.
    pub name: String,
    pub svg: String,
}

pub struct Charts {
    pub summary: Chart,
    pub heat_maps: Vec<Chart>,
    /// One for each of [`Results::series`].
    pub times: Vec<Chart>,
    pub memory: Option<Chart>,
    pub latencies: Vec<Chart>,
}

impl Charts {
    pub fn draw(results: &Results, focus: &Focus) -> Result<Self> {
        let mut painter = Painter {
            results,
            styles: Styles::new(results, focus),
            names: Vec::new(),
        };
        let has_latency = |cell: &&Cell| has(cell, latency);
        let weighed = results
            .series()
            .filter(|cells| cells.iter().any(|cell| has(cell, bytes)));
        let weighed = weighed.min_by_key(|cells| cells[0].workload != HEADLINE_WORKLOAD);
        Ok(Self {
            summary: painter.name("summary", bars::draw(results, focus, &painter.styles)?),
            heat_maps: painter.heat_maps()?,
            times: results
                .series()
                .map(|cells| painter.time(cells))
                .collect::<Result<_>>()?,
            memory: weighed.map(|cells| painter.memory(cells)).transpose()?,
            latencies: (results.cells.iter().filter(has_latency))
                .map(|cell| painter.latency(cell))
                .collect::<Result<_>>()?,
        })
    }

    pub fn all(&self) -> impl Iterator<Item = &Chart> {
        let overview = std::iter::once(&self.summary).chain(&self.heat_maps);
        overview
            .chain(&self.times)
            .chain(&self.memory)
            .chain(&self.latencies)
    }
}

fn rounds(measured: &Measurement) -> Option<Spread> {
    let extreme = |pick| measured.ns.iter().copied().reduce(pick);
    Some([
        extreme(f64::min as fn(_, _) -> _)?,
        median(&measured.ns),
        extreme(f64::max)?,
    ])
}

fn bytes(measured: &Measurement) -> Option<Spread> {
    measured.peak_bytes_per_event.map(|bytes| [bytes; 3])
}

fn latency(measured: &Measurement) -> Option<Spread> {
    measured.latency.map(|ns| [ns.median, ns.p999, ns.max])
}

fn has(cell: &Cell, figure: fn(&Measurement) -> Option<Spread>) -> bool {
    cell.entries
        .iter()
        .any(|entry| entry.outcome.measurement().and_then(figure).is_some())
}

struct Painter<'a> {
    results: &'a Results,
    styles: Styles,
    names: Vec<String>,
}

impl Painter<'_> {
    fn name(&mut self, wanted: &str, svg: String) -> Chart {
        let words = wanted
            .split(|c: char| !c.is_ascii_alphanumeric())
            .filter(|word| !word.is_empty());
        let mut name = words.collect::<Vec<_>>().join("-").to_lowercase();
        name.truncate(100);
        if self.names.contains(&name) {
            name = format!("{name}_{}", self.names.len());
        }
        self.names.push(name.clone());
        Chart { name, svg }
    }

    /// The parallel queues share no workload with the others, so they get a map of their own.
    fn heat_maps(&mut self) -> Result<Vec<Chart>> {
        let (parallel, sequential): (Vec<_>, _) = self
            .results
            .cells
            .iter()
            .partition(|cell| cell.group == Group::Parallel);
        let mut charts = Vec::new();
        for (name, cells) in [("heat-map", sequential), ("heat-map-parallel", parallel)] {
            if !cells.is_empty() {
                let svg = heat_map::draw(self.results, &cells, "Time as a multiple of the best")?;
                charts.push(self.name(name, svg));
            }
        }
        Ok(charts)
    }

    fn time(&mut self, cells: &[Cell]) -> Result<Chart> {
        let subtitle = &format!(
            "Nanoseconds per {}; lower is faster. Markers are medians, and bars span the rounds.",
            cells[0].unit()
        );
        let series = &cells[0].series();
        let svg = match cells {
            [cell] => Ranges {
                cell,
                styles: &self.styles,
                figure: rounds,
                headings: ["fastest", "median", "slowest"],
                sort_by: 1,
            }
            .draw(&cell.label(), subtitle)?,
            _ => self.panels(cells, rounds, series, subtitle)?,
        };
        Ok(self.name(&format!("time-{series}"), svg))
    }

    fn memory(&mut self, cells: &[Cell]) -> Result<Chart> {
        let title = format!("Memory on {}", cells[0].workload);
        let svg = self.panels(cells, bytes, &title, "Peak bytes per pending event.")?;
        Ok(self.name("memory", svg))
    }

    fn latency(&mut self, cell: &Cell) -> Result<Chart> {
        let ranges = Ranges {
            cell,
            styles: &self.styles,
            figure: latency,
            headings: ["median", "99.9%", "maximum"],
            sort_by: 2,
        };
        let subtitle = "Nanoseconds per single operation, with reading the clock. \
                        Bars run from median to maximum; markers are the 99.9th percentile.";
        let svg = ranges.draw(&format!("Latency on {}", cell.label()), subtitle)?;
        Ok(self.name(&format!("latency-{}-{}", cell.workload, cell.size), svg))
    }

    fn panels(
        &self,
        cells: &[Cell],
        figure: fn(&Measurement) -> Option<Spread>,
        title: &str,
        subtitle: &str,
    ) -> Result<String> {
        let (queues, styles) = (&self.results.queues(), &self.styles);
        Panels {
            cells,
            queues,
            styles,
            figure,
        }
        .draw(title, subtitle)
    }
}
