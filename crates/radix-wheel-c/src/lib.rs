#![doc = include_str!("../README.md")]

// The lint counts exporting a name as unsafe code. There is no other: a C pointer arrives as an
// `Option` of a reference or a box, which has the same layout.

#[allow(unsafe_code)]
mod ns3;
mod queue;
mod status;
#[allow(unsafe_code)]
mod times;
mod wheel;

use std::ffi::c_char;

pub use ns3::*;
pub use queue::RadixWheelHandle;
pub use status::*;

/// The version of the library that is linked, such as "1.1.0". The string is static.
#[allow(unsafe_code)]
#[no_mangle]
pub extern "C" fn radix_wheel_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}
