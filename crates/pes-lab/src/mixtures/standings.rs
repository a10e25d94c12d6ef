//! The speeds over the mixtures, and how they are shown.

use std::cmp::Ordering;
use std::io::Write;

use anyhow::Result;

use super::{Args, Duel};
use crate::report::table::Table;

/// The best times so far on one mixture, in nanoseconds per two operations.
pub struct Timing {
    pub number: u64,
    queue: f64,
    heap: f64,
}

impl Timing {
    pub fn new(number: u64) -> Self {
        Self {
            number,
            queue: f64::INFINITY,
            heap: f64::INFINITY,
        }
    }

    pub fn add(&mut self, [queue, heap]: [f64; 2]) {
        self.queue = self.queue.min(queue);
        self.heap = self.heap.min(heap);
    }

    pub fn speed(&self) -> f64 {
        self.heap / self.queue
    }

    pub fn by_speed(&self, other: &Self) -> Ordering {
        self.speed().total_cmp(&other.speed())
    }
}

pub struct Standings<'a> {
    pub duel: &'a Duel,
    /// The worst first. There is at least one.
    pub timings: Vec<Timing>,
}

impl Standings<'_> {
    pub fn write_worst(&self, args: &Args, out: &mut impl Write) -> Result<()> {
        let (queue, heap) = (&self.duel.queue.name, &self.duel.heap.name);
        let mut worst = Table::new(
            format!("The worst mixtures for {queue}, in nanoseconds per two operations"),
            &["mixture", "speed", queue, heap],
        );
        let shown = &self.timings[..args.worst.min(self.timings.len())];
        for own in shown {
            let figures = [(own.speed(), 2), (own.queue, 1), (own.heap, 1)];
            let cells = figures.map(|(figure, digits)| format!("{figure:.digits$}"));
            worst.push_row(&own.number.to_string(), cells);
        }
        // The descriptions are too long for a column.
        let descriptions = shown.iter().map(|own| args.mixture(self.duel, own.number));
        let text = worst.to_string();
        let mut lines = text.lines();
        for heading in lines.by_ref().take(2) {
            writeln!(out, "{heading}")?;
        }
        for (line, mixture) in lines.zip(descriptions) {
            writeln!(out, "{line}  {}", mixture?)?;
        }
        let command = args.command_to_repeat(self.duel, self.timings[0].number);
        Ok(writeln!(out, "To repeat the worst: {command}\n")?)
    }

    fn row(&self) -> [String; 7] {
        let count = self.timings.len();
        let speed_at = |place: usize| format!("{:.2}", self.timings[place].speed());
        let behind = self.timings.partition_point(|own| own.speed() < 1.0);
        [
            self.duel.heap.name.clone(),
            count.to_string(),
            speed_at((count - 1) / 2),
            speed_at((count - 1) / 10),
            speed_at((count - 1) / 100),
            speed_at(0),
            format!("{behind} ({:.1}%)", 100.0 * behind as f64 / count as f64),
        ]
    }
}

pub fn summary(standings: &[Standings], seed: u64) -> Table {
    let mut table = Table::new(
        format!("Speed on the mixtures of seed {seed}: the heap's time over the wheel's"),
        &[
            "wheel",
            "heap",
            "mixtures",
            "median",
            "10th percentile",
            "1st percentile",
            "worst",
            "behind in",
        ],
    );
    for own in standings {
        table.push_row(&own.duel.queue.name, own.row());
    }
    table
}
