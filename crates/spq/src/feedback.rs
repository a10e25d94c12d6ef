//! The feedback counters, the cost test and the damping.

use pes_core::ConfigError;
use pes_core::list::Place;

// Table 2: costs in comparisons.
const HEAD_OVER: u64 = 7;
const BIN_OVER: u64 = 9;
const BIN_TAIL_OVER: u64 = 10;
const SKIP_BIN: u64 = 6;
const NEW_BIN: u64 = 4;
const SEARCH_PER_BIN: u64 = 3;
const WIDTH: f64 = 100.0;
const RESIZE_PER_EVENT: f64 = 6.0;

/// After a change, the next test waits for this many operations per event.
const WAIT_PER_EVENT: u64 = 8;
/// This much overflow cost counts as an operation, so that a very bad width is not waited out.
const COST_PER_OPERATION: u64 = 8;
/// Each sum counts as at least one comparison in this many operations, which bounds a change.
const OPERATIONS_PER_LEAST_COST: f64 = 16.0;

/// The parameters of a [`SmartQueue`](crate::SmartQueue), with the paper's defaults.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SmartConfig {
    /// Bins move to an empty head list until it has this many events. At least 1; default 5.
    pub min_head_len: usize,
    /// An insertion in the head list overflows above this many comparisons. Default 6.
    pub head_over: u64,
    /// An insertion in a bin overflows above this many comparisons. Default 4.
    pub bin_over: u64,
    /// An insertion in a bin's later years overflows above this many comparisons. Default 3.
    pub bin_tail_over: u64,
    /// Operations between cost tests once the width has settled. At least 1; default 100,000.
    pub steady_period: u64,
}

impl Default for SmartConfig {
    fn default() -> Self {
        Self {
            min_head_len: 5,
            head_over: 6,
            bin_over: 4,
            bin_tail_over: 3,
            steady_period: 100_000,
        }
    }
}

impl SmartConfig {
    pub(crate) fn validate(self) -> Result<Self, ConfigError> {
        ConfigError::check(self.min_head_len > 0, "min_head_len", "at least 1")?;
        ConfigError::check(self.steady_period > 0, "steady_period", "at least 1")?;
        Ok(self)
    }
}

/// What the present width has cost since the last test.
#[derive(Clone, Default)]
pub(crate) struct Feedback {
    pub config: SmartConfig,
    pub operations: u64,
    /// Costs that narrower bins would lower.
    too_wide: u64,
    /// Costs that wider bins would lower.
    too_narrow: u64,
    /// The operations that the next test waits for.
    period: u64,
    since_change: u64,
    /// Whether the last change by the cost test widened the bins.
    widened: Option<bool>,
}

impl Feedback {
    /// Whether the insertion overflowed. As in the paper, only those that do are counted.
    #[inline]
    pub fn head_insertion(&mut self, place: Place) -> bool {
        let over = place.comparisons() > self.config.head_over;
        if over {
            self.too_wide += place.steps() + HEAD_OVER;
        }
        over
    }

    /// The same for a bin. `in_later_year` is asked only of a long insertion.
    #[inline]
    pub fn bin_insertion(&mut self, place: Place, in_later_year: impl FnOnce() -> bool) -> bool {
        if place.comparisons() > self.config.bin_tail_over && in_later_year() {
            self.too_narrow += place.steps() + BIN_TAIL_OVER;
            return true;
        }
        let over = place.comparisons() > self.config.bin_over;
        if over {
            self.too_wide += place.steps() + BIN_OVER;
        }
        over
    }

    /// Notes a transfer to the head list that `passed` some of the calendar's `bins`.
    #[inline]
    pub fn new_bin(&mut self, passed: u64, bins: u64) {
        let search = if passed > bins {
            SEARCH_PER_BIN * bins
        } else {
            0
        };
        // The first bin passed is the one last emptied.
        self.too_narrow += NEW_BIN + SKIP_BIN * passed.min(bins).saturating_sub(1) + search;
    }

    /// The damping: whether enough has happened to justify a test.
    #[inline]
    pub fn is_due(&self) -> bool {
        self.operations + (self.too_wide + self.too_narrow) / COST_PER_OPERATION >= self.period
    }

    /// The factor to scale the width by, if that would have saved more than a resize costs.
    ///
    /// With costs `wide × f + narrow / f`, the best factor is √(narrow / wide), and it saves
    /// (√wide − √narrow)².
    pub fn cost_test(&mut self, size: usize) -> Option<f64> {
        let floor = 1.0 + self.operations as f64 / OPERATIONS_PER_LEAST_COST;
        let (wide, narrow) = (
            (self.too_wide as f64).max(floor).sqrt(),
            (self.too_narrow as f64).max(floor).sqrt(),
        );
        let pays = (wide - narrow).powi(2) > WIDTH + RESIZE_PER_EVENT * size as f64;
        self.since_change += self.operations;
        self.start_period(self.since_change.min(self.config.steady_period), size);
        pays.then(|| self.filter(narrow / wide))
    }

    /// Overflows grow faster than the width, so a change can overshoot. One that turns back goes
    /// half the way.
    fn filter(&mut self, factor: f64) -> f64 {
        let widens = factor > 1.0;
        let turns_back = self.widened.replace(widens) == Some(!widens);
        if turns_back { factor.sqrt() } else { factor }
    }

    pub fn note_change(&mut self, size: usize) {
        self.since_change = 0;
        self.start_period(0, size);
    }

    fn start_period(&mut self, period: u64, size: usize) {
        self.period = period.max(WAIT_PER_EVENT * size as u64);
        (self.operations, self.too_wide, self.too_narrow) = (0, 0, 0);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_change_must_save_more_than_a_resize_costs() {
        // This would save (100 − 10)² = 8,100 comparisons.
        let costs = Feedback {
            too_wide: 10_000,
            too_narrow: 100,
            ..Feedback::default()
        };
        assert_eq!(costs.clone().cost_test(1_333), Some(0.1));
        assert_eq!(costs.clone().cost_test(1_334), None);
    }

    #[test]
    fn a_change_that_turns_back_goes_half_the_way() {
        let mut feedback = Feedback::default();
        let factors = [0.25, 0.25, 16.0, 0.25].map(|factor| feedback.filter(factor));
        assert_eq!(factors, [0.25, 0.25, 4.0, 0.5]);
    }

    #[test]
    fn the_wait_doubles_from_eight_times_the_size_to_the_steady_period() {
        let mut feedback = Feedback::default();
        feedback.note_change(2_000);
        for period in [16_000, 16_000, 32_000, 64_000, 100_000, 100_000] {
            feedback.operations = period - 1;
            assert!(!feedback.is_due());
            feedback.operations = period;
            assert!(feedback.is_due());
            assert_eq!(feedback.cost_test(2_000), None);
        }
    }
}
