//! `cargo xtask papers`: a module per paper repeats its experiments and tests its claims.

mod abcq;
mod bss;
mod comparisons;
mod estimate;
mod findings;
mod grid;
mod lazy;
mod page;
mod plot;
mod report;
mod seeds;
mod spq;
mod study;
mod textbook_heap;

use std::io::Write;
use std::process::ExitCode;

use anyhow::Result;
use pes_lab::{build_info, names};
use xtask_cli::papers::Args;

use estimate::Estimate;
use findings::Findings;
use grid::Lab;

type Paper = (
    &'static str,
    &'static str,
    fn(&Lab, &mut Findings) -> Result<()>,
);

#[rustfmt::skip]
const PAPERS: [Paper; 5] = [
    ("lazy-queue", "The Lazy Queue (Rönngren, Riboe and Ayani 1993)", lazy::repeat),
    ("study", "The comparative study (Rönngren and Ayani 1997)", study::repeat),
    ("abcq", "ABCQ, and the study of bucket widths", abcq::repeat),
    ("spq", "The Smart Priority Queue (Bahr and DeMara)", spq::repeat),
    ("bss", "BSS (Murray, Rubino and Urquhart)", bss::repeat),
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
    let lab = Lab {
        seed: args.seed,
        rounds: args.rounds,
    };
    pes_lab::report::create_folder(&args.out)?;
    let conditions = build_info::conditions(args.seed, xtask::workspace()).to_string();
    let mut stdout = std::io::stdout();
    let mut all = Vec::new();
    for (name, title, repeat) in PAPERS {
        if !names::is_wanted(&args.paper, name) {
            continue;
        }
        writeln!(stdout, "## {title}\n")?;
        let mut findings = Findings::new(name, title);
        repeat(&lab, &mut findings)?;
        for table in findings.tables.iter().chain([&findings.claims_table()]) {
            match args.markdown {
                true => writeln!(stdout, "{}", table.markdown())?,
                false => writeln!(stdout, "{table}")?,
            }
        }
        for (claim, cause) in findings.causes() {
            writeln!(stdout, "- {claim}: {cause}\n")?;
        }
        all.push(findings);
    }
    let report = report::write(&all, &conditions, &args.out)?;
    writeln!(stdout, "{conditions}\nReport: {}", report.display())?;
    if args.update_page {
        let changes = page::update(&all, &conditions, &xtask::workspace().join("docs"))?;
        for change in changes {
            writeln!(stdout, "{change}")?;
        }
    }
    Ok(())
}
