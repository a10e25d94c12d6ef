//! Keys and distances of the built-in time types.

use std::time::Duration;

use pes_core::{KeyOf, Time};

fn assert_rising<T: Time>(times: &[T]) {
    for (i, &a) in times.iter().enumerate() {
        assert!(a.is_valid());
        assert_eq!(a.since(a), 0.0, "{a:?}");
        let key: u128 = a.key().into();
        assert!(128 - key.leading_zeros() <= T::ORDINAL_BITS, "{a:?}");
        for &b in &times[i + 1..] {
            assert!(a.key() < b.key(), "{a:?} < {b:?}");
            assert!(a.precedes(b) && !b.precedes(a), "{a:?} < {b:?}");
            for &origin in times {
                assert!(a.since(origin) <= b.since(origin), "{a:?} {b:?} {origin:?}");
            }
        }
    }
}

#[test]
fn integers_keep_their_order() {
    macro_rules! check {
        ($($unsigned:ty, $signed:ty);*) => {$(
            assert_rising::<$unsigned>(&[0, 1, <$unsigned>::MAX / 2, <$unsigned>::MAX]);
            assert_rising::<$signed>(&[<$signed>::MIN, -1, 0, 1, <$signed>::MAX]);
        )*};
    }
    check!(u8, i8; u16, i16; u32, i32; u64, i64; u128, i128; usize, isize);
}

#[test]
fn floats_keep_their_order_and_zeros_tie() {
    let inf = f64::INFINITY;
    assert_rising(&[-inf, f64::MIN, -1.0, -5e-324, 0.0, 5e-324, f64::MAX, inf]);
    let inf = f32::INFINITY;
    assert_rising(&[-inf, f32::MIN, -1.0, -1e-45, 0.0, 1e-45, f32::MAX, inf]);
    assert_eq!((-0.0f64).key(), 0.0f64.key());
    assert_eq!((-0.0f32).key(), 0.0f32.key());
}

#[test]
fn nan_is_invalid_in_either_half_of_a_pair() {
    assert!(!f64::NAN.is_valid() && !f32::NAN.is_valid());
    assert!(!(f64::NAN, 0u8).is_valid() && !(0u8, f32::NAN).is_valid());
}

#[test]
fn pairs_order_by_time_then_rank() {
    assert_rising(&[(-1.0, 127i8), (0.0, -128), (0.0, 0), (f64::INFINITY, -1)]);
    assert_rising(&[(0u32, u32::MAX), (1, 0), (u32::MAX, u32::MAX)]);
    assert_rising(&[(0u64, u64::MAX), (1, 0), (u64::MAX, u64::MAX)]);
    assert_rising(&[
        (Duration::new(0, 999_999_999), u32::MAX),
        (Duration::new(1, 0), 0),
        (Duration::MAX, u32::MAX),
    ]);
}

#[test]
fn keys_have_64_bits_where_they_suffice() {
    assert_eq!(size_of::<KeyOf<u8>>(), 8);
    assert_eq!(size_of::<KeyOf<f64>>(), 8);
    assert_eq!(size_of::<KeyOf<(f32, i32)>>(), 8);
    assert_eq!(size_of::<KeyOf<(f64, i8)>>(), 16);
    assert_eq!(size_of::<KeyOf<Duration>>(), 16);
}

#[test]
fn distances_stay_exact_far_from_zero() {
    assert_eq!(u64::MAX.since(u64::MAX - 3), 3.0);
    assert_eq!((-5i8).since(5), -10.0);
    assert_eq!(Duration::new(2, 1).since(Duration::new(1, 0)), 1e9 + 1.0);
    assert_eq!((2.5, 1u8).since((1.0, 9u8)), 1.5);
}
