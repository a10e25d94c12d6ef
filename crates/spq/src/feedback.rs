//! The feedback counters, the cost test and the damping.

use calendar_queue::parts::MIN_BUCKETS;
use pes_core::list::Place;

use crate::SmartConfig;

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
/// The most that Brown's thresholds allow.
const EVENTS_PER_USUAL_BIN: f64 = 2.0;
/// Feedback may multiply the usual number of bins by this, which bounds their memory.
const MOST_GROWTH: usize = 4;
/// It may divide them by this, which bounds the mean length of a bin.
const MOST_SHRINKAGE: usize = 32;

/// What the cost test asks for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Change {
    /// Multiply the width by this.
    Width(f64),
    /// Keep the width, and go over to this many bins.
    Bins(usize),
}

/// The number of bins, and the number that Brown's thresholds give for the size.
#[derive(Clone, Copy)]
pub(crate) struct Bins {
    pub present: usize,
    pub usual: usize,
}

/// What the present calendar has cost since the last test.
#[derive(Clone, Default)]
pub(crate) struct Feedback {
    pub config: SmartConfig,
    pub operations: u64,
    /// Costs that narrower bins would lower.
    too_wide: u64,
    /// Costs that only wider bins would lower.
    too_narrow: u64,
    /// The cost of `bin_tail_over`, which more bins would lower, and wider ones too.
    short_year: u64,
    /// The cost of `skipped_year_count`, which fewer bins would lower, and wider ones too.
    skipped_years: u64,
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
            self.short_year += place.steps() + BIN_TAIL_OVER;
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
        // The first bin passed is the one last emptied.
        let skips = SKIP_BIN * passed.min(bins).saturating_sub(1);
        self.too_narrow += NEW_BIN;
        if passed > bins {
            self.skipped_years += skips + SEARCH_PER_BIN * bins;
        } else {
            self.too_narrow += skips;
        }
    }

    /// All that wider bins would lower.
    #[inline]
    fn narrow_costs(&self) -> u64 {
        self.too_narrow + self.short_year + self.skipped_years
    }

    /// The damping: whether enough has happened to justify a test.
    #[inline]
    pub fn is_due(&self) -> bool {
        self.operations + (self.too_wide + self.narrow_costs()) / COST_PER_OPERATION >= self.period
    }

    /// The change that would have saved most, if that is more than a resize costs.
    #[cold]
    pub fn cost_test(&mut self, size: usize, bins: Bins) -> Option<Change> {
        let (factor, by_width) = self.best_width();
        let (count, by_bins) = self.best_bins(bins);
        self.since_change += self.operations;
        self.start_period(self.since_change.min(self.config.steady_period), size);
        if by_width.max(by_bins) <= WIDTH + RESIZE_PER_EVENT * size as f64 {
            None
        } else if by_bins > by_width {
            Some(Change::Bins(count))
        } else {
            Some(Change::Width(self.filter(factor)))
        }
    }

    fn floored(&self, cost: u64) -> f64 {
        let floor = 1.0 + self.operations as f64 / self.config.operations_per_least_cost as f64;
        floor.max(cost as f64)
    }

    /// A factor for the width, and what it saves. With costs `wide × f + narrow / f`, the best is
    /// √(narrow / wide), and it saves (√wide − √narrow)².
    fn best_width(&self) -> (f64, f64) {
        if !self.config.steer_width {
            return (1.0, 0.0);
        }
        let wide = self.floored(self.too_wide).sqrt();
        let narrow = self.floored(self.narrow_costs()).sqrt();
        (narrow / wide, (wide - narrow).powi(2))
    }

    /// A number of bins, and what it saves. With `f` times the bins, the costs are
    /// `skipped × f + short / f`.
    fn best_bins(&self, Bins { present, usual }: Bins) -> (usize, f64) {
        if !self.config.steer_bins {
            return (present, 0.0);
        }
        let skipped = self.floored(self.skipped_years);
        // Short walks go uncounted, but with fewer bins they would overflow. So where the bins
        // would shrink, each operation is taken to have walked a bin of the mean length.
        let walks = self.operations as f64 * EVENTS_PER_USUAL_BIN * usual as f64 / present as f64;
        let short = self.floored(self.short_year).max(walks.min(skipped));
        let power_of_two = (short / skipped).sqrt().log2().round().exp2();
        let count = ((present as f64 * power_of_two) as usize).clamp(
            MIN_BUCKETS.max(usual / MOST_SHRINKAGE),
            usual.saturating_mul(MOST_GROWTH),
        );
        let factor = count as f64 / present as f64;
        (count, short - short / factor + skipped - skipped * factor)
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
        (self.short_year, self.skipped_years) = (0, 0);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const BINS: Bins = Bins {
        present: 1024,
        usual: 1024,
    };

    #[test]
    fn where_the_width_is_in_balance_the_bins_change_within_their_bounds() {
        let test = |short_year, skipped_years| {
            let mut costs = Feedback {
                too_wide: short_year + skipped_years,
                short_year,
                skipped_years,
                ..Feedback::default()
            };
            costs.cost_test(1_000, BINS)
        };
        assert_eq!(test(40_000, 10_000), Some(Change::Bins(2048)));
        assert_eq!(test(10_000, 160_000), Some(Change::Bins(256)));
        assert_eq!(test(40_000, 40_000), None);
        assert_eq!(test(40_000, 0), Some(Change::Bins(4096)));
        assert_eq!(test(0, 40_000), Some(Change::Bins(32)));
    }

    #[test]
    fn bins_are_not_given_up_for_less_than_the_longer_walks_would_cost() {
        let mut costs = Feedback {
            operations: 20_000,
            too_wide: 40_000,
            skipped_years: 40_000,
            ..Feedback::default()
        };
        assert_eq!(costs.cost_test(1_000, BINS), None);
    }

    #[test]
    fn a_change_must_save_more_than_a_resize_costs() {
        // This would save (100 − 10)² = 8,100 comparisons.
        let costs = Feedback {
            too_wide: 10_000,
            too_narrow: 100,
            ..Feedback::default()
        };
        assert_eq!(
            costs.clone().cost_test(1_333, BINS),
            Some(Change::Width(0.1))
        );
        assert_eq!(costs.clone().cost_test(1_334, BINS), None);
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
            assert_eq!(feedback.cost_test(2_000, BINS), None);
        }
    }
}
