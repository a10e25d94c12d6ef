//! The thresholds of the feedback.

use pes_core::ConfigError;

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
    /// Each sum of costs counts as at least one comparison in this many operations, which bounds
    /// a change. It is not the paper's. At least 1; default 16.
    pub operations_per_least_cost: u64,
    /// Whether feedback changes the width. If not, only Brown's sample does. Default `true`.
    pub steer_width: bool,
    /// Whether feedback changes the number of bins. If not, only the size does. Default `true`.
    pub steer_bins: bool,
}

impl Default for SmartConfig {
    fn default() -> Self {
        Self {
            min_head_len: 5,
            head_over: 6,
            bin_over: 4,
            bin_tail_over: 3,
            steady_period: 100_000,
            operations_per_least_cost: 16,
            steer_width: true,
            steer_bins: true,
        }
    }
}

impl SmartConfig {
    pub(crate) fn validate(self) -> Result<Self, ConfigError> {
        ConfigError::check(self.min_head_len > 0, "min_head_len", "at least 1")?;
        ConfigError::check(self.steady_period > 0, "steady_period", "at least 1")?;
        let least_cost = self.operations_per_least_cost;
        ConfigError::check(least_cost > 0, "operations_per_least_cost", "at least 1")?;
        Ok(self)
    }
}
