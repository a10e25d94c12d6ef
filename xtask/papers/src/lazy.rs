//! Rönngren, Riboe and Ayani's sections 5.4 and 6.

use anyhow::Result;
use lazy_queue::{LazyConfig, LazyListQueue, Months};
use pes_lab::bench::scripts::far_triangular;
use pes_lab::race::{Contender, Family};
use pes_workloads::{Increment, change};

use super::grid::{Lab, queues, size_label};
use super::{Estimate, Findings};

/// The paper's largest.
const SIZE: usize = 20_000;
const LAZY: &str = "LazyQueue";
const LIST_FORM: &str = "LazyListQueue";
const HEAP: &str = "BinaryHeap";
const CALENDAR: &str = "CalendarQueue";

pub fn repeat(lab: &Lab, findings: &mut Findings) -> Result<()> {
    let queues = queues(&[LAZY, LIST_FORM, HEAP, CALENDAR])?;
    ordinary(lab, &queues, findings)?;
    compound(lab, &queues, findings)?;
    elements_per_month(lab, findings)
}

#[rustfmt::skip]
fn ordinary(lab: &Lab, queues: &[Contender], findings: &mut Findings) -> Result<()> {
    let distributions = [
        ("Exp", Increment::EXPONENTIAL),
        ("Rect", Increment::UNIFORM.scaled(500.0)?),
        ("Triang", Increment::TRIANGULAR.scaled(1000.0 / 1.5)?),
        ("NegTriang", Increment::NEGATIVE_TRIANGULAR.scaled(1000.0 / 3.0)?),
        ("Camel(0.8, 0.2)", Increment::camel(0.8, 0.2)?),
        ("Camel(0.999, 0.001)", Increment::CAMEL),
    ];
    let each = || distributions.iter().map(|(name, delays)| (name.to_string(), delays.draws(lab.seed)));
    let hold = lab.race(queues, each().map(|(name, delays)| (name, lab.hold(SIZE, delays))))?;
    let up_down = lab.race(queues, each().map(|(name, delays)| (name, lab.up_down(SIZE, delays))))?;
    let at_size = |size| (size_label(size), lab.hold(size, distributions[1].1.draws(lab.seed)));
    let sizes = lab.race(queues, [1000, 5000, SIZE].map(at_size))?;
    findings.tables.extend([
        hold.by_case("Hold at 20,000"),
        up_down.by_case("Up/Down at 20,000"),
        sizes.by_case("Hold with Rect, by size"),
    ]);

    findings.at_least(
        "In a hold the Lazy Queue beats the heap",
        "heap / Lazy Queue, least over the distributions",
        1.0, Estimate::least(hold.ratios(HEAP, LAZY)),
    );
    findings.at_least(
        "It beats the calendar in most cases",
        "calendar / Lazy Queue, median over them",
        1.0, Estimate::median(hold.ratios(CALENDAR, LAZY)),
    );
    findings.at_least(
        "It depends less on the distribution than the calendar does",
        "slowest / fastest distribution: the calendar's over its own",
        1.0, Estimate::spread(hold.of_queue(CALENDAR)) / Estimate::spread(hold.of_queue(LAZY)),
    );
    findings.at_least(
        "Some distributions put the calendar behind the heap",
        "calendar / heap, greatest over them",
        1.0, Estimate::greatest(hold.ratios(CALENDAR, HEAP)),
    );
    findings.at_most(
        "Its time is nearly constant in the size",
        "its time at 20,000 / at 1,000",
        1.25, sizes.ns(LAZY, "20,000") / sizes.ns(LAZY, "1,000"),
    );
    findings.at_least(
        "On Up/Down it is a little slower than the heap",
        "Lazy Queue / heap, median over the distributions",
        1.0, Estimate::median(up_down.ratios(LAZY, HEAP)),
    );
    findings.at_least(
        "The list form is the faster one in ordinary cases",
        "heap form / list form in a hold, median over them",
        1.0, Estimate::median(hold.ratios(LAZY, LIST_FORM)),
    );
    Ok(())
}

#[rustfmt::skip]
fn compound(lab: &Lab, queues: &[Contender], findings: &mut Findings) -> Result<()> {
    let exponential = Increment::EXPONENTIAL;
    let run = |name: &str, triangular: Increment| {
        let mut cases = Vec::new();
        for (order, first, second) in [("Exp first", exponential, triangular), ("Exp second", triangular, exponential)] {
            let delays = || change(first.draws(lab.seed), second.draws(!lab.seed), 10_000);
            cases.push((format!("hold, {order}"), lab.hold(SIZE, delays()?)));
            cases.push((format!("Up/Down, {order}"), lab.up_down(SIZE, delays()?)));
        }
        let grid = lab.race(queues, cases)?;
        anyhow::Ok((grid.by_case(&format!("Change between Exp and {name} every 10,000, at 20,000")), grid))
    };
    let (mild_table, mild) = run("Triang(0, 1000)", Increment::TRIANGULAR.scaled(1000.0 / 1.5)?)?;
    let (drastic_table, drastic) = run("Triang(90000, 100000)", far_triangular()?)?;
    findings.tables.extend([mild_table, drastic_table]);

    let mild_ratios = [LAZY, LIST_FORM, CALENDAR].map(|queue| mild.ratios(queue, HEAP));
    findings.at_most(
        "All of them cope with a mild Change",
        "queue / heap, greatest over the queues and cases",
        2.0, Estimate::greatest(mild_ratios.concat()),
    );
    let worst = |queue| Estimate::greatest(drastic.ratios(queue, HEAP));
    findings.at_most("The heap form copes with a drastic Change", "heap form / heap, in its worst case", 2.0, worst(LAZY));
    findings.at_least("The list form does not", "list form / heap, in its worst case", 2.0, worst(LIST_FORM));
    findings.at_least("Nor does the calendar", "calendar / heap, in its worst case", 2.0, worst(CALENDAR));
    Ok(())
}

/// Figure 3: the list form without resizes, on Rect.
fn elements_per_month(lab: &Lab, findings: &mut Findings) -> Result<()> {
    let mut queues = Vec::new();
    for elements in (2..=10).map(|power| 1 << power) {
        let mut config = LazyConfig::LISTS;
        let count = SIZE.div_ceil(elements);
        let length = 1000.0 / count as f64;
        config.elements_per_month = elements;
        config.fixed_months = Some(Months { length, count });
        let empty = LazyListQueue::<f64, u64>::with_config(config)?;
        queues.push(Contender::new(size_label(elements), Family::Tiered).on(move || empty.clone()));
    }
    let delays = Increment::UNIFORM.scaled(500.0)?.draws(lab.seed);
    let grid = lab.race(&queues, [("Rect".to_owned(), lab.hold(SIZE, delays))])?;
    findings
        .tables
        .push(grid.by_case("The list form by ElementsPerMonth, at 20,000"));
    findings
        .plots
        .push(grid.plot_cases("Figure 3", "ElementsPerMonth"));
    findings.at_most(
        "ElementsPerMonth matters little, from a few to a thousand",
        "slowest / fastest value",
        1.5,
        Estimate::spread(grid.of_case("Rect")),
    );
    Ok(())
}
