//! The queue's parameters.

use pes_core::ConfigError;

/// How a [`LadderQueue`](crate::LadderQueue) is tuned.
///
/// ```
/// use ladder_queue::{LadderConfig, LadderQueue};
///
/// let mut config = LadderConfig::default();
/// config.threshold = 32;
/// assert!(LadderQueue::<f64, ()>::with_config(config).is_ok());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LadderConfig {
    /// The paper's THRES: more events than this are spread over a rung, not sorted. At least 1.
    pub threshold: usize,
    /// The most rungs in use at once. At least 1.
    pub max_rungs: usize,
    /// A new rung gets one bucket for this many events. At least 1.
    pub events_per_bucket: usize,
    /// The most buckets in a rung. At least 2.
    pub max_buckets: usize,
}

impl LadderConfig {
    /// The published parameters: threshold 50, 8 rungs, and a bucket for every event.
    pub const PAPER: Self = Self {
        threshold: 50,
        max_rungs: 8,
        events_per_bucket: 1,
        max_buckets: usize::MAX,
    };

    /// Checks that the parameters are in range.
    pub fn validate(&self) -> Result<(), ConfigError> {
        let check = ConfigError::check;
        check(self.threshold >= 1, "threshold", "at least 1")?;
        check(self.max_rungs >= 1, "max_rungs", "at least 1")?;
        check(
            self.events_per_bucket >= 1,
            "events_per_bucket",
            "at least 1",
        )?;
        check(self.max_buckets >= 2, "max_buckets", "at least 2")
    }

    /// How many buckets a rung for `events` gets. Bucket indices are 32 bits wide.
    pub(crate) fn buckets_for(&self, events: usize) -> u32 {
        let buckets = (events / self.events_per_bucket).clamp(2, self.max_buckets);
        u32::try_from(buckets).unwrap_or(u32::MAX)
    }
}

/// The paper's threshold and rungs, with 2 events to a bucket and at most 1,024 buckets to a rung,
/// which suits today's caches.
impl Default for LadderConfig {
    fn default() -> Self {
        Self {
            events_per_bucket: 2,
            max_buckets: 1024,
            ..Self::PAPER
        }
    }
}
