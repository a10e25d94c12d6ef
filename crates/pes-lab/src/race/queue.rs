//! What tables and charts know of a queue: its name, its kind, and whether it keeps ties in order.

use serde::{Deserialize, Serialize};

/// Queues that work alike, and share a chart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Family {
    /// Radix and timing wheels.
    Wheel,
    /// Calendar queues.
    Calendar,
    /// Lazy and ladder queues, which sort only what is about to leave.
    Tiered,
    /// In an array.
    Heap,
    /// Heaps of linked nodes.
    LinkedHeap,
    /// Search trees and skip lists.
    Tree,
    /// Event lists.
    List,
    /// Shared between threads.
    Parallel,
    /// From another project.
    Peer,
    /// Not a priority queue.
    Floor,
}

impl Family {
    /// What tables and charts call it.
    pub fn title(self) -> &'static str {
        match self {
            Self::Wheel => "wheels",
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

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Queue {
    pub name: String,
    pub family: Family,
    pub fifo: bool,
}

/// Ends the name of a queue's form that calls `preview`, which runs only the whole models.
pub const WITH_PREVIEW: &str = "+preview";

impl Queue {
    /// A queue whose ties leave in push order.
    pub fn fifo(name: &str, family: Family) -> Self {
        Self {
            name: name.to_owned(),
            family,
            fifo: true,
        }
    }

    /// The name, marked if ties may leave in any order.
    pub fn label(&self) -> String {
        match self.fifo || self.family == Family::Floor {
            true => self.name.clone(),
            false => format!("{} (not FIFO)", self.name),
        }
    }
}
