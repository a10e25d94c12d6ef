//! What a queue reports about its adaptation.

use crate::Months;

/// The resize criteria, in the paper's order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Criterion {
    /// 1: the average number of events per month is within its bounds.
    Average,
    /// 2: the insertion part of the near future is not overfull.
    NearFuture,
    /// 3: the very far future is not overfull.
    VeryFarFuture,
    /// 4: the far half of the months is put to use.
    FarHalf,
    /// 5: the first months hold no peak.
    Peak,
}

pub(crate) const CRITERIA: usize = 5;

/// A snapshot of a queue's counters.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct LazyStats {
    /// The present months. A small queue has none.
    pub months: Option<Months>,
    /// How often the events were dealt out to new months, the first sizing included.
    pub resizes: u64,
    /// The resizes that calculated the months directly.
    pub direct_sizings: u64,
    /// How often the month length was halved. One resize may take several such steps.
    pub length_halvings: u64,
    /// How often the month length was doubled.
    pub length_doublings: u64,
    /// How often the number of months was halved.
    pub count_halvings: u64,
    /// How often the number of months was doubled.
    pub count_doublings: u64,
    /// Events that went through a sort, not counting remembered sorted prefixes.
    pub events_sorted: u64,
    /// Month arrays taken from the allocator.
    pub arrays_allocated: u64,
    /// Month arrays taken from the free lists.
    pub arrays_recycled: u64,
    /// Pushes into the near future.
    #[cfg(feature = "stats")]
    pub near_pushes: u64,
    /// Pushes into a month.
    #[cfg(feature = "stats")]
    pub far_pushes: u64,
    /// Pushes into the very far future.
    #[cfg(feature = "stats")]
    pub very_far_pushes: u64,
    pub(crate) resizes_by_criterion: [u64; CRITERIA],
}

impl LazyStats {
    /// The resizes set off by a breach of `criterion`.
    pub fn resizes_for(&self, criterion: Criterion) -> u64 {
        self.resizes_by_criterion[criterion as usize]
    }
}
