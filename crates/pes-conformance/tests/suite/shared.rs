//! The checks for shared queues pass a correct one, and each catches a broken one.

use std::sync::Mutex;
use std::thread::{self, ThreadId};

use pes_conformance::pes_core::{SharedEventSet, Time, refuse_nan};
use pes_conformance::shared::{SharedCheck, SharedSubject};
use pes_conformance::{DEFAULT_SEED, Token, shared_conformance};

type Locked<T, E> = Mutex<crate::flawed::List<T, E>>;

shared_conformance!(locked_list, Locked);

#[derive(Clone, Copy, PartialEq)]
enum Race {
    LifoTies,
    /// Puts its own copy of the list back, over whatever others have pushed meanwhile.
    OverwritingPush,
    /// Takes the list out of the lock to work on it, so that others find it empty.
    VanishingList,
    /// Prefers the events that the popping thread pushed, as a relaxed queue would.
    OwnEventsFirst,
    PanickingPop,
}

/// An unsorted list, in push order.
struct Racy<T, E>(Mutex<Vec<(T, E, ThreadId)>>, Race);

impl<T: Time, E> SharedEventSet for Racy<T, E> {
    type Time = T;
    type Event = E;

    fn push(&self, time: T, event: E) {
        refuse_nan(time);
        let (list, entry) = (
            || self.0.lock().unwrap(),
            (time, event, thread::current().id()),
        );
        match self.1 {
            Race::LifoTies => list().insert(0, entry),
            Race::OverwritingPush | Race::VanishingList => {
                let mut own = std::mem::take(&mut *list());
                own.push(entry);
                thread::sleep(std::time::Duration::from_nanos(1));
                let mut list = list();
                if self.1 == Race::VanishingList {
                    own.append(&mut list);
                }
                *list = own;
            }
            _ => list().push(entry),
        }
    }

    fn pop(&self) -> Option<(T, E)> {
        assert!(self.1 != Race::PanickingPop, "no pops today");
        let mut list = self.0.lock().unwrap();
        let is_passed_over =
            |owner| self.1 == Race::OwnEventsFirst && owner != thread::current().id();
        let order = |&index: &usize| (is_passed_over(list[index].2), list[index].0.key());
        let first = (0..list.len()).min_by_key(order)?;
        let (time, event, _) = list.remove(first);
        Some((time, event))
    }

    fn len(&self) -> usize {
        self.0.lock().unwrap().len()
    }
}

/// Asserts that the check fails with one of the causes.
macro_rules! caught {
    ($($test:ident: $race:ident by $check:ident, $($cause:literal)|+;)*) => {$(
        #[test]
        fn $test() {
            let subject = SharedSubject::new("Racy", || Racy(Mutex::default(), Race::$race))
                .with(|| Racy::<f64, Token>(Mutex::default(), Race::$race));
            let failure = subject.run(SharedCheck::$check, DEFAULT_SEED).unwrap_err();
            assert!($(failure.cause().contains($cause))||+, "{failure}");
        }
    )*};
}

caught! {
    lifo_ties_from_one_thread: LifoTies by Sequential, "pop gave";
    lifo_ties_in_a_history: LifoTies by Linearizable, "no order of the calls explains";
    lost_events: OverwritingPush by Conservation, "was lost" | "never empty";
    a_queue_that_seems_empty: VanishingList by Conservation, "never empty";
    a_relaxed_order: OwnEventsFirst by Linearizable, "no order of the calls explains";
    a_panic_on_a_thread: PanickingPop by Linearizable, "no pops today";
}
