//! Rönngren and Ayani's sections 5.1 to 5.4, on the nine queues that they compare.

mod bias;
mod parallel;

use std::iter;

use anyhow::Result;
use pes_lab::race::{Contender, Effort, Script};
use pes_lab::report::table::Table;
use pes_workloads::{Increment, Step, build_up, fill, markov_hold};

use super::grid::{Grid, Lab, queues, size_label};
use super::{Estimate, Findings};

const HEAP: &str = "BinaryHeap";
const SKEW: &str = "SkewHeap";
const SPLAY: &str = "SplayTree";
const CALENDAR: &str = "CalendarQueue";
const LAZY: &str = "LazySkewQueue";
const HENRIKSEN: &str = "Henriksen";
const SKIP: &str = "SkipList";
const MEDIAN: &str = "MedianList";
const SPEEDES: &str = "SpeedesQueue";
/// Those that can be run at 50,000 events in reasonable time.
const SCALABLE: [&str; 7] = [HEAP, SKEW, SPLAY, CALENDAR, LAZY, HENRIKSEN, SKIP];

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
    let all = queues(&[&SCALABLE[..], &[MEDIAN, SPEEDES]].concat())?;
    let hold = by_size(lab, &all, findings)?;
    by_distribution(lab, findings)?;
    markov(lab, &all, &hold, findings)?;
    growth(lab, &all, findings)?;
    worst_operation(lab, &all, findings)?;
    bias::repeat(lab, findings);
    parallel::repeat(lab, findings)
}

/// Returns the holds at the smaller sizes.
#[rustfmt::skip]
fn by_size(lab: &Lab, all: &[Contender], findings: &mut Findings) -> Result<Grid> {
    let delays = || Increment::EXPONENTIAL.draws(lab.seed);
    let hold_at = |size| (size_label(size), lab.hold(size, delays()));
    let up_down_at = |size| (size_label(size), lab.up_down(size, delays()));
    let (small, large, scalable) = ([25, 100, 1000], [5000, 50_000], queues(&SCALABLE)?);
    let hold = lab.race(all, small.map(hold_at))?;
    let large_hold = lab.race(&scalable, large.map(hold_at))?;
    let up_down = lab.race(all, small.map(up_down_at))?;
    let large_up_down = lab.race(&scalable, large.map(up_down_at))?;
    findings.tables.extend([
        joined(hold.by_queue("Exponential hold, by size"), large_hold.by_queue("")),
        joined(up_down.by_queue("Exponential Up/Down, by size"), large_up_down.by_queue("")),
    ]);

    let over_sizes = |queue, other| [hold.ratios(queue, other), large_hold.ratios(queue, other)].concat();
    findings.at_least(
        "The skew heap beats the binary heap throughout",
        "binary / skew heap in a hold, least over the sizes",
        1.0, Estimate::least(over_sizes(HEAP, SKEW)),
    );
    findings.at_least(
        "The splay tree beats both",
        "either heap / splay tree, least over the sizes",
        1.0, Estimate::least([over_sizes(HEAP, SPLAY), over_sizes(SKEW, SPLAY)].concat()),
    );
    let at = |grid: &Grid, size, queues: &[&str]| -> Vec<_> { queues.iter().map(|queue| grid.ns(queue, size)).collect() };
    findings.at_least(
        "Calendar, splay tree and Henriksen's are the choice for 50 to 5,000 events",
        "binary heap / the slowest of the three, at 1,000",
        1.0, hold.ns(HEAP, "1,000") / Estimate::greatest(at(&hold, "1,000", &[CALENDAR, SPLAY, HENRIKSEN])),
    );
    findings.at_least(
        "Calendar and Lazy Queue lead above 5,000",
        "the fastest other / the slower of the two, at 50,000",
        1.0,
        Estimate::least(at(&large_hold, "50,000", &[HEAP, SKEW, SPLAY, HENRIKSEN, SKIP]))
            / Estimate::greatest(at(&large_hold, "50,000", &[CALENDAR, LAZY])),
    );
    findings.at_most(
        "The median list and SPEEDES are reasonable for tiny queues",
        "the slower of the two / the fastest of all, at 25",
        1.5, Estimate::greatest(at(&hold, "25", &[MEDIAN, SPEEDES])) / Estimate::least(hold.of_case("25")),
    );
    findings.at_least(
        "Resizes make the calendar costly when the size swings",
        "its Up/Down / its hold, at 5,000",
        1.5, large_up_down.ns(CALENDAR, "5,000") / large_hold.ns(CALENDAR, "5,000"),
    );
    Ok(hold)
}

/// `left` with the figures of `right` beside it, for the rows that `right` has.
fn joined(mut left: Table, right: Table) -> Table {
    left.header.extend_from_slice(&right.header[1..]);
    for row in &mut left.rows {
        if let Some(other) = right.rows.iter().find(|other| other[0] == row[0]) {
            row.extend_from_slice(&other[1..]);
        }
        row.resize(left.header.len(), String::new());
    }
    left
}

#[rustfmt::skip]
fn by_distribution(lab: &Lab, findings: &mut Findings) -> Result<()> {
    let case = |(name, increment): (&str, Increment)| (name.to_owned(), lab.hold(5000, increment.draws(lab.seed)));
    let grid = lab.race(&queues(&SCALABLE)?, DISTRIBUTIONS.map(case))?;
    findings.tables.push(grid.by_case("Hold at 5,000, by distribution"));
    findings.at_most(
        "The binary heap hardly depends on the distribution",
        "its slowest / its fastest distribution",
        1.25, Estimate::spread(grid.of_queue(HEAP)),
    );
    findings.at_least(
        "The camel distribution breaks the calendar",
        "its camel / its exponential time",
        2.0, grid.ns(CALENDAR, "camel") / grid.ns(CALENDAR, "exponential"),
    );
    Ok(())
}

/// Tables VI to IX.
fn markov(lab: &Lab, all: &[Contender], hold: &Grid, findings: &mut Findings) -> Result<()> {
    let label = |(alpha, beta)| format!("α {alpha}, β {beta}");
    let (level, growing) = ([(0.5, 0.5), (0.0, 0.0), (0.8, 0.8)], (0.3, 0.7));
    let mut cases = Vec::new();
    for (alpha, beta) in level.into_iter().chain([growing]) {
        let setup = build_up(1000, Increment::ERLANG.draws(lab.seed), lab.seed);
        let timed = markov_hold(1000, alpha, beta, lab.seed)?.take(100_000);
        cases.push((label((alpha, beta)), Script::from_steps(setup, timed)));
    }
    let grid = lab.race(all, cases)?;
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
    let mut cases = Vec::new();
    for count in [START / 2, START] {
        let setup = || fill(START, Increment::HYPEREXPONENTIAL.draws(lab.seed));
        let pushes = fill(count, Increment::HYPEREXPONENTIAL.draws(!lab.seed));
        let pops = iter::repeat_n(Step::Pop, count);
        cases.push((
            format!("growth {count}"),
            Script::from_steps(setup(), pushes),
        ));
        cases.push((format!("shrink {count}"), Script::from_steps(setup(), pops)));
    }
    let grid = lab.race(all, cases)?;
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
    let on_up_down = |queue| worst(queue, "Up/Down");
    findings.at_least(
        "The heaps and the splay tree have shorter pauses than the resizing queues",
        "the least of calendar and Lazy Queue / the greatest of those, on Up/Down",
        1.0,
        Estimate::least([CALENDAR, LAZY].map(on_up_down))
            / Estimate::greatest([HEAP, SKEW, SPLAY].map(on_up_down)),
    );
    Ok(())
}
