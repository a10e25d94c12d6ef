//! When a calendar changes its width, and to what.

use pes_core::{ConfigError, Time};

use crate::days::Days;
use crate::sampling::{Sample, width_at_fullest};

/// Chooses a calendar's width. The two observers may return a width to change to at once.
pub trait WidthRule<T: Time>: Default {
    /// The width for a calendar whose size has doubled or halved, and that begins with `head`.
    fn width<E>(&mut self, days: &Days<T, E>, head: &Sample<T>) -> Option<f64>;

    /// Sees a push at `time` that took `steps` along a list.
    #[inline]
    fn pushed<E>(&mut self, _days: &Days<T, E>, _time: T, _steps: u64) -> Option<f64> {
        None
    }

    /// Sees a pop at `time`, after which `passed` buckets lay before the next event.
    #[inline]
    fn popped<E>(&mut self, _days: &Days<T, E>, _time: T, _passed: u64) -> Option<f64> {
        None
    }
}

/// A rule with parameters.
pub trait Configurable: Sized {
    /// The parameters.
    type Config;
    /// The rule, if the parameters are valid.
    fn configure(config: Self::Config) -> Result<Self, ConfigError>;
}

/// Brown's rule.
#[derive(Clone, Default)]
pub struct Brown;

impl<T: Time> WidthRule<T> for Brown {
    fn width<E>(&mut self, days: &Days<T, E>, head: &Sample<T>) -> Option<f64> {
        head.width(days)
    }
}

/// Decides on a new width from the mean list steps per push and buckets passed per pop.
pub trait Verdict: Default {
    /// The width to change to, if any.
    fn judge<T: Time, E>(days: &Days<T, E>, steps: f64, passed: f64) -> Option<f64>;
}

/// A rule that adds up costs over a period in proportion to the size, then asks `V`.
#[derive(Clone, Default)]
pub struct CostWatch<V> {
    pushes: u64,
    steps: u64,
    pops: u64,
    passed: u64,
    verdict: std::marker::PhantomData<V>,
}

impl<V: Verdict> CostWatch<V> {
    const MIN_PERIOD: u64 = 256;
    /// A period ends early once it has wasted this many steps per event, which pays for a resize.
    const MAX_WASTE: u64 = 16;

    #[inline]
    fn review<T: Time, E>(&mut self, days: &Days<T, E>) -> Option<f64> {
        let period = (2 * days.nodes.len() as u64).max(Self::MIN_PERIOD);
        if self.pushes + self.pops + (self.steps + self.passed) / Self::MAX_WASTE < period {
            return None;
        }
        let costs = std::mem::take(self);
        let mean = |total: u64, count: u64| total as f64 / count.max(1) as f64;
        V::judge(
            days,
            mean(costs.steps, costs.pushes),
            mean(costs.passed, costs.pops),
        )
    }
}

impl<T: Time, V: Verdict> WidthRule<T> for CostWatch<V> {
    fn width<E>(&mut self, days: &Days<T, E>, _: &Sample<T>) -> Option<f64> {
        *self = Self::default();
        width_at_fullest(days)
    }

    #[inline]
    fn pushed<E>(&mut self, days: &Days<T, E>, _: T, steps: u64) -> Option<f64> {
        self.pushes += 1;
        self.steps += steps;
        self.review(days)
    }

    #[inline]
    fn popped<E>(&mut self, days: &Days<T, E>, _: T, passed: u64) -> Option<f64> {
        self.pops += 1;
        self.passed += passed;
        self.review(days)
    }
}

/// Oh and Ahn's rule.
pub type Dynamic = CostWatch<Resample>;
/// Tan and Thng's rule.
pub type Snoopy = CostWatch<Balance>;

/// Samples again when either cost is high.
#[derive(Clone, Default)]
pub struct Resample;

impl Verdict for Resample {
    fn judge<T: Time, E>(days: &Days<T, E>, steps: f64, passed: f64) -> Option<f64> {
        const HIGH_COST: f64 = 3.0;
        if steps.max(passed) <= HIGH_COST {
            return None;
        }
        // Where no width helps, sampling finds much the same one again.
        width_at_fullest(days).filter(|width| !(0.5..=2.0).contains(&(width / days.stats().width)))
    }
}

/// Multiplies the width by √(D/E) when one cost is over twice the other.
#[derive(Clone, Default)]
pub struct Balance;

impl Verdict for Balance {
    fn judge<T: Time, E>(days: &Days<T, E>, steps: f64, passed: f64) -> Option<f64> {
        // Every operation visits one bucket, so ties alone leave the costs level.
        let ratio = (1.0 + passed) / (1.0 + steps);
        (!(0.5..=2.0).contains(&ratio)).then(|| days.stats().width * ratio.sqrt())
    }
}
