//! `cargo +nightly fuzz run --no-trace-compares against_model -- -max_len=40 -len_control=0`, from `crates/radix-wheel`.
#![no_main]

#[path = "../../tests/wheel/program.rs"]
mod program;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| program::run(bytes));
