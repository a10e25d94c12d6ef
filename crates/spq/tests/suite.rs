//! The contract, and the head list and feedback at work.

use calendar_queue::CalendarQueue;
use pes_workloads::{Driver, Increment, fill, hold, rdms};
use spq::{SmartConfig, SmartQueue};

pes_conformance::count_allocations!();
pes_conformance::conformance!(contract, SmartQueue);

#[test]
fn rdms_takes_fewer_comparisons_than_in_the_calendar_and_settles() {
    let (mut smart, mut calendar) = (SmartQueue::new(), CalendarQueue::new());
    let mut drivers = [Driver::new(), Driver::new()];
    let mut steps = rdms(2000, 1);
    let [(settled, early), (last, all)] = [1_500_000; 2].map(|count| {
        for step in steps.by_ref().take(count) {
            drivers[0].step(&mut smart, step);
            drivers[1].step(&mut calendar, step);
        }
        let comparisons = [smart.comparisons(), calendar.counters().comparisons()];
        (smart.stats(), comparisons)
    });
    assert_eq!(last, settled);
    // The second half apart, as the calendar starts with a poor width.
    let late = [all[0] - early[0], all[1] - early[1]];
    assert!(
        early[0] < early[1] && late[0] < late[1],
        "{early:?}, then {late:?}"
    );
    assert!(
        smart.head_insertions().head > 750_000,
        "most pushes go to the very front"
    );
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
        // A width on the edge of the dead band may be corrected once. Oscillation takes two.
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
