//! The parameters of the paper's Table 1.

use pes_core::ConfigError;

/// Month lengths stay in this range, so that they and their reciprocals are finite.
pub(crate) const SHORTEST_MONTH: f64 = 1e-290;
pub(crate) const LONGEST_MONTH: f64 = 1e290;

/// How the far future is divided.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Months {
    /// The paper's LengthOfMonth, in the units of [`Time::since`](pes_core::Time::since).
    pub length: f64,
    /// The paper's NumberOfMonths.
    pub count: usize,
}

impl Months {
    pub(crate) fn span(self) -> f64 {
        self.length * self.count as f64
    }
}

/// How a Lazy Queue is tuned. Start from [`HEAPS`](Self::HEAPS), [`PAPER`](Self::PAPER) or
/// [`LISTS`](Self::LISTS).
///
/// ```
/// use lazy_queue::{LazyConfig, LazyQueue};
///
/// let mut config = LazyConfig::HEAPS;
/// config.elements_per_month = 16;
/// assert!(LazyQueue::<f64, ()>::with_config(config).is_ok());
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct LazyConfig {
    /// The average that a direct sizing aims for, and the smallest month array. From 1 to 65,536,
    /// and within the two bounds.
    pub elements_per_month: usize,
    /// The lowest average number of elements per month (AEPM). At least 1.
    pub lower_bound_aepm: usize,
    /// The highest average number of elements per month. Above the lower bound.
    pub upper_bound_aepm: usize,
    /// How many events the insertion part of the near future may hold. At least 1.
    pub max_elements_in_nf: usize,
    /// How many events the very far future may hold. At least 1.
    pub max_elements_in_vff: usize,
    /// The average over the first months that counts as a peak. At least 1.
    pub peak_threshold: usize,
    /// How many months are searched for a peak. At least 1.
    pub peak_width: usize,
    /// The queue gets its first months when it outgrows this size (the paper's MINQ). At least 2.
    pub min_size: usize,
    /// Months to use for good, with no resizes, as in the paper's Figure 3. The length is from
    /// 10⁻²⁹⁰ to 10²⁹⁰ and the count from 1 to 2²⁶. The two bounds then play no part.
    pub fixed_months: Option<Months>,
    /// Whether a resize waits for half as many operations as there are events, as the paper's
    /// section 4.1 proposes. Every preset has `true`. The paper measured its queues without the
    /// limit, which lets a changing load cost O(n) for each operation.
    pub limit_resizes: bool,
}

impl LazyConfig {
    /// The paper's values for the form with linked lists.
    pub const LISTS: Self = Self {
        elements_per_month: 8,
        lower_bound_aepm: 4,
        upper_bound_aepm: 64,
        max_elements_in_nf: 1024,
        max_elements_in_vff: 256,
        peak_threshold: 64,
        peak_width: 8,
        min_size: 256,
        fixed_months: None,
        limit_resizes: true,
    };

    /// The paper's values for the form with binary heaps: its Table 1, and the ElementsPerMonth of
    /// its listing, 8.
    pub const PAPER: Self = Self {
        upper_bound_aepm: 512,
        max_elements_in_nf: 2048,
        max_elements_in_vff: 2048,
        peak_threshold: 2048,
        ..Self::LISTS
    };

    /// The default with binary or skew heaps: [`PAPER`](Self::PAPER) with 64 elements to a month,
    /// which makes fewer arrays and fewer resizes.
    pub const HEAPS: Self = Self {
        elements_per_month: 64,
        ..Self::PAPER
    };

    /// Checks that the parameters are in range.
    pub fn validate(&self) -> Result<(), ConfigError> {
        let check = ConfigError::check;
        for (value, parameter) in [
            (self.lower_bound_aepm, "lower_bound_aepm"),
            (self.max_elements_in_nf, "max_elements_in_nf"),
            (self.max_elements_in_vff, "max_elements_in_vff"),
            (self.peak_threshold, "peak_threshold"),
            (self.peak_width, "peak_width"),
        ] {
            check(value >= 1, parameter, "at least 1")?;
        }
        check(self.min_size >= 2, "min_size", "at least 2")?;
        let (lower, upper) = (self.lower_bound_aepm, self.upper_bound_aepm);
        check(
            lower < upper,
            "upper_bound_aepm",
            "above `lower_bound_aepm`",
        )?;
        let aim = self.elements_per_month;
        check(
            (1..=1 << 16).contains(&aim),
            "elements_per_month",
            "from 1 to 65,536",
        )?;
        let Some(Months { length, count }) = self.fixed_months else {
            let requirement = "from `lower_bound_aepm` to `upper_bound_aepm`";
            return check(
                (lower..=upper).contains(&aim),
                "elements_per_month",
                requirement,
            );
        };
        let length_fits = (SHORTEST_MONTH..=LONGEST_MONTH).contains(&length);
        check(length_fits, "fixed_months.length", "from 1e-290 to 1e290")?;
        check(
            (1..=1 << 26).contains(&count),
            "fixed_months.count",
            "from 1 to 67,108,864",
        )
    }

    /// How many events count as few in the far half and beyond. The paper's fixed number would
    /// push the whole of a small queue into the very far future.
    pub(crate) fn few(&self, len: usize) -> usize {
        (self.max_elements_in_vff / 2).min(len / 16)
    }

    /// How many of `count` months are searched for a peak.
    pub(crate) fn peak_months(&self, count: usize) -> usize {
        self.peak_width.min(count.div_ceil(2))
    }
}

/// [`HEAPS`](Self::HEAPS).
impl Default for LazyConfig {
    fn default() -> Self {
        Self::HEAPS
    }
}
