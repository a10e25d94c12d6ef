//! What a queue reports about its adaptation.

/// A snapshot of a queue's counters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct LadderStats {
    /// The rungs in use.
    pub rungs: usize,
    /// The buckets still ahead in those rungs.
    pub buckets: usize,
    /// How often Top was emptied into the tiers below.
    pub epochs: u64,
    /// Rungs made from Top.
    pub rungs_from_top: u64,
    /// Rungs made from a bucket over the threshold.
    pub rungs_from_buckets: u64,
    /// Rungs made from a Bottom over the threshold.
    pub rungs_from_bottom: u64,
    /// How often all events went back to Top, because Bottom was long and no rung was left, or
    /// because too few events were left for the rungs.
    pub restarts: u64,
    /// Pushes into Top.
    #[cfg(feature = "stats")]
    pub top_pushes: u64,
    /// Pushes into a rung.
    #[cfg(feature = "stats")]
    pub rung_pushes: u64,
    /// Pushes into Bottom.
    #[cfg(feature = "stats")]
    pub bottom_pushes: u64,
}

/// Adds one to a counter that exists only with the `stats` feature.
macro_rules! count {
    ($counter:expr) => {
        #[cfg(feature = "stats")]
        {
            $counter += 1;
        }
    };
}
pub(crate) use count;
