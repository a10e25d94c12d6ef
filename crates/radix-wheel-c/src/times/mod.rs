//! Compiles `exports.rs` once for each type of time.
#![allow(clippy::duplicate_mod)]

use crate::queue::Queue;

/// A queue with `double` times. Infinities are allowed, -0.0 ties with 0.0, and NaN gives `NAN`.
pub struct RadixWheelF64(Queue<f64>);

/// A queue with `int64_t` times.
pub struct RadixWheelI64(Queue<i64>);

/// A queue with `uint64_t` times.
pub struct RadixWheelU64(Queue<u64>);

#[path = "."]
mod f64_times {
    use {super::RadixWheelF64 as CQueue, f64 as CTime};
    macro_rules! c_name {
        ($function:ident) => {
            concat!("radix_wheel_f64_", stringify!($function))
        };
    }
    mod exports;
}

#[path = "."]
mod i64_times {
    use {super::RadixWheelI64 as CQueue, i64 as CTime};
    macro_rules! c_name {
        ($function:ident) => {
            concat!("radix_wheel_i64_", stringify!($function))
        };
    }
    mod exports;
}

#[path = "."]
mod u64_times {
    use {super::RadixWheelU64 as CQueue, u64 as CTime};
    macro_rules! c_name {
        ($function:ident) => {
            concat!("radix_wheel_u64_", stringify!($function))
        };
    }
    mod exports;
}
