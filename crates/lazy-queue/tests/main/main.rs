//! The contract in every form, and the paper's mechanisms one by one.

mod resizing;

use lazy_queue::{LazyConfig, LazyListQueue, LazyQueue, LazySkewQueue, Months, PendingEventSet};
use pes_conformance::conformance;
use pes_conformance::memory::Meter;
use pes_workloads::{Driver, Increment, fill, hold};

pes_conformance::count_allocations!();

conformance!(strict binary_heaps, LazyQueue);
conformance!(strict lists, LazyListQueue);
conformance!(strict skew_heaps, LazySkewQueue);
conformance!(
    paper,
    LazyQueue = LazyQueue::with_config(LazyConfig::PAPER).unwrap()
);
conformance!(
    low_thresholds,
    LazyQueue = LazyQueue::with_config(low_config()).unwrap()
);
conformance!(
    unlimited_resizes,
    LazyQueue = LazyQueue::with_config(without_limit(low_config())).unwrap()
);

fn without_limit(mut config: LazyConfig) -> LazyConfig {
    config.limit_resizes = false;
    config
}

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

#[test]
fn a_bad_config_names_its_parameter() {
    let refused = |spoil: fn(&mut LazyConfig)| {
        let mut config = LazyConfig::HEAPS;
        spoil(&mut config);
        LazyQueue::<f64, ()>::with_config(config)
            .unwrap_err()
            .parameter()
    };
    fn fixed(length: f64, count: usize) -> Option<Months> {
        Some(Months { length, count })
    }
    assert_eq!(refused(|c| c.lower_bound_aepm = 0), "lower_bound_aepm");
    assert_eq!(refused(|c| c.upper_bound_aepm = 3), "upper_bound_aepm");
    assert_eq!(refused(|c| c.elements_per_month = 0), "elements_per_month");
    assert_eq!(
        refused(|c| c.elements_per_month = 513),
        "elements_per_month"
    );
    assert_eq!(refused(|c| c.max_elements_in_nf = 0), "max_elements_in_nf");
    assert_eq!(
        refused(|c| c.max_elements_in_vff = 0),
        "max_elements_in_vff"
    );
    assert_eq!(refused(|c| c.peak_threshold = 0), "peak_threshold");
    assert_eq!(refused(|c| c.peak_width = 0), "peak_width");
    assert_eq!(refused(|c| c.min_size = 1), "min_size");
    assert_eq!(
        refused(|c| c.fixed_months = fixed(0.0, 8)),
        "fixed_months.length"
    );
    assert_eq!(
        refused(|c| c.fixed_months = fixed(f64::NAN, 8)),
        "fixed_months.length"
    );
    assert_eq!(
        refused(|c| c.fixed_months = fixed(1.0, 0)),
        "fixed_months.count"
    );
}

#[test]
fn a_million_events_take_at_most_64_bytes_each() {
    fn peak_per_event(mut queue: impl PendingEventSet<Time = f64, Event = u64>) -> usize {
        const SIZE: usize = 1_000_000;
        let meter = Meter::start();
        let delays = |seed| Increment::EXPONENTIAL.draws(seed);
        let steps = fill(SIZE, delays(1)).chain(hold(delays(2).take(SIZE)));
        Driver::new().run(&mut queue, steps);
        meter.peak().div_ceil(SIZE)
    }
    let peaks = [
        peak_per_event(LazyQueue::new()),
        peak_per_event(LazyListQueue::new()),
        peak_per_event(LazySkewQueue::new()),
    ];
    assert!(peaks.iter().all(|&bytes| bytes <= 64), "{peaks:?}");
}
