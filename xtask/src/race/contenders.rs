//! Who takes part in a race.

use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::Script;
use super::driver::{self, Order, Racer, Run};
use super::peers;
use super::types::LargeEvent;
use crate::queues::for_each_queue;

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

/// A contender on the types that traces use.
macro_rules! on_trace_types {
    ($name:expr, $family:ident, $krate:ident::$queue:ident) => {
        Contender::new($name, Family::$family)
            .on($krate::$queue::<f64, u64>::default)
            .on($krate::$queue::<i64, u64>::default)
            .on($krate::$queue::<(f64, i8), u64>::default)
            .on($krate::$queue::<(i64, i32), u64>::default)
    };
}

/// A contender on every type.
macro_rules! on_all_types {
    ($name:expr, $family:ident, $krate:ident::$queue:ident) => {
        on_trace_types!($name, $family, $krate::$queue)
            .on($krate::$queue::<Duration, u64>::default)
            .on($krate::$queue::<f64, LargeEvent>::default)
    };
}

/// Linked structures never move an event, and the ranked workloads already give them wide keys, so
/// the other types would add build time and tell nothing new.
macro_rules! contender {
    ($krate:ident, $queue:ident, LinkedHeap) => {
        on_trace_types!(stringify!($queue), LinkedHeap, $krate::$queue)
    };
    ($krate:ident, $queue:ident, Tree) => {
        on_trace_types!(stringify!($queue), Tree, $krate::$queue)
    };
    ($krate:ident, $queue:ident, List) => {
        on_trace_types!(stringify!($queue), List, $krate::$queue)
    };
    ($krate:ident, $queue:ident, $family:ident) => {
        on_all_types!(stringify!($queue), $family, $krate::$queue)
    };
}

/// The workspace's queues, the other forms of the wheel, the peers and the floor.
pub fn all() -> Vec<Contender> {
    let mut all = for_each_queue!(contender);
    all.extend([
        on_all_types!(PORTABLE_WHEEL, Wheel, radix_wheel::PortableRadixWheel),
        on_all_types!(CANCELLABLE_WHEEL, Wheel, peers::WheelWithHandles),
        on_all_types!(STD_HEAP, Peer, peers::StdHeap),
        on_trace_types!("std-heap-hashset", Peer, peers::StdHeapWithSet),
        on_all_types!("dary-heap", Peer, peers::DaryHeap),
        on_all_types!("radix-heap", Peer, peers::RadixHeap),
        quickheap(),
        on_all_types!("ring-buffer", Floor, peers::RingBuffer),
    ]);
    all.sort_by_key(|contender| contender.family);
    all
}

/// Supports nothing in a build without AVX2.
fn quickheap() -> Contender {
    let mut contender = Contender::new("quickheap", Family::Peer);
    contender.order = Order::TimeOnly;
    #[cfg(target_feature = "avx2")]
    let contender = contender
        .on(peers::QuickHeap::<f64>::default)
        .on(peers::QuickHeap::<i64>::default);
    contender
}
