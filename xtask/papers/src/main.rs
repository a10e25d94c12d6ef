//! `cargo xtask papers`. A module per paper repeats its experiments, and a Markdown file per paper
//! in `text/` turns the measurements into verdicts, tables and charts.

mod abcq;
mod bss;
mod estimate;
mod formula;
mod lazy;
mod loads;
mod measurements;
mod page;
mod plot;
mod queue;
mod report;
mod round;
mod section;
mod spq;
mod study;
mod textbook_heap;
mod watched;

use std::io::Write;
use std::process::ExitCode;
use std::time::Instant;

use anyhow::Result;
use pes_lab::{build_info, names};
use xtask_cli::papers::Args;

use measurements::Measurements;
use page::Page;
use round::Round;

/// A paper's name for `--paper` and for its files, and one round of its experiments.
type Paper = (&'static str, fn(&mut Round) -> Result<()>);

const PAPERS: [Paper; 5] = [
    ("lazy-queue", lazy::measure),
    ("study", study::measure),
    ("abcq", abcq::measure),
    ("spq", spq::measure),
    ("bss", bss::measure),
];

pes_lab::count_allocations!();

fn main() -> ExitCode {
    pes_lab::exit_code(run(xtask_cli::args("papers")))
}

fn run(args: Args) -> Result<()> {
    let known = PAPERS.map(|paper| paper.0).join(", ");
    for wanted in &args.paper {
        let is_known = PAPERS.iter().any(|paper| names::same(paper.0, wanted));
        anyhow::ensure!(is_known, "no paper is named `{wanted}`; there are {known}");
    }
    let mut papers = PAPERS.to_vec();
    papers.retain(|paper| names::is_wanted(&args.paper, paper.0));
    pes_lab::report::create_folder(&args.out)?;
    if args.from.is_none() {
        measure(&papers, &args)?;
    }
    let read =
        |(name, _): &Paper| Measurements::read(args.from.as_ref().unwrap_or(&args.out), name);
    let measured: Vec<_> = papers.iter().map(read).collect::<Result<_>>()?;

    let page = Page::fill(&measured)?;
    let mut stdout = std::io::stdout();
    match args.markdown {
        true => write!(stdout, "{}", page.markdown)?,
        false => report::print(&page, &mut stdout)?,
    }
    let report = report::write(&page, &args.out)?;
    writeln!(stdout, "\nReport: {}", report.display())?;
    let docs = xtask::workspace().join("docs");
    for remark in page.remarks(&docs) {
        writeln!(stdout, "{remark}")?;
    }
    if args.update_page {
        page::update(measured, &docs)?;
    }
    Ok(())
}

/// Each round goes through every paper, so that a cell's rounds are spread over the whole run.
/// The measurements are saved after each, so a run that is stopped keeps its whole rounds.
fn measure(papers: &[Paper], args: &Args) -> Result<()> {
    let conditions = build_info::conditions(args.seed, xtask::workspace());
    let start = |(name, _): &Paper| Round::first(name, conditions.to_string(), args.seed);
    let mut rounds: Vec<_> = papers.iter().map(start).collect();
    for number in 1..=args.rounds {
        for ((name, measure), round) in papers.iter().zip(&mut rounds) {
            let began = Instant::now();
            measure(round)?;
            round.measurements.write(&args.out)?;
            round.advance();
            let seconds = began.elapsed().as_secs_f64();
            eprintln!("Round {number} of {}: {name}, {seconds:.1} s", args.rounds);
        }
    }
    Ok(())
}
