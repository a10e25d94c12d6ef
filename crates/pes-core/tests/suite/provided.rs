//! The methods and traits that every queue gets from this crate.

use classic_heaps::BinaryHeap;
use pes_core::{Cancellable, DrainUntil, PendingEventSet, Slot};

/// It overrides none of the methods under test.
type Queue = Cancellable<BinaryHeap<f64, Slot>, char>;

fn queue() -> Queue {
    Queue::from_iter([(2.0, 'c'), (1.0, 'a'), (3.0, 'e'), (1.0, 'b'), (2.0, 'd')])
}

fn names(events: impl IntoIterator<Item = (f64, char)>) -> String {
    events.into_iter().map(|(_, name)| name).collect()
}

#[test]
fn try_push_gives_back_an_event_at_nan() {
    let mut queue = queue();
    let error = queue.try_push(f64::NAN, 'x').unwrap_err();
    assert!(error.to_string().contains("NaN"));
    assert_eq!(error.into_event(), 'x');
    assert_eq!(queue.try_push(f64::INFINITY, 'f'), Ok(()));
    assert_eq!(names(queue), "abcdef");
}

#[test]
fn pop_until_includes_its_limit() {
    let mut queue = queue();
    assert_eq!(queue.pop_until(0.9), None);
    assert_eq!(queue.pop_until(f64::NAN), None);
    assert_eq!(queue.pop_until(1.0), Some((1.0, 'a')));
}

#[test]
fn a_drain_leaves_what_is_not_consumed() {
    let mut queue = queue();
    assert_eq!(names(queue.drain_until(2.0).take(3)), "abc");
    assert_eq!(names(queue.drain_until(2.0)), "d");
    assert_eq!(names(queue), "e");
}

#[test]
fn drain_simultaneous_takes_one_time_and_rank() {
    let events = [((1.0, 1), 'c'), ((1.0, 0), 'a'), ((1.0, 0), 'b')];
    let mut queue = BinaryHeap::<(f64, i8), char>::from_iter(events);
    let counts = [(); 3].map(|()| queue.drain_simultaneous().count());
    assert_eq!(counts, [2, 1, 0]);
}

#[test]
fn a_trait_object_drains_and_clears() {
    let mut queue: Box<dyn PendingEventSet<Time = f64, Event = char>> = Box::new(queue());
    assert_eq!(names(DrainUntil::simultaneous(&mut *queue)), "ab");
    assert_eq!(names(DrainUntil::new(&mut *queue, 2.5)), "cd");
    assert_eq!(queue.peek_time(), Some(3.0));
    queue.clear();
    assert!(queue.is_empty());
}

#[test]
fn the_standard_traits_follow_pop_order() {
    let mut queue = Queue::from_iter([(2.0, 'b')]);
    queue.extend([(2.0, 'c'), (1.0, 'a')]);
    assert_eq!(format!("{queue:?}"), "[(1.0, 'a'), (2.0, 'b'), (2.0, 'c')]");
    assert_eq!(queue.into_iter().len(), 3);
}
