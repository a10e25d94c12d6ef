//! Each mechanism of the paper, shown by the queue's own counts.

use std::iter;

use lazy_queue::{
    Criterion, LazyConfig, LazyListQueue, LazyQueue, LazySkewQueue, LazyStats, Months,
    PendingEventSet,
};
use pes_conformance::memory::Meter;
use pes_workloads::{Driver, Increment, Step, fill, hold};

use crate::without_limit;

type Queue = LazyQueue<f64, u64>;

const SIZE: usize = 30_000;

fn uniform(low: f64, high: f64) -> impl Iterator<Item = f64> {
    Increment::UNIFORM
        .draws(1)
        .map(move |draw| low + draw / 2.0 * (high - low))
}

/// A queue past its build-up phase, with `SIZE` events that lie within 1,000 of the present.
fn settled<Q: PendingEventSet<Time = f64, Event = u64> + Default>() -> (Q, Driver) {
    let (mut queue, mut driver) = (Q::default(), Driver::new());
    driver.run(&mut queue, fill(SIZE, uniform(0.0, 1000.0)));
    driver.run(&mut queue, hold(uniform(0.0, 1000.0).take(3 * SIZE)));
    (queue, driver)
}

/// Takes `steps` on a settled queue up to the first resize, which must be for `criterion`.
/// Returns the statistics before and after it.
#[track_caller]
fn resize_for(criterion: Criterion, steps: impl Iterator<Item = Step>) -> [LazyStats; 2] {
    let (mut queue, mut driver) = settled::<Queue>();
    for step in steps.take(20 * SIZE) {
        let before = queue.stats();
        driver.step(&mut queue, step);
        let after = queue.stats();
        if after.resizes > before.resizes {
            assert_eq!(
                after.resizes_for(criterion),
                before.resizes_for(criterion) + 1,
                "{after:?}"
            );
            assert_eq!(after.direct_sizings, before.direct_sizings);
            queue.check_invariants().unwrap();
            return [before, after];
        }
    }
    panic!("no resize for {criterion:?}");
}

/// The factors by which the length and the number of the months changed.
fn change(stats: [LazyStats; 2]) -> (f64, f64) {
    let [before, after] = stats.map(|stats| stats.months.unwrap());
    (
        after.length / before.length,
        after.count as f64 / before.count as f64,
    )
}

/// `count` pushes, and then pops.
fn burst(count: usize, delays: impl Iterator<Item = f64>) -> impl Iterator<Item = Step> {
    fill(count, delays).chain(iter::repeat(Step::Pop))
}

#[test]
fn the_first_sizing_is_direct() {
    let mut queue: Queue = (0..256).map(|event| (event as f64, event)).collect();
    assert_eq!(queue.stats().months, None);
    queue.push(256.0, 256);
    let stats = queue.stats();
    assert_eq!((stats.resizes, stats.direct_sizings), (1, 1));
    let Months { length, count } = stats.months.unwrap();
    assert_eq!((length.floor(), count), (64.0, 4));
}

#[test]
fn the_papers_config_aims_at_eight_events_to_a_month() {
    let mut queue = Queue::with_config(LazyConfig::PAPER).unwrap();
    queue.extend((0..=256).map(|event| (event as f64, event)));
    assert_eq!(queue.stats().months.unwrap().count, 256 / 8);
}

#[test]
fn a_steady_load_needs_no_resize() {
    let (mut queue, mut driver) = settled::<Queue>();
    let before = queue.stats();
    driver.run(&mut queue, hold(uniform(0.0, 1000.0).take(5 * SIZE)));
    assert_eq!(queue.stats().resizes, before.resizes);
}

#[test]
fn a_high_average_halves_the_length_and_doubles_the_count() {
    let stats = resize_for(Criterion::Average, burst(6 * SIZE, uniform(50.0, 900.0)));
    let (length, count) = change(stats);
    assert!(length <= 0.5 && length * count == 1.0, "{stats:?}");
    assert!(stats[1].length_halvings > stats[0].length_halvings);
}

#[test]
fn a_low_average_doubles_the_length_and_halves_the_count() {
    let (mut queue, mut driver) = settled::<Queue>();
    driver.run(&mut queue, hold(uniform(0.0, 1000.0).take(SIZE)));
    let before = queue.stats();
    queue.retain(|_, event| event % 50 == 0);
    driver.run(&mut queue, hold(uniform(0.0, 1000.0).take(10)));
    let after = queue.stats();
    let (length, count) = change([before, after]);
    assert!(length >= 2.0 && count < 0.6, "{after:?}");
    assert_eq!(
        after.resizes_for(Criterion::Average),
        before.resizes_for(Criterion::Average) + 1
    );
}

#[test]
fn an_overfull_near_future_halves_the_length() {
    let stats = resize_for(Criterion::NearFuture, fill(SIZE, uniform(0.0, 0.5)));
    assert!(change(stats).0 <= 0.5, "{stats:?}");
}

#[test]
fn an_overfull_very_far_future_doubles_the_count() {
    let stats = resize_for(
        Criterion::VeryFarFuture,
        fill(SIZE, uniform(1500.0, 1900.0)),
    );
    assert_eq!(change(stats), (1.0, 2.0));
}

#[test]
fn an_idle_far_half_halves_the_count() {
    let stats = resize_for(Criterion::FarHalf, hold(uniform(0.0, 300.0)));
    assert_eq!(change(stats), (1.0, 0.5), "{stats:?}");
}

#[test]
fn a_peak_is_spread_before_it_reaches_the_near_future() {
    let stats = resize_for(Criterion::Peak, burst(SIZE, uniform(30.0, 40.0)));
    assert!(change(stats).0 <= 0.5, "{stats:?}");
}

#[test]
fn what_a_halving_sorted_is_not_sorted_again() {
    let (mut queue, mut driver) = settled::<Queue>();
    let before = queue.stats();
    driver.run(
        &mut queue,
        burst(SIZE, uniform(30.0, 40.0)).take(SIZE + 2000),
    );
    let halved = queue.stats();
    assert!(halved.length_halvings > before.length_halvings);
    assert!(halved.events_sorted - before.events_sorted > SIZE as u64);
    while queue.pop().is_some() {}
    assert_eq!(queue.stats().events_sorted, halved.events_sorted);
}

#[test]
fn month_arrays_are_recycled() {
    let (mut queue, mut driver) = settled::<Queue>();
    let before = queue.stats();
    driver.run(&mut queue, hold(uniform(0.0, 1000.0).take(5 * SIZE)));
    let after = queue.stats();
    let allocated = after.arrays_allocated - before.arrays_allocated;
    assert!(
        after.arrays_recycled - before.arrays_recycled > 20 * allocated,
        "{after:?}"
    );
}

#[test]
fn the_1997_form_always_calculates_directly() {
    let (mut queue, mut driver) = settled::<LazySkewQueue<_, _>>();
    let before = queue.stats();
    driver.run(&mut queue, hold(uniform(0.0, 1e6).take(3 * SIZE)));
    let after = queue.stats();
    let (length, count) = change([before, after]);
    assert!((500.0..2000.0).contains(&(length * count)), "{after:?}");
    assert_eq!(after.direct_sizings, after.resizes);
    assert_eq!(after.length_doublings + after.count_doublings, 0);
}

#[test]
fn resizes_are_limited_when_the_load_never_settles() {
    let (mut queue, mut driver) = settled::<Queue>();
    let before = queue.stats();
    let ever_longer = iter::successors(Some(1000.0), |delay| Some(delay * 1.001));
    driver.run(&mut queue, hold(ever_longer.take(5 * SIZE)));
    let resizes = queue.stats().resizes - before.resizes;
    assert!((5..=21).contains(&resizes), "{resizes}");
}

#[test]
fn an_overfull_list_does_not_wait_for_the_limit() {
    let (mut queue, mut driver) = settled::<LazyListQueue<_, _>>();
    for _ in 0..3 {
        let resizes = queue.stats().resizes;
        let span = queue
            .stats()
            .months
            .map(|months| months.length * months.count as f64)
            .unwrap();
        driver.run(&mut queue, fill(1500, uniform(2.0 * span, 3.0 * span)));
        assert!(queue.stats().resizes > resizes);
    }
}

#[test]
fn ties_cause_no_resizes_at_a_steady_size() {
    let (mut queue, mut driver) = (Queue::new(), Driver::new());
    driver.run(&mut queue, fill(SIZE, iter::repeat(0.0)));
    driver.run(&mut queue, hold(iter::repeat_n(0.0, SIZE)));
    let before = queue.stats();
    driver.run(&mut queue, hold(iter::repeat_n(0.0, 10 * SIZE)));
    assert_eq!(queue.stats().resizes, before.resizes);
}

/// Each look at the times allocates once, and a hold on ties allocates nothing else.
#[test]
fn a_criterion_that_cannot_be_met_is_looked_into_ever_more_rarely() {
    const TIES: usize = 3000;
    // Once in half as many operations as there are events makes 128.
    for (config, most) in [
        (LazyConfig::HEAPS, 8),
        (without_limit(LazyConfig::HEAPS), 130),
    ] {
        let (mut queue, mut driver) = (Queue::with_config(config).unwrap(), Driver::new());
        driver.run(&mut queue, fill(TIES, iter::repeat(0.0)));
        driver.run(&mut queue, hold(iter::repeat_n(0.0, 20 * TIES)));
        let meter = Meter::start();
        driver.run(&mut queue, hold(iter::repeat_n(0.0, 32 * TIES)));
        assert!(meter.allocations() <= most, "{}", meter.allocations());
    }
}

#[test]
fn without_the_limit_each_overflow_brings_a_resize() {
    const WAVES: u64 = 4;
    let resizes = |config: LazyConfig| {
        let mut queue = Queue::with_config(config).unwrap();
        queue.extend(uniform(0.0, 1000.0).take(SIZE).zip(0..));
        let before = queue.stats().resizes;
        for _ in 0..WAVES {
            let months = queue.stats().months.unwrap();
            let span = months.length * months.count as f64;
            let wave = uniform(2.0 * span, 3.0 * span).take(config.max_elements_in_vff + 1);
            queue.extend(wave.zip(0..));
        }
        queue.stats().resizes - before
    };
    assert!(resizes(LazyConfig::PAPER) <= 1);
    assert!(resizes(without_limit(LazyConfig::PAPER)) >= WAVES);
}

#[test]
fn times_that_come_in_waves_do_not_make_the_months_swing() {
    const WAVE: usize = 10_000;
    let (mut queue, mut driver) = (Queue::new(), Driver::new());
    driver.run(&mut queue, fill(WAVE, uniform(0.0, 10.0)));
    for _ in 0..10 {
        driver.run(&mut queue, hold(uniform(900.0, 1000.0).take(2 * WAVE)));
        driver.run(&mut queue, hold(uniform(0.0, 10.0).take(2 * WAVE)));
    }
    let shrinkings = queue.stats().resizes_for(Criterion::FarHalf);
    assert!(shrinkings < 10, "{shrinkings}");
}

#[test]
fn a_crowd_in_the_past_is_dealt_out_even_if_the_months_would_stay_alike() {
    let (mut queue, _) = settled::<Queue>();
    let (before, now) = (queue.stats(), queue.peek_time().unwrap());
    queue.extend(uniform(now - 100.0, now).take(3000).zip(0..));
    let after = queue.stats();
    assert_eq!(change([before, after]), (1.0, 1.0));
    assert_eq!(
        after.resizes_for(Criterion::NearFuture),
        before.resizes_for(Criterion::NearFuture) + 1
    );
}

#[test]
fn ties_that_come_and_go_leave_the_length_alone() {
    let (mut queue, mut driver) = (Queue::new(), Driver::new());
    driver.run(&mut queue, fill(300, iter::repeat(0.0)));
    let before = queue.stats();
    for _ in 0..10 {
        driver.run(&mut queue, fill(SIZE, iter::repeat(0.0)));
        driver.run(&mut queue, iter::repeat_n(Step::Pop, SIZE));
        driver.run(&mut queue, hold(iter::repeat_n(0.0, SIZE)));
    }
    let after = queue.stats();
    assert!(after.count_halvings > 0, "{after:?}");
    assert_eq!(change([before, after]).0, 1.0);
}

#[test]
fn the_months_follow_the_present_size_however_the_events_left() {
    let ways: [fn(&mut Queue, usize); 3] = [
        |queue, left| (left..queue.len()).for_each(|_| _ = queue.pop()),
        |queue, left| {
            let kept: Vec<_> = queue.iter().take(left).map(|(_, &event)| event).collect();
            queue.retain(|_, event| kept.contains(event));
        },
        |queue, left| {
            let rest: Vec<_> = queue.iter().skip(left).map(|(time, _)| time).collect();
            rest.into_iter()
                .rev()
                .for_each(|time| _ = queue.remove(time, |_| true));
        },
    ];
    for (way, shrink) in ways.into_iter().enumerate() {
        for (spread, left) in [(1000.0, 12), (1000.0, 0), (0.0, 12), (0.0, 0)] {
            let mut queue = Queue::new();
            Driver::new().run(&mut queue, fill(5000, uniform(0.0, spread)));
            assert!(queue.stats().months.unwrap().count > 12);
            shrink(&mut queue, left);
            let count = queue.stats().months.map_or(0, |months| months.count);
            assert!(
                count <= left,
                "way {way}, spread {spread}: {count} months for {left}"
            );
        }
    }
}

#[test]
fn fixed_months_stay() {
    let mut config = LazyConfig::HEAPS;
    config.fixed_months = Some(Months {
        length: 0.5,
        count: 3,
    });
    let (mut queue, mut driver) = (Queue::with_config(config).unwrap(), Driver::new());
    driver.run(&mut queue, fill(SIZE, uniform(0.0, 1000.0)));
    driver.run(&mut queue, hold(uniform(0.0, 1000.0).take(SIZE)));
    assert_eq!(
        (queue.stats().months, queue.stats().resizes),
        (config.fixed_months, 1)
    );
}

#[cfg(feature = "stats")]
#[test]
fn nearly_all_pushes_land_in_a_month() {
    let stats = settled::<Queue>().0.stats();
    let elsewhere = stats.near_pushes + stats.very_far_pushes;
    assert_eq!(stats.far_pushes + elsewhere, 4 * SIZE as u64);
    assert!(stats.far_pushes > 20 * elsewhere, "{stats:?}");
}
