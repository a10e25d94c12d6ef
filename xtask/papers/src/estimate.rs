//! A measured figure with its noise, and what it says of a claim.

use std::fmt;
use std::ops::Div;

use pes_lab::race::median;

/// A positive figure, and the range in which it may truly lie. All NaN if it was not measured.
#[derive(Clone, Copy, Debug)]
pub struct Estimate {
    low: f64,
    middle: f64,
    high: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Verdict {
    Holds,
    DoesNotHold,
    WithinNoise,
    /// A queue that it is about did not finish, or it needs more cores.
    NotMeasured,
}

impl Estimate {
    pub const MISSING: Self = Self::exact(f64::NAN);

    /// A count, or another figure that no run would change.
    pub const fn exact(value: f64) -> Self {
        Self {
            low: value,
            middle: value,
            high: value,
        }
    }

    /// The median of some timings, within their quartiles. Alike rounds can share a bias, so the
    /// range is at least 2% each way, and 15% with fewer than three rounds.
    pub fn of_rounds(rounds: &[f64]) -> Self {
        let mut sorted = rounds.to_vec();
        sorted.sort_by(f64::total_cmp);
        let Some(last) = sorted.len().checked_sub(1) else {
            return Self::MISSING;
        };
        let (middle, margin) = (median(rounds), if last < 2 { 1.15 } else { 1.02 });
        Self {
            low: sorted[last / 4].min(middle / margin),
            middle,
            high: sorted[last - last / 4].max(middle * margin),
        }
    }

    /// Applies a function that never falls as an input rises, so that it keeps the bounds bounds.
    fn combine(parts: impl IntoIterator<Item = Self>, function: fn(&[f64]) -> f64) -> Self {
        let parts: Vec<_> = parts.into_iter().collect();
        if parts.is_empty() || parts.iter().any(|part| part.middle.is_nan()) {
            return Self::MISSING;
        }
        let apply = |pick: fn(&Self) -> f64| function(&parts.iter().map(pick).collect::<Vec<_>>());
        Self {
            low: apply(|part| part.low),
            middle: apply(|part| part.middle),
            high: apply(|part| part.high),
        }
    }

    pub fn least(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::combine(parts, |values| {
            values.iter().fold(f64::INFINITY, |a, &b| a.min(b))
        })
    }

    pub fn greatest(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::combine(parts, |values| values.iter().fold(0.0, |a, &b| a.max(b)))
    }

    /// Of an even number, the geometric mean of the middle two.
    pub fn median(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::combine(parts, |values| {
            let mut sorted = values.to_vec();
            sorted.sort_by(f64::total_cmp);
            (sorted[(sorted.len() - 1) / 2] * sorted[sorted.len() / 2]).sqrt()
        })
    }

    /// The median, with a range from the least figure to the greatest.
    pub fn spanning(parts: Vec<Self>) -> Self {
        Self {
            low: Self::least(parts.clone()).middle,
            high: Self::greatest(parts.clone()).middle,
            ..Self::median(parts)
        }
    }

    /// The greatest over the least.
    pub fn spread(parts: Vec<Self>) -> Self {
        Self::greatest(parts.clone()) / Self::least(parts)
    }

    /// The low end, the figure and the high end, if it was measured.
    pub fn range(self) -> Option<[f64; 3]> {
        (!self.middle.is_nan()).then_some([self.low, self.middle, self.high])
    }

    pub fn at_least(self, limit: f64) -> Verdict {
        self.verdict(self.low >= limit, self.high < limit)
    }

    pub fn at_most(self, limit: f64) -> Verdict {
        self.verdict(self.high <= limit, self.low > limit)
    }

    fn verdict(self, surely: bool, surely_not: bool) -> Verdict {
        match (surely, surely_not) {
            _ if self.middle.is_nan() => Verdict::NotMeasured,
            (true, _) => Verdict::Holds,
            (_, true) => Verdict::DoesNotHold,
            _ => Verdict::WithinNoise,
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
        let digits = match self.middle {
            middle if middle.is_nan() => return f.write_str("–"),
            ..0.1 => 3,
            ..10.0 => 2,
            ..100.0 => 1,
            _ => 0,
        };
        write!(f, "{:.digits$}", self.middle)?;
        if f.alternate() && self.low < self.high {
            write!(f, " ({:.digits$} to {:.digits$})", self.low, self.high)?;
        }
        Ok(())
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Holds => "holds",
            Self::DoesNotHold => "does not hold",
            Self::WithinNoise => "within noise",
            Self::NotMeasured => "not measured",
        })
    }
}

#[cfg(test)]
mod tests {
    use super::Verdict::*;
    use super::*;

    #[test]
    fn the_spread_of_the_rounds_decides_the_verdict() {
        let slow = Estimate::of_rounds(&[19.0, 20.0, 21.0, 18.0, 900.0]);
        let ratio = slow / Estimate::exact(10.0);
        assert_eq!(format!("{ratio:#}"), "2.00 (1.90 to 2.10)");
        let limits = [1.8, 2.05, 2.2];
        assert_eq!(
            limits.map(|limit| ratio.at_least(limit)),
            [Holds, WithinNoise, DoesNotHold]
        );
        assert_eq!(
            limits.map(|limit| ratio.at_most(limit)),
            [DoesNotHold, WithinNoise, Holds]
        );
    }

    #[test]
    fn a_median_of_ratios_favours_neither_side() {
        let median = Estimate::median([0.1, 0.5, 2.0, 9.0].map(Estimate::exact));
        assert_eq!(median.middle, 1.0);
    }

    #[test]
    fn one_round_proves_little() {
        assert_eq!(Estimate::of_rounds(&[1.1]).at_least(1.0), WithinNoise);
        assert_eq!(Estimate::of_rounds(&[1.1; 3]).at_least(1.0), Holds);
    }

    #[test]
    fn a_missing_figure_gives_no_verdict() {
        let parts = [Estimate::exact(3.0), Estimate::of_rounds(&[])];
        assert_eq!(Estimate::least(parts).at_least(1.0), NotMeasured);
    }
}
