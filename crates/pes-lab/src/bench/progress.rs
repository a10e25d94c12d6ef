//! Shows how far a run is, and the time remaining.

use anyhow::Result;
use indicatif::{HumanDuration, ProgressBar, ProgressFinish, ProgressStyle};

/// A bar on a terminal, and a line per cell elsewhere. It has no thread to disturb the timings.
pub struct Progress {
    bar: ProgressBar,
    total: u64,
}

impl Progress {
    pub fn new(total: u64) -> Result<Self> {
        let style = ProgressStyle::with_template("{bar:30} {msg}")?;
        let bar = ProgressBar::new(total)
            .with_style(style)
            .with_finish(ProgressFinish::AndClear);
        Ok(Self { bar, total })
    }

    pub fn begin(&self, what: &str) {
        let share = self.bar.position() as f64 / self.total as f64;
        let mut message = format!("{:3.0}% {what}", 100.0 * share);
        if share > 0.0 {
            let left = self.bar.elapsed().mul_f64((1.0 - share) / share);
            message += &format!(", about {} left", HumanDuration(left));
        }
        match self.bar.is_hidden() {
            true => eprintln!("{message}"),
            false => self.bar.set_message(message),
        }
    }

    pub fn advance(&self, weight: u64) {
        self.bar.inc(weight);
    }
}
