//! The options of `cargo xtask papers`.

use std::path::PathBuf;

use pes_lab::bench;

#[derive(clap::Args)]
pub struct Args {
    /// Only these papers: lazy-queue, study, abcq, spq or bss
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    pub paper: Vec<String>,
    /// The seed of every random number
    #[arg(long, value_name = "N", default_value_t = 1)]
    pub seed: u64,
    /// The most rounds per measurement
    #[arg(long, value_name = "N", default_value_t = 10, value_parser = bench::rounds())]
    pub rounds: usize,
    /// Print the tables as Markdown
    #[arg(long)]
    pub markdown: bool,
    /// The folder for report.html and its charts
    #[arg(long, value_name = "DIR", default_value = "target/papers")]
    pub out: PathBuf,
    /// Also put the figures and charts into docs/papers.md, and name the verdicts that change
    #[arg(long)]
    pub update_page: bool,
}
