//! The contract, and the paper's mechanisms one by one.

use std::iter;

use ladder_queue::{LadderConfig, LadderQueue, PendingEventSet, Time};
use pes_conformance::conformance;
use pes_conformance::memory::Meter;
use pes_workloads::{Driver, Increment, fill, hold};

type Queue = LadderQueue<f64, u64>;

pes_conformance::count_allocations!();

conformance!(strict default_config, LadderQueue);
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

/// Events at `times`, of which all but the first are in Top.
fn behind_one_event(times: impl Iterator<Item = f64>) -> Queue {
    iter::once(-1.0).chain(times).zip(0..).collect()
}

#[track_caller]
fn assert_drains_in_order<T: Time>(queue: &mut LadderQueue<T, u64>) {
    queue.check_invariants().unwrap();
    let popped = iter::from_fn(|| queue.pop());
    assert!(popped.is_sorted_by_key(|(time, event)| (time.key(), event)));
}

#[test]
fn top_is_spread_only_when_it_is_needed() {
    let mut queue = behind_one_event((0..1000).map(f64::from));
    assert_eq!((queue.stats().epochs, queue.stats().rungs), (0, 0));
    queue.pop();
    let stats = queue.stats();
    assert_eq!(
        (
            stats.epochs,
            stats.rungs_from_top,
            stats.rungs,
            stats.buckets
        ),
        (1, 1, 1, 499)
    );
}

#[test]
fn a_bucket_is_split_only_over_the_threshold() {
    for (crowd, rungs) in [(50, 0), (51, 1)] {
        let times = (0..crowd).chain([1_000_000, 2_000_000]);
        let mut queue = behind_one_event(times.map(f64::from));
        queue.pop();
        assert_eq!(queue.stats().rungs_from_buckets, rungs);
    }
}

#[test]
fn a_far_outlier_costs_one_rung() {
    for outlier in [1e300, f64::INFINITY] {
        let mut queue = behind_one_event((1000..2000).map(f64::from).chain([outlier]));
        queue.pop();
        assert_eq!(queue.stats().rungs, 2);
        assert_drains_in_order(&mut queue);
    }
}

#[test]
fn a_million_ties_make_no_rung() {
    let mut queue = behind_one_event(iter::repeat_n(0.0, 1_000_000));
    Driver::new().run(&mut queue, hold(iter::repeat_n(0.0, 1000)));
    let stats = queue.stats();
    assert_eq!(
        stats.rungs_from_top + stats.rungs_from_buckets + stats.rungs_from_bottom,
        0
    );
}

#[test]
fn ranks_at_one_time_are_spread_by_key() {
    let ranks = (0..10_000).map(|event| ((1.5, event as u32 * 7919 % 10_007), event));
    let mut queue: LadderQueue<_, _> = ranks.collect();
    queue.pop();
    assert_eq!(queue.stats().rungs_from_top, 1);
    assert_drains_in_order(&mut queue);
}

#[test]
fn pushes_into_the_past_make_rungs_from_bottom_and_then_restart() {
    let mut queue = Queue::new();
    for (event, offset) in (0..20_000).zip(Increment::UNIFORM.draws(1)) {
        let burst = event / 1000;
        queue.push(offset - 2.0 * burst as f64, event);
        assert!(queue.stats().rungs <= 8);
    }
    let stats = queue.stats();
    assert!(
        stats.rungs_from_bottom >= 8 && stats.restarts >= 1,
        "{stats:?}"
    );
    assert_drains_in_order(&mut queue);
}

#[test]
fn rungs_made_for_many_events_do_not_outlast_them() {
    type Shrink = fn(&mut Queue, usize);
    let ways: [Shrink; 2] = [
        |queue, size| (size..queue.len()).for_each(|_| _ = queue.pop()),
        |queue, size| queue.retain(|_, &event| event < size as u64 - 1),
    ];
    for shrink in ways {
        let mut queue = Queue::with_config(LadderConfig::PAPER).unwrap();
        queue.push(-1.0, 0);
        queue.extend(Increment::EXPONENTIAL.draws(1).zip(0..50_000));
        queue.pop();
        assert!(queue.stats().buckets > 10_000);
        shrink(&mut queue, 500);
        assert!(queue.stats().buckets <= 8 * 500, "{:?}", queue.stats());
        // Under half of the 51 events that the smallest rung is made for.
        shrink(&mut queue, 24);
        assert_eq!(queue.stats().rungs, 0);
        let meter = Meter::start();
        let mut copy = queue.clone();
        assert!(meter.peak() < 2000, "{} bytes", meter.peak());
        assert_drains_in_order(&mut copy);
    }
}

#[test]
fn a_million_events_take_at_most_64_bytes_each() {
    const SIZE: usize = 1_000_000;
    let meter = Meter::start();
    let delays = |seed| Increment::EXPONENTIAL.draws(seed);
    let steps = fill(SIZE, delays(1)).chain(hold(delays(2).take(2 * SIZE)));
    let mut queue = Queue::new();
    Driver::new().run(&mut queue, steps);
    assert!(meter.peak() <= 64 * SIZE, "{}", meter.peak());
}

#[cfg(feature = "stats")]
#[test]
fn pushes_are_counted_by_tier() {
    let mut queue = behind_one_event((0..1000).map(f64::from));
    queue.pop();
    queue.extend([(500.0, 0), (600.0, 0), (700.0, 0), (0.0, 0)]);
    let stats = queue.stats();
    assert_eq!(
        (stats.top_pushes, stats.rung_pushes, stats.bottom_pushes),
        (1000, 3, 2)
    );
}

#[test]
fn a_bad_config_names_its_parameter() {
    let refused = |spoil: fn(&mut LadderConfig)| {
        let mut config = LadderConfig::default();
        spoil(&mut config);
        Queue::with_config(config).unwrap_err().parameter()
    };
    assert_eq!(refused(|c| c.threshold = 0), "threshold");
    assert_eq!(refused(|c| c.max_rungs = 0), "max_rungs");
    assert_eq!(refused(|c| c.events_per_bucket = 0), "events_per_bucket");
    assert_eq!(refused(|c| c.max_buckets = 1), "max_buckets");
}
