//! The colour and marker that a queue has in every chart.

use std::f64::consts::TAU;

use plotters::style::{BLACK, RGBColor};

use super::Focus;
use crate::race::Family;
use crate::results::{Queue, Results};

/// After Okabe and Ito, so that they stay apart with any colour blindness.
const COLOURS: [RGBColor; 7] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    RGBColor(120, 94, 70),
];

const GREY: RGBColor = RGBColor(150, 150, 150);

/// Regular polygons: the corners, and how far the first is turned from the top.
const SHAPES: [(u32, f64); 6] = [
    (16, 0.0),
    (4, 0.125),
    (3, 0.0),
    (4, 0.0),
    (3, 0.5),
    (3, 0.25),
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Style {
    pub colour: RGBColor,
    pub filled: bool,
    /// `None` is a star.
    shape: Option<(u32, f64)>,
}

impl Style {
    pub const FOCUS: Self = Self {
        colour: BLACK,
        filled: true,
        shape: None,
    };

    /// Neighbours differ in both marker and colour.
    pub fn nth(index: usize) -> Self {
        Self {
            colour: COLOURS[index % COLOURS.len()],
            // A shape comes again with the other filling.
            filled: (index + index / SHAPES.len()).is_multiple_of(2),
            shape: Some(SHAPES[index % SHAPES.len()]),
        }
    }

    /// The marker's corners, around the origin.
    pub fn outline(&self) -> impl Iterator<Item = (f64, f64)> {
        let (corners, turn) = self.shape.unwrap_or((10, 0.0));
        (0..corners).map(move |corner| {
            let radius = match (self.shape, corners) {
                (None, _) => [7.0, 3.0][corner as usize % 2],
                (_, 3 | 4) => 5.5,
                _ => 4.4,
            };
            let angle = TAU * (turn + f64::from(corner) / f64::from(corners));
            (radius * angle.sin(), -radius * angle.cos())
        })
    }
}

/// Styles follow the list of all queues, so filters do not change them. The list is in order of
/// family, so a family's members differ in both marker and colour.
pub struct Styles {
    names: Vec<String>,
    focus: String,
}

impl Styles {
    pub fn new(results: &Results, focus: &Focus) -> Self {
        // A file from another release may hold others.
        let others = results.queues().into_iter().map(|queue| queue.name.clone());
        Self {
            names: focus.roster.iter().cloned().chain(others).collect(),
            focus: focus.plain.clone(),
        }
    }

    pub fn is_in_focus(&self, queue: &Queue) -> bool {
        queue.name == self.focus
    }

    pub fn of(&self, queue: &Queue) -> Style {
        if self.is_in_focus(queue) {
            return Style::FOCUS;
        }
        if queue.family == Family::Floor {
            return Style {
                colour: GREY,
                filled: true,
                shape: Some((5, 0.0)),
            };
        }
        let index = self
            .names
            .iter()
            .take_while(|name| **name != queue.name)
            .count();
        Style::nth(index)
    }
}
