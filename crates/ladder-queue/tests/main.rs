//! The contract, and the paper's mechanisms one by one.

use ladder_queue::{LadderConfig, LadderQueue};
use pes_conformance::conformance;

pes_conformance::count_allocations!();

conformance!(default_config, LadderQueue);
conformance!(
    low_thresholds,
    LadderQueue = LadderQueue::with_config(low_config()).unwrap()
);

/// Makes even short sequences use up the rungs.
fn low_config() -> LadderConfig {
    let mut config = LadderConfig::PAPER;
    (config.threshold, config.max_rungs) = (3, 2);
    config
}
