//! Murray, Rubino and Urquhart's Table 1 and Figure 6; the timed figures are in `times`.

mod times;

use anyhow::Result;
use bss::{BssConfig, BssQueue, Shape};
use pes_lab::report::table::Table;
use pes_workloads::{Driver, Increment, fill};

use crate::grid::{Lab, size_label};
use crate::{Estimate, Findings};

/// N, B, the mean span s and the height h.
const TABLE_1: [(usize, usize, f64, usize); 8] = [
    (1000, 2, 1.338, 8),
    (1000, 4, 2.678, 6),
    (1000, 8, 5.424, 4),
    (1000, 16, 10.564, 3),
    (10_000, 2, 1.338, 11),
    (10_000, 4, 2.677, 7),
    (10_000, 8, 5.532, 5),
    (10_000, 16, 11.217, 4),
];

pub fn repeat(lab: &Lab, findings: &mut Findings) -> Result<()> {
    table_1(lab, findings)?;
    span_distribution(lab, findings)?;
    times::against_others(lab, findings)?;
    times::by_bound(lab, findings)?;
    times::removal(lab, findings)
}

fn with_bound(bound: usize) -> Result<BssQueue<f64, u64>> {
    Ok(BssQueue::with_config(BssConfig::with_bound(bound))?)
}

fn filled_shape(lab: &Lab, size: usize, bound: usize) -> Result<Shape> {
    let mut queue = with_bound(bound)?;
    Driver::new().run(&mut queue, fill(size, Increment::UNIFORM.draws(lab.seed)));
    Ok(queue.shape())
}

#[rustfmt::skip]
fn table_1(lab: &Lab, findings: &mut Findings) -> Result<()> {
    let mut table = Table::new("Table 1", &["N", "B", "mean span", "(paper)", "height", "(paper)"]);
    let (mut height_errors, mut span_errors) = (Vec::new(), Vec::new());
    for (size, bound, span, height) in TABLE_1 {
        let shape = filled_shape(lab, size, bound)?;
        let own_span = shape.mean_span().unwrap_or(f64::NAN);
        height_errors.push(Estimate::exact(shape.height.abs_diff(height) as f64));
        span_errors.push(Estimate::exact((own_span / span - 1.0).abs()));
        table.rows.push(vec![
            size_label(size), bound.to_string(),
            format!("{own_span:.3}"), format!("{span:.3}"),
            shape.height.to_string(), height.to_string(),
        ]);
    }
    findings.tables.push(table);
    findings.at_most("Table 1's heights", "the greatest difference, in levels", 1.0, Estimate::greatest(height_errors));
    findings.at_most("Table 1's mean spans", "the greatest relative difference", 0.1, Estimate::greatest(span_errors));
    Ok(())
}

fn span_distribution(lab: &Lab, findings: &mut Findings) -> Result<()> {
    const BOUND: usize = 16;
    let counts = filled_shape(lab, 1_000_000, BOUND)?.span_counts;
    let total = counts.iter().sum::<usize>() as f64;
    let counts = &counts[BOUND / 2..];
    let mut table = Table::new(
        "Spans after a million uniform times, with B = 16",
        &["span"],
    );
    table
        .header
        .extend((BOUND / 2..).take(counts.len()).map(size_label));
    let shares = counts
        .iter()
        .map(|&count| format!("{:.1}%", 100.0 * count as f64 / total));
    table.push_row("segments", shares);
    findings.tables.push(table);
    let steps = counts
        .windows(2)
        .map(|pair| Estimate::exact(pair[1] as f64 / pair[0] as f64));
    findings.at_most(
        "Spans of B/2 are the most common, and each longer one is rarer",
        "a span's count / that of the next shorter, greatest",
        1.0,
        Estimate::greatest(steps),
    );
    Ok(())
}
