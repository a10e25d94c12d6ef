//! Width = width factor × mean increment / size.

use calendar_queue::parts::{Configurable, Days, Sample, WidthRule};
use pes_core::{ConfigError, Time};

/// The mean is taken over a quarter of the size, and at least this many pushes.
const MIN_SAMPLES: usize = 64;

/// The parameters of [`Abcq`](crate::Abcq).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct AbcqConfig {
    /// The paper's Wf: about how many events share a day at the head. Default 2.
    pub width_factor: f64,
    /// Whether the width follows the load while the size stays put. Default `true`.
    pub adaptive: bool,
    /// A known mean increment to use in place of the measured one. Default `None`.
    pub mean_increment: Option<f64>,
}

impl Default for AbcqConfig {
    fn default() -> Self {
        Self {
            width_factor: 2.0,
            adaptive: true,
            mean_increment: None,
        }
    }
}

/// ABCQ's width rule.
#[derive(Clone)]
pub struct WidthFactor<T> {
    config: AbcqConfig,
    /// The time of the last pop, which increments are measured from.
    now: Option<T>,
    sum: f64,
    samples: usize,
    /// The mean of the last full set of samples.
    last_mean: Option<f64>,
}

impl<T> Default for WidthFactor<T> {
    fn default() -> Self {
        Self {
            config: AbcqConfig::default(),
            now: None,
            sum: 0.0,
            samples: 0,
            last_mean: None,
        }
    }
}

impl<T> Configurable for WidthFactor<T> {
    type Config = AbcqConfig;

    fn configure(config: AbcqConfig) -> Result<Self, ConfigError> {
        let positive = |value: f64| value > 0.0 && value.is_finite();
        ConfigError::check(
            positive(config.width_factor),
            "width_factor",
            "positive and finite",
        )?;
        ConfigError::check(
            config.mean_increment.is_none_or(positive),
            "mean_increment",
            "positive and finite",
        )?;
        Ok(Self {
            config,
            ..Self::default()
        })
    }
}

impl<T> WidthFactor<T> {
    /// The width that suits `size` events.
    fn target(&self, size: usize) -> Option<f64> {
        let running = (self.samples > 0).then(|| self.sum / self.samples as f64);
        let settled = self.last_mean.filter(|_| self.samples < MIN_SAMPLES);
        let mean = self.config.mean_increment.or(settled).or(running)?;
        Some(self.config.width_factor * mean / size as f64).filter(|width| width.is_normal())
    }
}

impl<T: Time> WidthRule<T> for WidthFactor<T> {
    fn width<E>(&mut self, days: &Days<T, E>, _: &Sample<T>) -> Option<f64> {
        self.target(days.nodes.len())
    }

    #[inline]
    fn pushed<E>(&mut self, days: &Days<T, E>, time: T, _: u64) -> Option<f64> {
        // Before the first pop, the first push stands in for the clock.
        let increment = time.since(*self.now.get_or_insert(time)).abs();
        if increment.is_finite() {
            self.sum += increment;
            self.samples += 1;
        } else if self.sum == 0.0 {
            // The infinite one may be the clock.
            self.now = None;
        }
        if self.samples < MIN_SAMPLES.max(days.nodes.len() / 4) {
            return None;
        }
        self.last_mean = Some(self.sum / self.samples as f64);
        (self.sum, self.samples) = (0.0, 0);
        let is_far_off = |target: &f64| !(0.5..=2.0).contains(&(days.stats().width / target));
        self.target(days.nodes.len())
            .filter(|target| self.config.adaptive && is_far_off(target))
    }

    #[inline]
    fn popped<E>(&mut self, _: &Days<T, E>, time: T, _: u64) -> Option<f64> {
        self.now = Some(time);
        None
    }
}
