//! The steps per operation, counted: they stay few at any size.

use alloc::vec::Vec;

use pes_workloads::mixture::{Form, Mixture, Operation};

use super::{WORK, Wheel};
use crate::PendingEventSet;

const FAR: u64 = 1 << 40;

/// `run` takes a size and returns its number of operations.
fn assert_little_work(name: &str, size: u32, most: f64, run: impl Fn(u32) -> usize) {
    let [small, large] = [size, 10 * size].map(|size| {
        WORK.set(0);
        let operations = run(size);
        WORK.get() as f64 / operations as f64
    });
    assert!(
        small.max(large) <= most,
        "{small:.1} steps an operation, and {large:.1} at ten times the size: {name}"
    );
}

fn play(mixture: &Mixture) -> usize {
    let (operations, mut queue, mut handles) = (mixture.operations(), Wheel::new(), Vec::new());
    // No time is negative, so its bits are in its order.
    for &operation in &operations {
        match operation {
            Operation::Push { timer, time, .. } => {
                let handle = queue.schedule(time.to_bits(), timer);
                handles.resize(handles.len().max(timer as usize + 1), handle);
                handles[timer as usize] = handle;
            }
            Operation::Pop { timer, time } => {
                assert_eq!(queue.pop(), Some((time.to_bits(), timer)), "{mixture}");
            }
            Operation::Cancel { timer } => _ = queue.cancel(handles[timer as usize]),
            Operation::Reschedule { timer, time } => {
                queue.reschedule(handles[timer as usize], time.to_bits());
            }
        }
    }
    operations.len()
}

#[test]
fn mixtures_take_few_steps_at_any_size() {
    for number in 0..100 {
        let mixture = Mixture::new(1, number, Form::Handles);
        let name = alloc::format!("mixture {number} of seed 1, {mixture}");
        assert_little_work(&name, 1, 2.0, |tenths| {
            play(&mixture.clone().scaled(f64::from(tenths) / 10.0).unwrap())
        });
    }
}

#[test]
fn a_far_crowd_is_not_sorted_again_after_each_burst() {
    for step in [0, 1] {
        assert_little_work("bursts before a crowd", 4000, 2.0, |crowd| {
            let mut queue = Wheel::new();
            let handles = Vec::from_iter((0..crowd).map(|id| queue.schedule(FAR, id)));
            for (handles, round) in handles.rchunks(100).zip(0..) {
                queue.extend((0..100).map(|id| (100 * round + step * u64::from(id), id)));
                for &handle in handles {
                    queue.pop();
                    queue.cancel(handle);
                }
            }
            4 * handles.len()
        });
    }
}

#[test]
fn a_few_clocks_do_not_search_a_far_crowd_again() {
    const HOLDS: usize = 50_000;
    for (clocks, first_at) in [(1, 0), (2, 0), (5, FAR)] {
        assert_little_work("clocks before a crowd", 480, 0.5, |crowd| {
            let mut queue = Wheel::from_iter((0..crowd).map(|_| (first_at, 0)));
            queue.extend((0..clocks).map(|clock| (1 + 1000 * clock / clocks, 1)));
            for _ in 0..HOLDS {
                let (now, is_clock) = queue.pop().unwrap();
                queue.push(if is_clock == 1 { now + 1000 } else { FAR }, is_clock);
            }
            2 * HOLDS
        });
    }
}
