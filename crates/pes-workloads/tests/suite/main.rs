//! The crate's tests, in one binary.

mod increments;
mod patterns;
mod recorder;
mod trace_errors;
mod trace_forms;

pes_conformance::count_allocations!();
