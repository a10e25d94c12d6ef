//! `cargo +nightly fuzz run --no-trace-compares timers -- -max_len=40 -len_control=0`, from `crates/radix-wheel`.
#![no_main]

#[path = "../../tests/cancellable/program.rs"]
mod program;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| program::run(bytes));
