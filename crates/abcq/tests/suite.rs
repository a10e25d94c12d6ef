//! The contract, and the width following the load.

use abcq::{Abcq, AbcqConfig, CalendarStats};
use calendar_queue::Calendar;
use calendar_queue::CalendarQueue;
use calendar_queue::parts::WidthRule;
use pes_workloads::{Driver, Increment, fill, hold};

pes_conformance::count_allocations!();
pes_conformance::conformance!(strict contract, Abcq);

const SIZE: usize = 1000;

/// The calendar before and after the mean increment goes from 1 to `mean`.
fn around_jump<R: WidthRule<f64>>(
    mut queue: Calendar<f64, u64, R>,
    mean: f64,
) -> [CalendarStats; 2] {
    let mut driver = Driver::new();
    driver.run(&mut queue, fill(SIZE, Increment::EXPONENTIAL.draws(1)));
    [1.0, mean].map(|mean| {
        let delays = Increment::EXPONENTIAL.draws(2).map(|delay| delay * mean);
        driver.run(&mut queue, hold(delays.take(10 * SIZE)));
        queue.stats()
    })
}

#[test]
fn the_width_follows_a_thousandfold_jump_while_browns_stays_put() {
    for mean in [1000.0, 0.001] {
        let [before, after] = around_jump(Abcq::new(), mean);
        assert!(
            (0.5..=2.0).contains(&(after.width / (2.0 * mean / SIZE as f64))),
            "{after:?}"
        );
        assert!(
            (1..=3).contains(&(after.resizes - before.resizes)),
            "{before:?} {after:?}"
        );
        let [before, after] = around_jump(CalendarQueue::new(), mean);
        assert_eq!(before, after);
    }
}

#[test]
fn a_steady_load_causes_no_resize() {
    let [before, after] = around_jump(Abcq::new(), 1.0);
    assert_eq!(before, after);
}

#[test]
fn without_adaptation_the_width_factor_alone_sets_the_width() {
    let [narrow, wide] = [0.25, 16.0].map(|width_factor| {
        let mut config = AbcqConfig::default();
        (config.width_factor, config.adaptive) = (width_factor, false);
        let [before, after] = around_jump(Abcq::with_config(config).unwrap(), 1000.0);
        assert_eq!(before, after);
        after.width
    });
    assert_eq!(wide / narrow, 64.0);
}

#[test]
fn bad_parameters_are_refused_by_name() {
    for bad in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        let mut configs = [AbcqConfig::default(); 2];
        configs[0].width_factor = bad;
        configs[1].mean_increment = Some(bad);
        let names = configs.map(|config| {
            Abcq::<f64, ()>::with_config(config)
                .unwrap_err()
                .parameter()
        });
        assert_eq!(names, ["width_factor", "mean_increment"]);
    }
}

#[test]
fn a_million_events_take_at_most_64_bytes_each() {
    let bytes = pes_conformance::memory::bytes_per_event(Abcq::new, 1_000_000);
    assert!((24.0..=64.0).contains(&bytes), "{bytes} bytes");
}
