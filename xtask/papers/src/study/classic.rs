//! Section 5.1: Classic Hold and Up/Down, by size and by distribution.

use anyhow::Result;
use pes_lab::race::Contender;
use pes_lab::report::table::Table;
use pes_workloads::{Increment, build_up, hold};
use xtask_queues::{SkewHeap, SplayTree};

use super::{CALENDAR, DISTRIBUTIONS, HENRIKSEN, LAZY, MEDIAN, SKEW, SKIP, SPEEDES, SPLAY};
use crate::grid::{Grid, Lab, queues, size_label, sizes};
use crate::plot::Plot;
use crate::textbook_heap::{TEXTBOOK, TUNED};
use crate::{Estimate, Findings, comparisons};

const SIZES: [usize; 5] = [25, 100, 1000, 5000, 50_000];
const EXP: Increment = Increment::EXPONENTIAL;

/// Returns the holds.
#[rustfmt::skip]
pub fn by_size(lab: &Lab, all: &[Contender], findings: &mut Findings) -> Result<Grid> {
    let hold = lab.race_seeds(all, sizes(SIZES), |lab, &size| Ok(lab.hold(size, EXP.draws(lab.seed))))?;
    let up_down = lab.race_seeds(all, sizes(SIZES), |lab, &size| Ok(lab.up_down(size, EXP.draws(lab.seed))))?;
    findings.tables.extend([hold.by_queue("Exponential hold, by size"), up_down.by_queue("Exponential Up/Down, by size")]);
    let plot = Plot::new("Exponential hold (Figures 20 and 21)", "pending events", hold.cases());
    let without_lists = hold.queues().filter(|queue| ![MEDIAN, SPEEDES].contains(queue));
    findings.plots.extend([
        without_lists.fold(plot, |plot, queue| plot.line(queue, hold.of_queue(queue))),
        hold.plot_queues("Exponential hold, with the median list and SPEEDES", "pending events"),
        up_down.plot_queues("Exponential Up/Down (Figures 3 to 19)", "most pending events"),
    ]);
    let [heap_compares, skew_compares, splay_compares] = count_comparisons(lab, findings);

    let at = |size, queues: &[&str]| -> Vec<_> { queues.iter().map(|queue| hold.ns(queue, size)).collect() };
    let lead = |queue| hold.ns(TEXTBOOK, "1,000") / hold.ns(queue, "1,000");
    let three = [CALENDAR, SPLAY, HENRIKSEN];
    findings.against_heap(
        "The skew heap beats the binary heap throughout",
        "binary / skew heap in a hold, least over the sizes",
        |heap| Estimate::least(hold.ratios(heap, SKEW)),
    ).because(format!(
        "Comparisons have become cheap, and links dear. At 50,000 events the counts still rank as the study's times did: \
         {splay_compares} per hold for the splay tree, {skew_compares} for the skew heap, {heap_compares} for the binary heap. \
         But each step along a link waits for a load, so the ratio falls from {} at 25 events, all in the fastest cache, \
         to {} at 50,000. The study saw that knee on its newer machines, at about 5,000.",
        hold.ns(TEXTBOOK, "25") / hold.ns(SKEW, "25"), hold.ns(TEXTBOOK, "50,000") / hold.ns(SKEW, "50,000"),
    ));
    findings.against_heap(
        "The splay tree beats both",
        "either heap / splay tree, least over the sizes",
        |heap| Estimate::least([hold.ratios(heap, SPLAY), hold.ratios(SKEW, SPLAY)].concat()),
    ).because(format!(
        "Likewise: it compares least, but follows and rewrites links at each step. At 50,000 it takes {} ns per \
         comparison, and the binary heap {}.",
        hold.ns(SPLAY, "50,000") / splay_compares, hold.ns(TEXTBOOK, "50,000") / heap_compares,
    ));
    findings.against_heap(
        "Calendar, splay tree and Henriksen's are the choice for 50 to 5,000 events",
        "binary heap / the slowest of the three, at 1,000",
        |heap| hold.ns(heap, "1,000") / Estimate::greatest(at("1,000", &three)),
    ).because(format!(
        "It holds for the calendar, whose ratio is {}. Henriksen's ({}) and the splay tree ({}) pay for their links, as above.",
        lead(CALENDAR), lead(HENRIKSEN), lead(SPLAY),
    ));
    findings.against_heap(
        "Calendar and Lazy Queue lead above 5,000",
        "the fastest other / the slower of the two, at 50,000",
        |heap| Estimate::least(at("50,000", &[heap, SKEW, SPLAY, HENRIKSEN, SKIP])) / Estimate::greatest(at("50,000", &[CALENDAR, LAZY])),
    );
    findings.at_most(
        "For tiny queues the median list and SPEEDES are fair alternatives to those three",
        "the slower of the two / the median of the three, at 25",
        1.25, Estimate::greatest(at("25", &[MEDIAN, SPEEDES])) / Estimate::median(at("25", &three)),
    );
    findings.at_least(
        "Resizes make the calendar costly when the size swings",
        "its Up/Down / its hold, at 5,000",
        1.5, up_down.ns(CALENDAR, "5,000") / hold.ns(CALENDAR, "5,000"),
    );
    Ok(hold)
}

/// Returns those of the textbook heap, the skew heap and the splay tree at the largest size.
fn count_comparisons(lab: &Lab, findings: &mut Findings) -> [Estimate; 3] {
    let mut table = Table::new(
        "Comparisons per exponential hold",
        &["", TEXTBOOK, SKEW, SPLAY],
    );
    let [.., largest] = SIZES.map(|size| {
        let setup: Vec<_> = build_up(size, EXP.draws(lab.seed), lab.seed).collect();
        let holds: Vec<_> = hold(EXP.draws(!lab.seed).take(100_000)).collect();
        let counters = [
            comparisons::of_textbook_heap,
            comparisons::of::<SkewHeap<_, _>>,
            comparisons::of::<SplayTree<_, _>>,
        ];
        let counts = counters.map(|count| count(&setup, &holds));
        table.push_row(&size_label(size), counts);
        counts
    });
    findings.tables.push(table);
    largest
}

#[rustfmt::skip]
pub fn by_distribution(lab: &Lab, scalable: &[Contender], findings: &mut Findings) -> Result<()> {
    let grid = lab.race_seeds(scalable, DISTRIBUTIONS, |lab, delays| Ok(lab.hold(5000, delays.draws(lab.seed))))?;
    findings.tables.push(grid.by_case("Hold at 5,000, by distribution"));
    findings.plots.push(grid.plot_queues("Hold at 5,000 events (Figures 2 to 16)", "distribution"));
    findings.at_most(
        "The binary heap hardly depends on the distribution",
        "its slowest / its fastest distribution",
        1.25, Estimate::spread(grid.of_queue(TEXTBOOK)),
    ).with_tuned_heap(Estimate::spread(grid.of_queue(TUNED)));
    Ok(())
}

/// Figure 10. The calendar's width rests on one small sample, so this shows every seed.
#[rustfmt::skip]
pub fn camel(lab: &Lab, findings: &mut Findings) -> Result<()> {
    let calendar = queues(&[CALENDAR])?;
    let mut table = Table::new("The calendar's hold on the camel / on the exponential, over the seeds", &["", "least", "median", "greatest"]);
    let mut all = Vec::new();
    for size in [1000, 5000, 20_000] {
        let mut ratios = Vec::new();
        for round in lab.seeds() {
            let cases = [("camel", Increment::CAMEL), ("exponential", EXP)];
            let grid = round.race_seeds(&calendar, cases, |lab, delays| Ok(lab.hold(size, delays.draws(lab.seed))))?;
            ratios.push(grid.ns(CALENDAR, "camel") / grid.ns(CALENDAR, "exponential"));
        }
        table.push_row(&size_label(size), [Estimate::least, Estimate::median, Estimate::greatest].map(|pick| pick(ratios.clone())));
        all = ratios;
    }
    findings.tables.push(table);
    findings.at_least(
        "The camel distribution breaks the calendar",
        "its camel / its exponential time at 20,000; the range is that of all seeds",
        2.0, Estimate::spanning(all),
    );
    Ok(())
}
