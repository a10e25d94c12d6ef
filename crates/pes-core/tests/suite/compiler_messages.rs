//! What the compiler tells a user whose time type will not do.

use std::io::Write;
use std::process::{Command, Stdio};
use std::{env, fs};

/// Builds this crate and then `statement`, which must fail, and gives the compiler's errors.
fn errors(test: &str, statement: &str) -> String {
    let folder = format!("{}/{test}", env!("CARGO_TARGET_TMPDIR"));
    fs::create_dir_all(&folder).unwrap();
    let rustc = || {
        let mut command = Command::new(env::var_os("RUSTC").unwrap_or("rustc".into()));
        command.args(["--edition=2024", "--crate-type=lib", "--out-dir", &folder]);
        command
    };
    let library = ["--crate-name=pes_core", "--cap-lints=allow", "src/lib.rs"];
    assert!(rustc().args(library).status().unwrap().success());

    let mut user = rustc();
    user.args(["--extern=pes_core", "-L", &folder, "-"]);
    let mut user = user
        .stdin(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let program = format!(
        "use std::time::*;
         fn push(time: impl pes_core::Time) {{ time.key(); }}
         #[inline(never)] pub fn run() {{ {statement}; }}"
    );
    let input = user.stdin.take();
    input.unwrap().write_all(program.as_bytes()).unwrap();
    let output = user.wait_with_output().unwrap();
    assert!(!output.status.success());
    String::from_utf8(output.stderr).unwrap()
}

#[test]
fn a_type_that_is_no_time_gets_advice() {
    let errors = errors("no-time", "push(Instant::now()); push((1.0, 'a'))");
    for part in [
        "Instant` is not a time",
        "`char` is not a time",
        "`Duration` since a fixed start",
        "implement `Time`",
        "RankedWheel",
    ] {
        assert!(errors.contains(part), "{errors}");
    }
}

#[test]
fn a_rank_that_is_too_wide_gets_advice() {
    let errors = errors("too-wide", "push((Duration::ZERO, 0u64))");
    let headline = errors.lines().next().unwrap();
    assert!(
        headline.contains("narrower rank") && headline.contains("RankedWheel"),
        "{errors}"
    );
}
