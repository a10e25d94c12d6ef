//! `CancellableWheel`: the contract, a model, and what follows the live events.

mod checkpoints;
mod handles;
mod memory;
mod preview;
mod program;

use std::panic::catch_unwind;

use radix_wheel::{CancellableWheel, PendingEventSet};

pes_conformance::count_allocations!();
pes_conformance::conformance!(strict contract, CancellableWheel);

#[test]
fn random_programs_agree_with_the_model() {
    for seed in 0..40 {
        let mut random = program::Random(seed);
        let bytes = Vec::from_iter((0..121).map(|_| random.below(256) as u8));
        assert!(
            catch_unwind(|| program::run(&bytes)).is_ok(),
            "seed {seed}; to repeat, run program::run(&{bytes:?})"
        );
    }
}

#[test]
fn the_queue_is_covariant_in_its_events() {
    fn shorten<'a>(queue: CancellableWheel<u8, &'static str>) -> CancellableWheel<u8, &'a str> {
        queue
    }
    let local = String::from("local");
    let mut queue = shorten(CancellableWheel::from_iter([(2, "static")]));
    queue.schedule(1, &local);
    assert_eq!(Vec::from_iter(&queue), [(1, &"local"), (2, &"static")]);
}

#[test]
fn iterators_cross_threads() {
    fn count_elsewhere(events: impl Iterator + Send + Sync) -> usize {
        std::thread::scope(|scope| scope.spawn(|| events.count()).join().unwrap())
    }
    let mut queue = CancellableWheel::from_iter((0..100).map(|id| (id % 7, id)));
    assert_eq!(count_elsewhere(queue.iter()), 100);
    assert_eq!(count_elsewhere((&queue).into_iter()), 100);
    assert_eq!(count_elsewhere(queue.iter_unordered()), 100);
    assert_eq!(count_elsewhere(queue.iter_with_handles()), 100);
    assert_eq!(count_elsewhere(queue.iter_mut()), 100);
    assert_eq!(count_elsewhere(queue.into_iter()), 100);
}
