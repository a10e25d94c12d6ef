//! Rönngren and Ayani's section 5, on the nine queues that they compare. Sections 5.2 and 5.4 are
//! here.

mod bias;
mod classic;
mod compound;
mod parallel;

use std::iter;

use anyhow::Result;
use pes_lab::race::{Contender, Effort, Script};
use pes_lab::report::table::Table;
use pes_workloads::{Increment, Step, build_up, fill, markov_hold};

use crate::grid::{Grid, Lab, queues};
use crate::textbook_heap::{self, TUNED};
use crate::{Estimate, Findings};

const SKEW: &str = "SkewHeap";
const SPLAY: &str = "SplayTree";
const CALENDAR: &str = "CalendarQueue";
const LAZY: &str = "LazySkewQueue";
const HENRIKSEN: &str = "Henriksen";
const SKIP: &str = "SkipList";
const MEDIAN: &str = "MedianList";
const SPEEDES: &str = "SpeedesQueue";

/// The study's Table I.
const DISTRIBUTIONS: [(&str, Increment); 8] = [
    ("exponential", Increment::EXPONENTIAL),
    ("uniform", Increment::UNIFORM),
    ("biased", Increment::BIASED),
    ("bimodal", Increment::BIMODAL),
    ("triangular", Increment::TRIANGULAR),
    ("negative triangular", Increment::NEGATIVE_TRIANGULAR),
    ("camel", Increment::CAMEL),
    ("exponential mix", Increment::EXPONENTIAL_MIX),
];

pub fn repeat(lab: &Lab, findings: &mut Findings) -> Result<()> {
    let mut all = vec![textbook_heap::contender()];
    all.extend(queues(&[
        TUNED, SKEW, SPLAY, CALENDAR, LAZY, HENRIKSEN, SKIP,
    ])?);
    let scalable = all.len();
    all.extend(queues(&[MEDIAN, SPEEDES])?);
    let hold = classic::by_size(lab, &all, findings)?;
    classic::by_distribution(lab, &all[..scalable], findings)?;
    classic::camel(lab, findings)?;
    compound::repeat(lab, &all, findings)?;
    markov(lab, &all, &hold, findings)?;
    growth(lab, &all, findings)?;
    worst_operation(lab, &all, findings)?;
    bias::repeat(lab, findings);
    parallel::repeat(lab, findings)
}

/// Tables VI to IX.
fn markov(lab: &Lab, all: &[Contender], hold: &Grid, findings: &mut Findings) -> Result<()> {
    let label = |(alpha, beta)| format!("α {alpha}, β {beta}");
    let (level, growing) = ([(0.5, 0.5), (0.0, 0.0), (0.8, 0.8)], (0.3, 0.7));
    let cases = level
        .into_iter()
        .chain([growing])
        .map(|setting| (label(setting), setting));
    let grid = lab.race_seeds(all, cases, |lab, &(alpha, beta)| {
        let setup = build_up(1000, Increment::ERLANG.draws(lab.seed), lab.seed);
        let timed = markov_hold(1000, alpha, beta, lab.seed)?.take(100_000);
        Ok(Script::from_steps(setup, timed))
    })?;
    findings
        .tables
        .push(grid.by_queue("Markov Hold from 1,000 events"));

    let mut factors = Vec::new();
    for queue in grid.queues().filter(|&queue| queue != SPEEDES) {
        let against_hold = |setting| vec![grid.ns(queue, &label(setting)), hold.ns(queue, "1,000")];
        factors.extend(level.map(against_hold).map(Estimate::spread));
    }
    findings.at_most(
        "At a level size, Markov Hold says what Classic Hold says",
        "the factor between them, median over queues and settings",
        1.25,
        Estimate::median(factors),
    );
    Ok(())
}

/// Tables X and XI.
fn growth(lab: &Lab, all: &[Contender], findings: &mut Findings) -> Result<()> {
    const START: usize = 8192;
    let cases = [START / 2, START].into_iter().flat_map(|count| {
        [("growth", true), ("shrink", false)]
            .map(|(kind, grows)| (format!("{kind} {count}"), (grows, count)))
    });
    let grid = lab.race_seeds(all, cases, |lab, &(grows, count)| {
        let setup = fill(START, Increment::HYPEREXPONENTIAL.draws(lab.seed));
        Ok(match grows {
            true => Script::from_steps(
                setup,
                fill(count, Increment::HYPEREXPONENTIAL.draws(!lab.seed)),
            ),
            false => Script::from_steps(setup, iter::repeat_n(Step::Pop, count)),
        })
    })?;
    let efficiency = |queue: &str, kind: &str| {
        let ns = |count: usize| grid.ns(queue, &format!("{kind} {count}"));
        ns(START) / ns(START / 2)
    };
    let title =
        "Efficiency from 8,192 events: the time of one of 8,192 operations / of one of 4,096";
    let mut table = Table::new(title, &["", "growth", "shrink"]);
    for queue in grid.queues() {
        table.push_row(
            queue,
            ["growth", "shrink"].map(|kind| efficiency(queue, kind)),
        );
    }
    findings.tables.push(table);
    findings.at_most(
        "Growth efficiency misleads: a resize makes the calendar seem to speed up",
        "its growth efficiency",
        1.0,
        efficiency(CALENDAR, "growth"),
    );
    Ok(())
}

/// Tables IV and V.
fn worst_operation(lab: &Lab, all: &[Contender], findings: &mut Findings) -> Result<()> {
    let delays = || Increment::EXPONENTIAL.draws(lab.seed);
    let cases = [
        ("hold", lab.hold(1000, delays())),
        ("Up/Down", lab.up_down(1000, delays())),
    ];
    let effort = Effort {
        rounds: 1,
        latency: true,
        ..lab.effort()
    };
    let grid = Grid::race(
        all,
        cases.map(|(name, script)| (name.to_owned(), script)),
        effort,
    )?;
    let worst = |queue: &str, case: &str| {
        let latency = grid.measurement(queue, case).and_then(|own| own.latency);
        Estimate::of_rounds(latency.map(|latency| latency.max).as_slice())
    };
    findings
        .tables
        .push(grid.table("The worst single operation at 1,000: ns", worst));
    let on_up_down = |queue: &str| worst(queue, "Up/Down");
    findings.against_heap(
        "The heaps and the splay tree have shorter pauses than the resizing queues",
        "the least of calendar and Lazy Queue / the greatest of those, on Up/Down",
        |heap| {
            Estimate::least([CALENDAR, LAZY].map(on_up_down))
                / Estimate::greatest([heap, SKEW, SPLAY].map(on_up_down))
        },
    );
    Ok(())
}
