//! One rung: unsorted buckets of equal width.

use pes_core::{Key, Time};

/// Events with equal times in push order, and in no other order.
pub(crate) type Bucket<T, E> = Vec<(T, E)>;

/// The earliest and the latest time of some events.
#[derive(Clone, Copy)]
pub(crate) struct Extent<T> {
    pub(crate) earliest: T,
    pub(crate) latest: T,
}

impl<T: Time> Extent<T> {
    /// `events` is not empty.
    pub(crate) fn of<E>(events: &[(T, E)]) -> Self {
        let (mut earliest, mut latest) = (events[0].0, events[0].0);
        for &(time, _) in events {
            earliest = if time.precedes(earliest) {
                time
            } else {
                earliest
            };
            latest = if latest.precedes(time) { time } else { latest };
        }
        Self { earliest, latest }
    }

    pub(crate) fn is_one_time(self) -> bool {
        !self.earliest.precedes(self.latest)
    }
}

#[derive(Clone, Copy)]
enum Width {
    /// The reciprocal of a width in units of time.
    BucketsPerUnit(f64),
    /// A width of 2ᵏ keys, for times whose distance is zero (ranks) or infinite.
    KeyBits(u32),
}

/// Maps times to buckets. It never reverses two times and never parts equal ones, so rounding can
/// cost speed but not order.
#[derive(Clone, Copy)]
struct Scale<T> {
    start: T,
    width: Width,
    last: u32,
}

impl<T: Time> Scale<T> {
    /// A scale that parts the two ends of `extent`, which differ.
    fn new(Extent { earliest, latest }: Extent<T>, buckets: u32) -> Self {
        let buckets_per_unit = f64::from(buckets) / latest.since(earliest);
        let width = if buckets_per_unit.is_normal() {
            Width::BucketsPerUnit(buckets_per_unit)
        } else {
            let keys: u128 = (latest.key() - earliest.key()).into();
            Width::KeyBits((keys.ilog2() + 1).saturating_sub(buckets.ilog2()))
        };
        Self {
            start: earliest,
            width,
            last: buckets - 1,
        }
    }

    /// Times outside the rung go to its first or last bucket.
    #[inline]
    fn bucket_of(&self, time: T) -> usize {
        let index = match self.width {
            Width::BucketsPerUnit(factor) => (time.since(self.start) * factor) as u32,
            Width::KeyBits(bits) => {
                let start = self.start.key();
                let index = (time.key().max(start) - start) >> bits;
                index.min(u64::from(u32::MAX).into()).low_u64() as u32
            }
        };
        index.min(self.last) as usize
    }
}

pub(crate) struct Rung<T, E> {
    scale: Scale<T>,
    /// Those before `current` and after the scale's last are empty, and kept for their arrays.
    buckets: Vec<Bucket<T, E>>,
    /// The first bucket not yet handed down.
    current: usize,
}

/// Leaves out the buckets that are kept only for their arrays.
impl<T: Clone, E: Clone> Clone for Rung<T, E> {
    fn clone(&self) -> Self {
        Self {
            scale: self.scale.clone(),
            buckets: self.buckets[..=self.scale.last as usize].to_vec(),
            current: self.current,
        }
    }
}

impl<T: Time, E> Rung<T, E> {
    /// Spreads `events` over `count` buckets, using the empty `buckets` of an earlier rung.
    pub(crate) fn spread(
        events: &mut Bucket<T, E>,
        extent: Extent<T>,
        count: u32,
        mut buckets: Vec<Bucket<T, E>>,
    ) -> Self {
        let scale = Scale::new(extent, count);
        buckets.resize_with(buckets.len().max(count as usize), Vec::new);
        for entry in events.drain(..) {
            buckets[scale.bucket_of(entry.0)].push(entry);
        }
        Self {
            scale,
            buckets,
            current: 0,
        }
    }

    pub(crate) fn into_buckets(self) -> Vec<Bucket<T, E>> {
        self.buckets
    }

    /// The index of the bucket for `time`, unless that has been handed down.
    #[inline]
    pub(crate) fn index_of(&self, time: T) -> Option<usize> {
        Some(self.scale.bucket_of(time)).filter(|&index| index >= self.current)
    }

    #[inline]
    pub(crate) fn bucket_for(&mut self, time: T) -> Option<&mut Bucket<T, E>> {
        self.index_of(time).map(|index| &mut self.buckets[index])
    }

    /// Moves on to the next bucket that has events, and returns whether there is one.
    #[inline]
    pub(crate) fn skip_empty_buckets(&mut self) -> bool {
        let empty = self.ahead().iter().position(|bucket| !bucket.is_empty());
        empty.map(|empty| self.current += empty).is_some()
    }

    /// Moves past the current bucket, and returns it to be emptied.
    #[inline]
    pub(crate) fn pass_bucket(&mut self) -> &mut Bucket<T, E> {
        self.current += 1;
        &mut self.buckets[self.current - 1]
    }

    /// The buckets not yet handed down.
    #[inline]
    pub(crate) fn ahead(&self) -> &[Bucket<T, E>] {
        &self.buckets[self.current..self.scale.last as usize + 1]
    }

    pub(crate) fn ahead_mut(&mut self) -> &mut [Bucket<T, E>] {
        &mut self.buckets[self.current..self.scale.last as usize + 1]
    }

    /// Whether each event is in the bucket of its time.
    pub(crate) fn is_well_spread(&self) -> bool {
        self.buckets.iter().enumerate().all(|(index, bucket)| {
            bucket
                .iter()
                .all(|&(time, _)| self.index_of(time) == Some(index))
        })
    }
}
