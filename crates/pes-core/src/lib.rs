#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

#[cfg(feature = "arena")]
pub mod arena;
#[doc(hidden)]
pub mod bucket;
#[doc(hidden)]
pub mod cancel;
#[cfg(feature = "serde")]
pub mod checkpoint;
mod drain;
mod error;
mod iter;
mod key;
#[doc(hidden)]
pub mod list;
#[doc(hidden)]
pub mod pairs;
pub mod pool;
mod queue;
mod shared;
mod std_traits;
mod time;

#[doc(inline)]
pub use cancel::{Cancellable, Handle, Slot};
pub use drain::{DrainUntil, IntoIter};
pub use error::{ConfigError, PushError, Violation, refuse_nan};
pub use iter::Iter;
pub use key::{Key, KeyOf, Ordinal};
pub use queue::{PendingEventSet, in_pop_order};
pub use shared::SharedEventSet;
pub use time::Time;

/// What a user of any queue needs. Every queue crate re-exports it.
pub mod prelude {
    pub use crate::{
        Cancellable, ConfigError, DrainUntil, Handle, IntoIter, KeyOf, PendingEventSet, PushError,
        SharedEventSet, Slot, Time, Violation,
    };
}

/// Makes tests of the examples in the repository's manual.
#[cfg(doctest)]
#[doc = include_str!("../../../README.md")]
#[doc = include_str!("../../../docs/guide.md")]
struct Manual;
