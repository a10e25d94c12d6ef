//! How wide to make new digits.
//!
//! A wider digit saves moves, but each of its buckets in use holds a chunk that is half empty. The
//! widths therefore follow the load, and keep that waste under about 45 bytes an event.

/// Widths in bits.
#[derive(Clone, Copy)]
pub(crate) struct Widths {
    /// Of the lowest digit, whose level sees every event.
    pub finest: u32,
    /// The most that the lowest digit is stretched to when that saves a level.
    pub stretched: u32,
    /// Of the digits above it, up to `headroom` bits beyond the keys seen.
    pub upper: u32,
    pub headroom: u32,
    /// Of the digits above those, where few events will land.
    pub sparse: u32,
}

/// Beyond 2 to this power events, waste weighs little, and the caches set the widths.
const LARGE: u32 = 15;
/// The events that pay for one bucket in use.
const EVENTS_PER_BUCKET: u32 = 22;

impl Widths {
    /// For a wheel of `events`, whose new levels are to cover `busy_bits`.
    pub fn for_load(events: usize, busy_bits: u32, buckets_in_use: impl Fn() -> usize) -> Self {
        let size = (events.max(1024) - 1).ilog2() + 1;
        if size > LARGE {
            let upper = (events.ilog2() - 9).clamp(8, 11);
            let (finest, stretched) = ((upper - 2).max(8), upper.max(10));
            return Self {
                finest,
                stretched,
                upper,
                headroom: 4,
                sparse: 3,
            };
        }
        // A long tail of times takes buckets on every level, which leaves fewer for the finest.
        let tail = buckets_in_use() as u32 + 2 * busy_bits.saturating_sub(size - 3);
        let affordable = ((1 << size) / EVENTS_PER_BUCKET).saturating_sub(tail);
        let stretched = affordable.max(8).ilog2();
        Self {
            finest: stretched.min(8),
            stretched,
            upper: (size - 8).min(stretched - 3).max(1),
            headroom: 2,
            sparse: (size - 9).min(3),
        }
    }
}
