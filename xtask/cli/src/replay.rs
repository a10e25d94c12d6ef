//! The options of `cargo xtask replay`, and the part of it that needs no queue.

use std::io::Write;
use std::path::PathBuf;

use anyhow::{Context, Result, bail, ensure};
use pes_lab::{Family, bench, input, names};
use pes_workloads::trace::{DecimalMark, Notice, ReadOptions, Trace};

use crate::roster::{self, PORTABLE_WHEEL, RANKED_WHEEL};

#[derive(clap::Args)]
pub struct Args {
    /// A table with the columns op, time, id and optionally rank, an OMNeT++ event log, or DES
    /// Metrics JSON; `-` for standard input
    pub file: PathBuf,
    /// Only describe the trace and check its order
    #[arg(long)]
    pub check: bool,
    /// The decimal mark, for a file whose numbers leave it open
    #[arg(long, value_name = "MARK")]
    decimal: Option<Mark>,
    /// Race only these queues, and the peers
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    pub queue: Vec<String>,
    /// The most rounds
    #[arg(long, value_name = "N", default_value_t = 7, value_parser = bench::rounds())]
    pub rounds: usize,
    /// Multiply the time budget by this
    #[arg(long, value_name = "FACTOR", default_value_t = 4.0, value_parser = bench::positive)]
    pub patience: f64,
    /// The folder for results.csv, report.html and the charts [default: target/replay]
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Mark {
    Point,
    Comma,
}

/// Whether a sequential queue is raced on a user's trace.
pub fn takes_part(name: &str, family: Family) -> bool {
    ![PORTABLE_WHEEL, RANKED_WHEEL].contains(&name) && family != Family::Floor
}

impl Args {
    /// Finds the mistakes that need no waiting for a build. It opens nothing, since a pipe can be
    /// read only once.
    pub fn validate(&self) -> Result<()> {
        let mut known = roster::sequential();
        known.retain(|queue| takes_part(&queue.name, queue.family));
        names::select("queue", &self.queue, known, |queue| &queue.name)?;
        if self.file.as_os_str() != "-" {
            self.file.metadata().with_context(|| self.cannot_open())?;
        }
        Ok(())
    }

    /// All of `--check`.
    pub fn check(&self, output: &mut dyn Write) -> Result<()> {
        let (_, is_in_order) = self.describe(output)?;
        ensure!(is_in_order, "the trace's simulator orders differently");
        Ok(())
    }

    /// Reads and describes the trace, and tells whether its order is the contract's.
    pub fn describe(&self, output: &mut dyn Write) -> Result<(Trace, bool)> {
        let trace = self.read()?;
        writeln!(output, "{}", trace.summary())?;
        let disorder = trace.disorder();
        match &disorder {
            None if trace.notices().contains(&Notice::PopsInferred) => {
                writeln!(output, "order   not checked, since the pops are inferred")?;
            }
            None => writeln!(
                output,
                "order   every pop follows time, rank and push order"
            )?,
            Some(disorder) => writeln!(output, "order   {disorder}")?,
        }
        Ok((trace, disorder.is_none()))
    }

    fn cannot_open(&self) -> String {
        format!("cannot open {}", self.file.display())
    }

    fn read(&self) -> Result<Trace> {
        let mut options = ReadOptions::default();
        options.decimal_mark = self.decimal.map(|mark| match mark {
            Mark::Point => DecimalMark::Point,
            Mark::Comma => DecimalMark::Comma,
        });
        let file = input::open(&self.file).with_context(|| self.cannot_open())?;
        Trace::read_with(file, options).or_else(|error| match error.needs_decimal_mark() {
            true => bail!("{error}, with `--decimal point` or `--decimal comma`"),
            false => bail!(error),
        })
    }
}
