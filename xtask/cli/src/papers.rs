//! The options of `cargo xtask papers`.

use std::path::PathBuf;

use pes_lab::bench;

#[derive(clap::Args)]
pub struct Args {
    /// Only these papers: lazy-queue, study, abcq, spq or bss
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    pub paper: Vec<String>,
    /// The seed from which each round takes its own
    #[arg(long, value_name = "N", default_value_t = 1)]
    pub seed: u64,
    /// How often every experiment is repeated
    #[arg(long, value_name = "N", default_value_t = 8, value_parser = bench::rounds())]
    pub rounds: usize,
    /// Print the page as Markdown
    #[arg(long)]
    pub markdown: bool,
    /// The folder for report.html, its charts and the measurements
    #[arg(long, value_name = "DIR", default_value = "target/papers")]
    pub out: PathBuf,
    /// Measure nothing, and take the measurements that an earlier run saved in this folder
    #[arg(long, value_name = "DIR", conflicts_with_all = ["seed", "rounds"])]
    pub from: Option<PathBuf>,
    /// Also write docs/papers.md, and put the charts and measurements into docs/papers/
    #[arg(long)]
    pub update_page: bool,
}
