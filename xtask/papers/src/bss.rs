//! Murray, Rubino and Urquhart's Table 1 and Figures 6 and 10 to 12.

use anyhow::Result;
use bss::{BssConfig, BssQueue, Shape};
use pes_lab::bench::scripts;
use pes_lab::race::{Contender, Family};
use pes_lab::report::table::Table;
use pes_workloads::{Driver, Increment, fill};

use super::grid::{Case, Lab, queues, size_label};
use super::{Estimate, Findings};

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
    hold_times(lab, findings)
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

#[rustfmt::skip]
fn hold_times(lab: &Lab, findings: &mut Findings) -> Result<()> {
    let mut contenders = queues(&["BinaryHeap"])?;
    let label = |bound| format!("B = {bound}");
    let (recommended, others) = ([4, 8, 16], [2, 32, 64, 128]);
    let mut bounds = [&recommended[..], &others].concat();
    bounds.sort();
    for bound in bounds {
        let empty = with_bound(bound)?;
        contenders.push(Contender::new(label(bound), Family::Tree).on(move || empty.clone()));
    }
    let case = |size| Ok((size_label(size), scripts::hold(Increment::EXPONENTIAL, size, lab.seed)?));
    let cases: Result<Vec<Case>> = [100, 1000, 10_000, 100_000].into_iter().map(case).collect();
    let grid = lab.race(&contenders, cases?)?;
    findings.tables.push(grid.by_queue("Exponential hold, by size"));
    findings.plots.push(grid.plot_queues("Hold time, by size", "pending events").unit("ns per hold"));

    let best = |bounds: &[usize], size| Estimate::least(bounds.iter().map(|&bound| grid.ns(&label(bound), size)));
    findings.at_least(
        "The best B is from 4 to 16",
        "the best other B / the best of those, median over the sizes",
        1.0, Estimate::median(grid.cases().map(|size| best(&others, size) / best(&recommended, size))),
    );
    findings.at_least(
        "BSS beats the implicit heap in a hold",
        "heap / BSS with B = 8, median over the sizes",
        1.0, Estimate::median(grid.ratios("BinaryHeap", &label(8))),
    );
    Ok(())
}
