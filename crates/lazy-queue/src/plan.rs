//! Choosing the length and number of the months.

use crate::config::{LONGEST_MONTH, SHORTEST_MONTH};
use crate::{Criterion, LazyConfig, LazyStats, Months};

/// Month indices are 32 bits wide.
const MOST_MONTHS: usize = 1 << 31;

/// Where the events lie, as distances from the earliest.
pub(crate) struct Survey<'a> {
    config: &'a LazyConfig,
    /// The events at a finite distance.
    len: usize,
    /// The distance to the last of them.
    extent: f64,
    /// The months should span this distance, and not twice as much (criteria 3 and 4). Zero if
    /// all times are equal.
    reach: f64,
    /// Months up to this length hold no peak at the front (criteria 2 and 5). Zero if the peak is
    /// a run of ties, which no month can split.
    peak_free: f64,
}

impl<'a> Survey<'a> {
    /// `distances` includes the earliest event's own.
    pub(crate) fn new(config: &'a LazyConfig, mut distances: Vec<f64>) -> Self {
        distances.retain(|distance| distance.is_finite());
        let len = distances.len();
        // The first `lowest` distances are the smallest, so a lower rank is among them.
        let mut lowest = len;
        let mut at_rank = |rank: usize| {
            if rank >= len {
                return f64::INFINITY;
            }
            // Distances are not negative, so their bits are in the same order.
            let by_bits = |distance: &f64| distance.abs().to_bits();
            let searched = if rank < lowest { lowest } else { len };
            lowest = rank + 1;
            *distances[..searched]
                .select_nth_unstable_by_key(rank, by_bits)
                .1
        };
        let extent = at_rank(len - 1);
        // Half-way between the thresholds of criteria 4 and 3.
        let reach = at_rank(len - 1 - config.few(len) * 3 / 2);
        let peak = config.peak_threshold.saturating_mul(config.peak_width);
        let peak_free =
            (at_rank(peak) / config.peak_width as f64).min(at_rank(config.max_elements_in_nf));
        Self {
            config,
            len,
            extent,
            reach: if reach > 0.0 { reach } else { extent },
            peak_free,
        }
    }

    /// Whether the earliest events differ enough in time to be spread over months.
    pub(crate) fn can_spread_front(&self) -> bool {
        self.peak_free > 0.0 && self.reach > 0.0
    }

    /// The months that would hold `elements_per_month` each if the events were spread evenly.
    pub(crate) fn direct(&self, present: Option<Months>) -> Months {
        let count = (self.len / self.config.elements_per_month).clamp(1, MOST_MONTHS);
        let span = (self.reach * 1.5).min(self.extent * 1.01);
        let length = if span > 0.0 {
            (span / count as f64).clamp(SHORTEST_MONTH, LONGEST_MONTH)
        } else {
            present.map_or(1.0, |months| months.length)
        };
        self.stepwise(Months { length, count }, None, &mut LazyStats::default())
    }

    /// Halves and doubles `months` until the criteria are met, as far as criterion 1 allows.
    pub(crate) fn stepwise(
        &self,
        months: Months,
        breached: Option<Criterion>,
        stats: &mut LazyStats,
    ) -> Months {
        let mut steps = Steps { months, stats };
        let average = |steps: &Steps| self.len as f64 / steps.months.count as f64;
        let aim = self.config.elements_per_month as f64;
        let upper = self.config.upper_bound_aepm as f64;
        // The appendix halves the average only while it is above three times the lower bound.
        let lower = self.config.lower_bound_aepm as f64;
        let can_spread = |steps: &Steps| average(steps) > 3.0 * lower;

        let reach = self.reach.min(LONGEST_MONTH);
        // Equal times say nothing about the length, so they leave it alone.
        let has_spread = reach > 0.0;
        while steps.months.span() <= reach {
            if !(can_spread(&steps) && average(&steps) >= aim && steps.double_count()) {
                steps.double_length();
            }
        }
        // Criterion 4 is weak: months that may soon be needed again are given up only for its sake.
        let slack = if breached == Some(Criterion::FarHalf) {
            2.0
        } else {
            4.0
        };
        while has_spread && steps.months.span() > slack * reach {
            if !(2.0 * average(&steps) <= upper && steps.halve_count() || steps.halve_length()) {
                break;
            }
        }
        while average(&steps) < (1.5 * lower).min(aim) && steps.halve_count() {
            if has_spread {
                steps.double_length();
            }
        }
        let has_peak = |steps: &Steps| self.peak_free > 0.0 && steps.months.length > self.peak_free;
        while (average(&steps) > upper || has_peak(&steps) && can_spread(&steps))
            && steps.double_count()
        {
            if has_spread {
                steps.halve_length();
            }
        }
        steps.months
    }
}

/// The paper's four resize operations. Each returns whether it was possible.
struct Steps<'a> {
    months: Months,
    stats: &'a mut LazyStats,
}

impl Steps<'_> {
    fn halve_length(&mut self) -> bool {
        let possible = self.months.length > SHORTEST_MONTH;
        if possible {
            self.months.length /= 2.0;
            self.stats.length_halvings += 1;
        }
        possible
    }

    fn double_length(&mut self) {
        self.months.length *= 2.0;
        self.stats.length_doublings += 1;
    }

    fn halve_count(&mut self) -> bool {
        let possible = self.months.count > 1;
        if possible {
            self.months.count = self.months.count.div_ceil(2);
            self.stats.count_halvings += 1;
        }
        possible
    }

    fn double_count(&mut self) -> bool {
        let possible = self.months.count <= MOST_MONTHS / 2;
        if possible {
            self.months.count *= 2;
            self.stats.count_doublings += 1;
        }
        possible
    }
}
