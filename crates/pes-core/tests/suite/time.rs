//! Keys and distances of the built-in time types.

use std::cmp::Reverse;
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

#[test]
fn triples_order_by_time_then_each_rank() {
    assert_rising(&[
        (-1.0, true, u32::MAX),
        (0.0, false, u32::MAX),
        (0.0, true, 0),
        (0.0, true, 1),
    ]);
    assert_rising(&[(0, -1, u32::MAX), (0, 0, 0), (u64::MAX, i32::MAX, u32::MAX)]);
    assert_rising(&[(Duration::ZERO, u32::MAX, true), (Duration::MAX, 0, false)]);
    assert!(!(0u8, 0u8, f32::NAN).is_valid() && !(0u8, f32::NAN, 0u8).is_valid());
}

#[test]
fn false_comes_before_true() {
    assert_rising(&[false, true]);
}

#[test]
fn reverse_puts_the_greatest_first() {
    assert_rising(&[true, false].map(Reverse));
    assert_rising(&[i8::MAX, 0, -1, i8::MIN].map(Reverse));
    assert_rising(&[u128::MAX, 1, 0].map(Reverse));
    assert_rising(&[f64::INFINITY, 1.0, 0.0, f64::NEG_INFINITY].map(Reverse));
    assert_rising(&[Duration::MAX, Duration::new(0, 1), Duration::ZERO].map(Reverse));
    assert_rising(&[
        (0u32, Reverse(u8::MAX)),
        (0, Reverse(0)),
        (1, Reverse(u8::MAX)),
    ]);
    assert_rising(&[(1u8, 0u8), (0, 9), (0, 0)].map(Reverse));
    assert_eq!(Reverse(-0.0).key(), Reverse(0.0).key());
    assert!(!Reverse(f64::NAN).is_valid());
}

#[cfg(debug_assertions)]
#[test]
fn an_ordinal_beyond_its_bits_panics_and_names_the_type() {
    #[derive(Clone, Copy, Debug)]
    struct Phase(u32);

    impl Time for Phase {
        type Ordinal = u32;
        const ORDINAL_BITS: u32 = 2;

        fn ordinal(self) -> u32 {
            self.0
        }
    }

    let uses: [fn(Phase) -> u128; 4] = [
        |phase| (0u64, phase).key(),
        |phase| (phase, 0u64).key(),
        |phase| (0u8, phase, 0u8).key(),
        |phase| Reverse(phase).key().into(),
    ];
    for key in uses {
        assert_ne!(key(Phase(3)), key(Phase(0)));
        let panic = std::panic::catch_unwind(|| key(Phase(4))).unwrap_err();
        let message = panic.downcast::<String>().unwrap();
        assert!(
            message.contains("Phase(4)") && message.contains("ORDINAL_BITS"),
            "{message}"
        );
    }
}
