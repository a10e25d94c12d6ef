//! The amortised bound and the shortcuts, by counting how often the wheel looks at a key.

use std::cell::Cell;

use pes_workloads::mixture::{Form, Mixture, Operation};
use radix_wheel::{PendingEventSet, RadixWheel, Time};

thread_local!(static LOOKS: Cell<u64> = const { Cell::new(0) });

#[derive(Clone, Copy, Debug)]
struct Counted(u64);

impl Time for Counted {
    type Ordinal = u64;
    fn ordinal(self) -> u64 {
        LOOKS.set(LOOKS.get() + 1);
        self.0
    }
}

const SIZE: u64 = 300_000;
/// More than fit in front of the wheel.
const BURST: u64 = 1200;
const FAR: u64 = 1 << 60;

fn scattered(i: u64) -> u64 {
    i.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 24
}

/// Fills a queue, then pushes and pops bursts before all its events. Spreading the queue
/// again after each burst would take hundreds of looks per event.
fn looks_per_event(resident: impl Fn(u64) -> u64, burst: impl Fn(u64) -> u64) -> u64 {
    LOOKS.set(0);
    let mut queue: RadixWheel<_, _> = (0..SIZE).map(|i| (Counted(resident(i)), false)).collect();
    for round in 0..SIZE / BURST {
        queue.extend((0..BURST).map(|i| (Counted(burst(round * BURST + i)), true)));
        assert!((0..BURST).all(|_| queue.pop().is_some_and(|(_, in_burst)| in_burst)));
        queue.pop();
    }
    let looks = LOOKS.get();
    queue.check_invariants().unwrap();
    looks / (2 * SIZE)
}

#[test]
fn repeated_rollbacks_do_not_spread_the_queue_each_time() {
    for (name, looks) in [
        (
            "scattered",
            looks_per_event(|i| FAR + scattered(i), scattered),
        ),
        ("ties", looks_per_event(|_| FAR, scattered)),
        ("falling", looks_per_event(|i| 2 * FAR - i, |i| FAR - i)),
        (
            "powers of two",
            looks_per_event(|i| FAR + (1 << (i % 60)), |i| i % 7),
        ),
    ] {
        assert!(looks < 100, "{name}: {looks} looks per event");
    }
}

#[test]
fn iter_sorts_only_as_far_as_it_is_read() {
    let mut queue: RadixWheel<_, _> = (0..100_000).map(|time| (Counted(time), ())).collect();
    let looks = |queue: &RadixWheel<_, _>, events: usize| {
        LOOKS.set(0);
        let times = queue.iter().map(|(Counted(time), _)| time);
        assert!(times.take(events).is_sorted());
        LOOKS.get()
    };
    assert_eq!(looks(&queue, 2), 0);
    (0..1000).for_each(|_| _ = queue.pop());
    assert!(looks(&queue, 200) < 5000, "{}", looks(&queue, 200));
}

/// The looks per push while a queue is filled, and then while it does ten holds per event.
fn looks_in_hold(size: u64, delay: impl Fn(u64) -> u64) -> [u64; 2] {
    let mut queue = RadixWheel::new();
    [0..size, size..11 * size].map(|pushes| {
        LOOKS.set(0);
        for push in pushes.clone() {
            let now = if push < size { None } else { queue.pop() };
            let now = now.map_or(0, |(Counted(time), ())| time);
            queue.push(Counted(now + delay(push)), ());
        }
        LOOKS.get() / (pushes.end - pushes.start)
    })
}

fn random_delay(push: u64) -> u64 {
    scattered(scattered(push) ^ push)
}

#[test]
fn a_layer_spares_most_refills_a_pass_over_the_whole_pile() {
    let [_, holding] = looks_in_hold(500, random_delay);
    assert!(holding < 25, "{holding} looks per hold");
}

#[test]
fn a_small_queue_looks_at_each_time_once() {
    for size in [1, 10, 90] {
        assert_eq!(looks_in_hold(size, random_delay)[1], 1, "{size} events");
    }
}

#[test]
fn ties_are_neither_sorted_nor_moved() {
    for size in [400, 20_000] {
        let [_, holding] = looks_in_hold(size, |push| random_delay(push) % 6 * 1000);
        assert_eq!(holding, 1, "{size} events");
    }
}

#[test]
fn a_few_clocks_ahead_of_a_crowd_cost_no_refills() {
    for (clocks, crowd) in [(1, 300), (2, 480), (6, 480), (6, 20_000), (20, 20_000)] {
        let times = (0..clocks)
            .map(|clock| clock * 50)
            .chain((0..crowd).map(|_| FAR));
        let mut queue: RadixWheel<_, _> = times.map(|time| (Counted(time), ())).collect();
        let mut holds = |count| {
            LOOKS.set(0);
            for _ in 0..count {
                let (Counted(now), ()) = queue.pop().unwrap();
                queue.push(Counted(now + 1000), ());
            }
            LOOKS.get() / count
        };
        let [_, looks] = [1000, 10_000].map(&mut holds);
        assert_eq!(looks, 1, "{clocks} clocks, {crowd} far events");
    }
}

/// Plays a mixture, checks each pop, and returns the looks per operation.
fn looks_in_mixture(mixture: &Mixture) -> f64 {
    let (operations, mut queue) = (mixture.operations(), RadixWheel::new());
    let counted = |time: f64| match mixture.has_whole_times() {
        true => Counted(time as u64),
        false => Counted(time.ordinal()),
    };
    LOOKS.set(0);
    for operation in &operations {
        match *operation {
            Operation::Push { timer, time, .. } => queue.push(counted(time), timer),
            Operation::Pop { timer, .. } => {
                assert_eq!(queue.pop().map(|(_, own)| own), Some(timer), "{mixture}");
            }
            _ => unreachable!("a plain mixture has no handles"),
        }
    }
    LOOKS.get() as f64 / operations.len() as f64
}

#[test]
fn no_mixture_takes_many_looks_at_either_size() {
    let seed = std::env::var("PES_SEED").map_or(1, |seed| seed.parse().expect("a whole number"));
    for number in 0..100 {
        let looks = [0.3, 3.0].map(|scale| {
            let mixture = Mixture::new(seed, number, Form::Plain).scaled(scale);
            looks_in_mixture(&mixture.unwrap())
        });
        assert!(
            looks.iter().all(|&looks| looks < 14.0),
            "{looks:?} looks per operation in mixture {number}; repeat with PES_SEED={seed}"
        );
    }
}
