//! Chooses the compiler's flags before anything else is built, so that nothing is built twice, and
//! hands over to `xtask-cli`.

use std::ffi::OsString;
use std::io;
use std::process::ExitCode;

const RUSTFLAGS: &str = env!("XTASK_RUSTFLAGS");
/// What separates flags in `CARGO_ENCODED_RUSTFLAGS`.
const SEPARATOR: &str = "\x1f";

fn main() -> ExitCode {
    let error = launch().unwrap_or_else(|error| error);
    eprintln!("error: cannot run cargo: {error}");
    ExitCode::FAILURE
}

/// The programs that follow inherit the folder and the flags.
fn launch() -> io::Result<io::Error> {
    let binary = std::env::current_exe()?;
    let target = binary.ancestors().nth(2).ok_or(io::ErrorKind::NotFound)?;
    let mut cli = xtask::successor("xtask-cli", "xtask-cli");
    cli.env("CARGO_TARGET_DIR", target);

    let args: Vec<_> = std::env::args_os().skip(1).collect();
    if wants_native(&args) && !RUSTFLAGS.contains("target-cpu") {
        if cpu_has_avx2() {
            eprintln!("Building for this CPU; --no-native skips this.");
            let flags = RUSTFLAGS.split_terminator(SEPARATOR);
            let flags: Vec<_> = flags.chain(["-Ctarget-cpu=native"]).collect();
            cli.env("CARGO_ENCODED_RUSTFLAGS", flags.join(SEPARATOR))
                .env("CARGO_TARGET_DIR", target.join("native"));
        } else {
            eprintln!(
                "This CPU has no AVX2, so the plain build runs, and quickheap cannot take part."
            );
        }
    }
    Ok(xtask::become_process(cli))
}

fn wants_native(args: &[OsString]) -> bool {
    let declines = |arg: &OsString| ["--no-native", "--help", "-h"].iter().any(|own| arg == own);
    let races = |command: &OsString| command == "bench-all" || command == "mixtures";
    args.first().is_some_and(races) && !args.iter().any(declines)
}

fn cpu_has_avx2() -> bool {
    #[cfg(target_arch = "x86_64")]
    return is_x86_feature_detected!("avx2");
    #[cfg(not(target_arch = "x86_64"))]
    false
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_run_of_bench_all_or_mixtures_is_native() {
        let native =
            |line: &str| wants_native(&Vec::from_iter(line.split_whitespace().map(OsString::from)));
        assert!(native("bench-all") && native("bench-all --quick") && native("mixtures"));
        for plain in [
            "",
            "list",
            "help bench-all",
            "bench-all -h",
            "bench-all --quick --no-native",
        ] {
            assert!(!native(plain), "{plain}");
        }
    }
}
