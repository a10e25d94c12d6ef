//! A measured figure with its noise, and what it says of a claim.

use std::fmt;
use std::ops::Div;

use indicatif::HumanCount;

/// A cell's value in each round, or NaN where it has none.
#[derive(Clone, Debug)]
pub struct Rounds {
    pub values: Vec<f64>,
    /// Whether the machine has a part in them, and not just the seed.
    pub is_timed: bool,
}

/// A figure, and the range in which it may truly lie. All NaN if it was not measured.
#[derive(Clone, Copy, Debug)]
pub struct Estimate {
    pub low: f64,
    pub middle: f64,
    pub high: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Verdict {
    Holds,
    DoesNotHold,
    Undecided,
    /// A queue that it is about did not finish, or it needs more cores.
    NotMeasured,
}

impl Rounds {
    /// The ratio in each round, where both had the same seed and nearly the same moment.
    pub fn over(&self, divisor: &Self) -> Self {
        let pairs = self.values.iter().zip(&divisor.values);
        Self {
            values: pairs.map(|(value, divisor)| value / divisor).collect(),
            is_timed: self.is_timed || divisor.is_timed,
        }
    }

    /// The median. Its range has all rounds but the lowest and the highest eighth.
    pub fn estimate(&self) -> Estimate {
        let mut sorted = self.values.clone();
        sorted.retain(|value| !value.is_nan());
        sorted.sort_by(f64::total_cmp);
        // Rounds can agree by chance, and another process has other addresses and neighbours.
        let least_margin = match sorted.len() {
            0 => return Estimate::MISSING,
            1..3 => 1.5,
            _ if !self.is_timed => 1.0,
            3..6 => 1.15,
            _ => 1.05,
        };
        let (middle, outliers) = (median(&sorted), sorted.len() / 8);
        Estimate {
            low: sorted[outliers].min(middle / least_margin),
            middle,
            high: sorted[sorted.len() - 1 - outliers].max(middle * least_margin),
        }
    }
}

/// Of an even number, the geometric mean of the middle two, which favours neither side of a ratio.
fn median(values: &[f64]) -> f64 {
    let mut sorted = values.to_vec();
    sorted.sort_by(f64::total_cmp);
    (sorted[(sorted.len() - 1) / 2] * sorted[sorted.len() / 2]).sqrt()
}

impl Estimate {
    pub const MISSING: Self = Self::exact(f64::NAN);

    pub const fn exact(value: f64) -> Self {
        Self {
            low: value,
            middle: value,
            high: value,
        }
    }

    pub fn is_measured(self) -> bool {
        !self.middle.is_nan()
    }

    /// Applies a function that never falls as an input rises, so that it keeps the bounds bounds.
    fn combine(parts: &[Self], function: fn(&[f64]) -> f64) -> Self {
        if parts.is_empty() || !parts.iter().all(|part| part.is_measured()) {
            return Self::MISSING;
        }
        let apply = |pick: fn(&Self) -> f64| function(&Vec::from_iter(parts.iter().map(pick)));
        Self {
            low: apply(|part| part.low),
            middle: apply(|part| part.middle),
            high: apply(|part| part.high),
        }
    }

    pub fn least(parts: &[Self]) -> Self {
        Self::combine(parts, |all| {
            all.iter().fold(f64::INFINITY, |a, &b| a.min(b))
        })
    }

    pub fn greatest(parts: &[Self]) -> Self {
        Self::combine(parts, |all| all.iter().fold(0.0, |a, &b| a.max(b)))
    }

    pub fn median(parts: &[Self]) -> Self {
        Self::combine(parts, median)
    }

    /// The greatest over the least.
    pub fn spread(parts: &[Self]) -> Self {
        (Self::greatest(parts) / Self::least(parts)).apart()
    }

    /// The factor by which a ratio differs from 1, whichever way.
    pub fn apart(self) -> Self {
        let one = Self::exact(1.0);
        Self::greatest(&[self, one / self, one])
    }

    pub fn at_least(self, limit: f64) -> Verdict {
        self.verdict(self.low >= limit, self.high < limit)
    }

    pub fn at_most(self, limit: f64) -> Verdict {
        self.verdict(self.high <= limit, self.low > limit)
    }

    fn verdict(self, surely: bool, surely_not: bool) -> Verdict {
        match (surely, surely_not) {
            _ if !self.is_measured() => Verdict::NotMeasured,
            (true, _) => Verdict::Holds,
            (_, true) => Verdict::DoesNotHold,
            _ => Verdict::Undecided,
        }
    }
}

impl Div for Estimate {
    type Output = Self;

    fn div(self, divisor: Self) -> Self {
        Self {
            low: self.low / divisor.high,
            middle: self.middle / divisor.middle,
            high: self.high / divisor.low,
        }
    }
}

/// `{:#}` adds the range.
impl fmt::Display for Estimate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_whole = [self.low, self.middle, self.high].map(f64::fract) == [0.0; 3];
        let show = |value: f64| match value {
            _ if value.is_nan() => "–".to_owned(),
            1e7.. => format!("{:.1}M", value / 1e6),
            1e6.. => format!("{:.2}M", value / 1e6),
            1e5.. => format!("{:.0}K", value / 1e3),
            _ if is_whole || value >= 100.0 => HumanCount(value.round() as u64).to_string(),
            10.0.. => format!("{value:.1}"),
            0.1.. => format!("{value:.2}"),
            _ => format!("{value:.3}"),
        };
        f.write_str(&show(self.middle))?;
        if f.alternate() && self.low < self.high {
            write!(f, " ({} to {})", show(self.low), show(self.high))?;
        }
        Ok(())
    }
}

impl Verdict {
    pub const ALL: [Self; 4] = [
        Self::Holds,
        Self::DoesNotHold,
        Self::Undecided,
        Self::NotMeasured,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Holds => "holds",
            Self::DoesNotHold => "does not hold",
            Self::Undecided => "undecided",
            Self::NotMeasured => "not measured",
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Verdict::*;
    use super::*;

    fn times(values: &[f64]) -> Rounds {
        Rounds {
            values: values.to_vec(),
            is_timed: true,
        }
    }

    #[test]
    fn the_spread_of_the_rounds_decides_the_verdict() {
        let ratio = times(&[1.8, 2.0, 2.3, 0.1, 90.0, 2.0, 1.9, 2.1]).estimate();
        assert_eq!(format!("{ratio:#}"), "2.00 (1.80 to 2.30)");
        let limits = [1.7, 2.2, 2.4];
        let at_least = limits.map(|limit| ratio.at_least(limit));
        assert_eq!(at_least, [Holds, Undecided, DoesNotHold]);
        let at_most = limits.map(|limit| ratio.at_most(limit));
        assert_eq!(at_most, [DoesNotHold, Undecided, Holds]);
    }

    #[test]
    fn drift_that_slows_both_queues_leaves_their_ratio_alone() {
        let ratio = times(&[20.0, 40.0, 60.0]).over(&times(&[10.0, 20.0, 30.0]));
        assert_eq!(ratio.estimate().at_least(1.5), Holds);
    }

    #[test]
    fn a_median_of_ratios_favours_neither_side() {
        let median = Estimate::median(&[0.1, 0.5, 2.0, 9.0].map(Estimate::exact));
        assert_eq!(median.middle, 1.0);
    }

    #[test]
    fn a_close_call_is_undecided_however_well_the_rounds_agree() {
        for (ratio, rounds) in [(1.4, 1), (1.1, 3), (1.04, 8)] {
            let verdict = |ratio| times(&vec![ratio; rounds]).estimate().at_least(1.0);
            assert_eq!([verdict(ratio), verdict(1.1 * ratio)], [Undecided, Holds]);
        }
    }

    #[test]
    fn a_missing_figure_gives_no_verdict() {
        let parts = [Estimate::exact(3.0), times(&[f64::NAN]).estimate()];
        assert_eq!(Estimate::least(&parts).at_least(1.0), NotMeasured);
    }
}
