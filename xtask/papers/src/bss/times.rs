//! Sections 5 to 9: filling, emptying and holding. All times are exponential, as in the paper.

use std::iter::{empty, repeat_n};

use anyhow::Result;
use pes_lab::bench::scripts;
use pes_lab::race::{Contender, Family, Script};
use pes_lab::report::table::Table;
use pes_workloads::{Increment, Step, build_up, fill, hold};

use super::{filled_shape, with_bound};
use crate::grid::{Grid, Lab, queues, size_label, sizes};
use crate::plot::Plot;
use crate::textbook_heap::{self, TEXTBOOK, TUNED};
use crate::{Estimate, Findings, comparisons};

const EXP: Increment = Increment::EXPONENTIAL;
const BOUNDS: [usize; 7] = [2, 4, 8, 16, 32, 64, 128];
const BSS: &str = "BssQueue";

/// A race counts two operations as one.
fn halved(pairs: Vec<Estimate>) -> Vec<Estimate> {
    pairs
        .into_iter()
        .map(|ns| ns / Estimate::exact(2.0))
        .collect()
}

/// Adds the table and the plot of a race of pushes alone, or pops alone.
fn show(findings: &mut Findings, title: &str, unit: &str, grid: &Grid) {
    let single = |queue: &str, case: &str| grid.ns(queue, case) / Estimate::exact(2.0);
    findings
        .tables
        .push(grid.table(&format!("{title}, by B and size: {unit}"), single));
    let line = |plot: Plot, size| plot.line(&format!("{size} events"), halved(grid.of_case(size)));
    findings.plots.push(
        grid.cases()
            .fold(Plot::new(title, "B", grid.queues()).unit(unit), line),
    );
}

fn emptying(size: usize, delays: impl Iterator<Item = f64>) -> Script {
    Script::from_steps(fill(size, delays), repeat_n(Step::Pop, size))
}

#[rustfmt::skip]
pub fn against_others(lab: &Lab, findings: &mut Findings) -> Result<()> {
    let mut all = queues(&[BSS, TUNED])?;
    all.push(textbook_heap::contender());
    let large = lab.race_seeds(&all, sizes([100, 1000, 10_000, 100_000]), |lab, &size| scripts::hold(EXP, size, lab.seed))?;
    all.extend(queues(&["LinearList"])?);
    let small = lab.race_seeds(&all, sizes([5, 10, 20, 50]), |lab, &size| scripts::hold(EXP, size, lab.seed))?;
    findings.tables.extend([large.by_queue("Hold with B = 8, by size"), small.by_queue("The same in small queues")]);
    findings.plots.extend([
        large.plot_queues("Exponential hold, with B = 8 (Figures 11 and 12)", "pending events"),
        small.plot_queues("Exponential hold in small queues, with B = 8", "pending events"),
    ]);

    let setup: Vec<_> = build_up(10_000, EXP.draws(lab.seed), lab.seed).collect();
    let holds: Vec<_> = hold(EXP.draws(!lab.seed).take(100_000)).collect();
    let bss_compares = comparisons::of::<bss::BssQueue<_, _>>(&setup, &holds);
    let heap_compares = comparisons::of_textbook_heap(&setup, &holds);
    let mut counts = Table::new("Comparisons per hold", &["", BSS, TEXTBOOK]);
    counts.push_row("10,000", [bss_compares, heap_compares]);
    findings.tables.push(counts);
    findings.against_heap(
        "BSS beats the implicit heap in a hold",
        "heap / BSS with B = 8, median over 100 to 100,000 events",
        |heap| Estimate::median(large.ratios(heap, BSS)),
    ).because(format!(
        "Cache misses. At 10,000 events BSS still makes fewer comparisons, {bss_compares} per hold to the heap's {heap_compares}, \
         but each follows a pointer. The ratio falls from {} at 100 events to {} at 100,000.",
        large.ns(TEXTBOOK, "100") / large.ns(BSS, "100"), large.ns(TEXTBOOK, "100,000") / large.ns(BSS, "100,000"),
    ));
    findings.against_heap(
        "A plain list is fastest when there are very few events",
        "the faster of BSS and the heap / the list, at 5",
        |heap| Estimate::least([BSS, heap].map(|queue| small.ns(queue, "5"))) / small.ns("LinearList", "5"),
    );
    Ok(())
}

#[rustfmt::skip]
pub fn by_bound(lab: &Lab, findings: &mut Findings) -> Result<()> {
    let mut all = Vec::new();
    for bound in BOUNDS {
        let empty = with_bound(bound)?;
        all.push(Contender::new(size_label(bound), Family::Tree).on(move || empty.clone()));
    }
    let cases = || sizes([1000, 10_000, 100_000]);
    let filling = lab.race_seeds(&all, cases(), |lab, &size| Ok(Script::from_steps(empty(), fill(size, EXP.draws(lab.seed)))))?;
    let draining = lab.race_seeds(&all, cases(), |lab, &size| Ok(emptying(size, EXP.draws(lab.seed))))?;
    let holding = lab.race_seeds(&all, sizes([100, 1000, 10_000]), |lab, &size| Ok(lab.hold(size, EXP.draws(lab.seed))))?;
    show(findings, "Filling (Figure 8)", "ns per push", &filling);
    show(findings, "Emptying (Figure 9)", "ns per pop", &draining);
    findings.tables.push(holding.by_queue("Hold (Figure 10), by B and size"));
    findings.plots.push(holding.plot_cases("Hold at three sizes (Figure 10)", "B"));

    let best = |grid: &Grid, bounds: &[&str], size: &str| Estimate::least(bounds.iter().map(|bound| grid.ns(bound, size)));
    let advantage = |grid: &Grid, own: &[&str], others: &[&str]| {
        Estimate::median(grid.cases().map(|size| best(grid, others, size) / best(grid, own, size)))
    };
    findings.at_least(
        "Filling is fastest with a B from 4 to 16",
        "the best other B / the best of those, median over the sizes",
        1.0, advantage(&filling, &["4", "8", "16"], &["2", "32", "64", "128"]),
    );
    findings.at_least(
        "Emptying gets faster as B grows",
        "its time with B = 2 / with 128, median over the sizes",
        1.0, Estimate::median(draining.ratios("2", "128")),
    );
    findings.at_least(
        "A hold is slow both for a small B and for a large one",
        "the better of B = 2 and 128 / the best between, median over the sizes",
        1.0, advantage(&holding, &["4", "8", "16", "32", "64"], &["2", "128"]),
    );
    Ok(())
}

/// Figure 15. Rising times give a list whose order in memory is its pop order.
#[rustfmt::skip]
pub fn removal(lab: &Lab, findings: &mut Findings) -> Result<()> {
    const SIZES: [usize; 4] = [1000, 10_000, 100_000, 300_000];
    let queue = queues(&[BSS])?;
    let random = lab.race_seeds(&queue, sizes(SIZES), |lab, &size| Ok(emptying(size, EXP.draws(lab.seed))))?;
    let rising = lab.race_seeds(&queue, sizes(SIZES), |_, &size| Ok(emptying(size, (0..).map(f64::from))))?;
    let [random, rising] = [random, rising].map(|grid| halved(grid.of_queue(BSS)));
    let nodes_per_pop = |size| Ok(Estimate::exact(1.0 + filled_shape(lab, size, 8)?.auxiliary_nodes as f64 / size as f64));
    let nodes: Vec<_> = SIZES.into_iter().map(nodes_per_pop).collect::<Result<_>>()?;

    let mut table = Table::new("Emptying with B = 8 (Figure 15), by size", &[""]);
    table.header.extend(SIZES.map(size_label));
    table.push_row("nodes removed per pop", &nodes);
    table.push_row("ns per pop, filled at random", &random);
    table.push_row("ns per pop, filled in rising order", &rising);
    findings.tables.push(table);
    let plot = Plot::new("Emptying with B = 8 (Figure 15)", "events", SIZES.map(size_label)).unit("ns per pop");
    findings.plots.push(plot.line("filled at random", random.clone()).line("filled in rising order", rising.clone()));

    let growth = |figures: &[Estimate]| figures[SIZES.len() - 1] / figures[0];
    findings.at_most(
        "A pop's time does not depend on the size",
        "its time at 300,000 / at 1,000",
        1.25, growth(&random),
    ).because(format!(
        "Cache misses. The work is constant as the paper proves: the nodes removed per pop change by a factor of {}. \
         After a fill in rising order, which lays the nodes out in memory as they will leave, the factor in time is {}.",
        growth(&nodes), growth(&rising),
    ));
    Ok(())
}
