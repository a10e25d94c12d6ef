//! The contract, with and without a ring.

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;
use std::vec::Vec;

use pes_conformance::{Check, Subject, conformance};

use super::*;

conformance!(strict as_it_comes, TickWheel);
conformance!(strict with_a_ring, TickWheel = with_ring(256));
conformance!(with_one_slot, TickWheel = TickWheel::with_slots(1));

#[test]
fn integer_times_conform_though_the_ring_does_not_store_them() {
    let subject = Subject::new("TickWheel")
        .with_clone(|| with_ring::<i64, _>(16))
        .with_clone(|| with_ring::<i64, _>(1024));
    for check in [
        Check::Order,
        Check::Extremes,
        Check::Panics,
        Check::Short,
        Check::Long,
    ] {
        subject.assert_passes(check);
    }
}

fn through_a_ring<T: Time, E>(
    events: impl IntoIterator<Item = (T, E)>,
) -> impl Iterator<Item = (T, E)> {
    let mut events = events.into_iter().peekable();
    let mut ring = Ring::new(16, events.peek().unwrap().0.key());
    events.for_each(|(time, event)| ring.push(time.key(), time, event));
    let mut out = Vec::new();
    ring.move_all(&mut out);
    out.into_iter()
}

#[test]
fn every_integer_comes_back_from_the_ring() {
    macro_rules! check {
        ($($integer:ty),*) => {$(
            for first in [<$integer>::MIN, 0, <$integer>::MAX - 9] {
                let events = (0..10).map(|step| (first + step, step));
                assert!(through_a_ring(events.clone()).eq(events));
            }
        )*};
    }
    check!(
        u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize
    );
}

#[test]
fn times_that_tie_but_differ_come_back_as_they_were() {
    #[derive(Clone, Copy, Debug, PartialEq)]
    struct Labelled<'a>(&'a str);
    impl Time for Labelled<'_> {
        type Ordinal = u64;
        fn ordinal(self) -> u64 {
            self.0.len() as u64
        }
    }
    let events = ["a", "b", "cc", "dd"].map(|label| (Labelled(label), ()));
    assert!(through_a_ring(events).eq(events));
}

/// The conformance scripts seldom stay within a few ticks for long, nor fill a chunk there.
fn play_phases<const EVENT_WORDS: usize>(seed: u64) {
    let mut draws = seed << 32..;
    let mut below = |bound| random(draws.next().unwrap(), bound);
    let mut queue = TickWheel::with_slots(1 << below(9));
    let (mut model, mut now, mut id) = (BTreeMap::new(), 1 << 20, 0);
    let as_event = |(time, id): (u64, u64)| (time, [id; EVENT_WORDS]);
    for _ in 0..12 {
        let (spread, size) = (1 + below(queue.slots() as u64), 1 << below(11));
        let (spread, rarely) = ([2, spread][below(2) as usize], 20 << below(8));
        for step in 0..1500 {
            let time = match below(rarely) {
                0 => now - below(300),
                1 | 2 => now + below(600),
                _ => now + below(spread),
            };
            if below(rarely) == 0 {
                let mut tied = model.range((time, 0)..(time + 1, 0)).map(|(&key, _)| key);
                let found = tied.find(|(_, id)| id % 7 == 0);
                let expected = found.and_then(|key| model.remove(&key));
                assert_eq!(
                    queue.remove(time, |e: &[u64; _]| e[0].is_multiple_of(7)),
                    expected
                );
            } else if below(2 * size) >= model.len() as u64 {
                id += 1;
                queue.push(time, [id; EVENT_WORDS]);
                model.insert((time, id), [id; EVENT_WORDS]);
            } else {
                let expected = model.pop_first().map(|(key, _)| as_event(key));
                assert_eq!(queue.peek().map(|(time, e)| (time, *e)), expected);
                assert_eq!(queue.pop(), expected);
                now = expected.map_or(now, |(time, _)| time);
            }
            queue.preview(|time, event| assert!(model.contains_key(&(time, event[0]))));
            if step % 100 == 0 {
                queue.check_invariants().unwrap();
                let expected = model.iter().map(|(&(time, _), event)| (time, event));
                assert!(queue.len() == model.len() && queue.iter().eq(expected));
            }
        }
    }
}

#[test]
fn changing_loads_of_small_delays_follow_a_model() {
    for seed in 0..30 {
        // Events of 320 bytes lie in chunks of four.
        let outcome = catch_unwind(|| (play_phases::<1>(seed), play_phases::<40>(seed)));
        assert!(outcome.is_ok(), "repeat with `play_phases({seed})`");
    }
}

#[test]
fn dropping_the_ring_goes_on_after_a_destructor_panics() {
    struct Event(Rc<()>, bool);
    impl Drop for Event {
        fn drop(&mut self) {
            assert!(!self.1, "one of {}", Rc::strong_count(&self.0));
        }
    }
    let alive = Rc::new(());
    let mut ring = Ring::new(4, 0);
    (0..1000_u64).for_each(|id| ring.push(id % 3, id % 3, Event(alive.clone(), id == 301)));
    ring.pop_from(0);
    assert!(catch_unwind(AssertUnwindSafe(|| drop(ring))).is_err());
    assert_eq!(Rc::strong_count(&alive), 1);
}

#[test]
fn a_checkpoint_holds_ring_and_overflow_as_any_queue_would() {
    let queue = running(300, |turn| if turn % 100 == 0 { 5000 } else { short(turn) });
    assert!(queue.in_ring().count() > 0 && !queue.overflow.is_empty());
    let saved = serde_json::to_string(&queue).unwrap();
    let loaded: Queue = serde_json::from_str(&saved).unwrap();
    let in_wheel: RadixWheel<u64, u64> = serde_json::from_str(&saved).unwrap();
    let popped: Vec<_> = queue.into_iter().collect();
    assert!(loaded.into_iter().eq(popped.clone()) && in_wheel.into_iter().eq(popped));
}

#[test]
fn iter_mut_reaches_the_events_of_the_ring() {
    let mut queue = running(300, short);
    let expected: Vec<_> = queue.iter().map(|(time, id)| (time, id + time)).collect();
    queue.iter_mut().for_each(|(time, id)| *id += time);
    assert!(queue.into_iter().eq(expected));
}

#[test]
fn any_number_of_slots_is_accepted() {
    let slots = [0, 1, 3, 256, 1000, 4097, usize::MAX].map(|n| Queue::with_slots(n).slots());
    assert_eq!(slots, [1, 1, 4, 256, 1024, 4096, 4096]);
}
