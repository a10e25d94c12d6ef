//! A figure against size on log axes, in one panel per family.

use anyhow::Result;

use super::canvas::{self, Canvas, FAINT_INK, GRID, HEADING, LogAxis, MARGIN, Pen, Point, short};
use super::style::Styles;
use crate::race::{Family, Measurement, Outcome};
use crate::results::{Cell, Group, Queue};

const COLUMNS: usize = 4;
const PANEL_WIDTH: i32 = 300;
const PLOT: Point = (244, 210);
const AXIS_LABELS: i32 = 38;
const LEGEND_ROW: i32 = 16;

/// The lowest, typical and highest value of some figure.
pub type Spread = [f64; 3];

pub struct Panels<'a> {
    pub cells: &'a [Cell],
    pub queues: &'a [&'a Queue],
    pub styles: &'a Styles,
    pub figure: fn(&Measurement) -> Option<Spread>,
}

impl Panels<'_> {
    pub fn draw(&self, title: &str, subtitle: &str) -> Result<String> {
        let took_part = |queue: &&Queue| {
            let mut outcomes = self
                .cells
                .iter()
                .filter_map(|cell| cell.outcome(&queue.name));
            outcomes.any(|outcome| *outcome != Outcome::Unsupported)
        };
        let mut queues: Vec<_> = self.queues.iter().copied().filter(took_part).collect();
        let focus = queues
            .iter()
            .copied()
            .find(|queue| self.styles.is_in_focus(queue));
        let panel_of = |queue: &Queue| match (self.cells[0].group, queue.family) {
            (Group::Parallel, _) => Family::Parallel,
            (_, Family::Floor) => focus.map_or(Family::Peer, |focus| focus.family),
            (_, family) => family,
        };
        queues.sort_by_key(|queue| panel_of(queue));
        let mut panels = Vec::new();
        for family in queues.chunk_by(|a, b| panel_of(a) == panel_of(b)) {
            let reference = focus.filter(|focus| !family.contains(focus));
            let members: Vec<_> = family.iter().copied().chain(reference).collect();
            panels.push((panel_of(family[0]), members));
        }

        let row_height = |row: &[(Family, Vec<&Queue>)]| {
            let legend = row
                .iter()
                .map(|(_, members)| members.len())
                .max()
                .unwrap_or(0);
            PLOT.1 + 84 + LEGEND_ROW * legend as i32
        };
        let width = 2 * MARGIN + PANEL_WIDTH * panels.len().min(COLUMNS) as i32;
        let height = HEADING + panels.chunks(COLUMNS).map(row_height).sum::<i32>();
        canvas::chart((width, height), title, subtitle, |canvas| {
            let mut top = HEADING;
            for row in panels.chunks(COLUMNS) {
                for (column, (family, members)) in (0..).zip(row) {
                    let corner = (MARGIN + AXIS_LABELS + PANEL_WIDTH * column, top + 22);
                    canvas.text((corner.0, top + 10), family.title(), Pen::LEFT.bold())?;
                    self.panel(canvas, corner, members)?;
                }
                top += row_height(row);
            }
            Ok(())
        })
    }

    fn panel(&self, canvas: &Canvas, (left, top): Point, members: &[&Queue]) -> Result<()> {
        let (right, bottom) = (left + PLOT.0, top + PLOT.1);
        let every_value = self.queues.iter().flat_map(|queue| self.series(queue));
        let y = LogAxis::fit(every_value.flat_map(|(_, spread)| spread), bottom..top);
        let x = LogAxis::fit(self.cells.iter().map(position), left..right);

        for (value, y) in y.ticks(24) {
            canvas.line(&[(left, y), (right, y)], GRID, 1)?;
            canvas.text((left - 5, y), &short(value), Pen::RIGHT.faint())?;
        }
        let mut labelled = i32::MIN;
        for value in self.cells.iter().map(position) {
            let x = x.pixel(value);
            canvas.line(&[(x, top), (x, bottom)], GRID, 1)?;
            if x > labelled + 26 {
                canvas.text((x, bottom + 11), &short(value), Pen::CENTRE.faint())?;
                labelled = x;
            }
        }
        canvas.line(
            &[(left, top), (left, bottom), (right, bottom)],
            FAINT_INK,
            1,
        )?;
        let unit = if self.cells[0].group == Group::Parallel {
            "threads"
        } else {
            "pending events"
        };
        canvas.text(
            (left.midpoint(right), bottom + 26),
            unit,
            Pen::CENTRE.faint(),
        )?;

        for (row, queue) in (0..).zip(members) {
            let style = self.styles.of(queue);
            let points: Vec<_> = self
                .series(queue)
                .map(|(at, spread)| (x.pixel(at), spread.map(|value| y.pixel(value))))
                .collect();
            let path: Vec<_> = points.iter().map(|&(x, [_, y, _])| (x, y)).collect();
            canvas.line(&path, style.colour, 1)?;
            for (x, [low, typical, high]) in points {
                canvas.line(&[(x, low), (x, high)], style.colour, 3)?;
                canvas.marker((x, typical), style)?;
            }

            let legend = bottom + 46 + LEGEND_ROW * row;
            canvas.marker((left, legend), style)?;
            canvas.text(
                (left + 12, legend),
                &self.legend(queue),
                Pen {
                    pixels: 11.0,
                    ..Pen::LEFT
                },
            )?;
        }
        Ok(())
    }

    fn series(&self, queue: &Queue) -> impl Iterator<Item = (f64, Spread)> {
        let point = |cell| {
            Some((
                position(cell),
                (self.figure)(cell.measurement(&queue.name)?)?,
            ))
        };
        self.cells.iter().filter_map(point)
    }

    /// Says why a line ends early.
    fn legend(&self, queue: &Queue) -> String {
        let failure = self.cells.iter().find_map(|cell| {
            let outcome = cell
                .outcome(&queue.name)
                .filter(|outcome| outcome.is_failure())?;
            Some(format!(": {outcome} at {}", short(position(cell))))
        });
        queue.label() + &failure.unwrap_or_default()
    }
}

fn position(cell: &Cell) -> f64 {
    match cell.group {
        Group::Parallel => cell.threads as f64,
        _ => cell.size as f64,
    }
}
