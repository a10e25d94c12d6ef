//! The few things that the charts draw, in pixels, on `plotters`' SVG backend.

use std::ops::Range;

use anyhow::Result;
use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::style::Style;

pub use plotters::style::RGBColor;

pub type Point = (i32, i32);

pub const INK: RGBColor = RGBColor(30, 30, 30);
pub const FAINT_INK: RGBColor = RGBColor(100, 100, 100);
pub const GRID: RGBColor = RGBColor(225, 225, 225);
pub const MARGIN: i32 = 16;
/// The room that the title and subtitle take.
pub const HEADING: i32 = 64;

/// How to set a piece of text.
#[derive(Clone, Copy)]
pub struct Pen {
    pub pixels: f64,
    pub colour: RGBColor,
    pub align: HPos,
    pub bold: bool,
    pub upright: bool,
}

impl Pen {
    pub const LEFT: Self = Self {
        pixels: 12.0,
        colour: INK,
        align: HPos::Left,
        bold: false,
        upright: false,
    };
    pub const CENTRE: Self = Self {
        align: HPos::Center,
        ..Self::LEFT
    };
    pub const RIGHT: Self = Self {
        align: HPos::Right,
        ..Self::LEFT
    };

    pub const fn faint(self) -> Self {
        Self {
            colour: FAINT_INK,
            pixels: 11.0,
            ..self
        }
    }

    pub const fn bold(self) -> Self {
        Self { bold: true, ..self }
    }
}

/// Enough room for the longest of `texts`, in any common sans-serif font.
pub fn text_width(texts: impl Iterator<Item = String>) -> i32 {
    texts
        .map(|text| text.chars().count() as i32 * 15 / 2)
        .max()
        .unwrap_or(0)
}

pub struct Canvas<'a>(DrawingArea<SVGBackend<'a>, Shift>);

/// Returns an SVG document with a heading and whatever `draw` adds.
pub fn chart(
    (width, height): Point,
    title: &str,
    subtitle: &str,
    draw: impl FnOnce(&Canvas) -> Result<()>,
) -> Result<String> {
    let title_width = text_width([title.to_owned()].into_iter()) * 4 / 3;
    let subtitle_width = text_width([subtitle.to_owned()].into_iter()) * 4 / 5;
    let width = width.max(title_width.max(subtitle_width) + 2 * MARGIN);
    let mut svg = String::new();
    {
        let backend = SVGBackend::with_string(&mut svg, (width as u32, height as u32));
        let canvas = Canvas(backend.into_drawing_area());
        canvas.0.fill(&WHITE)?;
        canvas.text(
            (MARGIN, 22),
            title,
            Pen {
                pixels: 16.0,
                ..Pen::LEFT.bold()
            },
        )?;
        canvas.text((MARGIN, 43), subtitle, Pen::LEFT.faint())?;
        draw(&canvas)?;
        canvas.0.present()?;
    }
    Ok(svg)
}

impl Canvas<'_> {
    pub fn text(&self, at: Point, text: &str, pen: Pen) -> Result<()> {
        // plotters divides the size by this.
        const LINE_HEIGHT: f64 = 1.24;
        let weight = if pen.bold {
            FontStyle::Bold
        } else {
            FontStyle::Normal
        };
        let turn = if pen.upright {
            FontTransform::Rotate270
        } else {
            FontTransform::None
        };
        let font = FontDesc::new(FontFamily::SansSerif, pen.pixels * LINE_HEIGHT, weight);
        let style = font
            .transform(turn)
            .color(&pen.colour)
            .pos(Pos::new(pen.align, VPos::Center));
        // plotters escapes markup, but XML has no way to hold these.
        let unwritable = |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
        Ok(self
            .0
            .draw_text(&text.replace(unwritable, "\u{fffd}"), &style, at)?)
    }

    pub fn line(&self, points: &[Point], colour: RGBColor, width: u32) -> Result<()> {
        Ok(self
            .0
            .draw(&PathElement::new(points, colour.stroke_width(width)))?)
    }

    pub fn block(&self, corners: [Point; 2], colour: RGBColor) -> Result<()> {
        Ok(self.0.draw(&Rectangle::new(corners, colour.filled()))?)
    }

    pub fn marker(&self, (x, y): Point, style: Style) -> Result<()> {
        let place = |(dx, dy): (f64, f64)| (x + dx.round() as i32, y + dy.round() as i32);
        let mut outline: Vec<_> = style.outline().map(place).collect();
        let inside = if style.filled { style.colour } else { WHITE };
        self.0.draw(&Polygon::new(outline.clone(), inside))?;
        outline.push(outline[0]);
        self.line(&outline, style.colour, 1)
    }
}

/// A logarithmic axis.
pub struct LogAxis {
    values: Range<f64>,
    pixels: Range<i32>,
}

impl LogAxis {
    /// Spans the positive ones of `values`, with a little to spare.
    pub fn fit(values: impl Iterator<Item = f64>, pixels: Range<i32>) -> Self {
        let bounds = values
            .filter(|value| *value > 0.0)
            .map(|value| (value, value));
        let bounds = bounds.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
        let (low, high) = bounds.unwrap_or((1.0, 1.0));
        let spare = (high / low).powf(0.05).max(1.3);
        Self {
            values: low / spare..high * spare,
            pixels,
        }
    }

    pub fn pixel(&self, value: f64) -> i32 {
        let Range { start, end } = self.values;
        let share = (value.max(start) / start).ln() / (end / start).ln();
        self.pixels.start + (share * f64::from(self.pixels.end - self.pixels.start)).round() as i32
    }

    /// Round values and their pixels: as many as fit with `spacing` pixels each.
    pub fn ticks(&self, spacing: i32) -> Vec<(f64, i32)> {
        let room = (self.pixels.end - self.pixels.start).abs() / spacing;
        let steps: [&[f64]; 4] = [
            &[1.0, 1.5, 2.0, 3.0, 5.0, 7.0],
            &[1.0, 2.0, 5.0],
            &[1.0, 3.0],
            &[1.0],
        ];
        let mut ticks = Vec::new();
        for steps in steps {
            let values =
                (-3..19).flat_map(|power| steps.iter().map(move |step| step * 10f64.powi(power)));
            let values = values.filter(|value| self.values.contains(value));
            ticks = values.map(|value| (value, self.pixel(value))).collect();
            if ticks.len() <= room as usize {
                break;
            }
        }
        ticks
    }
}

/// A number in a few characters, such as 1.5, 30k or 10M.
pub fn short(number: f64) -> String {
    let (scaled, suffix) = match number {
        1e9.. => (number / 1e9, "G"),
        1e6.. => (number / 1e6, "M"),
        1e3.. => (number / 1e3, "k"),
        _ => (number, ""),
    };
    let precision = if scaled < 1.0 {
        1000.0
    } else if scaled < 10.0 {
        10.0
    } else {
        1.0
    };
    format!("{}{suffix}", (scaled * precision).round() / precision)
}
