//! The queue that a report is about.

use std::collections::BTreeMap;

use crate::results::topic::Topic;
use crate::results::{Cell, Results, Speedup};

/// One queue, or a family of types of which a user takes one for each kind of workload.
#[derive(Clone, Default)]
pub struct Focus {
    /// What the headline calls it.
    pub title: String,
    /// The type for all topics that `specialists` does not name.
    pub plain: String,
    /// Of a topic's types, the first that ran counts.
    pub specialists: Vec<(Topic, String)>,
    /// Other forms of it, and a topic to sum each up on. The ranking's picture leaves them out.
    pub other_forms: Vec<(Topic, String)>,
    /// Every queue there is, so that each keeps its colour and marker under filters.
    pub roster: Vec<String>,
}

/// Picks a cell's queue to compare with, and gives its time.
pub type Rival = fn(&Cell) -> Option<(&str, f64)>;

impl Focus {
    /// A single type.
    pub fn on(name: &str) -> Self {
        Self {
            title: name.to_owned(),
            plain: name.to_owned(),
            ..Self::default()
        }
    }

    /// The type that stands for it in `cell`, if that took part.
    pub fn queue_in(&self, cell: &Cell) -> Option<&str> {
        let topic = Topic::of(cell);
        let mut types: Vec<_> = self
            .specialists
            .iter()
            .filter(|own| own.0 == topic)
            .map(|own| &own.1)
            .collect();
        if types.is_empty() {
            types.push(&self.plain);
        }
        types
            .into_iter()
            .map(String::as_str)
            .find(|name| cell.was_run_by(name))
    }

    pub fn speedup<'a>(
        &self,
        cells: impl IntoIterator<Item = &'a Cell>,
        rival: Rival,
    ) -> Option<Speedup<'a>> {
        Speedup::over(cells, |cell| {
            Some(rival(cell)?.1 / cell.ns(self.queue_in(cell)?)?)
        })
    }

    /// In how many of `cells` it took part and got no time.
    pub fn failures<'a>(&self, cells: impl Iterator<Item = &'a Cell>) -> usize {
        let outcomes = cells.filter_map(|cell| cell.outcome(self.queue_in(cell)?));
        outcomes.filter(|outcome| outcome.is_failure()).count()
    }

    /// Its speed against the best peer, over the topics of the headline.
    pub fn overall<'a>(&self, results: &'a Results) -> Option<Speedup<'a>> {
        self.speedup(headline_cells(results), Cell::best_peer)
    }

    /// That speed in words.
    pub fn headline(&self, results: &Results) -> Option<String> {
        let Speedup {
            geometric_mean,
            cells,
            weakest,
            weakest_cell,
        } = self.overall(results)?;
        let (title, weakest_cell) = (&self.title, weakest_cell.label());
        let mut text = format!("{title} is {geometric_mean:.2} times as fast as the best peer");
        text += &match cells {
            1 => format!(" in {weakest_cell}."),
            _ => format!(
                " of each cell, as a geometric mean over {cells} cells. The weakest is {weakest_cell}, with {weakest:.2}."
            ),
        };
        let failures = self.failures(headline_cells(results));
        if failures > 0 {
            text += &format!(" Cells that it did not finish, which this leaves out: {failures}.");
        }
        Some(text)
    }
}

pub fn headline_cells(results: &Results) -> impl Iterator<Item = &Cell> + Clone {
    results
        .cells
        .iter()
        .filter(|cell| Topic::of(cell).is_in_headline())
}

/// Each topic that was run, and its cells.
pub fn by_topic(results: &Results) -> BTreeMap<Topic, Vec<&Cell>> {
    let mut topics = BTreeMap::<_, Vec<_>>::new();
    for cell in &results.cells {
        topics.entry(Topic::of(cell)).or_default().push(cell);
    }
    topics
}
