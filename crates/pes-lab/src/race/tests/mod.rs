mod timers;

use std::cell::Cell;
use std::collections::BTreeMap;
use std::rc::Rc;

use pes_core::Time;
use pes_workloads::{Increment, fill, hold};

use super::driver::{Order, Racer};
use super::*;

const EFFORT: Effort = Effort {
    rounds: 2,
    patience: 1000.0,
    latency: false,
};

/// A correct queue, unless `rank` puts its events in another order.
struct Sorted<const FIFO: bool> {
    events: BTreeMap<(i64, i64), (i64, u64)>,
    rank: fn(i64, i64) -> (i64, i64),
    /// Called with the id of each event pushed.
    on_push: Rc<dyn Fn(u64)>,
}

impl<const FIFO: bool> Racer for Sorted<FIFO> {
    type Time = i64;
    type Event = u64;

    const ORDER: Order = if FIFO { Order::Fifo } else { Order::TimeOnly };

    fn schedule(&mut self, time: i64, id: u64) {
        (self.on_push)(id);
        self.events.insert((self.rank)(time, id as i64), (time, id));
    }

    fn next(&mut self) -> Option<(i64, u64)> {
        self.events.pop_first().map(|(_, event)| event)
    }
}

fn sorted<const FIFO: bool>(
    rank: fn(i64, i64) -> (i64, i64),
    on_push: impl Fn(u64) + 'static,
) -> Contender {
    let on_push: Rc<dyn Fn(u64)> = Rc::new(on_push);
    Contender::new("sorted", Family::Peer).on(move || Sorted::<FIFO> {
        events: BTreeMap::new(),
        rank,
        on_push: on_push.clone(),
    })
}

fn correct(on_push: impl Fn(u64) + 'static) -> Contender {
    sorted::<true>(|time, id| (time, id), on_push)
}

fn pause(microseconds: u64) {
    std::thread::sleep(Duration::from_micros(microseconds));
}

fn short_hold<T: ScriptTime>(holds: usize, convert: fn(f64) -> T) -> Script {
    let mut script = ScriptBuilder::relative();
    script.steps(fill(50, Increment::EXPONENTIAL.draws(1)), convert);
    script.start_clock();
    script.steps(hold(Increment::EXPONENTIAL.draws(2).take(holds)), convert);
    script.finish()
}

fn hold_with_ties(holds: usize) -> Script {
    short_hold(holds, |delay| (5.0 * delay) as i64)
}

fn outcome(contender: Contender, script: &Script, effort: &Effort) -> Outcome {
    race(&[contender], script, effort).unwrap().remove(0)
}

/// Races everyone, and names those that cannot run `script`.
fn unsupported(script: &Script) -> Vec<String> {
    let all = peers::for_bench();
    let outcomes = race(&all, script, &EFFORT).unwrap();
    let mut names = Vec::new();
    for (contender, outcome) in all.into_iter().zip(outcomes) {
        match outcome {
            Outcome::Measured(measured) => assert_eq!(measured.ns.len(), 2),
            Outcome::Unsupported => names.push(contender.name),
            failure => panic!("{}: {failure}", contender.name),
        }
    }
    // Whether it runs depends on the build.
    names.retain(|name| name != "quickheap");
    names
}

#[test]
fn the_plain_peers_run_the_usual_types_in_order() {
    assert_eq!(unsupported(&hold_with_ties(2000)), peers::CANCELLING);
    let ranked = short_hold(2000, |delay| (delay, (delay * 1e3) as i64 as i8));
    for script in [short_hold(2000, f64::from), ranked] {
        let mut left_out = unsupported(&script);
        left_out.retain(|name| !peers::CANCELLING.contains(&&**name));
        assert_eq!(
            left_out,
            ["time-slots", "time-slots-cached", "ring-of-lists"]
        );
    }
}

#[test]
fn the_ring_of_lists_runs_only_what_it_can_hold() {
    for (first, later, fits) in [
        (255, 255, true),
        (256, 0, false),
        (-1, 0, false),
        (9, 256, false),
        (9, -1, false),
    ] {
        let mut script = ScriptBuilder::<i64>::relative();
        for delay in [first, later] {
            script.push(delay);
            script.push(0);
            script.pop();
        }
        let left_out = unsupported(&script.finish());
        assert_eq!(
            !left_out.iter().any(|name| name == peers::RING_OF_LISTS),
            fits,
            "{first} {later}"
        );
    }
}

#[test]
fn wide_ranks_order_ties_and_then_push_order_does() {
    let script = short_hold(2000, |delay| RankedTime {
        time: Duration::from_millis(600) * delay as u32,
        rank: (delay.to_bits() % 3) << 62,
    });
    let left_out = unsupported(&script);
    assert!(
        !left_out
            .iter()
            .any(|name| ["std-heap", "dary-heap"].contains(&&**name))
    );
}

#[test]
fn a_renewed_queue_starts_empty_and_at_time_zero() {
    let mut script = ScriptBuilder::relative();
    for run in 0..3 {
        [5, 7 + run, 6]
            .into_iter()
            .for_each(|delay| _ = script.push(delay));
        assert_eq!(script.pop(), (5i64, 3 * run as u64));
        script.renew();
    }
    let script = script.finish();
    assert_eq!((script.peak_pending(), script.operations()), (3, 12));
    assert_eq!(unsupported(&script), peers::CANCELLING);
}

#[test]
fn time_slots_take_pushes_into_the_past() {
    let mut script = ScriptBuilder::relative();
    for step in 0..500i64 {
        script.push(step * step % 7 - 2);
        script.push(step % 3);
        script.pop();
    }
    assert_time_slots_run(&script.finish());
}

#[test]
fn time_slots_go_back_from_the_time_of_the_last_push() {
    let mut script = ScriptBuilder::relative();
    script.push(5i64);
    script.push(5);
    script.pop();
    script.push(-1);
    script.pop();
    script.pop();
    assert_time_slots_run(&script.finish());
}

fn assert_time_slots_run(script: &Script) {
    let left_out = unsupported(script);
    assert!(!left_out.iter().any(|name| name.starts_with("time-slots")));
}

#[test]
fn the_heaps_run_durations_and_large_events() {
    let large = short_hold(2000, f64::from).with_large_events();
    for script in [short_hold(2000, Duration::from_secs_f64), large] {
        let unsupported = unsupported(&script);
        for name in [peers::STD_HEAP, "radix-heap"] {
            assert!(!unsupported.contains(&name.to_owned()), "{name}");
        }
    }
}

#[test]
fn the_past_is_judged_for_each_queue_and_leaves_out_the_radix_heap() {
    for (second_queue, into_past) in [(1, false), (0, true)] {
        let mut script = ScriptBuilder::absolute();
        for (queue, time) in [(0, 5.0), (second_queue, -0.0)] {
            script.switch_to(queue);
            script.push(time);
            script.pop();
        }
        let left_out = unsupported(&script.finish()).contains(&"radix-heap".to_owned());
        assert_eq!(left_out, into_past);
    }
}

#[test]
fn a_wrong_order_is_caught() {
    let run = |contender| outcome(contender, &hold_with_ties(2000), &EFFORT);
    let lifo_ties = |time, id: i64| (time, -id);
    assert_eq!(run(sorted::<true>(lifo_ties, drop)), Outcome::WrongOrder);
    assert!(
        run(sorted::<false>(lifo_ties, drop))
            .measurement()
            .is_some()
    );
    assert_eq!(
        run(sorted::<false>(|time, id| (time / 2, id), drop)),
        Outcome::WrongOrder
    );
}

#[test]
fn a_slow_queue_is_stopped_early_but_measured_on_a_steady_script() {
    let effort = Effort {
        patience: 0.0,
        ..EFFORT
    };
    let last_push = Rc::new(Cell::new(0));
    let counting = || {
        let last_push = last_push.clone();
        correct(move |id| last_push.set(id))
    };
    assert_eq!(
        outcome(counting(), &hold_with_ties(5000), &effort),
        Outcome::OverBudget
    );
    assert!(last_push.take() < 1000);

    let steady = outcome(counting(), &hold_with_ties(5000).steady(), &effort);
    assert!(steady.measurement().is_some() && (50..1000).contains(&last_push.take()));
}

#[test]
fn a_run_is_hopeless_once_its_pace_is_clear() {
    let hopeless = |elapsed, done| {
        is_hopeless(
            Duration::from_secs(elapsed),
            Duration::from_secs(100),
            done,
            100,
        )
    };
    assert!(!hopeless(6, 1) && hopeless(11, 5) && !hopeless(11, 6));
    assert!(hopeless(101, 99) && !hopeless(101, 100));
}

#[test]
fn latency_keeps_a_pause_that_recurs_and_drops_one_that_does_not() {
    let first_pass = Cell::new(0);
    let pausing = correct(move |id| match id {
        100 => pause(2000),
        // After the one timed round, so in the first pass for latency.
        200 if first_pass.replace(first_pass.get() + 1) == 1 => pause(500_000),
        _ => {}
    });
    let effort = Effort {
        rounds: 1,
        latency: true,
        ..EFFORT
    };
    let outcome = outcome(pausing, &hold_with_ties(2000), &effort);
    let latency = outcome.measurement().unwrap().latency.unwrap();
    assert!(
        latency.p999 < 2e6 && (2e6..5e8).contains(&latency.max),
        "{latency:?}"
    );
}

#[test]
fn memory_is_that_of_the_queue() {
    let ring = Contender::new("ring", Family::Floor).on(peers::RingBuffer::<i64, u64>::default);
    let outcome = outcome(ring, &hold_with_ties(100), &EFFORT);
    let bytes = 64 * 16 + size_of::<peers::RingBuffer<i64, u64>>();
    assert_eq!(
        outcome.measurement().unwrap().peak_bytes_per_event,
        Some(bytes as f64 / 50.0)
    );
}

#[test]
fn peers_get_their_times_back_from_the_keys() {
    fn check<T: ScriptTime + PartialEq>(times: &[T]) {
        for &time in times {
            assert_eq!(T::from_ordinal(Time::key(time).into()), time);
        }
    }
    check(&[
        f64::NEG_INFINITY,
        -1.5,
        0.0,
        f64::MIN_POSITIVE,
        f64::INFINITY,
    ]);
    check(&[i64::MIN, -1, 0, i64::MAX]);
    check(&[Duration::ZERO, Duration::new(3, 999_999_999), Duration::MAX]);
    check(&[(-2.5, i8::MIN), (7.0, -1), (0.0, i8::MAX)]);
}

#[test]
fn the_median_of_an_even_count_is_the_lower() {
    assert_eq!((median(&[9.0, 1.0, 2.0]), median(&[4.0, 1.0])), (2.0, 1.0));
}
