//! Noticing that pushes keep landing in the front, where each costs an insertion.

/// Growth by this much means a burst of pushes, which are cheaper to append than to insert.
const BURST: usize = 12;
/// Shifting this many entries costs about as much as a spill.
const MAX_SHIFTED: usize = 256;
/// A shorter front is not worth spilling.
const MIN_LEN: usize = 24;

/// What has happened to the front since it was last filled or spilled.
#[derive(Clone, Copy)]
pub(crate) struct Crowding {
    shortest: usize,
    shifted: usize,
}

impl Crowding {
    pub const NONE: Self = Self {
        shortest: usize::MAX,
        shifted: 0,
    };

    /// Records an insertion that left the front `len` long, and tells whether to spill it.
    #[inline(always)]
    pub fn record(&mut self, len: usize, shifted: usize) -> bool {
        self.shortest = self.shortest.min(len);
        self.shifted += shifted;
        len > MIN_LEN && (len - self.shortest >= BURST || self.shifted > MAX_SHIFTED)
    }

    /// Whether no push has had to pass another entry.
    #[inline(always)]
    pub fn is_calm(&self) -> bool {
        self.shifted == 0
    }
}
