//! Describes a trace: its sizes, ties and delays.

use std::fmt;

use super::number::Scale;
use super::{Notice, Number, Op, Row, Trace};

/// The figures that decide which queue suits a trace. `Display` shows them all, after the
/// trace's [notices](Trace::notices).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Summary {
    /// The rows that push.
    pub pushes: usize,
    /// The rows that pop.
    pub pops: usize,
    /// The rows that cancel.
    pub cancels: usize,
    /// The number of pending events, averaged over the rows.
    pub mean_size: f64,
    /// The most events pending at once.
    pub peak_size: usize,
    /// The pops at the same time as the pop before, whatever their ranks.
    pub tied_pops: usize,
    /// The earliest and the latest time pushed, as [`Trace::time`] gives them.
    pub times: (Number, Number),
    /// The lowest and the highest rank, unless all are the same.
    pub ranks: Option<(Number, Number)>,
    /// `None` if no push follows a pop.
    delays: Option<Delays>,
    time_scale: Scale,
    rank_scale: Scale,
    notices: Vec<Notice>,
}

/// How far the pushes lie after the pop before them.
#[derive(Clone, Debug, PartialEq)]
struct Delays {
    count: usize,
    zero: usize,
    negative: usize,
    quantiles: [f64; QUANTILES.len()],
}

const QUANTILES: [(&str, usize); 5] = [
    ("least", 0),
    ("median", 50),
    ("90%", 90),
    ("99%", 99),
    ("most", 100),
];

impl Summary {
    pub(super) fn of(trace: &Trace) -> Self {
        let (mut pops, mut tied_pops) = (0, 0);
        let (mut size, mut peak_size, mut total_size) = (0, 0, 0u64);
        let (mut now, mut delays) = (None, Vec::new());
        for &Row { op, event, .. } in trace.rows() {
            let time = trace.time(event);
            if op == Op::Push {
                delays.extend(now.map(|now| trace.times.scale.since(time, now)));
                size += 1;
            } else {
                size -= 1;
            }
            if op == Op::Pop {
                pops += 1;
                tied_pops += usize::from(now.replace(time) == Some(time));
            }
            peak_size = peak_size.max(size);
            total_size += size as u64;
        }
        let (rows, pushes) = (trace.rows().len(), trace.events().len());
        Self {
            pushes,
            pops,
            cancels: rows - pushes - pops,
            mean_size: total_size as f64 / rows as f64,
            peak_size,
            tied_pops,
            times: range(trace, Trace::time),
            ranks: Some(range(trace, Trace::rank)).filter(|(low, high)| low != high),
            delays: Delays::of(delays),
            time_scale: trace.times.scale,
            rank_scale: trace.ranks.scale,
            notices: trace.notices.clone(),
        }
    }
}

/// A trace has at least one event.
fn range(trace: &Trace, value: fn(&Trace, u32) -> Number) -> (Number, Number) {
    let first = value(trace, 0);
    trace.events().fold((first, first), |(low, high), event| {
        let (number, order) = (value(trace, event), |number: &Number| number.ordinal());
        (
            std::cmp::min_by_key(low, number, order),
            std::cmp::max_by_key(high, number, order),
        )
    })
}

impl Delays {
    fn of(mut delays: Vec<f64>) -> Option<Self> {
        let last = delays.len().checked_sub(1)? as u64;
        Some(Self {
            count: delays.len(),
            zero: delays.iter().filter(|&&delay| delay == 0.0).count(),
            negative: delays.iter().filter(|&&delay| delay < 0.0).count(),
            quantiles: QUANTILES.map(|(_, percent)| {
                let place = (last * percent as u64 / 100) as usize;
                *delays.select_nth_unstable_by(place, f64::total_cmp).1
            }),
        })
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            pushes,
            pops,
            cancels,
            ..
        } = *self;
        for notice in &self.notices {
            writeln!(f, "note    {notice}")?;
        }
        let (rows, left) = (pushes + pops + cancels, pushes - pops - cancels);
        writeln!(
            f,
            "rows    {rows}: pushes {pushes}, pops {pops}, cancels {cancels}"
        )?;
        let (mean, peak) = (self.mean_size, self.peak_size);
        writeln!(f, "size    mean {mean:.1}, peak {peak}, at the end {left}")?;
        let span =
            |scale: Scale, (low, high)| format!("from {} to {}", scale.show(low), scale.show(high));
        let kind = match (self.times.0, self.time_scale) {
            (Number::Float(_), _) => "floats",
            (Number::Integer(_), Scale(0)) => "integers",
            (Number::Integer(_), _) => "exact decimals",
        };
        writeln!(f, "times   {kind} {}", span(self.time_scale, self.times))?;
        match self.ranks {
            Some(ranks) => writeln!(f, "ranks   {}", span(self.rank_scale, ranks))?,
            None => writeln!(f, "ranks   none that differ")?,
        }
        let tied = share(self.tied_pops, pops);
        writeln!(
            f,
            "ties    {tied} of the pops have the time of the pop before"
        )?;
        let Some(delays) = &self.delays else {
            return write!(f, "delays  none, since no push follows a pop");
        };
        let figures = QUANTILES.iter().zip(delays.quantiles);
        let figures = figures.map(|((name, _), delay)| format!("{name} {}", rounded(delay)));
        writeln!(f, "delays  {}", figures.collect::<Vec<_>>().join(", "))?;
        let [zero, past] = [delays.zero, delays.negative].map(|part| share(part, delays.count));
        write!(f, "        {zero} are zero, and {past} lie in the past")
    }
}

fn share(part: usize, whole: usize) -> String {
    format!("{part} ({:.1}%)", 100.0 * part as f64 / whole.max(1) as f64)
}

/// Six significant digits hide the noise of subtracting floats.
fn rounded(delay: f64) -> String {
    let short: f64 = format!("{delay:.5e}").parse().unwrap_or(delay);
    format!("{short:?}").trim_end_matches(".0").to_owned()
}
