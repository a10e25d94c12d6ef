//! `Cancellable`: the contract, and handles.

use std::panic::{AssertUnwindSafe, catch_unwind};

use classic_heaps::BinaryHeap;
use pes_conformance::memory::Meter;
use pes_core::{Cancellable, Handle, PendingEventSet, Slot};
use radix_wheel::RadixWheel;

use crate::noise;

type OverWheel<T, E> = Cancellable<RadixWheel<T, Slot>, E>;
type OverHeap<T, E> = Cancellable<BinaryHeap<T, Slot>, E>;

pes_conformance::conformance!(contract, @comparing OverHeap);

#[test]
fn a_tie_can_be_cancelled_after_a_pop() {
    let mut queue = OverWheel::new();
    let [a, b] = ['a', 'b'].map(|name| queue.schedule(1, name));
    assert_eq!(queue.pop(), Some((1, 'a')));
    assert_eq!((queue.cancel(a), queue.cancel(b)), (None, Some('b')));
    assert_eq!((queue.len(), queue.peek()), (0, None));
}

#[test]
fn a_stale_handle_misses_the_event_that_took_its_place() {
    type WayOut = fn(&mut OverWheel<u32, char>, Handle);
    let ways_out: [WayOut; 5] = [
        |queue, _| _ = queue.pop(),
        |queue, handle| _ = queue.cancel(handle),
        |queue, _| _ = queue.remove(1, |_| true),
        |queue, _| queue.retain(|_, _| false),
        |queue, _| queue.clear(),
    ];
    for leave in ways_out {
        let mut queue = OverWheel::new();
        let stale = queue.schedule(1, 'a');
        leave(&mut queue, stale);
        assert_ne!(queue.schedule(1, 'b'), stale);

        assert!(queue.get_mut(stale).is_none() && !queue.reschedule(stale, 0));
        assert_eq!((queue.time_of(stale), queue.cancel(stale)), (None, None));
        assert_eq!(queue.pop(), Some((1, 'b')));
    }
}

#[test]
fn a_rescheduled_event_goes_behind_equal_times_and_keeps_its_handle() {
    let mut queue = OverWheel::new();
    let [a, b] = ['a', 'b'].map(|name| queue.schedule(1, name));
    assert!(queue.reschedule(a, 1));
    *queue.get_mut(a).unwrap().1 = 'A';
    assert_eq!(
        (queue.peek_handle(), queue.get(a)),
        (Some(b), Some((1, &'A')))
    );
    assert_eq!(Vec::from_iter(queue), [(1, 'b'), (1, 'A')]);
}

#[test]
fn nan_changes_nothing() {
    let mut queue = OverWheel::new();
    let handle = queue.try_schedule(1.0, 'a').unwrap();
    assert_eq!(queue.try_schedule(f64::NAN, 'b').unwrap_err().event, 'b');
    catch_unwind(AssertUnwindSafe(|| queue.reschedule(handle, f64::NAN))).unwrap_err();
    assert_eq!(queue.time_of(handle), Some(1.0));
    assert_eq!(Vec::from_iter(queue), [(1.0, 'a')]);
}

#[test]
fn slots_from_another_queue_are_discarded() {
    let used = OverWheel::from_iter([(1, 'a')]);
    let mut queue = OverWheel::<_, char>::with_queue(used.inner().clone());
    assert_eq!(queue.pop(), None);
}

/// The peak bytes per timer when each is set again `rounds` times.
fn churn(
    timers: u64,
    rounds: u64,
    set_again: fn(&mut OverWheel<u64, u64>, &mut Handle, u64),
) -> u64 {
    let mut random = noise(1);
    let mut handles = Vec::with_capacity(timers as usize);
    let meter = Meter::start();
    let mut queue = OverWheel::new();
    // It holds the front, so that no dead slot leaves that way.
    queue.push(0, 0);
    handles.extend((0..timers).map(|id| queue.schedule(1 + random(1_000_000), id)));
    for now in 1..=timers * rounds {
        let handle = &mut handles[random(timers) as usize];
        set_again(&mut queue, handle, now + random(1_000_000));
    }
    assert_eq!(queue.len() as u64, timers + 1);
    meter.peak() as u64 / timers
}

#[test]
fn memory_follows_the_live_timers() {
    for (timers, rounds) in [(2_000, 800), (20_000, 150)] {
        let cancelling = churn(timers, rounds, |queue, handle, time| {
            let event = queue.cancel(*handle).unwrap();
            *handle = queue.schedule(time, event);
        });
        let rescheduling = churn(timers, rounds, |queue, handle, time| {
            assert!(queue.reschedule(*handle, time));
        });
        let bytes = [cancelling, rescheduling];
        assert!(
            bytes.iter().all(|&bytes| bytes < 200),
            "{bytes:?} for each of {timers}"
        );
    }
}

/// Compares with a sorted list. Handles are drawn from the recent ones, live or stale.
fn agrees_with_a_list<Q>(seed: u64, size: usize)
where
    Q: PendingEventSet<Time = u64, Event = Slot> + Default,
{
    let mut random = noise(seed);
    let mut queue = Cancellable::<Q, u64>::new();
    let mut list: Vec<(u64, u64, Handle)> = Vec::new();
    let mut given = Vec::new();
    let insert = |list: &mut Vec<(u64, _, _)>, entry: (u64, _, _)| {
        list.insert(list.partition_point(|other| other.0 <= entry.0), entry);
    };
    for step in 0..10_000 {
        let context = format_args!("seed {seed}, size {size}, step {step}");
        let time = step / 8 + random(size as u64);
        if list.len() < size && random(2) == 0 || given.is_empty() {
            let handle = queue.schedule(time, step);
            given.push(handle);
            insert(&mut list, (time, step, handle));
            continue;
        }
        let handle = given[given.len() - 1 - random(given.len().min(2 * size) as u64) as usize];
        let place = list.iter().position(|entry| entry.2 == handle);
        let expected = place.map(|place| (list[place].0, &list[place].1));
        assert_eq!(queue.get(handle), expected, "{context}");
        match random(16) {
            0 => {
                let expected = (!list.is_empty()).then(|| list.remove(0));
                assert_eq!(queue.pop(), expected.map(|e| (e.0, e.1)), "{context}");
            }
            1..6 => {
                let expected = place.map(|place| list.remove(place).1);
                assert_eq!(queue.cancel(handle), expected, "{context}");
            }
            _ => {
                assert_eq!(queue.reschedule(handle, time), place.is_some(), "{context}");
                if let Some((_, event, _)) = place.map(|place| list.remove(place)) {
                    insert(&mut list, (time, event, handle));
                }
            }
        }
        assert_eq!(queue.len(), list.len(), "{context}");
        assert_eq!(queue.peek(), list.first().map(|e| (e.0, &e.1)), "{context}");
        if step % 100 == 0 {
            assert_eq!(queue.check_invariants(), Ok(()), "{context}");
            assert!(
                queue.iter().eq(list.iter().map(|e| (e.0, &e.1))),
                "{context}"
            );
        }
    }
}

#[test]
fn random_operations_agree_with_a_list() {
    for (seed, size) in (1..).zip([1, 3, 20, 100, 600]) {
        agrees_with_a_list::<RadixWheel<_, _>>(seed, size);
        agrees_with_a_list::<BinaryHeap<_, _>>(seed, size);
    }
}
