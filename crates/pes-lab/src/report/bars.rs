//! The headline and the ranking in one picture, small enough for a README.

use std::ops::Range;

use anyhow::Result;
use plotters::style::WHITE;

use super::canvas::{self, Canvas, FAINT_INK, HEADING, MARGIN, Pen, text_width};
use super::focus::by_topic;
use super::style::{Style, Styles};
use super::{Focus, summary, whole_models};
use crate::race::Family;
use crate::results::{Cell, Results, Speedup};

const OURS_SHOWN: usize = 6;
const WIDTH: i32 = 860;
const ROW: i32 = 24;
/// For the text at the end of the longest bar.
const FIGURE_WIDTH: i32 = 150;

/// A row of the picture.
enum Row {
    Heading(String),
    Bar(Bar),
}

struct Bar {
    label: String,
    speed: f64,
    note: String,
    style: Style,
    hollow: bool,
    bold: bool,
}

pub fn draw(results: &Results, focus: &Focus, styles: &Styles) -> Result<String> {
    let mut rows = headline_rows(results, focus);
    rows.extend(whole_model_rows(results, focus));
    rows.extend(ranking_rows(results, focus, styles));
    let bars = || {
        rows.iter().filter_map(|row| match row {
            Row::Heading(_) => None,
            Row::Bar(bar) => Some(bar),
        })
    };
    let left = MARGIN + text_width(bars().map(|bar| bar.label.clone())) * 9 / 10 + 24;
    let width = WIDTH.max(left + 2 * FIGURE_WIDTH);
    let bottom = HEADING + ROW * rows.len() as i32;
    let longest = bars().map(|bar| bar.speed).fold(1.0, f64::max);
    let x = |speed: f64| left + (speed / longest * f64::from(width - FIGURE_WIDTH - left)) as i32;

    let against = summary::yardstick_name(results.cells.iter());
    let title = format!("Speed against the {against} of each workload and size");
    let subtitle = "Geometric means over cells, each one workload at one size. Longer is faster.";
    canvas::chart((width, bottom + 52), &title, subtitle, |canvas| {
        canvas.text((x(1.0), bottom + 12), against, Pen::CENTRE.faint())?;
        for (index, row) in (0..).zip(&rows) {
            let y = HEADING + ROW * index + ROW / 2;
            match row {
                Row::Heading(text) => canvas.text((MARGIN, y), text, Pen::LEFT.bold())?,
                Row::Bar(bar) => {
                    canvas.line(
                        &[(x(1.0), y - ROW / 2), (x(1.0), y + ROW / 2)],
                        FAINT_INK,
                        1,
                    )?;
                    bar.draw(canvas, left..x(bar.speed), y)?;
                }
            }
        }
        let conditions = &results.conditions;
        let mut footer = format!(
            "Hollow bars are other crates. {}, {}.",
            conditions.cpu, conditions.flags
        );
        if conditions.busy_cells > 0 {
            footer += " The machine was busy.";
        }
        canvas.text((MARGIN, bottom + 36), &footer, Pen::LEFT.faint())
    })
}

impl Bar {
    fn draw(&self, canvas: &Canvas, Range { start, end }: Range<i32>, y: i32) -> Result<()> {
        let bold = self.bold;
        canvas.text((start - 24, y), &self.label, Pen { bold, ..Pen::RIGHT })?;
        canvas.marker((start - 12, y), self.style)?;
        canvas.block([(start, y - 8), (end, y + 8)], self.style.colour)?;
        if self.hollow && end > start + 4 {
            canvas.block([(start + 2, y - 6), (end - 2, y + 6)], WHITE)?;
        }
        canvas.block([(end + 2, y - 8), (end + 50, y + 8)], WHITE)?;
        let figure = format!("{:.2}\u{d7}", self.speed);
        canvas.text((end + 6, y), &figure, Pen { bold, ..Pen::LEFT })?;
        canvas.text((end + 56, y), &self.note, Pen::LEFT.faint())
    }
}

/// A bar of the queue in focus.
fn bar(label: &str, speedup: Speedup, bold: bool) -> Row {
    Row::Bar(Bar {
        label: label.to_owned(),
        speed: speedup.geometric_mean,
        note: format!("weakest {:.2}\u{d7}", speedup.weakest),
        style: Style::FOCUS,
        hollow: false,
        bold,
    })
}

/// The headline's mean, and its parts if it has several.
fn headline_rows(results: &Results, focus: &Focus) -> Vec<Row> {
    let Some(overall) = focus.overall(results) else {
        return Vec::new();
    };
    let topics = by_topic(results)
        .into_iter()
        .filter(|(topic, _)| topic.is_in_headline());
    let parts: Vec<_> = topics
        .filter_map(|(topic, cells)| {
            Some(bar(
                topic.title(),
                focus.speedup(cells, Cell::best_peer)?,
                false,
            ))
        })
        .collect();
    let label = format!("all cells ({})", overall.cells);
    let mut rows = vec![
        Row::Heading(focus.title.clone()),
        bar(&label, overall, true),
    ];
    if parts.len() > 1 {
        rows.extend(parts);
    }
    rows
}

fn whole_model_rows(results: &Results, focus: &Focus) -> Vec<Row> {
    let sizes = whole_models::by_size(results).into_values();
    let mut rows = Vec::from_iter(sizes.filter_map(|cells| {
        let label = format!("{} entities", cells[0].setting());
        Some(bar(&label, focus.speedup(cells, Cell::best_peer)?, false))
    }));
    if !rows.is_empty() {
        let heading = "Whole models with preview, handlers included";
        rows.insert(0, Row::Heading(heading.to_owned()));
    }
    rows
}

fn ranking_rows(results: &Results, focus: &Focus, styles: &Styles) -> Vec<Row> {
    let (group, cells) = summary::ranking_cells(results);
    let mut standings = summary::standings(results, cells.clone());
    let mut ours = 0;
    standings.retain(|(queue, _)| match queue.family {
        Family::Peer => true,
        Family::Floor => false,
        _ if focus.other_forms.iter().any(|form| form.1 == queue.name) => false,
        _ => {
            ours += 1;
            ours <= OURS_SHOWN || queue.name == focus.plain
        }
    });
    let heading = format!("The fastest queues on {group} (cells: {})", cells.count());
    let bars = standings.into_iter().map(|(queue, speedup)| {
        Row::Bar(Bar {
            label: queue.label(),
            speed: speedup.geometric_mean,
            note: String::new(),
            style: styles.of(queue),
            hollow: queue.family == Family::Peer,
            bold: false,
        })
    });
    [Row::Heading(heading)].into_iter().chain(bars).collect()
}
