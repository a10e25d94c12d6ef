//! The ranking in one picture, small enough for a README.

use anyhow::Result;
use plotters::style::WHITE;

use super::canvas::{self, FAINT_INK, HEADING, MARGIN, Pen, text_width};
use super::style::Styles;
use super::summary;
use crate::race::Family;
use crate::race::contenders::{PORTABLE_WHEEL, WHEEL};
use crate::results::Results;

const OURS_SHOWN: usize = 8;
const WIDTH: i32 = 820;
const ROW: i32 = 25;

pub fn draw(results: &Results, styles: &Styles) -> Result<String> {
    let (group, cells) = summary::ranking_cells(results);
    let mut rows = summary::standings(results, cells.clone());
    let mut ours = 0;
    rows.retain(|(queue, _)| match queue.family {
        Family::Peer => true,
        Family::Floor => false,
        _ if queue.name == PORTABLE_WHEEL => false,
        _ => {
            ours += 1;
            ours <= OURS_SHOWN
        }
    });

    let left = MARGIN + text_width(rows.iter().map(|(queue, _)| queue.label())) + 24;
    let bottom = HEADING + ROW * rows.len() as i32;
    let longest = rows
        .iter()
        .map(|(_, speedup)| speedup.geometric_mean)
        .fold(1.0, f64::max);
    let x = |speed: f64| left + (speed / longest * f64::from(WIDTH - 70 - left)) as i32;

    let against = summary::yardstick_name(cells.clone());
    let title = format!("Speed against the {against} of each workload and size");
    let subtitle = format!(
        "Geometric mean over {} cells of {group}. Longer is faster.",
        cells.count()
    );
    canvas::chart((WIDTH, bottom + 52), &title, &subtitle, |canvas| {
        canvas.line(&[(x(1.0), HEADING - 4), (x(1.0), bottom + 4)], FAINT_INK, 1)?;
        canvas.text((x(1.0), bottom + 14), against, Pen::CENTRE.faint())?;
        for (row, (queue, speedup)) in (0..).zip(&rows) {
            let (y, end) = (HEADING + ROW * row + ROW / 2, x(speedup.geometric_mean));
            let (style, bold) = (styles.of(queue), queue.name == WHEEL);
            canvas.text((left - 24, y), &queue.label(), Pen { bold, ..Pen::RIGHT })?;
            canvas.marker((left - 12, y), style)?;
            canvas.block([(left, y - 8), (end, y + 8)], style.colour)?;
            if queue.family == Family::Peer {
                canvas.block([(left + 2, y - 6), (end - 2, y + 6)], WHITE)?;
            }
            canvas.block([(end + 2, y - 8), (end + 50, y + 8)], WHITE)?;
            let figure = format!("{:.2}\u{d7}", speedup.geometric_mean);
            canvas.text((end + 6, y), &figure, Pen { bold, ..Pen::LEFT })?;
        }
        let conditions = &results.conditions;
        let footer = format!(
            "Hollow bars are other crates. {}, {}.",
            conditions.cpu, conditions.flags
        );
        canvas.text((MARGIN, bottom + 36), &footer, Pen::LEFT.faint())
    })
}
