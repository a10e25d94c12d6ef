//! The contract, and each width rule at work.

use calendar_queue::parts::WidthRule;
use calendar_queue::{
    Calendar, CalendarQueue, DynamicCalendarQueue, PendingEventSet, SnoopyCalendarQueue,
};
use pes_conformance::conformance;
use pes_conformance::memory::Meter;
use pes_workloads::{Driver, Increment, Step, fill, hold};

pes_conformance::count_allocations!();

conformance!(strict brown, CalendarQueue);
conformance!(strict dynamic, DynamicCalendarQueue);
conformance!(strict snoopy, SnoopyCalendarQueue);

#[test]
fn brown_doubles_and_halves_at_three_separations_a_bucket() {
    let mut queue: CalendarQueue<u32, ()> = (0..1024).map(|step| (10 * step, ())).collect();
    assert_eq!((queue.stats().buckets, queue.stats().width), (512, 30.0));
    queue.push(10_240, ());
    assert_eq!(queue.stats().buckets, 1024);
    while queue.len() > 510 {
        queue.pop();
    }
    assert_eq!(queue.stats().buckets, 1024);
    queue.pop();
    assert_eq!(queue.stats().buckets, 512);
}

/// The work per hold, and the retunes so far, well after the mean has changed by `factor`.
fn after_jump<R: WidthRule<f64>>(mut queue: Calendar<f64, u64, R>, factor: f64) -> (u64, u64) {
    let mut driver = Driver::new();
    let delays = |seed| {
        Increment::EXPONENTIAL
            .draws(seed)
            .map(|delay| delay * factor)
    };
    let work = |queue: &Calendar<f64, u64, R>| {
        queue.counters().insertions.comparisons + queue.counters().buckets_passed
    };
    driver.run(&mut queue, fill(1000, Increment::EXPONENTIAL.draws(1)));
    driver.run(&mut queue, hold(delays(2).take(20_000)));
    let before = work(&queue);
    driver.run(&mut queue, hold(delays(3).take(5000)));
    ((work(&queue) - before) / 5000, queue.stats().retunes)
}

#[test]
fn the_rivals_recover_from_a_jump_and_brown_does_not() {
    for factor in [1000.0, 0.001] {
        let (work, retunes) = after_jump(CalendarQueue::new(), factor);
        assert!(work > 30 && retunes == 0, "{factor}: {work}, {retunes}");
        for (work, retunes) in [
            after_jump(DynamicCalendarQueue::new(), factor),
            after_jump(SnoopyCalendarQueue::new(), factor),
        ] {
            assert!(
                work < 8 && (1..16).contains(&retunes),
                "{factor}: {work}, {retunes}"
            );
        }
    }
}

#[test]
fn brown_samples_at_the_head_and_the_rivals_at_the_fullest_bucket() {
    fn width<R: WidthRule<u64>>(mut queue: Calendar<u64, (), R>) -> f64 {
        let sparse = (0..40).map(|step| 1000 * step);
        queue.extend(sparse.chain(50_000..50_025).map(|time| (time, ())));
        assert_eq!((queue.stats().buckets, queue.stats().retunes), (64, 0));
        queue.stats().width
    }
    assert_eq!(width(CalendarQueue::new()), 3000.0);
    assert_eq!(width(DynamicCalendarQueue::new()), 3.0);
    assert_eq!(width(SnoopyCalendarQueue::new()), 3.0);
}

#[test]
fn a_queue_that_was_large_clones_as_a_small_one() {
    let mut queue = CalendarQueue::new();
    let mut driver = Driver::new();
    driver.run(&mut queue, fill(50_000, Increment::EXPONENTIAL.draws(1)));
    driver.run(&mut queue, std::iter::repeat_n(Step::Pop, 49_950));
    let meter = Meter::start();
    assert!(queue.clone().iter().eq(queue.iter()));
    assert!(meter.peak() < 16_000, "{} bytes", meter.peak());
}

#[test]
fn far_events_are_not_searched_for_after_every_near_one() {
    let mut queue: CalendarQueue<u64, ()> =
        (0..1000).map(|step| (1_000_000_000 + step, ())).collect();
    for time in 0..1000 {
        queue.push(time, ());
        queue.pop();
    }
    assert_eq!(queue.counters().direct_searches, 1);
}

#[test]
fn ties_alone_never_change_the_width() {
    let mut queue = SnoopyCalendarQueue::new();
    let mut driver = Driver::new();
    driver.run(&mut queue, fill(1000, std::iter::repeat(0.0)));
    driver.run(&mut queue, hold(std::iter::repeat_n(0.0, 20_000)));
    assert_eq!(
        (queue.stats().retunes, queue.counters().insertions.inside),
        (0, 0)
    );
}

#[test]
fn a_million_events_take_at_most_64_bytes_each() {
    let bytes = pes_conformance::memory::bytes_per_event(DynamicCalendarQueue::new, 1_000_000);
    assert!((24.0..=64.0).contains(&bytes), "{bytes} bytes");
}
