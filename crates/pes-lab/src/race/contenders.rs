//! Who takes part in a race.

use std::borrow::Cow;

use super::driver::{self, Order, Racer, Run};
use super::timers::{self, TimerRacer};
use super::{Family, Queue, Script};

/// Starts a script on one type of queue.
trait Starter {
    fn start<'a>(&'a self, script: &'a Script) -> Option<Box<dyn Run + 'a>>;
}

struct Plain<Q>(Box<dyn Fn() -> Q>);

impl<Q: Racer> Starter for Plain<Q> {
    fn start<'a>(&'a self, script: &'a Script) -> Option<Box<dyn Run + 'a>> {
        driver::start(script, &*self.0)
    }
}

struct WithHandles<Q>(Box<dyn Fn() -> Q>);

impl<Q: TimerRacer> Starter for WithHandles<Q> {
    fn start<'a>(&'a self, script: &'a Script) -> Option<Box<dyn Run + 'a>> {
        timers::start(script, &*self.0)
    }
}

/// A queue, compiled for each of the time and event types that it races with.
///
/// [`contender!`](crate::contender) makes one of a generic queue. Any other is built up by hand,
/// and is shown as unsupported where a workload has other types.
pub struct Contender {
    /// What the options, tables and charts call it.
    pub name: String,
    /// Whose chart it shares.
    pub family: Family,
    pub(super) order: Order,
    starters: Vec<Box<dyn Starter>>,
    pub(crate) sits_out: fn(&Script) -> bool,
}

impl Contender {
    /// A contender that supports nothing yet.
    pub fn new(name: impl Into<String>, family: Family) -> Self {
        Self {
            name: name.into(),
            family,
            order: Order::Fifo,
            starters: Vec::new(),
            sits_out: |_| false,
        }
    }

    /// Adds the workloads whose time and event types are those of the queues that `new` makes.
    ///
    /// That is any `PendingEventSet` with `u64` events and `f64`, `i64`, `(f64, i8)`, `(i64, i32)`
    /// or `Duration` times, or with `[u64; 8]` events and `f64` times.
    pub fn on<Q: Racer>(mut self, new: impl Fn() -> Q + 'static) -> Self {
        self.order = Q::ORDER;
        self.starters.push(Box::new(Plain(Box::new(new))));
        self
    }

    /// Adds the workloads that cancel and reschedule, which have `i64` times and `u64` events. A
    /// `PendingEventSet` does both with `remove`.
    pub fn cancelling_on<Q: TimerRacer>(mut self, new: impl Fn() -> Q + 'static) -> Self {
        self.order = Q::ORDER;
        self.starters.push(Box::new(WithHandles(Box::new(new))));
        self
    }

    /// Leaves it out of those narrow cells whose script `sits_out` accepts.
    #[doc(hidden)]
    pub fn sitting_out(mut self, sits_out: fn(&Script) -> bool) -> Self {
        self.sits_out = sits_out;
        self
    }

    #[doc(hidden)]
    pub fn describe(&self) -> Queue {
        Queue {
            name: self.name.clone(),
            family: self.family,
            fifo: self.order == Order::Fifo,
        }
    }

    /// Whether it plays all of `script` in the right order, however long that takes. `None` if
    /// it cannot run the script.
    #[doc(hidden)]
    pub fn follows(&self, script: &Script) -> Option<bool> {
        let indices = self.indices(script);
        let checksum = self
            .start(script)?
            .advance(&script.turns, &mut indices.iter());
        Some(self.order.accepts(checksum, script.checkpoints.last()?))
    }

    pub(super) fn start<'a>(&'a self, script: &'a Script) -> Option<Box<dyn Run + 'a>> {
        self.starters
            .iter()
            .find_map(|starter| starter.start(script))
    }

    /// The script's indices, as this contender must be given them.
    pub(super) fn indices<'a>(&self, script: &'a Script) -> Cow<'a, [u32]> {
        if script.uses_handles()
            && self.order != Order::Fifo
            && let Some(run) = self.start(script)
        {
            return timers::rehearse(run, script).into();
        }
        script.indices.as_slice().into()
    }
}
