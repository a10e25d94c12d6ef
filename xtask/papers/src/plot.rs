//! One of a paper's figures: some series on a logarithmic axis.

use std::ops::Range;

use anyhow::{Result, ensure};
use pes_lab::report::canvas::{
    self, Canvas, FAINT_INK, GRID, HEADING, INK, LogAxis, MARGIN, Pen, RGBColor, short,
};
use pes_lab::report::style::Style;

use crate::estimate::Estimate;

const LEFT: i32 = MARGIN + 40;
const RIGHT: i32 = LEFT + 660;
const BOTTOM: i32 = HEADING + 340;
const LEGEND_ROW: i32 = 20;
/// The most room between the markers of one category.
const DODGE: i32 = 9;
/// How many series the lab has colours for.
const LAB_COLOURS: usize = 7;
const MORE_COLOURS: [RGBColor; 3] = [INK, RGBColor(150, 150, 150), RGBColor(110, 40, 180)];

pub struct Plot<'a> {
    pub title: &'a str,
    pub x_title: &'a str,
    pub unit: &'a str,
    /// If all are numbers, such as `5,000` or `2^-3`, they lie on a logarithmic axis and lines
    /// join the points. Otherwise they are categories.
    pub labels: Vec<String>,
    /// Each has a figure for every label. Those that are zero or not measured leave a gap.
    pub series: Vec<(String, Vec<Estimate>)>,
}

fn style(nth: usize) -> Style {
    let mut style = Style::nth(nth);
    if let Some(extra) = nth.checked_sub(LAB_COLOURS) {
        style.colour = MORE_COLOURS[extra];
    }
    style
}

/// The low end, the figure and the high end, if a logarithmic axis can show it.
fn range(figure: &Estimate) -> Option<[f64; 3]> {
    (figure.middle > 0.0).then_some([figure.low, figure.middle, figure.high])
}

impl Plot<'_> {
    pub fn svg(&self) -> Result<String> {
        let most = LAB_COLOURS + MORE_COLOURS.len();
        ensure!(self.series.len() <= most, "there are only {most} colours");
        let legend = canvas::text_width(self.series.iter().map(|(name, _)| name.clone()));
        let size = (RIGHT + 32 + legend + MARGIN, BOTTOM + 56);
        let subtitle = format!("{}, on a logarithmic axis; bars are the ranges", self.unit);
        canvas::chart(size, self.title, &subtitle, |canvas| self.draw(canvas))
    }

    fn draw(&self, canvas: &Canvas) -> Result<()> {
        let figures = self.series.iter().flat_map(|(_, figures)| figures);
        let y = LogAxis::fit(
            figures.filter_map(range).flatten(),
            Range {
                start: BOTTOM,
                end: HEADING,
            },
        );
        let numbers: Option<Vec<_>> = self.labels.iter().map(|label| number(label)).collect();
        let (count, lines) = (self.labels.len() as i32, self.series.len() as i32);
        let xs: Vec<_> = match &numbers {
            Some(numbers) => {
                let x = LogAxis::fit(numbers.iter().copied(), LEFT..RIGHT);
                numbers.iter().map(|&number| x.pixel(number)).collect()
            }
            None => (0..count)
                .map(|nth| LEFT + (RIGHT - LEFT) * (2 * nth + 1) / (2 * count))
                .collect(),
        };
        // Lines go through numbers, but between categories.
        let offset = if numbers.is_some() {
            0
        } else {
            (RIGHT - LEFT) / (2 * count)
        };
        for x in &xs {
            canvas.line(&[(x + offset, HEADING), (x + offset, BOTTOM)], GRID, 1)?;
        }
        self.draw_axes(canvas, &xs, &y)?;

        for (nth, (name, figures)) in (0..).zip(&self.series) {
            let style = style(nth as usize);
            let shift = match numbers {
                Some(_) => 0,
                None => DODGE.min((RIGHT - LEFT) / count / (lines + 2)) * (2 * nth + 1 - lines) / 2,
            };
            let point = |(x, figure): (&i32, &Estimate)| {
                Some((x + shift, range(figure)?.map(|value| y.pixel(value))))
            };
            let points: Vec<_> = xs.iter().zip(figures).filter_map(point).collect();
            if numbers.is_some() {
                let path: Vec<_> = points.iter().map(|&(x, [_, y, _])| (x, y)).collect();
                canvas.line(&path, style.colour, 1)?;
            }
            for (x, [low, middle, high]) in points {
                canvas.line(&[(x, low), (x, high)], style.colour, 3)?;
                canvas.marker((x, middle), style)?;
            }
            let row = HEADING + 8 + LEGEND_ROW * nth;
            canvas.marker((RIGHT + 20, row), style)?;
            canvas.text((RIGHT + 32, row), name, Pen::LEFT)?;
        }
        Ok(())
    }

    fn draw_axes(&self, canvas: &Canvas, xs: &[i32], y: &LogAxis) -> Result<()> {
        for (value, y) in y.ticks(24) {
            canvas.line(&[(LEFT, y), (RIGHT, y)], GRID, 1)?;
            canvas.text((LEFT - 5, y), &short(value), Pen::RIGHT.faint())?;
        }
        let mut taken_to = i32::MIN;
        for (&x, label) in xs.iter().zip(&self.labels) {
            // A label that would touch the one before goes a row lower.
            let half_width = label.chars().count() as i32 * 3 + 2;
            let fits = x - half_width > taken_to;
            if fits {
                taken_to = x + half_width;
            }
            canvas.text(
                (x, BOTTOM + if fits { 11 } else { 24 }),
                label,
                Pen::CENTRE.faint(),
            )?;
        }
        canvas.line(
            &[(LEFT, HEADING), (LEFT, BOTTOM), (RIGHT, BOTTOM)],
            FAINT_INK,
            1,
        )?;
        canvas.text(
            (LEFT.midpoint(RIGHT), BOTTOM + 40),
            self.x_title,
            Pen::CENTRE.faint(),
        )
    }
}

fn number(label: &str) -> Option<f64> {
    let number = match label.strip_prefix("2^") {
        Some(power) => power.parse::<f64>().ok()?.exp2(),
        None => label.replace(',', "").parse().ok()?,
    };
    (number > 0.0).then_some(number)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_two_series_share_a_colour() {
        let colours = (0..LAB_COLOURS + MORE_COLOURS.len()).map(|nth| style(nth).colour);
        let colours = Vec::from_iter(colours);
        for (nth, colour) in colours.iter().enumerate() {
            assert!(!colours[..nth].contains(colour), "series {nth}");
        }
    }

    #[test]
    fn only_positive_numbers_go_on_a_logarithmic_axis() {
        let numbers = ["5,000", "2^-3", "0", "Exp"].map(number);
        assert_eq!(numbers, [Some(5000.0), Some(0.125), None, None]);
    }
}
