//! The queues that `conformance` checks.

use pes_conformance::shared::SharedSubject;
use pes_conformance::{Subject, shared_subject, subject};
use pes_core::{Cancellable, Slot};
use radix_wheel::RadixWheel;

use crate::queues::for_each_queue;
use crate::race::contenders::{CANCELLABLE_WHEEL, PORTABLE_WHEEL};
use crate::race::{Contender, Family};
use crate::shared_queues::for_each_shared_queue;

pub struct Sequential {
    pub name: &'static str,
    pub subject: Subject,
    /// Makes the queue that plays the traces. A contender cannot be sent to another thread.
    pub contender: fn() -> Contender,
}

type CancellableWheel<T, E> = Cancellable<RadixWheel<T, Slot>, E>;

pub fn sequential() -> Vec<Sequential> {
    macro_rules! sequential {
        ($krate:ident, $queue:ident, $family:ident) => {
            sequential!(stringify!($queue), $family: $krate::$queue)
        };
        ($name:expr, $family:ident: $($queue:ident)::+) => {
            Sequential {
                name: $name,
                subject: subject!($($queue)::+),
                contender: || {
                    Contender::new($name, Family::$family)
                        .on($($queue)::+::<i64, u64>::default)
                        .on($($queue)::+::<(f64, i8), u64>::default)
                },
            }
        };
    }
    let mut all = for_each_queue!(sequential);
    all.insert(
        1,
        sequential!(PORTABLE_WHEEL, Wheel: radix_wheel::PortableRadixWheel),
    );
    all.insert(2, sequential!(CANCELLABLE_WHEEL, Wheel: CancellableWheel));
    all
}

pub fn shared() -> Vec<(&'static str, SharedSubject)> {
    macro_rules! shared {
        ($name:literal, $queue:ident, $is_baseline:literal) => {
            ($name, shared_subject!($queue))
        };
    }
    for_each_shared_queue!(shared)
}
