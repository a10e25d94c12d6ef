//! Section 5.4: the list form's parameters, one at a time.

use anyhow::Result;
use lazy_queue::{LazyConfig, LazyListQueue, Months};
use pes_lab::race::{Contender, Family};
use pes_workloads::{Driver, Increment, fill, hold};

use super::{SIZE, rect, triang};
use crate::grid::{Lab, size_label};
use crate::{Estimate, Findings};

const LIMITS: [usize; 5] = [128, 256, 512, 1024, 2048];

/// A queue for each of a parameter's `values`.
fn sweep(
    values: impl IntoIterator<Item = usize>,
    set: fn(&mut LazyConfig, usize),
) -> Result<Vec<Contender>> {
    let contender = |value| {
        let mut config = LazyConfig::LISTS;
        set(&mut config, value);
        let empty = LazyListQueue::<f64, u64>::with_config(config)?;
        Ok(Contender::new(size_label(value), Family::Tiered).on(move || empty.clone()))
    };
    values.into_iter().map(contender).collect()
}

pub fn repeat(lab: &Lab, findings: &mut Findings) -> Result<()> {
    elements_per_month(lab, findings)?;
    limits(lab, findings)
}

/// Figure 3: without resizes, on Rect.
#[rustfmt::skip]
fn elements_per_month(lab: &Lab, findings: &mut Findings) -> Result<()> {
    let queues = sweep((2..=10).map(|power| 1 << power), |config, elements| {
        let count = SIZE.div_ceil(elements);
        config.elements_per_month = elements;
        config.fixed_months = Some(Months { length: 1000.0 / count as f64, count });
    })?;
    let grid = lab.race_seeds(&queues, [("Rect", rect()?)], |lab, delays| Ok(lab.short_hold(SIZE, delays.draws(lab.seed))))?;
    findings.tables.push(grid.by_case("The list form by ElementsPerMonth, at 20,000"));
    findings.plots.push(grid.plot_cases("The list form without resizes (Figure 3)", "ElementsPerMonth"));
    findings.at_most(
        "ElementsPerMonth matters little, from a few to a thousand",
        "slowest / fastest value",
        1.5, Estimate::spread(grid.of_case("Rect")),
    );
    Ok(())
}

/// In a fill and a hold with a mild Change.
fn resizes(lab: &Lab, max_elements_in_nf: usize) -> Result<u64> {
    let mut config = LazyConfig::LISTS;
    config.max_elements_in_nf = max_elements_in_nf;
    let (mut queue, mut driver) = (LazyListQueue::with_config(config)?, Driver::new());
    let mut delays = lab.change([Increment::EXPONENTIAL, triang()?], 1000)?;
    driver.run(&mut queue, fill(SIZE, delays.by_ref()));
    driver.run(&mut queue, hold(delays.take(5 * SIZE)));
    Ok(queue.stats().resizes)
}

/// Figures 4 and 5.
#[rustfmt::skip]
fn limits(lab: &Lab, findings: &mut Findings) -> Result<()> {
    let (exp, triang) = (Increment::EXPONENTIAL, triang()?);
    let mut run = |parameter: &str, figure: u8, set| {
        let cases = [1000, 5000, SIZE].into_iter().flat_map(|size| {
            [("first", [exp, triang]), ("second", [triang, exp])]
                .map(|(order, pair)| (format!("{}, Exp {order}", size_label(size)), (size, pair)))
        });
        let grid = lab.race_seeds(&sweep(LIMITS, set)?, cases, |lab, &(size, pair)| Ok(lab.short_hold(size, lab.change(pair, 1000)?)))?;
        findings.tables.push(grid.by_case(&format!("The list form by {parameter}, in a hold with a mild Change")));
        findings.plots.push(grid.plot_cases(&format!("The list form in a hold with a mild Change (Figure {figure})"), parameter));
        anyhow::Ok(grid)
    };
    let near = run("MaxElementsInNF", 4, |config, limit| config.max_elements_in_nf = limit)?;
    let very_far = run("MaxElementsInVFF", 5, |config, limit| config.max_elements_in_vff = limit)?;
    findings.at_least(
        "Too small a MaxElementsInNF can slow the list form",
        "its time with 128 / with 1,024, greatest over the cases",
        1.1, Estimate::greatest(near.ratios("128", "1,024")),
    ).because(format!(
        "The paper blames frequent resizes, and we limit their frequency, as it proposes but did not measure. \
         At 20,000 events there are {} with 128, and {} with 1,024.",
        resizes(lab, 128)?, resizes(lab, 1024)?,
    ));
    findings.at_least(
        "So can too large a MaxElementsInVFF",
        "its time with 2,048 / with 256, greatest over the cases",
        1.1, Estimate::greatest(very_far.ratios("2,048", "256")),
    );
    Ok(())
}
