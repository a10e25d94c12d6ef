//! Times made of other times.

use core::any::type_name;
use core::cmp::Reverse;

use crate::{Ordinal, Time};

/// The largest ordinal that `T` admits to.
#[inline]
fn max_ordinal<T: Time>() -> u128 {
    !u128::MAX.unbounded_shl(T::ORDINAL_BITS)
}

/// An ordinal that is about to be packed or mirrored, where extra bits would upset the order.
#[inline]
fn ordinal_of_part<T: Time>(part: T) -> u128 {
    let ordinal = part.ordinal().into();
    debug_assert!(
        ordinal <= max_ordinal::<T>(),
        "the ordinal of {part:?} is {ordinal}, which exceeds the ORDINAL_BITS of `{}`, {}",
        type_name::<T>(),
        T::ORDINAL_BITS
    );
    ordinal
}

/// Ordered by time, then by rank. Distances ignore the rank.
impl<T: Time, Rank: Time> Time for (T, Rank) {
    type Ordinal = <T::Ordinal as Ordinal>::FollowedBy<Rank::Ordinal>;
    const ORDINAL_BITS: u32 = T::ORDINAL_BITS + Rank::ORDINAL_BITS;

    #[inline]
    fn ordinal(self) -> Self::Ordinal {
        let () = Self::FITS_A_KEY;
        Ordinal::truncate(ordinal_of_part(self.0) << Rank::ORDINAL_BITS | ordinal_of_part(self.1))
    }

    #[inline]
    fn is_valid(self) -> bool {
        self.0.is_valid() && self.1.is_valid()
    }

    #[inline]
    fn since(self, origin: Self) -> f64 {
        self.0.since(origin.0)
    }
}

/// Ordered by time, then by each rank in turn. Distances ignore the ranks.
impl<T: Time, Rank: Time, SecondRank: Time> Time for (T, Rank, SecondRank) {
    type Ordinal = <((T, Rank), SecondRank) as Time>::Ordinal;
    const ORDINAL_BITS: u32 = <((T, Rank), SecondRank)>::ORDINAL_BITS;

    #[inline]
    fn ordinal(self) -> Self::Ordinal {
        ((self.0, self.1), self.2).ordinal()
    }

    #[inline]
    fn is_valid(self) -> bool {
        ((self.0, self.1), self.2).is_valid()
    }

    #[inline]
    fn since(self, origin: Self) -> f64 {
        self.0.since(origin.0)
    }
}

/// The greatest comes first. As a rank, that is the highest priority.
impl<T: Time> Time for Reverse<T> {
    type Ordinal = T::Ordinal;
    const ORDINAL_BITS: u32 = T::ORDINAL_BITS;

    #[inline]
    fn ordinal(self) -> T::Ordinal {
        Ordinal::truncate(max_ordinal::<T>() ^ ordinal_of_part(self.0))
    }

    #[inline]
    fn is_valid(self) -> bool {
        self.0.is_valid()
    }

    #[inline]
    fn since(self, origin: Self) -> f64 {
        -self.0.since(origin.0)
    }
}
