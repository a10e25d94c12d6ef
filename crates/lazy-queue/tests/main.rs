//! The contract in every form, and the paper's mechanisms one by one.

use lazy_queue::{LazyConfig, LazyQueue, LazySkewQueue};
use pes_conformance::conformance;

pes_conformance::count_allocations!();

conformance!(binary_heaps, LazyQueue);
conformance!(skew_heaps, LazySkewQueue);
conformance!(
    low_thresholds,
    LazyQueue = LazyQueue::with_config(low_config()).unwrap()
);

/// Makes even short sequences cross every threshold.
fn low_config() -> LazyConfig {
    let mut config = LazyConfig::HEAPS;
    (
        config.lower_bound_aepm,
        config.elements_per_month,
        config.upper_bound_aepm,
    ) = (1, 2, 6);
    (config.max_elements_in_nf, config.max_elements_in_vff) = (4, 4);
    (config.peak_threshold, config.peak_width, config.min_size) = (4, 2, 4);
    config
}
