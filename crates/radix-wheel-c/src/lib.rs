#![doc = include_str!("../README.md")]

// The lint counts `#[no_mangle]` as unsafe code. There is no other: a C pointer arrives as an
// `Option` of a reference or a box, which has the same layout.
#[allow(unsafe_code)]
mod f64_times;
#[allow(unsafe_code)]
mod ns3;
#[allow(unsafe_code)]
mod u64_times;

mod queue;
mod status;

pub use f64_times::*;
pub use ns3::*;
pub use queue::RadixWheelHandle;
pub use status::*;
pub use u64_times::*;
