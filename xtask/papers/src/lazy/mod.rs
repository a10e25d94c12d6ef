//! Rönngren, Riboe and Ayani's section 6, with the published parameters.

mod compound;
mod memory;
mod parameters;

use anyhow::Result;
use lazy_queue::{LazyConfig, LazyQueue, PendingEventSet};
use pes_lab::race::{Contender, Family};
use pes_workloads::Increment;

use crate::grid::{Lab, queues, size_label, sizes};
use crate::textbook_heap::{self, TUNED};
use crate::{Estimate, Findings};

/// The paper's largest.
const SIZE: usize = 20_000;
const SIZES: [usize; 5] = [1000, 2000, 5000, 10_000, SIZE];
const HEAP_FORM: &str = "LazyQueue (PAPER)";
/// With our default of 64 elements to a month.
const DEFAULT_FORM: &str = "LazyQueue";
const LIST_FORM: &str = "LazyListQueue";
const CALENDAR: &str = "CalendarQueue";

pub fn repeat(lab: &Lab, findings: &mut Findings) -> Result<()> {
    let empty = LazyQueue::<f64, u64>::with_config(LazyConfig::PAPER)?;
    let mut all = vec![Contender::new(HEAP_FORM, Family::Tiered).on(move || empty.clone())];
    all.extend(queues(&[DEFAULT_FORM, LIST_FORM])?);
    all.extend(queues(&[CALENDAR, TUNED])?);
    all.push(textbook_heap::contender());
    hold(lab, &all, findings)?;
    up_down(lab, &all, findings)?;
    compound::repeat(lab, &all, findings)?;
    parameters::repeat(lab, findings)?;
    memory::repeat(lab, findings)
}

fn rect() -> Result<Increment> {
    Ok(Increment::UNIFORM.scaled(500.0)?)
}

fn triang() -> Result<Increment> {
    Ok(Increment::TRIANGULAR.scaled(1000.0 / 1.5)?)
}

fn distributions() -> Result<[(&'static str, Increment); 6]> {
    Ok([
        ("Exp", Increment::EXPONENTIAL),
        ("Rect", rect()?),
        ("Triang", triang()?),
        (
            "NegTriang",
            Increment::NEGATIVE_TRIANGULAR.scaled(1000.0 / 3.0)?,
        ),
        ("Camel(0.8, 0.2)", Increment::camel(0.8, 0.2)?),
        ("Camel(0.999, 0.001)", Increment::CAMEL),
    ])
}

/// The paper does not say how it filled its queues. Only after a plain fill does the calendar
/// suffer on Triang as the paper describes, so the claims are judged on that.
#[rustfmt::skip]
fn hold(lab: &Lab, all: &[Contender], findings: &mut Findings) -> Result<()> {
    let hold = lab.race_seeds(all, distributions()?, |lab, delays| Ok(lab.short_hold(SIZE, delays.draws(lab.seed))))?;
    let built_up = lab.race_seeds(all, distributions()?, |lab, delays| Ok(lab.hold(SIZE, delays.draws(lab.seed))))?;
    let by_size = lab.race_seeds(all, sizes(SIZES), |lab, &size| Ok(lab.short_hold(size, rect()?.draws(lab.seed))))?;
    findings.tables.extend([
        hold.by_case("Hold at 20,000"),
        built_up.by_case("The same after the 1997 study's random build-up"),
        by_size.by_case("Hold with Rect, by size"),
    ]);
    findings.plots.extend([
        hold.plot_queues("Hold at 20,000 events (Figures 6, 7 and 9)", "distribution"),
        by_size.plot_queues("Hold with Rect, by size (Figures 6, 7 and 9)", "pending events"),
    ]);

    findings.against_heap(
        "In a hold the Lazy Queue beats the heap",
        "heap / Lazy Queue, least over the distributions",
        |heap| Estimate::least(hold.ratios(heap, HEAP_FORM)),
    );
    let leads = hold.ratios(CALENDAR, LIST_FORM);
    findings.at_least(
        "It beats the calendar in most cases",
        "calendar / the list form, median over them",
        1.0, Estimate::median(leads.clone()),
    ).because(format!(
        "Its lead depends on the calendar misjudging its day length, where it reaches {} times. On Rect, which the \
         calendar judges well, both do constant work, and the ratio is {}.",
        Estimate::greatest(leads), hold.ns(CALENDAR, "Rect") / hold.ns(LIST_FORM, "Rect"),
    ));
    findings.at_least(
        "It depends less on the distribution than the calendar does",
        "slowest / fastest distribution: the calendar's over its own",
        1.0, Estimate::spread(hold.of_queue(CALENDAR)) / Estimate::spread(hold.of_queue(HEAP_FORM)),
    );
    findings.against_heap(
        "Some distributions put the calendar behind the heap",
        "calendar / heap, greatest over them",
        |heap| Estimate::greatest(hold.ratios(CALENDAR, heap)),
    );
    findings.at_most(
        "Its time is nearly constant in the size",
        "its time at 20,000 / at 1,000",
        1.25, by_size.ns(HEAP_FORM, "20,000") / by_size.ns(HEAP_FORM, "1,000"),
    );
    let forms = hold.ratios(HEAP_FORM, LIST_FORM);
    findings.at_least(
        "The list form is slightly faster in ordinary cases",
        "heap form / list form in a hold, median over them",
        1.0, Estimate::median(forms.clone()),
    ).because(format!(
        "Our heap form is built on the tuned heap, which leaves a list little to save. The ratio runs from {} to {}.",
        Estimate::least(forms.clone()), Estimate::greatest(forms),
    ));
    Ok(())
}

#[rustfmt::skip]
fn up_down(lab: &Lab, all: &[Contender], findings: &mut Findings) -> Result<()> {
    let by_size = lab.race_seeds(all, sizes(SIZES), |lab, &size| Ok(lab.up_down(size, rect()?.draws(lab.seed))))?;
    let largest = lab.race_seeds(all, distributions()?, |lab, delays| Ok(lab.up_down(SIZE, delays.draws(lab.seed))))?;
    findings.tables.extend([by_size.by_case("Up/Down with Rect, by size"), largest.by_case("Up/Down at 20,000")]);
    findings.plots.extend([
        by_size.plot_queues("Up/Down with Rect, by size (Figures 8, 10 and 11)", "most pending events"),
        largest.plot_queues("Up/Down at 20,000 events (Figures 8, 10 and 11)", "distribution"),
    ]);

    let against = |heap: &str| Estimate::median(by_size.ratios(HEAP_FORM, heap));
    let growth_to = |size| by_size.ns(HEAP_FORM, size) / by_size.ns(HEAP_FORM, "1,000");
    let resized_at = resizes_in_a_fill(lab)?;
    findings.against_heap(
        "On Up/Down it is a little slower than the heap",
        "Lazy Queue / heap on Rect, median over the sizes",
        against,
    ).because(format!(
        "It does better than claimed. The paper blames its resizes, and ours are limited in frequency: a fill to 20,000 \
         has {} of them. The margin is within what tuning moves, since against the tuned heap the ratio is {}.",
        resized_at.len(), against(TUNED),
    ));
    findings.at_most(
        "Its Up/Down time falls as the size grows",
        "its time at 20,000 / at 1,000",
        1.0, growth_to("20,000"),
    ).because(format!(
        "It falls between resizes: at 10,000 the figure is {}. But the months fill up and are dealt out anew, at {} \
         events, and a fill to 20,000 ends too soon after that to spread the cost.",
        growth_to("10,000"), size_label(resized_at.last().copied().unwrap_or(0)),
    ));
    Ok(())
}

/// The sizes at which the heap form resizes, as it is filled from Rect.
fn resizes_in_a_fill(lab: &Lab) -> Result<Vec<usize>> {
    let (mut queue, mut sizes) = (LazyQueue::with_config(LazyConfig::PAPER)?, Vec::new());
    for time in rect()?.draws(lab.seed).take(SIZE) {
        queue.push(time, 0u64);
        sizes.resize(queue.stats().resizes as usize, queue.len());
    }
    Ok(sizes)
}
