//! A calendar's buckets, and the scale that chooses among them.

use pes_core::Time;
use pes_core::list::{List, Nodes, Place};
use pes_core::pool::Link;

/// Maps times to days.
#[derive(Clone, Copy)]
pub struct Scale<T> {
    pub(crate) origin: Option<T>,
    pub(crate) days_per_unit: f64,
}

impl<T: Time> Scale<T> {
    /// The day of `time`. It never falls as `time` rises, and saturates at both ends.
    #[inline(always)]
    pub fn day(self, time: T) -> i64 {
        self.origin
            .map_or(0, |origin| (time.since(origin) * self.days_per_unit) as i64)
    }
}

/// A sorted list, and whatever a calendar keeps beside it.
pub trait Bucket: Copy + Default {
    /// The list.
    fn list(self) -> List;
    /// As [`List::insert`].
    fn file<T: Time, E>(
        &mut self,
        nodes: &mut Nodes<T, E>,
        link: Link,
        latest: Link,
        scale: Scale<T>,
    ) -> Place;
    /// A quicker [`file`](Self::file) that may decline, for a node that is likely to be the latest.
    #[inline(always)]
    fn try_push_back<T: Time, E>(&mut self, _nodes: &mut Nodes<T, E>, _link: Link) -> bool {
        false
    }
}

impl Bucket for List {
    #[inline]
    fn list(self) -> List {
        self
    }

    #[inline(always)]
    fn file<T: Time, E>(
        &mut self,
        nodes: &mut Nodes<T, E>,
        link: Link,
        latest: Link,
        _: Scale<T>,
    ) -> Place {
        self.insert(nodes, link, latest)
    }

    #[inline(always)]
    fn try_push_back<T: Time, E>(&mut self, nodes: &mut Nodes<T, E>, link: Link) -> bool {
        List::try_push_back(self, nodes, link)
    }
}
