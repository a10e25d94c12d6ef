//! One cell, one row per queue: three figures on a log axis.

use anyhow::Result;

use super::canvas::{self, GRID, HEADING, LogAxis, MARGIN, Pen, short, text_width};
use super::panels::Spread;
use super::style::Styles;
use crate::race::{Measurement, Outcome};
use crate::results::Cell;

const ROW: i32 = 19;
const PLOT_WIDTH: i32 = 560;
const FIGURE_WIDTH: i32 = 64;

pub struct Ranges<'a> {
    pub cell: &'a Cell,
    pub styles: &'a Styles,
    pub figure: fn(&Measurement) -> Option<Spread>,
    /// What the three figures are.
    pub headings: [&'a str; 3],
    /// Which of them orders the rows.
    pub sort_by: usize,
}

impl Ranges<'_> {
    pub fn draw(&self, title: &str, subtitle: &str) -> Result<String> {
        let entries = self.cell.entries.iter();
        let mut rows: Vec<_> = entries
            .filter(|entry| entry.outcome != Outcome::Unsupported)
            .map(|entry| (entry, entry.outcome.measurement().and_then(self.figure)))
            .collect();
        let order = |spread: Option<Spread>| spread.map_or(f64::INFINITY, |all| all[self.sort_by]);
        rows.sort_by(|a, b| order(a.1).total_cmp(&order(b.1)));

        let left = MARGIN + text_width(rows.iter().map(|(entry, _)| entry.queue.label())) + 8;
        let (right, top) = (left + PLOT_WIDTH, HEADING + ROW);
        let bottom = top + ROW * rows.len() as i32;
        let axis = LogAxis::fit(rows.iter().flat_map(|row| row.1).flatten(), left..right);
        let columns = [1, 2, 3].map(|column| right + FIGURE_WIDTH * column);

        canvas::chart(
            (columns[2] + MARGIN, bottom + 30),
            title,
            subtitle,
            |canvas| {
                for (value, x) in axis.ticks(44) {
                    canvas.line(&[(x, top), (x, bottom)], GRID, 1)?;
                    for y in [top - 9, bottom + 11] {
                        canvas.text((x, y), &short(value), Pen::CENTRE.faint())?;
                    }
                }
                for (x, heading) in columns.into_iter().zip(self.headings) {
                    canvas.text((x, top - 9), heading, Pen::RIGHT.faint())?;
                }
                for (row, &(entry, spread)) in (0..).zip(&rows) {
                    let y = top + ROW * row + ROW / 2;
                    canvas.text((left - 8, y), &entry.queue.label(), Pen::RIGHT)?;
                    let Some(spread) = spread else {
                        if entry.outcome.is_failure() {
                            canvas.text(
                                (columns[2], y),
                                &entry.outcome.to_string(),
                                Pen::RIGHT.faint(),
                            )?;
                        }
                        continue;
                    };
                    let style = self.styles.of(&entry.queue);
                    let [low, middle, high] = spread.map(|value| axis.pixel(value));
                    canvas.line(&[(left, y), (low, y)], GRID, 1)?;
                    canvas.line(&[(low, y), (high, y)], style.colour, 2)?;
                    for x in [low, high] {
                        canvas.line(&[(x, y - 4), (x, y + 4)], style.colour, 2)?;
                    }
                    canvas.marker((middle, y), style)?;
                    for (x, value) in columns.into_iter().zip(spread) {
                        canvas.text((x, y), &short(value), Pen::RIGHT)?;
                    }
                }
                Ok(())
            },
        )
    }
}
