//! Seeded input for the fuzz target's interpreter, and a time type that lies.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};

use radix_wheel::{PendingEventSet, RadixWheel, Time};

pub fn next(state: &mut u64) -> u64 {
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
    struct Fickle {
        place: u64,
        /// If not, the short queue's own check seldom lets it reach the wheel.
        compares_truly: bool,
    }
    impl Time for Fickle {
        type Ordinal = u64;
        fn ordinal(self) -> u64 {
            let mut state = STATE.get();
            let key = next(&mut state) >> 40;
            STATE.set(state);
            key
        }
        fn precedes(self, other: Self) -> bool {
            match self.compares_truly {
                true => self.place < other.place,
                false => self.key() < other.key(),
            }
        }
    }

    struct Counted<'a>(&'a Cell<u8>);
    impl Drop for Counted<'_> {
        fn drop(&mut self) {
            self.0.set(self.0.get() + 1);
        }
    }

    let mut finished = 0;
    for seed in 0..20 {
        STATE.set(seed);
        let (mut places, compares_truly) = (seed, seed > 1);
        let drops = vec![Cell::new(0); 1000];
        let outcome = catch_unwind(AssertUnwindSafe(|| {
            let mut queue = RadixWheel::new();
            for count in &drops {
                let place = next(&mut places);
                queue.push(
                    Fickle {
                        place,
                        compares_truly,
                    },
                    Counted(count),
                );
            }
            while queue.pop().is_some() {}
        }));
        let allowed = u8::from(outcome.is_ok())..=1;
        assert!(
            drops.iter().all(|count| allowed.contains(&count.get())),
            "seed {seed}"
        );
        finished += usize::from(outcome.is_ok());
    }
    assert!(finished > 0, "no run went through the wheel");
}
