//! A rank whose `Ord` panics or lies, and a `retain` that panics.

use std::cell::Cell;
use std::cmp::Ordering;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::rc::Rc;

use radix_wheel::RankedWheel;

use crate::noise;

thread_local! {
    static COMPARISONS: Cell<u64> = const { Cell::new(0) };
    /// Given the comparison's number and its true result.
    static MISCHIEF: Cell<fn(u64, Ordering) -> Ordering> = const { Cell::new(|_, order| order) };
}

/// Owns memory, so that a sanitizer sees any use of one that was moved or dropped.
#[derive(PartialEq, Eq)]
struct Unruly(Box<u64>);

impl Ord for Unruly {
    fn cmp(&self, other: &Self) -> Ordering {
        let number = COMPARISONS.replace(COMPARISONS.get() + 1);
        MISCHIEF.get()(number, self.0.cmp(&other.0))
    }
}

impl PartialOrd for Unruly {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// Unwinds without the noise of a message.
fn give_up() -> ! {
    resume_unwind(Box::new(()))
}

/// Checks that times leave in order and that events are dropped once. Returns how often it unwound.
fn endure(mischief: fn(u64, Ordering) -> Ordering) -> usize {
    MISCHIEF.set(mischief);
    let mut panics = 0;
    for seed in 0..20 {
        let (mut random, alive) = (noise(seed), Rc::new(()));
        let mut queue = RankedWheel::new();
        let mut step = 0;
        while step < 1500 || !queue.is_empty() {
            step += 1;
            let before = queue.len();
            let outcome = catch_unwind(AssertUnwindSafe(|| match random(400) {
                0 => queue.retain(|_, _, _| true),
                1..300 if step < 1500 => {
                    let time = queue.peek_time().unwrap_or(1000) + random(3) - random(50) / 49;
                    queue.push(time, Unruly(Box::new(random(500))), alive.clone());
                }
                _ => {
                    let earliest = queue.iter_unordered().map(|(time, ..)| time).min();
                    assert_eq!(queue.pop().map(|(time, ..)| time), earliest);
                }
            }));
            if let Err(panic) = outcome {
                let from_sort = panic
                    .downcast_ref::<&str>()
                    .is_some_and(|m| m.contains("total order"));
                assert!(panic.is::<()>() || from_sort, "seed {seed}, step {step}");
                panics += 1;
            }
            assert!(queue.len() + 2 >= before, "seed {seed}, step {step}");
            assert_eq!(Rc::strong_count(&alive), 1 + queue.len(), "seed {seed}");
        }
        assert_eq!(queue.len(), 0, "seed {seed}");
    }
    panics
}

#[test]
fn a_rank_that_panics_spoils_only_the_order_within_a_time() {
    let often = endure(|number, order| if number % 37 == 0 { give_up() } else { order });
    let seldom = endure(|number, order| if number % 1009 == 0 { give_up() } else { order });
    assert!(often > 1000 && seldom > 100, "{often}, {seldom}");
}

#[test]
fn a_rank_that_lies_spoils_only_the_order_within_a_time() {
    endure(|number, order| {
        if number % 5 == 0 {
            order.reverse()
        } else {
            order
        }
    });
}

#[test]
fn a_retain_that_panics_keeps_all_that_it_did_not_reject() {
    let mut random = noise(3);
    let events = (0..200).map(|id| (random(3), random(50), id));
    let full = RankedWheel::from_iter(events);
    for calls in 0..200 {
        let (mut queue, mut seen) = (full.clone(), Vec::new());
        let keep = |_, _: &u64, &id: &u32| {
            if seen.len() == calls {
                give_up();
            }
            seen.push(id);
            id % 2 == 0
        };
        assert!(catch_unwind(AssertUnwindSafe(|| queue.retain(keep))).is_err());
        assert_eq!(queue.check_invariants(), Ok(()));
        let kept = full
            .iter()
            .filter(|(_, _, id)| *id % 2 == 0 || !seen.contains(id));
        assert!(queue.iter().eq(kept), "after {calls} calls");
    }
}
