//! Who takes part in a race.

use serde::{Deserialize, Serialize};

use super::Script;
use super::driver::{self, Order, Racer, Run};

pub const WHEEL: &str = "RadixWheel";
pub const PORTABLE_WHEEL: &str = "PortableRadixWheel";
pub const CANCELLABLE_WHEEL: &str = "CancellableRadixWheel";
pub const STD_HEAP: &str = "std-heap";

/// Queues that work alike, and share a chart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Family {
    Wheel,
    Calendar,
    /// Lazy and ladder queues, which sort only what is about to leave.
    Tiered,
    /// In an array.
    Heap,
    LinkedHeap,
    Tree,
    List,
    /// Shared between threads.
    Parallel,
    /// From another project.
    Peer,
    /// Not a priority queue.
    Floor,
}

impl Family {
    pub fn title(self) -> &'static str {
        match self {
            Self::Wheel => "radix wheels",
            Self::Calendar => "calendar queues",
            Self::Tiered => "lazy and ladder queues",
            Self::Heap => "array heaps",
            Self::LinkedHeap => "linked heaps",
            Self::Tree => "trees",
            Self::List => "lists",
            Self::Parallel => "parallel queues",
            Self::Peer => "peers",
            Self::Floor => "floor",
        }
    }

    /// Whether its members are there only to be compared with.
    pub fn is_yardstick(self) -> bool {
        matches!(self, Self::Peer | Self::Floor)
    }
}

type Starter = Box<dyn Fn(&Script) -> Option<Box<dyn Run + '_>>>;

/// A queue, compiled for each of the time and event types that it races with.
pub struct Contender {
    pub name: String,
    pub family: Family,
    pub(super) order: Order,
    starters: Vec<Starter>,
}

impl Contender {
    /// A contender that supports nothing yet.
    pub fn new(name: impl Into<String>, family: Family) -> Self {
        Self {
            name: name.into(),
            family,
            order: Order::Fifo,
            starters: Vec::new(),
        }
    }

    /// Adds support for the time and event types of the queues that `new` makes.
    pub fn on<Q: Racer>(mut self, new: impl Fn() -> Q + 'static) -> Self {
        self.order = Q::ORDER;
        self.starters
            .push(Box::new(move |script| driver::start(script, &new)));
        self
    }

    /// Whether equal times leave in push order.
    pub fn is_fifo(&self) -> bool {
        self.order == Order::Fifo
    }

    /// Whether it plays all of `script` in the right order, however long that takes. `None` if
    /// it cannot run the script.
    pub fn follows(&self, script: &Script) -> Option<bool> {
        let checksum = self.start(script)?.advance(&script.turns);
        Some(self.order.accepts(checksum, script.checkpoints.last()?))
    }

    pub(super) fn start<'a>(&self, script: &'a Script) -> Option<Box<dyn Run + 'a>> {
        self.starters.iter().find_map(|start| start(script))
    }
}

/// Adds to a contender the queue `$queue<time, event>` for each pair.
#[macro_export]
#[doc(hidden)]
macro_rules! on_types {
    ($contender:expr, $($queue:ident)::+, [$(($time:ty, $event:ty)),*]) => {{
        use $($queue)::+ as Queue;
        $contender$(.on(Queue::<$time, $event>::default))*
    }};
}

/// Adds the types of the workloads in which every queue takes part.
#[macro_export]
#[doc(hidden)]
macro_rules! on_usual_types {
    ($contender:expr, $($queue:ident)::+) => {
        $crate::on_types!($contender, $($queue)::+, [(f64, u64), (i64, u64), ((f64, i8), u64)])
    };
}

/// Adds the types of all workloads.
#[macro_export]
#[doc(hidden)]
macro_rules! on_bench_types {
    ($contender:expr, $($queue:ident)::+) => {
        $crate::on_types!(
            $crate::on_usual_types!($contender, $($queue)::+),
            $($queue)::+,
            [(::std::time::Duration, u64), (f64, $crate::race::LargeEvent)]
        )
    };
}

/// Adds the types that traces are fitted to.
#[macro_export]
#[doc(hidden)]
macro_rules! on_trace_types {
    ($contender:expr, $($queue:ident)::+) => {
        $crate::on_types!($crate::on_usual_types!($contender, $($queue)::+), $($queue)::+, [((i64, i32), u64)])
    };
}
