//! Every queue in every cell, as a multiple of the fastest time there.

use anyhow::Result;
use plotters::style::{RGBColor, WHITE};

use super::canvas::{self, HEADING, INK, MARGIN, Pen, text_width};
use super::summary;
use crate::race::Outcome;
use crate::results::{Cell, Results};

const TILE: (i32, i32) = (26, 17);
const GROUP_GAP: i32 = 24;

/// The least ratio of each shade. They get steadily darker, so they also read in grey.
const SHADES: [(f64, RGBColor); 7] = [
    (0.0, RGBColor(255, 253, 225)),
    (1.15, RGBColor(254, 235, 175)),
    (1.5, RGBColor(254, 205, 125)),
    (2.5, RGBColor(250, 160, 90)),
    (4.0, RGBColor(228, 108, 66)),
    (8.0, RGBColor(175, 58, 55)),
    (20.0, RGBColor(110, 28, 48)),
];
const FAILED: RGBColor = RGBColor(45, 40, 50);

pub fn draw(results: &Results, cells: &[&Cell], title: &str) -> Result<String> {
    let standings = summary::standings(results, summary::ranking_cells(results).1);
    let mut queues = results.queues();
    queues.retain(|queue| cells.iter().any(|cell| cell.was_run_by(&queue.name)));
    // The specialists have no rank, and come last.
    queues.sort_by_key(|queue| standings.iter().take_while(|own| own.0 != *queue).count());
    let groups = || cells.chunk_by(|a, b| a.group == b.group);

    let left = MARGIN + text_width(cells.iter().map(|cell| cell.label())) * 9 / 10;
    let top = HEADING + text_width(queues.iter().map(|queue| queue.label())) * 9 / 10;
    let width = left + TILE.0 * queues.len() as i32 + MARGIN;
    let height = top + TILE.1 * cells.len() as i32 + GROUP_GAP * groups().count() as i32;
    let key = "1.0 is the fastest queue of the row, and darker is slower. \
               \u{d7} over budget, ! wrong order, \u{b7} unsupported, blank not run.";
    let small = |pen| Pen {
        pixels: 11.0,
        ..pen
    };

    canvas::chart((width, height), title, key, |canvas| {
        let columns = || (left..).step_by(TILE.0 as usize).zip(&queues);
        for (x, queue) in columns() {
            let pen = Pen {
                upright: true,
                ..small(Pen::LEFT)
            };
            canvas.text((x + TILE.0 / 2, top - 4), &queue.label(), pen)?;
        }
        let mut y = top;
        for group in groups() {
            canvas.text((MARGIN, y - 10), group[0].group.title(), Pen::LEFT.bold())?;
            for cell in group {
                let middle = y + TILE.1 / 2;
                canvas.text((left - 6, middle), &cell.label(), small(Pen::RIGHT))?;
                for (x, queue) in columns() {
                    let (text, shade) = tile(cell, &queue.name);
                    let colour = if shade.1 < 100 { WHITE } else { INK };
                    let pen = Pen {
                        pixels: 10.0,
                        colour,
                        ..Pen::CENTRE
                    };
                    canvas.block([(x, y), (x + TILE.0 - 1, y + TILE.1 - 1)], shade)?;
                    canvas.text((x + TILE.0 / 2, middle), &text, pen)?;
                }
                y += TILE.1;
            }
            y += GROUP_GAP;
        }
        Ok(())
    })
}

fn tile(cell: &Cell, queue: &str) -> (String, RGBColor) {
    let Some((ns, (_, best))) = cell.ns(queue).zip(cell.winner()) else {
        return match cell.outcome(queue) {
            Some(Outcome::OverBudget) => ("\u{d7}".to_owned(), FAILED),
            Some(Outcome::WrongOrder) => ("!".to_owned(), FAILED),
            None => (String::new(), WHITE),
            _ => ("\u{b7}".to_owned(), WHITE),
        };
    };
    let ratio = ns / best;
    let shade = SHADES
        .iter()
        .rfind(|(least, _)| ratio >= *least)
        .unwrap_or(&SHADES[0])
        .1;
    let text = if ratio < 9.95 {
        format!("{ratio:.1}")
    } else {
        canvas::short(ratio)
    };
    (text, shade)
}
