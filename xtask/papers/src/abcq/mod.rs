//! The width study's Figures 2, 4 and 5, and the thesis's moving load.

mod holds;

use std::ops::RangeInclusive;

use abcq::{Abcq, AbcqConfig};
use anyhow::Result;
use calendar_queue::CalendarQueue;
use pes_lab::race::{Contender, Effort, Family};
use pes_lab::report::table::Table;
use pes_workloads::{Driver, Increment, drift, jump};

use crate::grid::{Grid, Lab, queues, size_label};
use crate::plot::Plot;
use crate::{Estimate, Findings};
use holds::{Fill, Hold, fixed_width};

/// The power of two nearest the study's 30,000, so that there can be 2N buckets.
const SIZE: usize = 32_768;
const POWERS: RangeInclusive<i32> = -5..=7;
const ABCQ: &str = "Abcq";
const WIDER_ABCQ: &str = "Abcq, factor 4";
const BROWN: &str = "CalendarQueue";
const RIVALS: [&str; 3] = [BROWN, "DynamicCalendarQueue", "SnoopyCalendarQueue"];

type Distribution = (&'static str, Increment);

const BIMODAL_A: Distribution = ("bimodal a", Increment::ABCQ_BIMODAL_A);
/// Table 1. All have a mean of 1.
const DISTRIBUTIONS: [Distribution; 5] = [
    ("exponential", Increment::EXPONENTIAL),
    ("triangular", Increment::TRIANGULAR),
    ("negative triangular", Increment::NEGATIVE_TRIANGULAR),
    BIMODAL_A,
    ("bimodal b", Increment::ABCQ_BIMODAL_B),
];

/// Gives the hopeless widths few rounds, and the close contests all of them.
fn effort(lab: &Lab) -> Effort {
    Effort {
        patience: 2.5,
        ..lab.effort()
    }
}

fn holds(
    lab: &Lab,
    size: usize,
    fill: Fill,
    distributions: &[Distribution],
) -> impl Iterator<Item = (String, Hold)> {
    let seed = lab.seed;
    let hold = move |&(name, increment): &Distribution| {
        (
            name.to_owned(),
            Hold {
                size,
                increment,
                fill,
                seed,
            },
        )
    };
    distributions.iter().map(hold)
}

fn sweep(
    lab: &Lab,
    size: usize,
    fill: Fill,
    distributions: &[Distribution],
    powers: RangeInclusive<i32>,
) -> Result<Grid> {
    let widths: Result<Vec<_>> = powers.map(|power| fixed_width(power, size)).collect();
    let cases = holds(lab, size, fill, distributions)
        .map(|(name, hold)| (name, hold.script_for_fixed_widths()));
    Grid::race(&widths?, cases, effort(lab))
}

/// Figure 5 for one kind of fill.
struct Contest {
    name: &'static str,
    widths: Grid,
    rules: Grid,
    /// The width factor that Brown's sample comes to, for each distribution.
    sampled_factors: Vec<Estimate>,
}

impl Contest {
    fn run(lab: &Lab, name: &'static str, fill: Fill, powers: RangeInclusive<i32>) -> Result<Self> {
        let cases = || holds(lab, SIZE, fill, &DISTRIBUTIONS);
        let sampled_factor = |(_, hold): (String, Hold)| {
            let mut queue = CalendarQueue::new();
            Driver::new().run(&mut queue, hold.filling());
            Estimate::exact(queue.stats().width * SIZE as f64)
        };
        let mut config = AbcqConfig::default();
        config.width_factor = 4.0;
        let wider = Abcq::<f64, u64>::with_config(config)?;
        let mut rules = queues(&[&RIVALS[..], &[ABCQ]].concat())?;
        rules.push(Contender::new(WIDER_ABCQ, Family::Calendar).on(move || wider.clone()));
        Ok(Self {
            name,
            widths: sweep(lab, SIZE, fill, &DISTRIBUTIONS, powers)?,
            rules: Grid::race(
                &rules,
                cases().map(|(name, hold)| (name, hold.script())),
                lab.effort(),
            )?,
            sampled_factors: cases().map(sampled_factor).collect(),
        })
    }

    fn best(&self, case: &str) -> Estimate {
        Estimate::least(self.widths.of_case(case))
    }

    fn greatest_gain(&self) -> Estimate {
        let gains = |case| RIVALS.map(|rival| self.rules.ns(rival, case) / self.best(case));
        Estimate::greatest(self.rules.cases().flat_map(gains))
    }

    fn report(&self, findings: &mut Findings) {
        let title = format!("Figure 5: the width rules after a {} fill", self.name);
        let best = || self.rules.cases().map(|case| self.best(case));
        let plot = self.rules.plot_queues(&title, "distribution");
        findings
            .plots
            .push(plot.line("the best fixed factor", best()));
        let mut table: Table = self.rules.by_case(&title);
        table
            .header
            .extend(["best fixed factor", "(Brown's factor)"].map(String::from));
        for ((row, best), factor) in table.rows.iter_mut().zip(best()).zip(&self.sampled_factors) {
            row.extend([best.to_string(), factor.to_string()]);
        }
        findings.tables.push(table);
    }
}

/// Figure 2. `largest` is the sweep at [`SIZE`].
fn by_size(lab: &Lab, largest: &Grid) -> Result<Plot> {
    let mut plot = Plot::new(
        "Figure 2: bimodal a by width factor and size",
        "width factor",
        largest.queues(),
    );
    for size in [512, 4096] {
        let grid = sweep(lab, size, Fill::Stationary, &[BIMODAL_A], POWERS)?;
        plot = plot.line(&size_label(size), grid.of_case(BIMODAL_A.0));
    }
    Ok(plot.line(&size_label(SIZE), largest.of_case(BIMODAL_A.0)))
}

#[rustfmt::skip]
fn moving_load(lab: &Lab) -> Result<Grid> {
    let delays = || Increment::EXPONENTIAL.draws(lab.seed);
    // The build-up takes about five pushes per event, and the timed part five more.
    Grid::race(&queues(&[&RIVALS[..], &[ABCQ]].concat())?, [
        ("drift up 1000-fold".to_owned(), lab.hold(SIZE, drift(delays(), 1000.0, 11 * SIZE)?)),
        ("jump up 1000-fold".to_owned(), lab.hold(SIZE, jump(delays(), 1000.0, 7 * SIZE)?)),
        ("jump down 1000-fold".to_owned(), lab.hold(SIZE, jump(delays(), 0.001, 7 * SIZE)?)),
    ], Effort { patience: 8.0, ..lab.effort() })
}

#[rustfmt::skip]
pub fn repeat(lab: &Lab, findings: &mut Findings) -> Result<()> {
    let stationary = Contest::run(lab, "stationary", Fill::Stationary, POWERS)?;
    // Only the best factor is wanted of this one, and it is never a wide one.
    let plain = Contest::run(lab, "plain", Fill::Plain, -4..=1)?;
    let moving = moving_load(lab)?;

    let sweep = &stationary.widths;
    let title = "Figure 4: hold at 32,768, by width factor";
    findings.plots.extend([sweep.plot_cases(title, "width factor"), by_size(lab, sweep)?]);
    findings.tables.push(sweep.by_queue(title));
    plain.report(findings);
    stationary.report(findings);
    let title = "The width rules as the mean of an exponential moves";
    findings.plots.push(moving.plot_queues(title, "the move"));
    findings.tables.push(moving.by_case(title));

    let loss = |factor, case| sweep.ns(factor, case) / stationary.best(case);
    let worst_loss = |factor| Estimate::greatest(sweep.cases().map(|case| loss(factor, case)));
    findings.at_most(
        "A width factor of 2 is within 15% of the best",
        "factor 2 / the best factor, greatest over the distributions",
        1.15, worst_loss("2^1"),
    ).because(format!(
        "By the study's own formula the best factor depends on the machine's cost of an empty bucket against that of a \
         list step. Here factors of 1 and 4 give {} and {}.", worst_loss("2^0"), worst_loss("2^2"),
    ));
    findings.at_least(
        "A factor far from the best costs much more",
        "either end of the sweep / the best factor, least over them",
        2.0, Estimate::least(sweep.cases().flat_map(|case| [loss("2^-5", case), loss("2^7", case)])),
    );
    findings.at_least(
        "The best factor is up to twice as fast as Brown, Dynamic and SNOOPy",
        "rival / the best factor after a plain fill, greatest over rivals and distributions",
        2.0, plain.greatest_gain(),
    );
    let factors = |contest: &Contest| {
        let all = || contest.sampled_factors.iter().copied();
        format!("{} to {}", Estimate::least(all()), Estimate::greatest(all()))
    };
    findings.at_least(
        "The best factor is twice as fast even from a settled queue",
        "the same after a stationary fill",
        2.0, stationary.greatest_gain(),
    ).because(format!(
        "The gain comes from a misleading sample, and the study does not say how it filled its queues. Brown's sample \
         comes to width factors of {} after a plain fill, but {} after a stationary one.",
        factors(&plain), factors(&stationary),
    ));
    let lead = |queue| Estimate::median(stationary.rules.ratios(BROWN, queue));
    findings.at_least(
        "ABCQ can beat Brown's calendar under a steady load",
        "Brown / ABCQ after a plain fill, greatest over the distributions",
        1.0, Estimate::greatest(plain.rules.ratios(BROWN, ABCQ)),
    );
    findings.at_least(
        "ABCQ beats Brown's calendar even from a settled queue",
        "Brown / ABCQ after a stationary fill, median over them",
        1.0, lead(ABCQ),
    ).because(format!(
        "There is little to gain: Brown's sample is then good, and his calendar takes {} times as long as the best fixed \
         width with 2N buckets. ABCQ pays for a running mean at every push. A factor of 4, which suits the N/2 buckets \
         that it has here, gives {}.",
        Estimate::median(sweep.cases().map(|case| stationary.rules.ns(BROWN, case) / stationary.best(case))),
        lead(WIDER_ABCQ),
    ));
    findings.at_least(
        "It beats it above all when the load moves",
        "Brown / ABCQ, median over the moves",
        1.25, Estimate::median(moving.ratios(BROWN, ABCQ)),
    );
    Ok(())
}
