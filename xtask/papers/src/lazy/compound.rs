//! Section 6.2: the distribution changes as the queue runs.

use anyhow::Result;
use calendar_queue::CalendarQueue;
use lazy_queue::LazyListQueue;
use pes_lab::bench::scripts::far_triangular;
use pes_lab::race::Contender;
use pes_workloads::{Driver, Increment, up_down};

use super::{CALENDAR, HEAP_FORM, LIST_FORM, SIZE, triang};
use crate::grid::{Grid, Lab};
use crate::textbook_heap::{TEXTBOOK, TUNED};
use crate::{Estimate, Findings, comparisons};

const EXP: Increment = Increment::EXPONENTIAL;

#[rustfmt::skip]
fn race(lab: &Lab, all: &[Contender], other: Increment, period: usize) -> Result<Grid> {
    let cases = [
        ("hold, Exp first", (true, [EXP, other])), ("hold, Exp second", (true, [other, EXP])),
        ("Up/Down, Exp first", (false, [EXP, other])), ("Up/Down, Exp second", (false, [other, EXP])),
    ];
    lab.race_seeds(all, cases, |lab, &(is_hold, pair)| {
        let delays = lab.change(pair, period)?;
        Ok(if is_hold { lab.short_hold(SIZE, delays) } else { lab.up_down(SIZE, delays) })
    })
}

#[rustfmt::skip]
pub fn repeat(lab: &Lab, all: &[Contender], findings: &mut Findings) -> Result<()> {
    // The paper's text gives each pair with one period only, in sections 5.4 and 6.2.
    let mild = race(lab, all, triang()?, 1000)?;
    let drastic = race(lab, all, far_triangular()?, 10_000)?;
    for (grid, other, part) in [(&mild, "Triang(0, 1000) every 1,000", 'a'), (&drastic, "Triang(90000, 100000) every 10,000", 'b')] {
        let title = format!("Change between Exp and {other}");
        findings.tables.push(grid.by_case(&format!("{title}, at 20,000")));
        findings.plots.push(grid.plot_queues(&format!("{title} (Figures 12{part} to 14{part})"), "at 20,000 events"));
    }

    let worst = |grid: &Grid, queue, heap| Estimate::greatest(grid.ratios(queue, heap));
    let in_holds = |queue| Estimate::greatest(mild.ratios(queue, TEXTBOOK).into_iter().take(2));
    let cycle: Vec<_> = up_down(SIZE, lab.change([triang()?, EXP], 1000)?).take(2 * SIZE).collect();
    let ordinary_cycle: Vec<_> = up_down(SIZE, triang()?.draws(lab.seed)).take(2 * SIZE).collect();
    let list_comparisons = |steps| comparisons::of::<LazyListQueue<_, _>>(&[], steps);
    findings.at_most("The list form copes with a mild Change", "list form / heap, in its worst case", 2.0, worst(&mild, LIST_FORM, TEXTBOOK))
        .with_tuned_heap(worst(&mild, LIST_FORM, TUNED))
        .because(format!(
            "By our limit it fails, but only on Up/Down; in a hold the ratio is {}. While it fills, each switch sends a \
             run of pushes into one of its sorted lists: it makes {} comparisons per event, and {} on Triang alone.",
            in_holds(LIST_FORM), list_comparisons(&cycle), list_comparisons(&ordinary_cycle),
        ));
    let mut calendar = CalendarQueue::new();
    Driver::new().run(&mut calendar, cycle[..SIZE].iter().copied());
    let year = Estimate::exact(calendar.stats().width * calendar.stats().buckets as f64);
    findings.at_most("The calendar copes with it", "calendar / heap, in its worst case", 2.0, worst(&mild, CALENDAR, TEXTBOOK))
        .with_tuned_heap(worst(&mild, CALENDAR, TUNED))
        .because(format!(
            "Brown's rule samples only the earliest events, which are Exp's. After a fill its year is {year} long, while \
             the other half of the events is spread over 1,000, so pops pass many days that hold nothing for this year. \
             It misses only our reading of “well”: a drastic Change costs it {} times as much.",
            worst(&drastic, CALENDAR, TEXTBOOK) / worst(&mild, CALENDAR, TEXTBOOK),
        ));
    findings.at_most("The heap form copes with a drastic Change", "heap form / heap, in its worst case", 2.0, worst(&drastic, HEAP_FORM, TEXTBOOK))
        .with_tuned_heap(worst(&drastic, HEAP_FORM, TUNED));
    findings.at_least("The list form does not", "list form / heap, in its worst case", 2.0, worst(&drastic, LIST_FORM, TEXTBOOK))
        .with_tuned_heap(worst(&drastic, LIST_FORM, TUNED));
    findings.at_least("Nor does the calendar", "calendar / heap, in its worst case", 2.0, worst(&drastic, CALENDAR, TEXTBOOK))
        .with_tuned_heap(worst(&drastic, CALENDAR, TUNED));
    Ok(())
}
