//! Every heap and tree keeps the contract, also with a million events on a small stack.

use std::iter::from_fn;
use std::thread;

use classic_heaps::PendingEventSet;
use pes_conformance::memory::Meter;

pes_conformance::count_allocations!();

/// Deep trees, and on them each operation that a recursive version would overflow in.
fn take_a_million<Q: PendingEventSet<Time = u32, Event = u32> + Clone + Default>() {
    const EVENTS: u32 = 1_000_000;
    for time_of in [|event| event, |event| EVENTS - event, |_| 7] {
        let mut queue = Q::default();
        (0..EVENTS).for_each(|event| queue.push(time_of(event), event));
        assert_eq!(queue.clone().len(), EVENTS as usize);
        assert!(queue.iter().is_sorted());
        for event in [EVENTS - 2, 1] {
            assert_eq!(
                queue.remove(time_of(event), |&other| other == event),
                Some(event)
            );
        }
        let [first, last] = [0, EVENTS - 1].map(|event| (time_of(event), event));
        assert_eq!(queue.pop(), Some(first.min(last)));
    }
}

/// A sort would need memory.
fn search_ties_in_place<Q: PendingEventSet<Time = u32, Event = u32> + Default>() {
    const EVENTS: u32 = 10_000;
    let mut queue = Q::default();
    (0..EVENTS).for_each(|event| queue.push(7, event));
    // Mixes up the ties' places.
    for event in EVENTS..EVENTS + 100 {
        queue.pop();
        queue.push(7, event);
    }
    let meter = Meter::start();
    assert_eq!(queue.iter_unordered().count(), EVENTS as usize);
    assert_eq!(meter.allocations(), 0);
    assert_eq!(queue.remove(7, |event| event % 1000 == 1), Some(1001));
    assert!(meter.peak() < 8 * EVENTS as usize, "{}", meter.peak());
}

fn clone_the_last_few<Q: PendingEventSet<Time = u32, Event = u32> + Clone + Default>() {
    let mut queue = Q::default();
    (0..10_000).for_each(|event| queue.push(event * 7919 % 1000, event));
    (27..10_000).for_each(|_| _ = queue.pop());
    let meter = Meter::start();
    let mut clone = queue.clone();
    assert!(meter.peak() < 4096, "{}", meter.peak());
    assert_eq!(clone.check_invariants(), Ok(()));
    for queue in [&mut queue, &mut clone] {
        queue.push(999, 0);
    }
    assert!(from_fn(|| clone.pop()).eq(from_fn(|| queue.pop())));
}

macro_rules! check {
    ($($name:ident: $queue:ident),* $(,)?) => {
        $(pes_conformance::conformance!(strict $name, @comparing classic_heaps::$queue);)*

        mod remove_and_iter_unordered_do_not_sort {
            $(#[test]
            fn $name() {
                super::search_ties_in_place::<classic_heaps::$queue<u32, u32>>();
            })*
        }

        mod a_clone_costs_what_is_left {
            $(#[test]
            fn $name() {
                super::clone_the_last_few::<classic_heaps::$queue<u32, u32>>();
            })*
        }

        mod a_million_events_on_a_256_kib_stack {
            use super::*;

            $(#[test]
            fn $name() {
                let small = thread::Builder::new().stack_size(256 << 10);
                let work = take_a_million::<classic_heaps::$queue<u32, u32>>;
                small.spawn(work).unwrap().join().unwrap();
            })*
        }
    };
}

check! {
    binary_heap: BinaryHeap,
    quaternary_heap: QuaternaryHeap,
    skew_heap: SkewHeap,
    bottom_up_skew_heap: BottomUpSkewHeap,
    leftist_tree: LeftistTree,
    pairing_heap: PairingHeap,
    binomial_queue: BinomialQueue,
    pagoda: Pagoda,
    splay_tree: SplayTree,
}
