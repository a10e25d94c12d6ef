//! The width study's set-up: holds from two kinds of fill, and calendars of a fixed width.

use std::iter::repeat_n;

use abcq::{Abcq, AbcqConfig};
use anyhow::{Result, ensure};
use pes_lab::race::Script;
use pes_workloads::{Driver, Increment, Step, fill, hold};

use crate::loads::{FEWEST_TIMED_PUSHES, Load};
use crate::queue::Queue;

/// How the queue is filled, which the study does not say.
#[derive(Clone, Copy)]
pub enum Fill {
    /// An increment for each event, all from time 0.
    Plain,
    /// The times that are pending after endless holds.
    Stationary,
}

/// A Classic Hold.
#[derive(Clone, Copy)]
pub struct Hold {
    pub size: usize,
    pub increment: Increment,
    pub fill: Fill,
    pub seed: u64,
}

impl Hold {
    pub fn filling(self) -> Vec<Step> {
        let mut delays = self.increment.draws(!self.seed);
        if let Fill::Plain = self.fill {
            return fill(self.size, delays).collect();
        }
        // The wait for the next of an endless run of increments, from instants far apart. This is
        // exact even for bimodal a, which would take thousands of holds per event to settle.
        let mut wait = 0.0;
        let gaps = Increment::UNIFORM.draws(self.seed.rotate_left(32) ^ 1);
        let waits = gaps.map(|gap| {
            wait -= 10.0 * self.increment.mean() * gap;
            while wait < 0.0 {
                wait += delays.next().expect("draws are endless");
            }
            wait
        });
        fill(self.size, waits).collect()
    }

    /// The fill, with early events that come and go so that the calendar has grown to the study's
    /// 2N buckets. The size must be a power of two.
    fn filling_to_twice_the_buckets(self) -> Vec<Step> {
        let pushes = repeat_n(Step::Push(-1.0), self.size + 1).chain(self.filling());
        pushes.chain(repeat_n(Step::Pop, self.size + 1)).collect()
    }

    /// For queues that choose their own buckets.
    pub fn script(self) -> Script {
        self.after(self.filling())
    }

    /// For the queues of [`fixed_width`].
    pub fn script_for_fixed_widths(self) -> Script {
        self.after(self.filling_to_twice_the_buckets())
    }

    fn after(self, mut setup: Vec<Step>) -> Script {
        let mut delays = self.increment.draws(self.seed);
        setup.extend(hold(delays.by_ref().take(self.size)));
        Load::new(setup, hold(delays.take(FEWEST_TIMED_PUSHES))).script()
    }
}

/// A calendar that holds `size` events of mean increment 1 in 2N buckets of width 2^`power` / N.
pub fn fixed_width(power: i32, size: usize) -> Result<Queue> {
    let mut config = AbcqConfig::default();
    config.width_factor = 2f64.powi(power);
    config.adaptive = false;
    // The width is last set at 2N + 1 events, and divided by that number.
    config.mean_increment = Some((2 * size + 1) as f64 / size as f64);
    let empty = Abcq::<f64, u64>::with_config(config)?;

    let (mut filled, increment) = (empty.clone(), Increment::UNIFORM);
    let (fill, seed) = (Fill::Plain, 0);
    let trial = Hold {
        size,
        increment,
        fill,
        seed,
    };
    Driver::new().run(&mut filled, trial.filling_to_twice_the_buckets());
    let stats = filled.stats();
    let factor = stats.width * size as f64;
    ensure!(
        stats.buckets == 2 * size && (factor / config.width_factor - 1.0).abs() < 1e-9,
        "the calendar for 2^{power} at {size} events has factor {factor} and {} buckets",
        stats.buckets
    );
    let name = match power {
        0.. => (1 << power).to_string(),
        _ => format!("2^{power}"),
    };
    Ok(Queue::copies_of(&name, empty))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_fixed_width_is_its_label_or_is_refused() {
        assert_eq!(fixed_width(1, 256).unwrap().name(), "2");
        assert!(fixed_width(1, 300).is_err());
    }

    #[test]
    fn a_stationary_fill_of_nearly_constant_increments_is_even() {
        let (increment, fill) = (Increment::ABCQ_BIMODAL_A, Fill::Stationary);
        let steps = Hold {
            size: 4000,
            increment,
            fill,
            seed: 1,
        }
        .filling();
        for tenth in 0..9 {
            let is_in =
                |step: &&Step| matches!(step, Step::Push(wait) if (10.0 * wait) as u32 == tenth);
            assert!((330..470).contains(&steps.iter().filter(is_in).count()));
        }
    }
}
