//! Events of 64 KiB on a thread's default stack.
//!
//! An unoptimised build needs the most stack, so `.ci/run` runs this file in one as well.

use std::thread;

use radix_wheel::{PendingEventSet, RadixWheel};

type Queue = RadixWheel<u64, [u8; 64 << 10]>;

// Functions of their own, so that the test's frame holds no event.
fn push(queue: &mut Queue, time: u64) {
    queue.push(time, [time as u8; _]);
}

fn pop(queue: &mut Queue) -> Option<u64> {
    let popped = queue.pop();
    let (time, event) = popped.as_ref()?;
    assert_eq!(event.last(), Some(&(*time as u8)));
    Some(*time)
}

fn use_every_part() {
    let mut queue = Queue::new();
    (0..400).for_each(|i| push(&mut queue, (1 << 40) + i * 7919 % 400));
    for _ in 0..10 {
        (0..100).for_each(|i| push(&mut queue, i * 7919 % 100));
        assert!((0..100).all(|time| pop(&mut queue) == Some(time)));
        pop(&mut queue);
    }
    let mut copy = queue.clone();
    copy.retain(|time, _| time % 2 == 0);
    assert!((5..200).all(|half| pop(&mut copy) == Some((1 << 40) + 2 * half)));
    assert_eq!(pop(&mut copy), None);
}

#[test]
fn events_of_64_kib_fit_a_stack_of_2_mib() {
    let thread = thread::Builder::new().stack_size(2 << 20);
    thread.spawn(use_every_part).unwrap().join().unwrap();
}
