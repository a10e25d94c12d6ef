//! The contract, and the head list and feedback at work.

use calendar_queue::CalendarQueue;
use pes_workloads::{Driver, Increment, fill, hold, rdms};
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

#[test]
fn bad_parameters_are_refused_by_name() {
    let mut configs = [SmartConfig::default(); 2];
    configs[0].min_head_len = 0;
    configs[1].steady_period = 0;
    let names = configs.map(|config| {
        SmartQueue::<f64, ()>::with_config(config)
            .unwrap_err()
            .parameter()
    });
    assert_eq!(names, ["min_head_len", "steady_period"]);
}

#[test]
fn a_million_events_take_at_most_64_bytes_each() {
    let bytes = pes_conformance::memory::bytes_per_event(SmartQueue::new, 1_000_000);
    assert!((24.0..=64.0).contains(&bytes), "{bytes} bytes");
}
