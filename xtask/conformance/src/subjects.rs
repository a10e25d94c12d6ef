//! The queues that `conformance` checks.

use pes_conformance::shared::SharedSubject;
use pes_conformance::{Subject, shared_subject, subject};
use pes_core::{Cancellable, Slot};
use pes_lab::race::{Contender, Family};
use xtask::{for_each_queue, for_each_shared_queue};
use xtask_cli::roster::{CANCELLABLE_WHEEL, PORTABLE_WHEEL, WRAPPED_WHEEL};
use xtask_queues::{RadixWheel, radix_wheel};

pub struct Sequential {
    pub name: &'static str,
    pub subject: Subject,
    /// Makes the queue that plays the traces. A contender cannot be sent to another thread.
    pub contender: fn() -> Contender,
}

type WrappedWheel<T, E> = Cancellable<RadixWheel<T, Slot>, E>;

pub fn sequential() -> Vec<Sequential> {
    macro_rules! sequential {
        ($krate:ident, $queue:ident, $family:ident) => {
            sequential!(stringify!($queue), $family: xtask_queues::$queue)
        };
        ($name:expr, $family:ident: $($queue:ident)::+) => {
            Sequential {
                name: $name,
                subject: subject!($($queue)::+),
                contender: || {
                    Contender::new($name, Family::$family)
                        .on($($queue)::+::<i64, u64>::default)
                        .cancelling_on($($queue)::+::<i64, u64>::default)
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
    all.insert(2, sequential!(WRAPPED_WHEEL, Wheel: WrappedWheel));
    all.insert(
        3,
        sequential!(CANCELLABLE_WHEEL, Wheel: radix_wheel::CancellableWheel),
    );
    all
}

pub fn shared() -> Vec<(&'static str, SharedSubject)> {
    macro_rules! shared {
        ($name:literal, $queue:ident, $is_baseline:literal) => {
            ($name, shared_subject!(xtask_queues::$queue))
        };
    }
    for_each_shared_queue!(shared)
}
