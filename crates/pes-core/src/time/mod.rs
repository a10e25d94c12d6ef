//! What a queue needs to know about a point in simulated time.

mod compound;

use core::fmt::Debug;
use core::time::Duration;

use crate::{Key, KeyOf, Ordinal};

/// A point in simulated time.
///
/// Implemented for `f32`, `f64`, every integer, `bool`, [`Duration`], [`Reverse`] of a time, and
/// pairs `(time, rank)` and triples `(time, rank, rank)` of up to 128 bits in all. A type of your
/// own needs only its place in the order:
///
/// ```
/// use pes_core::Time;
///
/// #[derive(Clone, Copy, Debug)]
/// struct Picoseconds(u64);
///
/// impl Time for Picoseconds {
///     type Ordinal = u64;
///     fn ordinal(self) -> u64 { self.0 }
/// }
///
/// assert!((Picoseconds(1), 9u8).precedes((Picoseconds(2), 0u8)));
/// ```
///
/// A newtype over a float should also forward [`is_valid`](Self::is_valid), so that NaN is
/// refused, and [`since`](Self::since), so that bucket queues see real distances.
///
/// A pair that is too wide does not build, though it passes `cargo check`. Narrow the rank, or take
/// `radix_wheel::RankedWheel`.
///
/// ```compile_fail
/// use pes_core::Time;
/// (0u128, 0u8).key();
/// ```
///
/// [`Reverse`]: core::cmp::Reverse
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a time that a queue can order",
    label = "not a `Time`",
    note = "a time is a float, an integer, a `bool`, a `Duration`, a `Reverse` of one, or a pair or triple of these",
    note = "for a type of your own, implement `Time`; wrap a type from another crate in one of your own first",
    note = "for an `Instant` or a `SystemTime`, use the `Duration` since a fixed start",
    note = "for a rank that is only `Ord`, such as an enum or a `String`, use `radix_wheel::RankedWheel<Time, Rank, Event>`"
)]
pub trait Time: Copy + Debug {
    /// `u32`, `u64` or `u128`.
    type Ordinal: Ordinal;

    /// How many low bits of the ordinal are used. Matters only inside a pair, a triple or a
    /// `Reverse`, where a debug build panics at an ordinal that needs more.
    const ORDINAL_BITS: u32 = <Self::Ordinal as Ordinal>::BITS;

    /// Stops the build if the type is too wide. The error names the line that calls the first
    /// function to mention this, so a queue mentions it in `push` itself.
    #[doc(hidden)]
    const FITS_A_KEY: () = assert!(
        Self::ORDINAL_BITS <= 128,
        "a time and its ranks may have at most 128 bits, of which a `Duration` takes 94: use a \
         narrower rank, such as `u32`, or `radix_wheel::RankedWheel<Time, Rank, Event>`, which \
         takes a rank of any width"
    );

    /// The place of this time in the order: earlier is smaller, and equal ordinals are a tie.
    fn ordinal(self) -> Self::Ordinal;

    /// Whether this time has a place in the order. Only NaN has none.
    #[inline]
    fn is_valid(self) -> bool {
        true
    }

    /// How far this time lies after `origin`; negative if before. Bucket queues divide it by a
    /// width.
    ///
    /// It may round or be infinite, but for valid times it is never NaN, is the same for times
    /// that tie, and never falls as `self` gets later.
    #[inline]
    fn since(self, origin: Self) -> f64 {
        let (key, origin) = (self.key(), origin.key());
        if key >= origin {
            to_f64(key - origin)
        } else {
            -to_f64(origin - key)
        }
    }

    /// The ordinal, widened to 64 or 128 bits. Not meant to be overridden.
    #[inline]
    fn key(self) -> KeyOf<Self> {
        KeyOf::<Self>::from(self.ordinal())
    }

    /// Whether `self.key() < other.key()`. Override it only to get the same answer faster.
    #[inline]
    fn precedes(self, other: Self) -> bool {
        self.key() < other.key()
    }
}

#[inline]
fn to_f64<K: Key>(distance: K) -> f64 {
    let wide: u128 = distance.into();
    // Only the signed 64-bit conversion is a single instruction.
    match i64::try_from(wide) {
        Ok(narrow) => narrow as f64,
        Err(_) => wide_to_f64(wide),
    }
}

#[cold]
fn wide_to_f64(distance: u128) -> f64 {
    distance as f64
}

macro_rules! impl_time_for_integers {
    ($($integer:ty => $ordinal:ty),*) => {$(
        impl Time for $integer {
            type Ordinal = $ordinal;
            const ORDINAL_BITS: u32 = <$integer>::BITS;

            #[inline]
            fn ordinal(self) -> $ordinal {
                (self as $ordinal).wrapping_sub(<$integer>::MIN as $ordinal)
            }
        }
    )*};
}
impl_time_for_integers!(
    u8 => u32, u16 => u32, u32 => u32, u64 => u64, u128 => u128, usize => u64,
    i8 => u32, i16 => u32, i32 => u32, i64 => u64, i128 => u128, isize => u64
);

/// `false` comes first.
impl Time for bool {
    type Ordinal = u32;
    const ORDINAL_BITS: u32 = 1;

    #[inline]
    fn ordinal(self) -> u32 {
        self.into()
    }
}

macro_rules! impl_time_for_floats {
    ($($float:ty => $ordinal:ty),*) => {$(
        impl Time for $float {
            type Ordinal = $ordinal;

            #[inline]
            fn ordinal(self) -> $ordinal {
                const SIGN: $ordinal = 1 << (<$ordinal>::BITS - 1);
                // Sign and magnitude to a biased integer; both zeros land on SIGN.
                let bits = self.to_bits();
                if bits & SIGN == 0 { bits | SIGN } else { bits.wrapping_neg() }
            }

            #[inline]
            fn is_valid(self) -> bool {
                !self.is_nan()
            }

            #[inline]
            fn since(self, origin: Self) -> f64 {
                // Subtracting an infinity from itself would give NaN.
                if self == origin { 0.0 } else { f64::from(self) - f64::from(origin) }
            }

            #[inline]
            fn precedes(self, other: Self) -> bool {
                self < other
            }
        }
    )*};
}
impl_time_for_floats!(f32 => u32, f64 => u64);

const NANOSECOND_BITS: u32 = 30;

/// Distances are in nanoseconds.
impl Time for Duration {
    type Ordinal = u128;
    const ORDINAL_BITS: u32 = u64::BITS + NANOSECOND_BITS;

    #[inline]
    fn ordinal(self) -> u128 {
        u128::from(self.as_secs()) << NANOSECOND_BITS | u128::from(self.subsec_nanos())
    }

    #[inline]
    fn since(self, origin: Self) -> f64 {
        self.as_nanos().since(origin.as_nanos())
    }
}
