//! The unsigned integers that order times.

use core::fmt::Debug;
use core::hash::Hash;
use core::ops::{BitAnd, BitOr, BitXor, Not, Shl, Shr, Sub};

use crate::Time;

mod sealed {
    pub trait Sealed {}
    impl Sealed for u32 {}
    impl Sealed for u64 {}
    impl Sealed for u128 {}
}

/// The key of the time type `T`: `u64` where that suffices, else `u128`.
pub type KeyOf<T> = <<T as Time>::Ordinal as Ordinal>::Key;

/// What queues sort by: `u64` or `u128`.
pub trait Key:
    sealed::Sealed
    + Copy
    + Ord
    + Hash
    + Debug
    + Send
    + Sync
    + From<u64>
    + Into<u128>
    + Sub<Output = Self>
    + Not<Output = Self>
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
    + BitXor<Output = Self>
    + Shl<u32, Output = Self>
    + Shr<u32, Output = Self>
    + 'static
{
    /// The width of the type.
    const BITS: u32;
    /// The smallest key.
    const ZERO: Self;
    /// The largest key.
    const MAX: Self;

    /// The number of zero bits above the highest one.
    fn leading_zeros(self) -> u32;
    /// The low 64 bits.
    fn low_u64(self) -> u64;
}

macro_rules! impl_key {
    ($($key:ty),*) => {$(
        impl Key for $key {
            const BITS: u32 = <$key>::BITS;
            const ZERO: Self = 0;
            const MAX: Self = <$key>::MAX;

            #[inline]
            fn leading_zeros(self) -> u32 {
                <$key>::leading_zeros(self)
            }

            #[inline]
            fn low_u64(self) -> u64 {
                self as u64
            }
        }
    )*};
}
impl_key!(u64, u128);

/// The integer a [`Time`] maps to: `u32`, `u64` or `u128`.
///
/// It differs from [`Key`] in having `u32`, which lets a pair of two narrow types keep a 64-bit key.
pub trait Ordinal: sealed::Sealed + Copy + Into<u128> {
    /// The width of the type.
    const BITS: u32;
    /// The narrowest key that holds this type.
    type Key: Key + From<Self>;

    #[doc(hidden)]
    type FollowedBy<Rank: Ordinal>: Ordinal;
    #[doc(hidden)]
    type FollowingU32: Ordinal;
    #[doc(hidden)]
    fn truncate(wide: u128) -> Self;
}

macro_rules! impl_ordinal {
    ($ordinal:ty, key: $key:ty, followed_by<$rank:ident>: $pair:ty, following_u32: $after:ty) => {
        impl Ordinal for $ordinal {
            const BITS: u32 = <$ordinal>::BITS;
            type Key = $key;
            type FollowedBy<$rank: Ordinal> = $pair;
            type FollowingU32 = $after;

            #[inline]
            fn truncate(wide: u128) -> Self {
                wide as Self
            }
        }
    };
}
impl_ordinal!(u32, key: u64, followed_by<Rank>: Rank::FollowingU32, following_u32: u64);
impl_ordinal!(u64, key: u64, followed_by<Rank>: u128, following_u32: u128);
impl_ordinal!(u128, key: u128, followed_by<Rank>: u128, following_u32: u128);
