//! Checks for queues that threads share: implementations of [`SharedEventSet`].
//!
//! [`shared_conformance!`](crate::shared_conformance!) makes tests of them.
//! [`SharedSubject::run`] runs one directly, and [`History`] checks calls of your own choosing.
//!
//! The checks ask this much of ties: if one push returns before another at the same time begins,
//! its event leaves first.

mod alone;
mod conservation;
mod history;
mod overlap;
mod threads;

use std::fmt;
use std::sync::Arc;

use pes_core::SharedEventSet;

use crate::check::assert_with_seed;
use crate::{Failure, SampleTime, Token};

pub use history::History;

/// A group of checks on a shared queue.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SharedCheck {
    /// From one thread: time order, ties in push order, extreme times, NaN, and one drop per event.
    Sequential,
    /// Under many threads, no event is lost, doubled or changed.
    Conservation,
    /// Short recorded histories of overlapping calls each have a valid sequential order.
    Linearizable,
}

impl SharedCheck {
    /// Every check.
    pub const ALL: &[Self] = &[Self::Sequential, Self::Conservation, Self::Linearizable];
}

impl fmt::Display for SharedCheck {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{self:?}").to_lowercase())
    }
}

/// What the threads share. Its events are ids.
type Queue = dyn SharedEventSet<Time = u64, Event = u64> + Send + Sync;

/// A shared queue to be checked. [`shared_subject!`](crate::shared_subject!) makes one.
pub struct SharedSubject {
    name: &'static str,
    new: Box<dyn Fn() -> Arc<Queue> + Send + Sync>,
    variants: Vec<alone::Variant>,
}

impl SharedSubject {
    /// `new` makes the empty queue that threads share in the checks.
    pub fn new<Q>(name: &'static str, new: fn() -> Q) -> Self
    where
        Q: SharedEventSet<Time = u64, Event = u64> + Send + Sync + 'static,
    {
        Self {
            name,
            new: Box::new(move || Arc::new(new())),
            variants: Vec::new(),
        }
    }

    /// Adds the queue at one time type, for [`SharedCheck::Sequential`].
    #[must_use]
    pub fn with<Q>(mut self, new: fn() -> Q) -> Self
    where
        Q: SharedEventSet<Time: SampleTime, Event = Token> + 'static,
    {
        self.variants.push(alone::Variant::of(new));
        self
    }

    /// The name that failures give.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// Runs one check. The seed fixes each thread's calls, but not how the threads interleave.
    ///
    /// Threads that have not finished after two minutes are a failure, and are left behind.
    ///
    /// # Panics
    ///
    /// If the check is [`SharedCheck::Sequential`] and no time type was added.
    pub fn run(&self, check: SharedCheck, seed: u64) -> Result<(), Failure> {
        match check {
            SharedCheck::Sequential => {
                let name = self.name;
                assert!(
                    !self.variants.is_empty(),
                    "{name} has no time type to check"
                );
                self.variants
                    .iter()
                    .try_for_each(|variant| variant.check(seed))
            }
            SharedCheck::Conservation => conservation::check(&self.new, seed),
            SharedCheck::Linearizable => overlap::check(&self.new, seed),
        }
    }

    /// Runs one check as a test, with the seed from `PES_SEED` if that is set.
    ///
    /// # Panics
    ///
    /// If the check fails.
    #[track_caller]
    pub fn assert_passes(&self, check: SharedCheck) {
        assert_with_seed(self.name, |seed| self.run(check, seed));
    }
}

impl fmt::Debug for SharedSubject {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("SharedSubject").field(&self.name).finish()
    }
}

/// Makes a [`SharedSubject`] of a queue type that is generic over `<T, E>` and has `Default`.
///
/// From one thread it is checked with `f64`, `i128` and `(f64, i8)` times.
#[macro_export]
macro_rules! shared_subject {
    ($($queue:ident)::+) => {
        $crate::shared::SharedSubject::new(
            [$(stringify!($queue)),+].last().unwrap(),
            $($queue)::+::<u64, u64>::default,
        )
        .with($($queue)::+::<f64, $crate::Token>::default)
        .with($($queue)::+::<i128, $crate::Token>::default)
        .with($($queue)::+::<(f64, i8), $crate::Token>::default)
    };
}

/// Defines a module with one `#[test]` per [`SharedCheck`]:
/// `shared_conformance!(module_name, Queue);`.
#[macro_export]
macro_rules! shared_conformance {
    ($module:ident, $($queue:ident)::+) => {
        #[cfg(test)]
        fn $module() -> $crate::shared::SharedSubject {
            $crate::shared_subject!($($queue)::+)
        }
        #[cfg(test)]
        mod $module {
            use $crate::shared::SharedCheck;

            #[test]
            fn sequential() {
                super::$module().assert_passes(SharedCheck::Sequential);
            }

            #[test]
            fn conservation() {
                super::$module().assert_passes(SharedCheck::Conservation);
            }

            #[test]
            fn linearizable() {
                super::$module().assert_passes(SharedCheck::Linearizable);
            }
        }
    };
}
