//! The contract, and the head list and feedback at work.

use calendar_queue::CalendarQueue;
use pes_workloads::{Driver, Increment, Step, change, fill, hold, rdms};
use spq::{Insertions, PendingEventSet, SmartConfig, SmartQueue};

pes_conformance::count_allocations!();
pes_conformance::conformance!(strict contract, SmartQueue);

/// The comparisons that remain after those with a list's two ends.
fn list_steps(insertions: Insertions) -> u64 {
    insertions.comparisons - insertions.head - 2 * (insertions.tail + insertions.inside)
}

/// A tenth of the paper's run, against a tenth of the figures in its Table 5.
#[test]
fn on_rdms_the_calendar_is_stuck_as_in_the_paper_and_feedback_cuts_the_steps() {
    const INSERTIONS: usize = 735_000;
    const CALENDAR_STEPS: u64 = 2_869_000;
    for seed in 1..=5 {
        let (mut smart, mut calendar) = (SmartQueue::new(), CalendarQueue::new());
        let mut drivers = [Driver::new(), Driver::new()];
        let mut steps = rdms(2000, seed);
        let [at_start, settled, last] = [2100, INSERTIONS, INSERTIONS].map(|count| {
            for step in steps.by_ref().take(count) {
                drivers[0].step(&mut smart, step);
                drivers[1].step(&mut calendar, step);
            }
            (calendar.stats(), smart.stats())
        });
        assert_eq!((at_start.0.buckets, at_start.0.resizes), (2048, 10));
        assert_eq!(last, (at_start.0, settled.1), "seed {seed}");

        let in_calendar = list_steps(calendar.counters().insertions);
        let in_smart =
            list_steps(smart.head_insertions()) + list_steps(smart.counters().insertions);
        assert!(
            (CALENDAR_STEPS / 2..=2 * CALENDAR_STEPS).contains(&in_calendar)
                && 4 * in_smart <= in_calendar,
            "seed {seed}: {in_calendar} steps in the calendar, {in_smart} in SPQ"
        );
        assert!(2 * smart.comparisons() < calendar.counters().comparisons());
        assert!(2 * smart.head_insertions().head > INSERTIONS as u64);
    }
}

#[test]
fn a_width_driven_down_by_ranks_at_one_instant_recovers() {
    let mut queue = SmartQueue::new();
    let mut ranks = (0_u32..).map(|step| step.wrapping_mul(2_654_435_761));
    queue.extend(ranks.by_ref().take(200).map(|rank| ((0.0, rank), ())));
    for rank in ranks.take(20_000) {
        queue.push((0.0, rank), ());
        queue.remove((0.0, rank), |()| true);
    }
    assert!(queue.stats().width < 1e-30, "{:?}", queue.stats());

    let [_, late] = [1, 2].map(|seed| {
        let before = queue.comparisons();
        for delay in Increment::EXPONENTIAL.draws(seed).take(10_000) {
            let ((now, _), ()) = queue.pop().unwrap();
            queue.push((now + delay, 0), ());
        }
        queue.comparisons() - before
    });
    assert!(late < 6 * 10_000, "{late}");
}

#[test]
fn feedback_follows_a_jump_either_way_and_then_rests() {
    for mean in [1000.0, 0.001] {
        let (mut queue, mut driver) = (SmartQueue::new(), Driver::new());
        let mut delays = Increment::EXPONENTIAL.draws(2).map(|delay| delay * mean);
        driver.run(&mut queue, fill(1000, Increment::EXPONENTIAL.draws(1)));
        driver.run(&mut queue, hold(delays.by_ref().take(100_000)));
        let settled = queue.stats();
        let events_per_bin = settled.width * 1000.0 / mean;
        assert!(
            (0.5..16.0).contains(&events_per_bin) && settled.retunes < 8,
            "{settled:?}"
        );
        driver.run(&mut queue, hold(delays.take(300_000)));
        // Longer periods may justify one finer correction. Oscillation takes two.
        assert!(
            queue.stats().resizes <= settled.resizes + 1,
            "{settled:?} {:?}",
            queue.stats()
        );
    }
}

/// A queue with the default feedback after `steps`, and one that leaves its bins to the size.
fn with_and_without_steered_bins(steps: impl Iterator<Item = Step>) -> [SmartQueue<f64, u64>; 2] {
    let mut config = SmartConfig::default();
    config.steer_bins = false;
    let mut queues = [SmartQueue::new(), SmartQueue::with_config(config).unwrap()];
    let mut drivers = [Driver::new(), Driver::new()];
    for step in steps {
        let [steered, plain] = [0, 1].map(|nth| drivers[nth].step(&mut queues[nth], step));
        assert_eq!(steered, plain);
    }
    queues[0].check_invariants().unwrap();
    queues
}

/// Twenty tight bursts, with many years between them.
fn bursts(seed: u64) -> impl Iterator<Item = Step> {
    let (gaps, offsets) = (
        Increment::UNIFORM.draws(seed),
        Increment::UNIFORM.draws(!seed),
    );
    let mut delays = (gaps.zip(offsets)).map(|(gap, offset)| 1e6 * (10.0 * gap).ceil() + offset);
    let filling: Vec<_> = fill(2000, delays.by_ref()).collect();
    filling.into_iter().chain(hold(delays.take(150_000)))
}

#[test]
fn skipped_years_bring_fewer_bins() {
    for seed in 1..=3 {
        let [steered, plain] = with_and_without_steered_bins(bursts(seed));
        assert_eq!(plain.stats().buckets, 1024);
        assert!(steered.stats().buckets <= 512, "seed {seed}");
        let counts = [steered.comparisons(), plain.comparisons()];
        assert!(3 * counts[0] < 2 * counts[1], "seed {seed}: {counts:?}");
    }
}

#[test]
fn overflows_in_later_years_bring_more_bins() {
    for seed in 1..=3 {
        // One run of pushes needs narrow days, and the next goes many years ahead.
        let far = Increment::TRIANGULAR.draws(seed).map(|delay| 700.0 * delay);
        let mut delays = change(Increment::EXPONENTIAL.draws(!seed), far, 1000).unwrap();
        let filling: Vec<_> = fill(500, delays.by_ref()).collect();
        let steps = filling.into_iter().chain(hold(delays.take(200_000)));
        let [steered, plain] = with_and_without_steered_bins(steps);
        assert_eq!(plain.stats().buckets, 256);
        assert!(steered.stats().buckets >= 512, "seed {seed}");
        let counts = [steered.comparisons(), plain.comparisons()];
        assert!(counts[0] < counts[1], "seed {seed}: {counts:?}");
    }
}

#[test]
fn steered_bins_still_follow_the_size() {
    let [mut queue, _] = with_and_without_steered_bins(bursts(1));
    queue.extend((0..100_000).map(|event| (1e12 + event as f64, event)));
    assert!(queue.stats().buckets >= 32_768, "{:?}", queue.stats());
    queue.retain(|time, _| time >= 1e12 + 99_990.0);
    assert!(queue.stats().buckets <= 16, "{:?}", queue.stats());
}

#[test]
fn without_feedback_only_the_size_brings_a_resize() {
    let mut config = SmartConfig::default();
    (config.steer_width, config.steer_bins) = (false, false);
    let mut queue = SmartQueue::with_config(config).unwrap();
    Driver::new().run(&mut queue, rdms(2000, 1).take(300_000));
    assert_eq!(queue.stats().resizes, 10);
}

#[test]
fn bad_parameters_are_refused_by_name() {
    let mut configs = [SmartConfig::default(); 3];
    configs[0].min_head_len = 0;
    configs[1].steady_period = 0;
    configs[2].operations_per_least_cost = 0;
    let names = configs.map(|config| {
        SmartQueue::<f64, ()>::with_config(config)
            .unwrap_err()
            .parameter()
    });
    assert_eq!(
        names,
        ["min_head_len", "steady_period", "operations_per_least_cost"]
    );
}

#[test]
fn a_million_events_take_at_most_64_bytes_each() {
    let bytes = pes_conformance::memory::bytes_per_event(SmartQueue::new, 1_000_000);
    assert!((24.0..=64.0).contains(&bytes), "{bytes} bytes");
}
