//! Decides when the ring is worth having.
//!
//! A push that the ring takes, or would take, earns one credit, and a miss costs several. The ring
//! is built when the credit is full, and dropped when it is gone. Without a ring the gauge mostly
//! rests, so that a load that will never suit one pays only for a countdown.

/// The ring is kept while there are this many hits for each miss. With fewer, the toss-up between
/// ring and overflow costs more than the ring saves.
const MISS: usize = 12;
/// The full credit, and the shortest rest, in pushes per slot. A short run then ends without having
/// paid for a ring.
const PUSHES_PER_SLOT: usize = 4;
/// A ring that took fewer pushes per slot than this was a waste, and doubles the next rest.
const PUSHES_TO_PAY_OFF: usize = 64;
const LONGEST_REST: usize = 1 << 20;

pub(crate) struct Gauge {
    /// The pushes until it looks again.
    pub countdown: usize,
    pub credit: usize,
    pub full: usize,
    rest: usize,
    /// The ring's count of hits at its last miss.
    hits_seen: usize,
}

impl Gauge {
    pub const fn new(slots: usize) -> Self {
        let full = slots * PUSHES_PER_SLOT;
        Self {
            countdown: full,
            credit: 0,
            full,
            rest: full,
            hits_seen: 0,
        }
    }

    /// Counts a push while there is no ring. Unless it is resting, it must be shown the push.
    #[inline(always)]
    pub fn is_resting(&mut self) -> bool {
        let is_resting = self.countdown > 0;
        if is_resting {
            self.countdown -= 1;
        }
        is_resting
    }

    /// Whether to build the ring, after a push that it would or would not have taken.
    pub fn fills(&mut self, is_hit: bool) -> bool {
        match self.credit.checked_sub(MISS) {
            _ if is_hit => self.credit += 1,
            Some(left) => self.credit = left,
            None => (self.credit, self.countdown) = (0, MISS * MISS),
        }
        self.credit >= self.full
    }

    /// Whether to drop the ring after more `misses`. `hits` is its count so far, which wraps.
    #[inline]
    pub fn empties(&mut self, hits: usize, misses: usize) -> bool {
        let earned = hits.wrapping_sub(self.hits_seen);
        self.hits_seen = hits;
        let credit = self.credit.saturating_add(earned).min(self.full);
        self.credit = credit.saturating_sub(misses.saturating_mul(MISS));
        self.credit == 0
    }

    /// Starts the rest that follows a ring with so many `hits`.
    pub fn rest_after(&mut self, hits: usize) {
        self.rest = match hits / (PUSHES_TO_PAY_OFF / PUSHES_PER_SLOT) < self.full {
            true => (2 * self.rest).min(LONGEST_REST),
            false => self.full,
        };
        (self.countdown, self.credit, self.hits_seen) = (self.rest, 0, 0);
    }
}
