//! Section 5.3: a drastic change of distribution while the clock runs.

use anyhow::Result;
use pes_lab::bench::scripts::far_triangular;
use pes_lab::race::Contender;
use pes_workloads::Increment;

use super::{CALENDAR, HENRIKSEN, LAZY, MEDIAN, SKEW, SKIP, SPEEDES, SPLAY};
use crate::grid::{Lab, sizes};
use crate::textbook_heap::TEXTBOOK;
use crate::{Estimate, Findings};

#[rustfmt::skip]
pub fn repeat(lab: &Lab, all: &[Contender], findings: &mut Findings) -> Result<()> {
    let (exp, far) = (Increment::EXPONENTIAL, far_triangular()?);
    let mut grids = Vec::new();
    for (figure, names, pair) in [(24, "Triang(90000, 100000), Exp", [far, exp]), (25, "Exp, Triang(90000, 100000)", [exp, far])] {
        let grid = lab.race_seeds(all, sizes([300, 500, 1000, 2000, 5000]), |lab, &size| Ok(lab.short_hold(size, lab.change(pair, 2000)?)))?;
        let title = format!("Hold with Change({names}, 2000)");
        findings.tables.push(grid.by_queue(&title));
        findings.plots.push(grid.plot_queues(&format!("{title} (Figure {figure})"), "pending events"));
        grids.push(grid);
    }

    let worst = |queue: &str| Estimate::greatest(grids.iter().flat_map(|grid| grid.of_queue(queue)));
    findings.at_least(
        "After a drastic Change the calendar fails, while the Lazy Queue adapts",
        "the calendar's worst time / the Lazy Queue's",
        2.0, worst(CALENDAR) / worst(LAZY),
    );
    findings.against_heap(
        "The splay tree and Henriksen's do best there",
        "worst times: the least of the others / the greater of theirs",
        |heap| Estimate::least([heap, SKEW, SKIP, CALENDAR, LAZY, MEDIAN, SPEEDES].map(worst)) / Estimate::greatest([SPLAY, HENRIKSEN].map(worst)),
    ).because(format!(
        "They do ride out the change, with worst times of {} and {} ns, but have no lead to start from. The skew heap \
         takes {} and the binary heap {}. SPEEDES, which in our form sorts in an array, takes {}.",
        worst(SPLAY), worst(HENRIKSEN), worst(SKEW), worst(TEXTBOOK), worst(SPEEDES),
    ));
    Ok(())
}
