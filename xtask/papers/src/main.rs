//! `cargo xtask papers`: a module per paper repeats its experiments and tests its claims.

mod abcq;
mod bss;
mod estimate;
mod grid;
mod lazy;
mod spq;
mod study;

use std::io::Write;
use std::process::ExitCode;

use anyhow::Result;
use pes_lab::report::table::Table;
use pes_lab::{build_info, names};
use xtask_cli::papers::Args;

use estimate::{Estimate, Verdict};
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
    let mut stdout = std::io::stdout();
    for (name, title, repeat) in PAPERS {
        if !names::is_wanted(&args.paper, name) {
            continue;
        }
        writeln!(stdout, "## {title}\n")?;
        let mut findings = Findings::new();
        repeat(&lab, &mut findings)?;
        for table in findings.tables.iter().chain([&findings.claims]) {
            match args.markdown {
                true => writeln!(stdout, "{}", table.markdown())?,
                false => writeln!(stdout, "{table}")?,
            }
        }
    }
    Ok(writeln!(
        stdout,
        "{}",
        build_info::conditions(args.seed, xtask::workspace())
    )?)
}

/// What one paper's experiments showed.
struct Findings {
    tables: Vec<Table>,
    claims: Table,
}

impl Findings {
    fn new() -> Self {
        let header = ["claim", "we measure", "it needs", "found", "verdict"];
        Self {
            tables: Vec::new(),
            claims: Table::new("Claims", &header),
        }
    }

    /// `claim` holds if `found`, which is the value of `measure`, reaches `limit`.
    fn at_least(&mut self, claim: &str, measure: &str, limit: f64, found: Estimate) {
        let verdict = found.at_least(limit);
        self.judge([claim, measure, &format!("≥ {limit}")], found, verdict);
    }

    fn at_most(&mut self, claim: &str, measure: &str, limit: f64, found: Estimate) {
        let verdict = found.at_most(limit);
        self.judge([claim, measure, &format!("≤ {limit}")], found, verdict);
    }

    fn judge(&mut self, texts: [&str; 3], found: Estimate, verdict: Verdict) {
        let mut row = texts.map(String::from).to_vec();
        row.extend([format!("{found:#}"), verdict.to_string()]);
        self.claims.rows.push(row);
    }
}
