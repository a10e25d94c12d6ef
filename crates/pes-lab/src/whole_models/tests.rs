use std::cell::Cell;

use pes_core::PendingEventSet;
use radix_wheel::RadixWheel;

use super::run::Model;
use super::*;

const SCENARIOS: [Scenario; 4] = [
    Scenario::Network,
    Scenario::RushHours,
    Scenario::Epidemic,
    Scenario::Agents,
];
const ONE_ROUND: Effort = Effort {
    rounds: 1,
    patience: 1.0,
    latency: false,
};

thread_local!(static PREFETCHES: Cell<usize> = const { Cell::new(0) });

struct Counting;

impl Prefetch for Counting {
    fn prefetch<T: ?Sized>(_: &T) {
        PREFETCHES.set(PREFETCHES.get() + 1);
    }
}

fn setting(scenario: Scenario, entities: usize) -> Setting {
    Setting {
        scenario,
        entities,
        seed: 1,
    }
}

/// Hands out every thousandth event late, if `IS_FAULTY`.
struct Wheel<const IS_FAULTY: bool> {
    queue: RadixWheel<f64, u64>,
    pops: usize,
}

impl<const IS_FAULTY: bool> Agenda for Wheel<IS_FAULTY> {
    type Handle = ();

    fn new(_: usize) -> Self {
        let queue = RadixWheel::new();
        Self { queue, pops: 0 }
    }

    fn schedule(&mut self, time: f64, event: u64) {
        self.queue.push(time, event);
    }

    fn next(&mut self) -> Option<(f64, u64)> {
        self.pops += 1;
        let first = self.queue.pop()?;
        if IS_FAULTY && self.pops.is_multiple_of(1000) {
            let second = self.queue.pop();
            self.queue.push(first.0, first.1);
            return second;
        }
        Some(first)
    }
}

fn ours<A: Agenda>(name: &str) -> Simulator {
    Simulator::of::<A, Counting>(Queue::fifo(name, Family::Wheel))
}

#[test]
fn every_queue_reaches_the_same_state_whether_it_cancels_or_not() {
    let mut simulators = vec![ours::<Plain<RadixWheel<f64, u64>, true>>("wheel")];
    simulators.extend(peers::<Counting>());
    for scenario in SCENARIOS {
        for entities in [1, 300] {
            let entries = measure(&simulators, setting(scenario, entities), &ONE_ROUND).unwrap();
            let sitting_out = usize::from(scenario != Scenario::Epidemic);
            assert_eq!(entries.len(), simulators.len() - sitting_out);
            let is_right = |entry: &Entry| entry.outcome.measurement().is_some();
            assert!(entries.iter().all(is_right), "{scenario:?}: {entries:?}");
        }
    }
}

#[test]
fn a_queue_that_swaps_a_few_events_is_caught_in_every_model() {
    let mut simulators = vec![ours::<Wheel<true>>("faulty")];
    simulators.extend(peers::<Counting>().into_iter().take(1));
    for scenario in SCENARIOS {
        let entries = measure(&simulators, setting(scenario, 300), &ONE_ROUND).unwrap();
        assert_eq!(entries[0].outcome, Outcome::WrongOrder, "{scenario:?}");
        assert!(entries[1].outcome.measurement().is_some());
    }
}

#[test]
fn the_peers_that_can_peek_prefetch_for_every_event() {
    let mut peeking = peers::<Counting>();
    peeking.retain(|peer| {
        PREFETCHES.set(0);
        (peer.run)(setting(Scenario::Epidemic, 300));
        PREFETCHES.get() >= 20_000
    });
    let names = Vec::from_iter(peeking.into_iter().map(|peer| peer.queue.name));
    assert_eq!(names, ["std-heap", "dary-heap", "indexed-heap"]);
}

/// The fewest and the most events pending for each entity, once the model is under way.
fn sizes<M: Model<Wheel<false>>>(scenario: Scenario) -> (f64, f64) {
    const ENTITIES: usize = 3000;
    let (mut model, mut agenda) = M::start(setting(scenario, ENTITIES));
    let sizes = (0..20 * ENTITIES).map(|_| {
        let (now, event) = agenda.next().unwrap();
        model.handle(now, event, &mut agenda);
        agenda.queue.len() as f64 / ENTITIES as f64
    });
    let sizes = Vec::from_iter(sizes).into_iter().skip(10 * ENTITIES);
    sizes.fold((f64::MAX, 0.0), |all, size| {
        (size.min(all.0), size.max(all.1))
    })
}

#[test]
fn only_rush_hours_make_the_load_swing() {
    let (least, most) = sizes::<Network>(Scenario::Network);
    assert!(least > 0.92 && most < 1.08, "{least} {most}");
    let (least, most) = sizes::<Network>(Scenario::RushHours);
    assert!(most > 1.5 * least, "{least} {most}");
    // Two live events, and about three cancelled ones.
    let (least, most) = sizes::<Epidemic<_>>(Scenario::Epidemic);
    assert!(least > 4.0 && most < 6.0, "{least} {most}");
}
