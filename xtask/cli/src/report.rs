//! `cargo xtask report`.

use std::fs::File;
use std::path::PathBuf;

use anyhow::{Context, Result};
use pes_lab::report::publish;
use pes_lab::results::Results;

#[derive(clap::Args)]
pub struct Args {
    /// A results.csv that bench-all wrote
    file: PathBuf,
    /// Print every queue's time in every cell
    #[arg(long)]
    details: bool,
    /// The folder for report.html and the charts [default: the folder of FILE]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

pub fn run(Args { file, details, out }: Args) -> Result<()> {
    let read = || Results::read_csv(File::open(&file)?);
    let results = read().with_context(|| format!("cannot read results from {}", file.display()))?;
    publish(
        &results,
        &crate::roster::focus(),
        &out.unwrap_or(file.with_file_name("")),
        details,
    )
}
