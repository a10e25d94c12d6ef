//! The contract on both paths, and what the wheel promises beyond it.

mod memory;
mod preview;
mod program;
mod random_programs;
mod types;
mod work;

use pes_conformance::conformance;
use radix_wheel::{PortableRadixWheel, RadixWheel};

pes_conformance::count_allocations!();

conformance!(strict detected_path, RadixWheel);
conformance!(portable_path, PortableRadixWheel);
