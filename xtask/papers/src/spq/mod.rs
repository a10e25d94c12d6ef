//! Bahr and DeMara's measurements on the RDMS model, and the general claims of their section 6.

mod counts;

use anyhow::Result;
use pes_lab::bench::scripts;
use pes_lab::race::Effort;
use pes_lab::report::table::Table;
use pes_workloads::Increment;

use crate::grid::{Grid, Lab, queues, size_label};
use crate::{Estimate, Findings};
use counts::Counts;

const LIST: &str = "LinearList";
const CALENDAR: &str = "CalendarQueue";
const SPQ: &str = "SmartQueue";
const HEAP: &str = "BinaryHeap";
/// In the order that `rdms-counts` prints them.
const QUEUES: [&str; 3] = [LIST, CALENDAR, SPQ];
const SIZES: [usize; 7] = [2, 4, 7, 16, 64, 256, 2048];

pub fn repeat(lab: &Lab, findings: &mut Findings) -> Result<()> {
    let rows = counts::count(lab.seed, &SIZES)?;
    let (loads, _) = rows.as_chunks();
    let contenders = queues(&[LIST, CALENDAR, SPQ, HEAP])?;
    let rdms = [("RDMS".to_owned(), scripts::rdms(2000, lab.seed)?)];
    let rdms = lab.race(&contenders, rdms)?;
    let hold = |size| {
        Ok((
            size_label(size),
            scripts::hold(Increment::EXPONENTIAL, size, lab.seed)?,
        ))
    };
    let holds: Result<Vec<_>> = SIZES.into_iter().map(hold).collect();
    // Little patience, since the list at 2,048 needs no second look.
    let holds = Grid::race(
        &contenders,
        holds?,
        Effort {
            patience: 8.0,
            ..lab.effort()
        },
    )?;

    judge_rdms(&loads[0], &rdms, findings);
    judge_holds(&loads[1..], &holds, findings);
    Ok(())
}

#[rustfmt::skip]
fn judge_rdms(all: &[Counts; 3], times: &Grid, findings: &mut Findings) {
    findings.plots.push(counts::search_lengths(all));
    findings.tables.extend([counts::table_5(all), times.by_case("Time")]);

    let [list, calendar, smart] = all;
    let ratio = |count: u64, other: u64| Estimate::exact(count as f64 / other as f64);
    let against = |queue| times.ns(queue, "RDMS") / times.ns(SPQ, "RDMS");
    findings.at_least(
        "Most insertions are at the head (61% in the paper)",
        "their share in the list",
        0.5, ratio(list.linear_head, list.pushes()),
    );
    findings.at_least(
        "The calendar compares less than the list (2.3 times in the paper)",
        "list / calendar, all comparisons",
        1.0, ratio(list.comparisons, calendar.comparisons),
    );
    findings.at_least(
        "SPQ saves over half the calendar's comparisons (2.6 times in the paper)",
        "calendar / SPQ, all comparisons",
        2.0, ratio(calendar.comparisons, smart.comparisons),
    );
    findings.at_least(
        "It cuts the searches inside lists manyfold (16 times in the paper)",
        "calendar / SPQ, comparisons inside lists",
        4.0, ratio(calendar.steps, smart.steps),
    );
    findings.at_most(
        "SPQ does not oscillate (21 changes in the paper)",
        "its resizes",
        42.0, Estimate::exact(smart.resizes as f64),
    );
    findings.at_least(
        "SPQ cuts the calendar's cost by 25% or more",
        "calendar / SPQ time on RDMS",
        1.25, against(CALENDAR),
    );
    findings.at_least(
        "It beats a binary heap",
        "heap / SPQ time on RDMS",
        1.0, against(HEAP),
    );
}

#[rustfmt::skip]
fn judge_holds(loads: &[[Counts; 3]], times: &Grid, findings: &mut Findings) {
    let title = "Section 6: exponential hold, by size";
    findings.plots.push(times.plot_queues(title, "pending events"));
    let mut comparisons = Table::new("The same: comparisons per push and pop", &[&[""], &QUEUES[..]].concat());
    for (size, load) in times.cases().zip(loads) {
        comparisons.push_row(size, load.iter().map(Counts::comparisons_per_push));
    }
    findings.tables.extend([times.by_case(title), comparisons]);

    let better = |size| Estimate::least([times.ns(LIST, size), times.ns(CALENDAR, size)]);
    let [_, calendar, smart] = &loads[loads.len() - 1];
    let against = |queue, size| times.ns(SPQ, size) / times.ns(queue, size);
    let [list_at_7, _, smart_at_7] = &loads[2];
    let while_small = format!(
        "At 7 events SPQ makes {} comparisons to the list's {} and takes {} times as long, since it also works out days \
         and keeps counters; the paper's section 4.2 allows for a small penalty there.",
        smart_at_7.comparisons_per_push(), list_at_7.comparisons_per_push(), against(LIST, "7"),
    );
    findings.at_most(
        "SPQ is no worse than the better of the list and the calendar",
        "SPQ / the better one in a hold, greatest over the sizes",
        1.0, Estimate::greatest(times.cases().map(|size| times.ns(SPQ, size) / better(size))),
    ).because(format!(
        "It is so on RDMS, but each push that the head list turns away costs one more comparison (section 4.1.1). In a \
         hold at 2,048 that list takes only {:.1}% of them, so SPQ makes {} comparisons to the calendar's {}, and takes {} \
         times as long. {while_small}",
        smart.percent_in_head_list(), smart.comparisons_per_push(), calendar.comparisons_per_push(),
        against(CALENDAR, "2,048"),
    ));
    findings.at_most(
        "Under 8 events it is comparable to the list",
        "SPQ / list, greatest over those sizes",
        1.5, Estimate::greatest(["2", "4", "7"].map(|size| against(LIST, size))),
    ).because(while_small);
    let spread = |queue| Estimate::spread(times.of_queue(queue).split_off(3));
    findings.at_most(
        "Above that its time is nearly constant",
        "its slowest / its fastest, from 16 to 2,048",
        1.25, spread(SPQ),
    ).because(format!(
        "Cache misses. Its comparisons vary only by a factor of {}, but 2,048 events outgrow a first-level cache of 32 KiB: \
         in Valgrind's simulation of one, a hold has about two read misses there, and none at 64. The plain calendar's time \
         also varies, by {}.",
        Estimate::spread(loads[3..].iter().map(|[_, _, smart]| smart.comparisons_per_push()).collect()),
        spread(CALENDAR),
    ));
}
