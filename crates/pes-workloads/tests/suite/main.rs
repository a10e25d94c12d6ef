//! The crate's tests, in one binary.

mod des_metrics;
mod increments;
mod mixtures;
mod omnet_logs;
mod patterns;
mod recorder;
mod trace_decimals;
mod trace_errors;
mod trace_forms;

pes_conformance::count_allocations!();
