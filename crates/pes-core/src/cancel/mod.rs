//! Cancelling and rescheduling by handle.
//!
//! ```text
//! Handle (index, generation) ──► table cell: time, event ◄── Slot (place, stamp) in an Order
//! ```
//!
//! [`Timers`] joins a [`Table`] to an [`Order`], and `impl_timers!` makes a public queue of it.

mod adaptor;
mod handle;
mod methods;
#[cfg(feature = "serde")]
mod saved;
mod table;
#[cfg(test)]
mod tests;
mod timers;

pub use adaptor::Cancellable;
pub use handle::{Handle, Slot};
pub use table::Table;
pub use timers::{Order, Timers};
