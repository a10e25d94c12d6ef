//! The crate's tests, in one binary.

mod increments;
mod patterns;
