//! The three published forms.

use classic_heaps::{BinaryHeap, SkewHeap};
use classic_lists::LinearList;
use pes_core::{PendingEventSet, Time, impl_queue_traits};

use crate::{Lazy, LazyConfig};

/// The Lazy Queue with binary heaps: the form to use when the workload is unknown.
pub type LazyQueue<T, E> = Lazy<T, E, BinaryHeap<T, E>>;

/// The Lazy Queue with linked lists, whose worst case is O(n).
pub type LazyListQueue<T, E> = Lazy<T, E, LinearList<T, E>>;

/// The Lazy Queue of 1997: skew heaps, and every resize calculates the months directly.
pub type LazySkewQueue<T, E> = Lazy<T, E, SkewHeap<T, E>>;

/// The queue that serves as the near future's insertion part and as the very far future, and the
/// rules that go with it.
pub trait Form<T, E>: PendingEventSet<Time = T, Event = E> + Default {
    const CONFIG: LazyConfig = LazyConfig::HEAPS;
    /// Whether every resize calculates the months directly, instead of halving and doubling.
    const ALWAYS_DIRECT: bool = false;
    /// Whether a push may take time in proportion to the length.
    const LINEAR: bool = false;
}

impl<T: Time, E> Form<T, E> for BinaryHeap<T, E> {}

impl<T: Time, E> Form<T, E> for LinearList<T, E> {
    const CONFIG: LazyConfig = LazyConfig::LISTS;
    const LINEAR: bool = true;
}

impl<T: Time, E> Form<T, E> for SkewHeap<T, E> {
    const ALWAYS_DIRECT: bool = true;
}

impl_queue_traits!(LazyQueue; checkpoints, by_reference);
impl_queue_traits!(LazyListQueue; checkpoints, by_reference);
impl_queue_traits!(LazySkewQueue; checkpoints, by_reference);
