//! Recognises the built-in times. An optimised build answers these questions as it compiles.
#![allow(unsafe_code, reason = "`TypeId::of` refuses a type that may borrow")]

use core::any::TypeId;
use core::marker::PhantomData;
use core::mem::{transmute, transmute_copy};

use pes_core::{Key, KeyOf, Time};

/// Whether `T` is `Known`, which must have no lifetime parameter.
#[inline(always)]
fn is<T, Known: 'static>() -> bool {
    trait Identified {
        fn id(&self) -> TypeId
        where
            Self: 'static;
    }
    impl<T> Identified for PhantomData<T> {
        #[inline(always)]
        fn id(&self) -> TypeId
        where
            Self: 'static,
        {
            TypeId::of::<T>()
        }
    }
    // SAFETY: only a lifetime changes, and the object holds no data that could outlive it.
    let marker: &(dyn Identified + 'static) =
        unsafe { transmute(&PhantomData::<T> as &dyn Identified) };
    marker.id() == TypeId::of::<Known>()
}

/// A float's ticks are its last bits, so no model's delays are a few of them.
#[inline(always)]
pub(crate) fn is_float<T>() -> bool {
    is::<T, f64>() || is::<T, f32>()
}

/// The time that has this key, if `T` is an integer of up to 64 bits.
#[inline(always)]
pub(crate) fn integer_at<T: Time>(key: KeyOf<T>) -> Option<T> {
    macro_rules! try_each {
        ($($integer:ty),*) => {$(
            if is::<T, $integer>() {
                let time = (key.low_u64() as $integer).wrapping_add(<$integer>::MIN);
                // SAFETY: the two types are the same.
                return Some(unsafe { transmute_copy(&time) });
            }
        )*};
    }
    try_each!(u64, i64, u32, i32, usize, isize, u16, i16, u8, i8);
    None
}

/// Whether events need their times beside them, as [`integer_at`] cannot give them back.
#[inline(always)]
pub(crate) fn is_stored<T: Time>() -> bool {
    integer_at::<T>(Key::ZERO).is_none()
}
