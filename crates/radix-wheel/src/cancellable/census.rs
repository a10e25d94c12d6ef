//! Deciding from the events that reach the front whether the wheel of ticks pays.

use pes_core::Key;

use super::ticks::{MAX_TICKS, Window};
use crate::bit_length;

/// A count ends after this many different keys, or sooner if they have very many events.
const KEYS_PER_COUNT: usize = 64;
const EVENTS_PER_COUNT: usize = 1 << 14;
/// With fewer events per key, sorting a batch is cheaper than serving its keys one by one.
const MIN_TIES: usize = 4;
/// The counts for which the wheel stays off after it has taken too few of the events.
const REST: u8 = 30;

#[derive(Clone)]
pub(super) struct Census<K> {
    first_key: K,
    keys: usize,
    events: usize,
    rest: u8,
}

impl<K: Key> Census<K> {
    pub const fn new() -> Self {
        Self {
            first_key: K::ZERO,
            keys: 0,
            events: 0,
            rest: 0,
        }
    }

    /// Whether the count is complete.
    #[inline(always)]
    pub fn record(&mut self, events: usize, new_keys: usize) -> bool {
        self.events += events;
        self.keys += new_keys;
        self.keys >= KEYS_PER_COUNT || self.events >= EVENTS_PER_COUNT
    }

    /// The window for the next count, given the one that took `appended` slots during this.
    pub fn conclude(
        &mut self,
        horizon: K,
        window: Option<Window>,
        appended: usize,
    ) -> Option<Window> {
        let Self {
            first_key,
            keys,
            events,
            rest,
        } = *self;
        *self = Self {
            first_key: horizon,
            rest: rest.saturating_sub(1),
            ..Self::new()
        };
        if events < MIN_TIES * keys || rest > 0 {
            return None;
        }
        if window.is_some() && 3 * appended < 2 * events && keys >= KEYS_PER_COUNT {
            self.rest = REST;
            return None;
        }
        let shift = tick_shift(horizon - first_key.min(horizon), keys);
        match window {
            Some(old) if keys == 0 || (old.shift..=old.shift + 1).contains(&shift) => window,
            _ => Some(Window {
                shift,
                ticks: MAX_TICKS,
            }),
        }
    }
}

/// The widest power of two that is at most the mean gap, and leaves room for a whole window.
fn tick_shift<K: Key>(span: K, gaps: usize) -> u32 {
    let dropped = bit_length(span).saturating_sub(32);
    let gap = (span >> dropped).low_u64() / gaps.max(1) as u64;
    (gap.max(1).ilog2() + dropped).min(K::BITS - MAX_TICKS.ilog2() - 1)
}
