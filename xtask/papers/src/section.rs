//! Fills the `{{…}}` in one paper's Markdown with figures, verdicts, tables and charts.

use std::collections::HashMap;

use anyhow::{Context, Result, bail, ensure};
use pes_lab::report::charts::Chart;
use pes_lab::report::table::Table;

use crate::estimate::{Estimate, Verdict};
use crate::formula::{self, Row, Scope};
use crate::measurements::Measurements;
use crate::plot::Plot;

#[derive(Default)]
pub struct Section {
    /// What stands before the heading, as one line for the page's summary.
    pub summary: String,
    /// From the heading on.
    pub body: String,
    /// Each claim's words, and its verdict.
    pub claims: Vec<(String, Verdict)>,
    pub charts: Vec<Chart>,
    /// The conditions that were not met, so that their paragraphs were left out.
    pub unmet: Vec<String>,
}

struct Filler<'a> {
    measurements: &'a Measurements,
    names: HashMap<String, String>,
    section: Section,
}

impl Section {
    pub fn fill(text: &str, measurements: &Measurements) -> Result<Self> {
        let mut filler = Filler {
            measurements,
            names: HashMap::new(),
            section: Self::default(),
        };
        let mut paragraphs = Vec::new();
        for paragraph in text.split("\n\n") {
            paragraphs.push(filler.paragraph(paragraph)?.trim().to_owned());
        }
        paragraphs.retain(|paragraph| !paragraph.is_empty());
        let heading = paragraphs.iter().position(|own| own.starts_with("## "));
        let (summary, body) = paragraphs.split_at(heading.context("it has no `## ` heading")?);
        Ok(Self {
            summary: summary.join(" ").replace('\n', " "),
            body: body.join("\n\n"),
            ..filler.section
        })
    }

    pub fn title(&self) -> &str {
        let heading = self.body.lines().next().unwrap_or_default();
        heading.trim_start_matches("## ")
    }
}

impl Filler<'_> {
    fn scope(&self) -> Scope<'_> {
        Scope {
            measurements: self.measurements,
            names: &self.names,
            tuned: false,
        }
    }

    /// Empty if a condition is not met. The rest is still filled, so that its faults show.
    fn paragraph(&mut self, mut rest: &str) -> Result<String> {
        let (mut filled, unmet) = (String::new(), self.section.unmet.len());
        while let Some((before, after)) = rest.split_once("{{") {
            let field;
            (field, rest) = after.split_once("}}").context("a `}}` is missing")?;
            let field = Vec::from_iter(field.split_whitespace()).join(" ");
            filled += before;
            let line = filled.lines().last().unwrap_or_default();
            let text = self.field(&field, line);
            filled += &text.with_context(|| format!("in {{{{{field}}}}}"))?;
        }
        let is_borne_out = self.section.unmet.len() == unmet;
        Ok(if is_borne_out {
            filled + rest
        } else {
            String::new()
        })
    }

    /// `line` is what stands before the field on its line.
    fn field(&mut self, field: &str, line: &str) -> Result<String> {
        let (command, argument) = field.split_once(' ').unwrap_or((field, ""));
        Ok(match command {
            "let" => {
                let (name, formula) = argument.split_once(" = ").context("`=` is missing")?;
                // Since a name can only use earlier ones, none can lead back to itself.
                ensure!(!self.names.contains_key(name), "`{name}` is taken");
                self.scope().evaluate(formula)?;
                self.names.insert(name.to_owned(), formula.to_owned());
                String::new()
            }
            "if" => {
                let (found, verdict) = judge(self.scope(), argument)?;
                if verdict != Verdict::Holds {
                    let unmet = format!("{argument}, but it is {found:#}");
                    self.section.unmet.push(unmet);
                }
                String::new()
            }
            "claim" => self.claim(argument, line)?,
            "table" => table(&self.rows(argument)?),
            "chart" => self.chart(argument)?,
            "best" => cells(self.rows(argument)?.iter().map(label_of_least)),
            "range" => format!("{:#}", self.scope().single(argument)?),
            "conditions" => {
                let rounds = self.measurements.rounds();
                format!("{}; rounds: {rounds}", self.measurements.conditions)
            }
            _ => {
                let figures = self.scope().evaluate(field)?;
                cells(figures.iter().map(|figure| figure.estimate.to_string()))
            }
        })
    }

    fn rows(&self, formula: &str) -> Result<Vec<Row>> {
        Ok(formula::rows(self.scope().evaluate(formula)?))
    }

    /// The last three cells of a claim's row: the limit, the figure and the verdict.
    fn claim(&mut self, test: &str, line: &str) -> Result<String> {
        let words = line.split('|').nth(1).context("it is not in a table")?;
        let mut scope = self.scope();
        let (found, verdict) = judge(scope, test)?;
        scope.tuned = true;
        let (tuned, _) = judge(scope, test)?;
        let mut figure = format!("{found:#}");
        if found.is_measured() && tuned.middle != found.middle {
            figure += &format!("; tuned {tuned}");
        }
        self.section.claims.push((words.trim().to_owned(), verdict));
        let limit = &test[test.find(['≥', '≤']).unwrap_or(0)..];
        Ok(format!("{limit} | {figure} | {}", verdict.name()))
    }

    fn chart(&mut self, argument: &str) -> Result<String> {
        let [title, x_title, unit, formula] = Vec::from_iter(argument.split(" | "))[..] else {
            bail!("a chart takes a title, the x axis's title, a unit and a formula");
        };
        let (labels, series) = grid(&self.rows(formula)?);
        let plot = Plot {
            title,
            x_title,
            unit,
            labels,
            series,
        };
        let (paper, number) = (&self.measurements.paper, self.section.charts.len() + 1);
        let (name, svg) = (format!("{paper}-{number}"), plot.svg()?);
        let image = format!("![{title}](papers/{name}.svg)");
        self.section.charts.push(Chart { name, svg });
        Ok(image)
    }
}

/// `test` is a formula, `≥` or `≤`, and a limit.
fn judge(scope: Scope, test: &str) -> Result<(Estimate, Verdict)> {
    let (formula, limit) = test
        .split_once(['≥', '≤'])
        .context("it has no `≥` or `≤`")?;
    let (found, limit) = (scope.single(formula)?, limit.trim().parse()?);
    Ok(match test.contains('≥') {
        true => (found, found.at_least(limit)),
        false => (found, found.at_most(limit)),
    })
}

fn cells(texts: impl Iterator<Item = String>) -> String {
    Vec::from_iter(texts).join(" | ")
}

fn label_of_least((_, row): &Row) -> String {
    let measured = row.iter().filter(|(_, figure)| figure.is_measured());
    let least = measured.min_by(|a, b| a.1.middle.total_cmp(&b.1.middle));
    least.map_or("–", |(label, _)| label).to_owned()
}

/// The columns' labels, and each row's name with a figure for every column.
fn grid(rows: &[Row]) -> (Vec<String>, Vec<(String, Vec<Estimate>)>) {
    let mut columns = Vec::new();
    for (label, _) in rows.iter().flat_map(|(_, row)| row) {
        if !columns.contains(label) {
            columns.push(label.clone());
        }
    }
    let complete = |(labels, row): &Row| {
        let find = |column| row.iter().find(|(label, _)| label == column);
        let figures = columns.iter().map(find);
        let figures = figures.map(|found| found.map_or(Estimate::MISSING, |found| found.1));
        (labels.join(", "), figures.collect())
    };
    let rows = rows.iter().map(complete).collect();
    (columns, rows)
}

fn table(rows: &[Row]) -> String {
    let (columns, rows) = grid(rows);
    let mut table = Table::new("", &[""]);
    table.header.extend(columns);
    for (name, figures) in rows {
        table.push_row(&name, figures);
    }
    table.markdown().trim().to_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn fill(text: &str, heap: f64) -> Result<Section> {
        let measurements = Measurements::of_counts(&[
            ("hold/10/textbook heap", heap),
            ("hold/10/tuned heap", 1.0),
            ("hold/10/list", 2.0),
            ("hold/99/list", 50.0),
        ]);
        Section::fill(text, &measurements)
    }

    #[test]
    fn a_paragraph_stands_only_if_the_measurements_bear_it_out() {
        let text = "{{let lead = [hold/10/textbook heap] / [hold/10/list]}}\n\n\
            {{if lead ≥ 1}}\nThe list wins,\nby {{lead}}.\n\nSo.\n\n## Lists\n\n\
            | A list wins | {{claim lead ≥ 1}} |";
        let won = fill(text, 6.0).unwrap();
        assert_eq!(won.summary, "The list wins, by 3. So.");
        assert_eq!(won.title(), "Lists");
        assert!(won.body.ends_with("| ≥ 1 | 3; tuned 0.50 | holds |"));
        assert!(won.unmet.is_empty());

        let lost = fill(text, 0.5).unwrap();
        assert_eq!(lost.summary, "So.");
        assert_eq!(lost.unmet, ["lead ≥ 1, but it is 0.25"]);
        assert_eq!(lost.claims, [("A list wins".into(), Verdict::DoesNotHold)]);
    }

    #[test]
    fn tables_leave_gaps_and_the_best_is_named_for_each_row() {
        let text = "## T\n\n{{table [hold/*/list;tuned heap]}}\n\n{{best [hold/*/*]}}";
        let body = fill(text, 6.0).unwrap().body;
        let end = "| 10 | 2 | 1 |\n| 99 | 50 | – |\n\ntuned heap | list";
        assert!(body.ends_with(end), "{body}");
    }

    #[test]
    fn a_fault_is_named_even_in_a_paragraph_that_is_left_out() {
        let error = fill("## T\n\n{{if 1 ≥ 2}} {{[hold/7/list]}}", 6.0).err();
        assert!(format!("{:#}", error.unwrap()).contains("in {{[hold/7/list]}}"));
    }
}
