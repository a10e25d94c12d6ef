//! The time and event types that scripts are written in.

use std::time::Duration;

use pes_core::Time;

/// A time that a driver can add delays to, and that a peer can recover from its key.
pub trait ScriptTime: Time + Send + Sync + 'static {
    const ZERO: Self;

    /// The time `delay` after this one.
    fn plus(self, delay: Self) -> Self;
    /// The inverse of [`Time::ordinal`]. Higher bits are ignored.
    fn from_ordinal(ordinal: u128) -> Self;

    /// A word that differs between nearly all times, for checksums.
    #[inline]
    fn digest(self) -> u64 {
        let key: u128 = self.key().into();
        key as u64 ^ (key >> 64) as u64
    }
}

impl ScriptTime for f64 {
    const ZERO: Self = 0.0;

    #[inline]
    fn plus(self, delay: Self) -> Self {
        self + delay
    }

    #[inline]
    fn from_ordinal(ordinal: u128) -> Self {
        const SIGN: u64 = 1 << 63;
        let ordinal = ordinal as u64;
        Self::from_bits(match ordinal & SIGN {
            0 => ordinal.wrapping_neg(),
            _ => ordinal ^ SIGN,
        })
    }

    /// No pop gives `-0.0`, because every time is a sum that starts from `0.0`.
    #[inline]
    fn digest(self) -> u64 {
        self.to_bits()
    }
}

macro_rules! impl_script_time_for_integers {
    ($($integer:ty),*) => {$(
        impl ScriptTime for $integer {
            const ZERO: Self = 0;

            #[inline]
            fn plus(self, delay: Self) -> Self {
                self + delay
            }

            #[inline]
            fn from_ordinal(ordinal: u128) -> Self {
                (ordinal as Self).wrapping_add(Self::MIN)
            }
        }
    )*};
}
impl_script_time_for_integers!(i8, i32, i64);

impl ScriptTime for Duration {
    const ZERO: Self = Duration::ZERO;

    #[inline]
    fn plus(self, delay: Self) -> Self {
        self + delay
    }

    #[inline]
    fn from_ordinal(ordinal: u128) -> Self {
        const NANOSECOND_BITS: u32 = Duration::ORDINAL_BITS - u64::BITS;
        let nanoseconds = ordinal as u32 % (1 << NANOSECOND_BITS);
        Self::new((ordinal >> NANOSECOND_BITS) as u64, nanoseconds)
    }
}

/// A sum takes the rank of the delay.
impl<T: ScriptTime, Rank: ScriptTime> ScriptTime for (T, Rank) {
    const ZERO: Self = (T::ZERO, Rank::ZERO);

    #[inline]
    fn plus(self, (delay, rank): Self) -> Self {
        (self.0.plus(delay), rank)
    }

    #[inline]
    fn from_ordinal(ordinal: u128) -> Self {
        let time = T::from_ordinal(ordinal >> Rank::ORDINAL_BITS);
        (time, Rank::from_ordinal(ordinal))
    }
}

/// A `Duration` with a rank too wide to share a key with it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct RankedTime {
    pub time: Duration,
    pub rank: u64,
}

/// For the model alone, and good for 584 years. A contender gets the time and the rank apart.
impl Time for RankedTime {
    type Ordinal = u128;

    fn ordinal(self) -> u128 {
        self.time.as_nanos() << 64 | u128::from(self.rank)
    }
}

impl ScriptTime for RankedTime {
    const ZERO: Self = Self {
        time: Duration::ZERO,
        rank: 0,
    };

    #[inline]
    fn plus(self, Self { time, rank }: Self) -> Self {
        Self {
            time: self.time + time,
            rank,
        }
    }

    fn from_ordinal(ordinal: u128) -> Self {
        Self {
            time: Duration::from_nanos((ordinal >> 64) as u64),
            rank: ordinal as u64,
        }
    }

    #[inline]
    fn digest(self) -> u64 {
        self.time.digest() ^ self.rank
    }
}

/// An event that carries the number of its push.
pub trait ScriptEvent: Copy + 'static {
    fn numbered(id: u64) -> Self;
    fn id(&self) -> u64;
}

impl ScriptEvent for u64 {
    #[inline]
    fn numbered(id: u64) -> Self {
        id
    }

    #[inline]
    fn id(&self) -> u64 {
        *self
    }
}

/// An event of 64 bytes.
pub type LargeEvent = [u64; 8];

impl ScriptEvent for LargeEvent {
    #[inline]
    fn numbered(id: u64) -> Self {
        [id; 8]
    }

    #[inline]
    fn id(&self) -> u64 {
        self[0]
    }
}
