//! The queues on real threads. The loom models are the crate's unit tests.

use std::cell::Cell;
use std::{iter, thread};

use parallel_queues::{
    LazyConfig, ParallelBinaryHeap, ParallelLazyQueue, ParallelList, ParallelSkewHeap,
    SharedEventSet,
};
use pes_conformance::memory::Meter;
use pes_conformance::shared_conformance;

pes_conformance::count_allocations!();

shared_conformance!(binary_heap, ParallelBinaryHeap);
shared_conformance!(skew_heap, ParallelSkewHeap);
shared_conformance!(lazy, ParallelLazyQueue);
shared_conformance!(list, ParallelList);

/// One test for each queue, of a function that is generic over the queue.
macro_rules! for_each_queue {
    ($($test:ident<$time:ty, $event:ty>),*) => {$(
        mod $test {
            use super::*;
            for_each_queue!($test<$time, $event>: binary_heap ParallelBinaryHeap,
                skew_heap ParallelSkewHeap, lazy ParallelLazyQueue, list ParallelList);
        }
    )*};
    ($test:ident<$time:ty, $event:ty>: $($name:ident $queue:ident),*) => {$(
        #[test]
        fn $name() {
            $test::<$queue<$time, $event>>();
        }
    )*};
}

for_each_queue!(
    grows_and_drops_on_a_small_stack<u64, ()>,
    memory_follows_the_peak<u64, u64>,
    events_need_only_be_send<u64, Box<Cell<u64>>>
);

fn grows_and_drops_on_a_small_stack<Q: SharedEventSet<Time = u64> + FromIterator<(u64, ())>>() {
    const EVENTS: u64 = 1_000_000;
    let work = || {
        // Falling times make the skew heap a chain, and spare the list its walks.
        let queue: Q = (0..EVENTS).rev().map(|time| (time, ())).collect();
        assert_eq!(queue.len() as u64, EVENTS);
        (0..1000).for_each(|time| assert_eq!(queue.pop().unwrap().0, time));
    };
    let thread = thread::Builder::new().stack_size(256 << 10).spawn(work);
    thread.unwrap().join().unwrap();
}

fn memory_follows_the_peak<Q: SharedEventSet<Time = u64, Event = u64> + Default>() {
    let (meter, queue) = (Meter::start(), Q::default());
    assert_eq!(meter.allocations(), 0);
    (0..100).for_each(|id| queue.push(id, id));
    for step in 0..50_000 {
        let (time, id) = queue.pop().unwrap();
        queue.push(time + step * 37 % 101, id);
    }
    drop(queue);
    assert!(meter.peak() < 32 << 10, "{} bytes", meter.peak());
    assert_eq!(meter.held(), 0);
}

fn events_need_only_be_send<Q>()
where
    Q: SharedEventSet<Time = u64, Event = Box<Cell<u64>>> + Default + Send + Sync,
{
    let queue = Q::default();
    (0..100).for_each(|time| queue.push(time, Box::default()));
    let hold = || {
        for step in 0..500 {
            let (time, visits) = queue.pop().unwrap();
            visits.set(visits.get() + 1);
            queue.push(time + step % 50, visits);
        }
    };
    thread::scope(|scope| (0..32).for_each(|_| _ = scope.spawn(hold)));
    let visits = iter::from_fn(|| queue.pop()).map(|(_, visits)| visits.get());
    assert_eq!(visits.sum::<u64>(), 32 * 500);
}

#[test]
#[cfg(all(target_os = "linux", target_pointer_width = "64"))]
fn bytes_per_event_are_as_documented() {
    fn bytes<Q: FromIterator<(u64, u64)>>() -> usize {
        // Just under a power of two, so that next to nothing is reserved.
        const EVENTS: usize = (1 << 14) - 16;
        let meter = Meter::start();
        drop(Q::from_iter((0..EVENTS as u64).rev().zip(0..)));
        meter.peak() / EVENTS
    }
    assert_eq!(bytes::<ParallelBinaryHeap<_, _>>(), 48);
    assert_eq!(bytes::<ParallelSkewHeap<_, _>>(), 64);
    assert_eq!(bytes::<ParallelList<_, _>>(), 56);
}

#[test]
fn a_bad_config_is_refused_by_name() {
    let mut config = LazyConfig::HEAPS;
    config.max_elements_in_nf = 0;
    let error = ParallelLazyQueue::<f64, ()>::with_config(config).unwrap_err();
    assert_eq!(error.parameter(), "max_elements_in_nf");
}

#[test]
fn debug_shows_the_length() {
    let queue = ParallelList::from_iter([(1.0, 'a'), (2.0, 'b')]);
    assert_eq!(format!("{queue:?}"), "ParallelList { len: 2, .. }");
}
