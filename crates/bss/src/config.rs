//! The queue's one parameter.

use pes_core::ConfigError;

/// How a [`BssQueue`](crate::BssQueue) is tuned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct BssConfig {
    /// The paper's B: the most nodes that a search passes in one level. At least 2; default 8.
    pub bound: usize,
}

impl BssConfig {
    /// The default config with another B.
    pub const fn with_bound(bound: usize) -> Self {
        Self { bound }
    }

    /// Checks that the parameters are in range.
    pub fn validate(&self) -> Result<(), ConfigError> {
        // With B = 1 the height can grow as fast as the queue.
        ConfigError::check(self.bound >= 2, "bound", "at least 2")
    }
}

impl Default for BssConfig {
    fn default() -> Self {
        Self::with_bound(8)
    }
}
