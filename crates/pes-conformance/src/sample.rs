//! The time types of the checks, and how one script speaks of all of them.

use std::cell::Cell;
use std::time::Duration;

use pes_core::Time;

use crate::token::scramble;

/// A stretch of a time type's range. Within one, a later tick is never an earlier time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Region {
    /// The smallest steps up from the lowest time, which is tick 0.
    Lowest,
    Ordinary,
    /// The smallest steps around a place where many bits of the key change.
    Seam,
    /// The ticks are spread over the whole range.
    Whole,
    /// The smallest steps down from the highest time, which is tick 0.
    Highest,
    /// NaN, in a type that has it.
    Nan,
}

/// A time, before its type is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Moment {
    pub region: Region,
    pub tick: i64,
    /// The rank of a pair, and the sign of a float's zero.
    pub rank: i8,
}

impl Region {
    pub(crate) const fn at(self, tick: i64) -> Moment {
        Moment {
            region: self,
            tick,
            rank: 0,
        }
    }
}

/// The exact bits of a time.
pub type Stamp = u128;

pub trait Sealed: Time + 'static {
    const NAME: &'static str;
    fn stamp_of(moment: Moment) -> Stamp;
    fn from_stamp(stamp: Stamp) -> Self;
    fn stamp(self) -> Stamp;
}

/// The time types that the checks know: `f64`, [`Ticks`], `i128`, `Duration`, `(f64, i8)`, `u64`
/// and `i64`.
pub trait SampleTime: Sealed {}
impl<T: Sealed> SampleTime for T {}

/// What the checks need of a time type, without the type.
#[derive(Clone, Copy)]
pub(crate) struct Clock {
    pub name: &'static str,
    pub stamp_of: fn(Moment) -> Stamp,
    /// `None` for NaN.
    pub key: fn(Stamp) -> Option<u128>,
    pub show: fn(Stamp) -> String,
}

impl Clock {
    pub(crate) fn of<T: SampleTime>() -> Self {
        Self {
            name: T::NAME,
            stamp_of: T::stamp_of,
            key: |stamp| {
                let time = T::from_stamp(stamp);
                time.is_valid().then(|| time.key().into())
            },
            show: |stamp| format!("{:?}", T::from_stamp(stamp)),
        }
    }

    /// An ordinary time.
    pub(crate) fn tick(self, tick: u64) -> Stamp {
        (self.stamp_of)(Region::Ordinary.at(tick as i64))
    }
}

/// Places a moment among the integers `min..=max`.
fn place(Moment { region, tick, .. }: Moment, [min, origin, seam, max]: [i128; 4]) -> i128 {
    let tick = i128::from(tick);
    let place = match region {
        Region::Lowest => min.saturating_add(tick),
        Region::Ordinary | Region::Nan => origin + tick,
        Region::Seam => seam + tick,
        Region::Highest => max.saturating_add(tick),
        Region::Whole => {
            let stride = (max.abs_diff(min) >> 64) + 1;
            let jitter = u128::from(scramble(tick as u64)) % stride;
            min.saturating_add_unsigned(tick.abs_diff(i64::MIN.into()) * stride + jitter)
        }
    };
    place.clamp(min, max)
}

/// Leaves unsigned types some room for negative ticks.
const UNSIGNED_ORIGIN: i128 = 1_000_000;

macro_rules! impl_for_integers {
    ($($integer:ident: origin $origin:expr, seam $seam:expr;)*) => {$(
        impl Sealed for $integer {
            const NAME: &'static str = stringify!($integer);

            fn stamp_of(moment: Moment) -> Stamp {
                place(moment, [Self::MIN as i128, $origin, $seam, Self::MAX as i128]) as Stamp
            }

            fn from_stamp(stamp: Stamp) -> Self {
                stamp as Self
            }

            fn stamp(self) -> Stamp {
                self as Stamp
            }
        }
    )*};
}
impl_for_integers! {
    u64: origin UNSIGNED_ORIGIN, seam 1 << 63;
    i64: origin 0, seam 1 << 60;
    i128: origin 0, seam 1 << 100;
}

impl Sealed for f64 {
    const NAME: &'static str = "f64";

    fn stamp_of(moment: Moment) -> Stamp {
        let infinity = i128::from(f64::INFINITY.to_bits());
        let time = match moment.region {
            // Tenths are inexact, so they fall on either side of a bucket's edge.
            Region::Ordinary => moment.tick as f64 / 10.0,
            Region::Nan => f64::NAN.copysign(moment.tick as f64),
            _ => {
                let steps = place(moment, [-infinity, 0, 0, infinity]);
                f64::from_bits(steps.unsigned_abs() as u64).copysign(steps as f64)
            }
        };
        let negative_zero = time == 0.0 && moment.rank < 0;
        if negative_zero { -0.0 } else { time }.stamp()
    }

    fn from_stamp(stamp: Stamp) -> Self {
        Self::from_bits(stamp as u64)
    }

    fn stamp(self) -> Stamp {
        self.to_bits().into()
    }
}

impl Sealed for (f64, i8) {
    const NAME: &'static str = "(f64, i8)";

    fn stamp_of(moment: Moment) -> Stamp {
        (f64::from_stamp(f64::stamp_of(moment)), moment.rank).stamp()
    }

    fn from_stamp(stamp: Stamp) -> Self {
        (f64::from_stamp(stamp), (stamp >> 64) as i8)
    }

    fn stamp(self) -> Stamp {
        Stamp::from(self.1 as u8) << 64 | self.0.stamp()
    }
}

const NANOS_PER_SECOND: u128 = 1_000_000_000;

impl Sealed for Duration {
    const NAME: &'static str = "Duration";

    fn stamp_of(moment: Moment) -> Stamp {
        let second = NANOS_PER_SECOND as i128;
        // At 2³⁴ seconds the key outgrows 64 bits.
        let landmarks = [0, second, second << 34, Self::MAX.as_nanos() as i128];
        place(moment, landmarks) as Stamp
    }

    fn from_stamp(nanos: Stamp) -> Self {
        let seconds = nanos / NANOS_PER_SECOND;
        Self::new(seconds as u64, (nanos % NANOS_PER_SECOND) as u32)
    }

    fn stamp(self) -> Stamp {
        self.as_nanos()
    }
}

/// A `u64` time that counts how often a queue looks at it, so that costs need no clock.
#[derive(Clone, Copy, Debug)]
pub struct Ticks(u64);

thread_local! {
    static LOOKS: Cell<u64> = const { Cell::new(0) };
}

impl Ticks {
    /// How often `work` looks at a time.
    pub(crate) fn looks(work: impl FnOnce()) -> u64 {
        let before = LOOKS.get();
        work();
        LOOKS.get() - before
    }
}

impl Time for Ticks {
    type Ordinal = u64;

    #[inline]
    fn ordinal(self) -> u64 {
        LOOKS.set(LOOKS.get() + 1);
        self.0
    }
}

impl Sealed for Ticks {
    const NAME: &'static str = "Ticks";

    fn stamp_of(moment: Moment) -> Stamp {
        u64::stamp_of(moment)
    }

    fn from_stamp(stamp: Stamp) -> Self {
        Self(stamp as u64)
    }

    fn stamp(self) -> Stamp {
        self.0.into()
    }
}
