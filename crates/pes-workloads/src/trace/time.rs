//! How a time is written in a trace.

use std::time::Duration;

use pes_core::Time;

use super::Number;

/// A time that a trace can hold. For a type of your own, forward to the number inside.
pub trait TraceTime: Time {
    /// Whether the trace needs a `rank` column.
    const HAS_RANK: bool = false;

    /// The `time` column.
    fn time(self) -> Number;

    /// The `rank` column.
    fn rank(self) -> Number {
        Number::Integer(0)
    }
}

macro_rules! impl_trace_time {
    ($kind:ident as $wide:ty: $($time:ty),*) => {$(
        impl TraceTime for $time {
            fn time(self) -> Number {
                Number::$kind(self as $wide)
            }
        }
    )*};
}
impl_trace_time!(Integer as i128: u8, u16, u32, u64, usize, i8, i16, i32, i64, i128, isize);
impl_trace_time!(Float as f64: f32, f64);

/// A trace's integers have a sign, so times from 2¹²⁷ up are all written as 2¹²⁷ − 1.
impl TraceTime for u128 {
    fn time(self) -> Number {
        Number::Integer(self.try_into().unwrap_or(i128::MAX))
    }
}

/// In nanoseconds.
impl TraceTime for Duration {
    fn time(self) -> Number {
        self.as_nanos().time()
    }
}

/// A trace has one rank, so recording a pair within a pair does not compile.
impl<T: TraceTime, Rank: TraceTime> TraceTime for (T, Rank) {
    const HAS_RANK: bool = {
        assert!(!T::HAS_RANK && !Rank::HAS_RANK, "a trace has only one rank");
        true
    };

    fn time(self) -> Number {
        self.0.time()
    }

    fn rank(self) -> Number {
        self.1.time()
    }
}
