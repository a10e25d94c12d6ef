//! Seeded input for the fuzz target's interpreter, and a time type that lies.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;

use radix_wheel::{PendingEventSet, RadixWheel, Time};

fn next(state: &mut u64) -> u64 {
    *state = state
        .wrapping_mul(6_364_136_223_846_793_005)
        .wrapping_add(1);
    *state
}

#[test]
fn random_programs_agree_with_the_model() {
    for seed in 0..400 {
        let mut state = seed;
        let program: Vec<u8> = (0..301).map(|_| (next(&mut state) >> 56) as u8).collect();
        let outcome = catch_unwind(|| crate::program::run(&program));
        assert!(
            outcome.is_ok(),
            "seed {seed}; to repeat, run program::run(&{program:?})"
        );
    }
}

/// `Time` is a safe trait, so a wrong one may cost order, a panic or a leak, but no more.
#[test]
fn a_time_that_changes_its_key_never_doubles_an_event() {
    thread_local!(static STATE: Cell<u64> = const { Cell::new(0) });

    #[derive(Clone, Copy, Debug)]
    struct Fickle(#[expect(dead_code)] u64);
    impl Time for Fickle {
        type Ordinal = u64;
        fn ordinal(self) -> u64 {
            let mut state = STATE.get();
            let key = next(&mut state) >> 40;
            STATE.set(state);
            key
        }
    }

    for seed in 0..20 {
        STATE.set(seed);
        let events: Vec<_> = (0..300).map(Rc::new).collect();
        let mut queue = RadixWheel::new();
        let mut popped = Vec::new();
        let _may_panic = catch_unwind(AssertUnwindSafe(|| {
            queue.extend(events.iter().map(|event| (Fickle(0), Rc::clone(event))));
            popped.extend(std::iter::from_fn(|| queue.pop()).map(|(_, event)| *event));
        }));
        drop(queue);
        popped.sort_unstable();
        assert!(popped.is_sorted_by(|a, b| a < b), "seed {seed}");
        assert!(
            events.iter().all(|event| Rc::strong_count(event) == 1),
            "seed {seed}"
        );
    }
}
