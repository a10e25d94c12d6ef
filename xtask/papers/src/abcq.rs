//! The width study's Figures 4 and 5, and the thesis's drifting load.

use abcq::{Abcq, AbcqConfig};
use anyhow::Result;
use pes_lab::bench::scripts;
use pes_lab::race::{Contender, Family};
use pes_workloads::{Increment, drift, jump};

use super::grid::{Case, Lab, queues};
use super::{Estimate, Findings};

const SIZE: usize = 30_000;
const ABCQ: &str = "Abcq";
const BROWN: &str = "CalendarQueue";
const RIVALS: [&str; 3] = [BROWN, "DynamicCalendarQueue", "SnoopyCalendarQueue"];

/// Table 1. All have a mean of 1.
const DISTRIBUTIONS: [(&str, Increment); 5] = [
    ("exponential", Increment::EXPONENTIAL),
    ("triangular", Increment::TRIANGULAR),
    ("negative triangular", Increment::NEGATIVE_TRIANGULAR),
    ("bimodal a", Increment::ABCQ_BIMODAL_A),
    ("bimodal b", Increment::ABCQ_BIMODAL_B),
];

fn steady_cases(lab: &Lab) -> Result<Vec<Case>> {
    let case = |&(name, increment): &(&str, _)| {
        Ok((name.to_owned(), scripts::hold(increment, SIZE, lab.seed)?))
    };
    DISTRIBUTIONS.iter().map(case).collect()
}

fn fixed_width_factors() -> Result<Vec<Contender>> {
    let mut queues = Vec::new();
    for power in -5..=7 {
        let mut config = AbcqConfig::default();
        config.width_factor = 2f64.powi(power);
        config.adaptive = false;
        config.mean_increment = Some(1.0);
        let empty = Abcq::<f64, u64>::with_config(config)?;
        queues
            .push(Contender::new(format!("2^{power}"), Family::Calendar).on(move || empty.clone()));
    }
    Ok(queues)
}

#[rustfmt::skip]
pub fn repeat(lab: &Lab, findings: &mut Findings) -> Result<()> {
    let sweep = lab.race(&fixed_width_factors()?, steady_cases(lab)?)?;
    let rules = queues(&[&RIVALS[..], &[ABCQ]].concat())?;
    let steady = lab.race(&rules, steady_cases(lab)?)?;
    let delays = || Increment::EXPONENTIAL.draws(lab.seed);
    // The build-up takes about five pushes per event, and the timed part five more.
    let moving = lab.race(&rules, [
        ("drift up 1000-fold".to_owned(), lab.hold(SIZE, drift(delays(), 1000.0, 11 * SIZE)?)),
        ("jump up 1000-fold".to_owned(), lab.hold(SIZE, jump(delays(), 1000.0, 7 * SIZE)?)),
        ("jump down 1000-fold".to_owned(), lab.hold(SIZE, jump(delays(), 0.001, 7 * SIZE)?)),
    ])?;
    findings.tables.extend([
        sweep.by_queue("Hold at 30,000, by width factor"),
        steady.by_case("The four width rules under a steady load"),
        moving.by_case("The same, as the mean of an exponential moves"),
    ]);

    let best = |case| Estimate::least(sweep.of_case(case));
    let loss = |factor, case| sweep.ns(factor, case) / best(case);
    findings.at_most(
        "A width factor of 2 is within 15% of the best",
        "factor 2 / the best factor, greatest over the distributions",
        1.15, Estimate::greatest(sweep.cases().map(|case| loss("2^1", case))),
    );
    findings.at_least(
        "A factor far from the best costs much more",
        "either end of the sweep / the best factor, least over them",
        2.0, Estimate::least(sweep.cases().flat_map(|case| [loss("2^-5", case), loss("2^7", case)])),
    );
    let gains = sweep.cases().flat_map(|case| RIVALS.map(|rival| steady.ns(rival, case) / best(case)));
    findings.at_least(
        "The best factor is up to twice as fast as Brown, Dynamic and SNOOPy",
        "rival / the best factor, greatest over rivals and distributions",
        2.0, Estimate::greatest(gains),
    );
    findings.at_least(
        "ABCQ beats Brown's calendar under a steady load",
        "Brown / ABCQ, median over the distributions",
        1.0, Estimate::median(steady.ratios(BROWN, ABCQ)),
    );
    findings.at_least(
        "It does so above all when the load moves",
        "Brown / ABCQ, median over the moves",
        1.25, Estimate::median(moving.ratios(BROWN, ABCQ)),
    );
    Ok(())
}
