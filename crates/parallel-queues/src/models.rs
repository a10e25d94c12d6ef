//! Runs the real queues under loom, and checks that every interleaving is linearizable.
//!
//! Loom also fails a model that deadlocks.

use std::sync::Arc;

use pes_conformance::shared::History;
use pes_core::SharedEventSet;

use self::Call::{Len, Pop, Push};
use crate::{LazyConfig, ParallelBinaryHeap, ParallelLazyQueue, ParallelList, ParallelSkewHeap};

#[derive(Clone, Copy)]
enum Call {
    Push(u64),
    Pop,
    Len,
}

type Calls = &'static [Call];
type Queue = dyn SharedEventSet<Time = u64, Event = u64> + Send + Sync;

/// Three threads are preempted at most this often, unless `LOOM_MAX_PREEMPTIONS` is set. Two
/// threads are explored in full.
const PREEMPTIONS: usize = 3;

fn make(calls: Calls, queue: &Queue, history: &History) {
    calls.iter().for_each(|call| match *call {
        Push(time) => history.push(queue, time),
        Pop => _ = history.pop(queue),
        Len => history.len(queue),
    });
}

/// Makes the `setup` calls, then those of all `threads` at once, then pops what is left.
fn explore(new: fn() -> Arc<Queue>, setup: Calls, threads: &'static [Calls]) {
    let mut model = loom::model::Builder::new();
    if threads.len() > 2 {
        model.preemption_bound.get_or_insert(PREEMPTIONS);
    }
    model.check(move || {
        let (queue, history) = (new(), Arc::new(History::new()));
        make(setup, &*queue, &history);
        let spawn = |&calls: &Calls| {
            let (queue, history) = (queue.clone(), history.clone());
            loom::thread::spawn(move || make(calls, &*queue, &history))
        };
        let others: Vec<_> = threads[1..].iter().map(spawn).collect();
        make(threads[0], &*queue, &history);
        others.into_iter().for_each(|other| other.join().unwrap());
        history.pop_all(&*queue);
        history.check().unwrap();
    });
}

fn binary_heap() -> Arc<Queue> {
    Arc::new(ParallelBinaryHeap::new())
}

fn skew_heap() -> Arc<Queue> {
    Arc::new(ParallelSkewHeap::new())
}

fn list() -> Arc<Queue> {
    Arc::new(ParallelList::new())
}

/// Its near future overflows after a push or two.
fn lazy_queue() -> Arc<Queue> {
    let mut config = LazyConfig::HEAPS;
    config.max_elements_in_nf = 1;
    Arc::new(ParallelLazyQueue::with_config(config).unwrap())
}

/// `test: setup => the calls of each thread;` for each of the queues.
macro_rules! models {
    ([$($queue:ident),*] $tests:tt) => {$(
        mod $queue {
            use super::*;
            models!($queue $tests);
        }
    )*};
    ($queue:ident { $($test:ident: $setup:expr => $($calls:expr),+;)* }) => {$(
        #[test]
        fn $test() {
            explore($queue, &$setup, &[$(&$calls),+]);
        }
    )*};
}

const THREE: [Call; 3] = [Push(20), Push(40), Push(60)];
const SEVEN: [Call; 7] = [
    Push(10),
    Push(20),
    Push(30),
    Push(40),
    Push(50),
    Push(60),
    Push(70),
];

models!([binary_heap, skew_heap, list, lazy_queue] {
    filling_and_emptying: [] => [Push(2), Pop, Pop], [Push(1), Len, Pop];
    ties: [Push(1)] => [Push(1), Push(1)], [Pop, Push(1)];
    two_holds: THREE => [Pop, Push(50)], [Pop, Push(30)];
    two_pushes_and_a_pop: THREE => [Push(10)], [Push(50)], [Pop];
    two_pops_and_a_push: THREE => [Push(30)], [Pop], [Pop];
});

/// A push to slot 4 or beyond is still pending after it has left the root.
mod hand_over {
    use super::*;

    models!(binary_heap {
        of_the_pushed_event: THREE => [Push(70)], [Pop];
        of_a_displaced_event: THREE => [Push(10)], [Pop];
        from_any_depth: SEVEN => [Push(15)], [Pop, Pop];
        twice_at_one_slot: THREE => [Push(30), Push(10)], [Pop, Pop];
        leaves_no_trace_for_later_pushes: THREE => [Push(70), Push(45), Push(80)], [Pop];
        before_the_slot_is_reserved_again: THREE => [Push(50)], [Pop], [Push(30)];
        while_another_pop_sifts_down: SEVEN => [Pop, Push(25), Push(5)], [Pop], [Pop];
        from_two_pushes: SEVEN => [Push(15)], [Push(35)], [Pop, Pop];
    });
}

mod near_future {
    use super::*;

    models!(lazy_queue {
        overflows: [Push(1), Push(9), Pop, Push(5), Push(9)] => [Push(5), Push(3)], [Pop], [Push(9)];
        refills: [Push(1), Push(2), Pop] => [Pop, Pop], [Push(3), Push(2)], [Pop];
    });
}
