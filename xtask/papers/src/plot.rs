//! One of a paper's figures: some series on a logarithmic axis.

use std::ops::Range;

use anyhow::Result;
use pes_lab::report::canvas::{
    self, Canvas, FAINT_INK, GRID, HEADING, LogAxis, MARGIN, Pen, short,
};
use pes_lab::report::style::Style;

use crate::Estimate;

const LEFT: i32 = MARGIN + 40;
const RIGHT: i32 = LEFT + 660;
const BOTTOM: i32 = HEADING + 340;
const LEGEND_ROW: i32 = 20;
/// The most room between the markers of one category.
const DODGE: i32 = 9;

pub struct Plot {
    pub title: String,
    x_title: String,
    unit: String,
    labels: Vec<String>,
    series: Vec<(String, Vec<Estimate>)>,
}

impl Plot {
    /// If all `labels` are numbers, such as `5,000` or `2^-3`, they lie on a logarithmic axis and
    /// lines join the points. Otherwise they are categories.
    pub fn new(
        title: &str,
        x_title: &str,
        labels: impl IntoIterator<Item = impl Into<String>>,
    ) -> Self {
        Self {
            title: title.to_owned(),
            x_title: x_title.to_owned(),
            unit: "ns per push and pop".to_owned(),
            labels: labels.into_iter().map(Into::into).collect(),
            series: Vec::new(),
        }
    }

    /// For figures other than ns per push and pop.
    pub fn unit(mut self, unit: &str) -> Self {
        unit.clone_into(&mut self.unit);
        self
    }

    /// Adds a series, with a figure for each label. Those not measured leave a gap.
    pub fn line(mut self, name: &str, figures: impl IntoIterator<Item = Estimate>) -> Self {
        self.series
            .push((name.to_owned(), figures.into_iter().collect()));
        self
    }

    pub fn svg(&self) -> Result<String> {
        let legend = canvas::text_width(self.series.iter().map(|(name, _)| name.clone()));
        let size = (RIGHT + 32 + legend + MARGIN, BOTTOM + 56);
        let subtitle = format!("{}, on a logarithmic axis", self.unit);
        canvas::chart(size, &self.title, &subtitle, |canvas| self.draw(canvas))
    }

    fn draw(&self, canvas: &Canvas) -> Result<()> {
        let figures = self.series.iter().flat_map(|(_, figures)| figures);
        let y = LogAxis::fit(
            figures.filter_map(|figure| figure.range()).flatten(),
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
            let style = Style::nth(nth as usize);
            let shift = match numbers {
                Some(_) => 0,
                None => DODGE.min((RIGHT - LEFT) / count / (lines + 2)) * (2 * nth + 1 - lines) / 2,
            };
            let point = |(x, figure): (&i32, &Estimate)| {
                Some((x + shift, figure.range()?.map(|value| y.pixel(value))))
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
            &self.x_title,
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
    fn only_positive_numbers_go_on_a_logarithmic_axis() {
        let numbers = ["5,000", "2^-3", "0", "Exp"].map(number);
        assert_eq!(numbers, [Some(5000.0), Some(0.125), None, None]);
    }
}
