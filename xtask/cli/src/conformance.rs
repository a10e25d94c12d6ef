//! The options of `cargo xtask conformance`.

use pes_lab::pes_conformance::DEFAULT_SEED;

#[derive(clap::Args)]
pub struct Args {
    /// Only these queues
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    pub queue: Vec<String>,
    /// The seed of the random sequences
    #[arg(long, value_name = "N", default_value_t = DEFAULT_SEED)]
    pub seed: u64,
}
