//! How and where this binary was built, and rebuilding it for the CPU at hand.

use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result};

use crate::results::Conditions;

const RUSTFLAGS: &str = env!("XTASK_RUSTFLAGS");
/// What separates flags in `CARGO_ENCODED_RUSTFLAGS`.
const SEPARATOR: &str = "\x1f";

fn rustflags() -> impl Iterator<Item = &'static str> {
    RUSTFLAGS.split_terminator(SEPARATOR)
}

/// The top folder of the checkout.
pub fn workspace() -> &'static Path {
    let xtask = Path::new(env!("CARGO_MANIFEST_DIR"));
    xtask.parent().unwrap_or(xtask)
}

/// What a run with this binary on this machine records beside its results.
pub fn conditions(seed: u64) -> Conditions {
    let flags: Vec<_> = [env!("XTASK_PROFILE")]
        .into_iter()
        .chain(rustflags())
        .collect();
    let commit = ["describe", "--always", "--dirty", "--exclude=*"];
    let unknown = || "unknown".to_owned();
    Conditions {
        seed,
        cpu: cpu().unwrap_or_else(unknown),
        compiler: env!("XTASK_COMPILER").to_owned(),
        flags: flags.join(" "),
        commit: output_of("git", &commit).unwrap_or_else(unknown),
    }
}

fn cpu() -> Option<String> {
    let linux = || {
        let info = std::fs::read_to_string("/proc/cpuinfo").ok()?;
        let line = info.lines().find(|line| line.starts_with("model name"))?;
        Some(line.split_once(':')?.1.trim().to_owned())
    };
    let mac = || output_of("sysctl", &["-n", "machdep.cpu.brand_string"]);
    let windows = || std::env::var("PROCESSOR_IDENTIFIER").ok();
    linux().or_else(mac).or_else(windows)
}

fn output_of(program: &str, args: &[&str]) -> Option<String> {
    let output = Command::new(program)
        .args(args)
        .current_dir(workspace())
        .output()
        .ok()?;
    let text = String::from_utf8(output.stdout).ok()?;
    output.status.success().then(|| text.trim().to_owned())
}

/// Hands this command over to a build with `target-cpu=native`, adding `--no-native` to its
/// arguments. Returns `Ok` only if this build should carry on instead.
pub fn go_native() -> Result<()> {
    if RUSTFLAGS.contains("target-cpu") {
        return Ok(());
    }
    if !cpu_has_avx2() {
        eprintln!("This CPU has no AVX2, so the plain build runs, and quickheap cannot take part.");
        return Ok(());
    }
    eprintln!("Building for this CPU, which quickheap needs; --no-native skips this.");
    let binary = std::env::current_exe()?;
    let target = binary.ancestors().nth(2).context("no target folder")?;
    let flags: Vec<_> = rustflags().chain(["-Ctarget-cpu=native"]).collect();
    let mut cargo = cargo();
    cargo
        .env("CARGO_ENCODED_RUSTFLAGS", flags.join(SEPARATOR))
        .args(["run", "--release", "--package", "xtask"])
        .args(["--no-default-features", "--manifest-path"])
        .arg(workspace().join("Cargo.toml"))
        .arg("--target-dir")
        .arg(target.join("native"))
        .arg("--")
        .args(std::env::args_os().skip(1))
        .arg("--no-native");
    Err(become_process(cargo)).context("cannot run cargo; --no-native does without it")
}

/// The cargo that started this program, if one did.
pub fn cargo() -> Command {
    Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()))
}

fn cpu_has_avx2() -> bool {
    #[cfg(target_arch = "x86_64")]
    return is_x86_feature_detected!("avx2");
    #[cfg(not(target_arch = "x86_64"))]
    false
}

/// Leaves no parent behind for Ctrl-C to end early, where the system allows.
fn become_process(mut command: Command) -> std::io::Error {
    #[cfg(unix)]
    return std::os::unix::process::CommandExt::exec(&mut command);
    #[cfg(not(unix))]
    match command.status() {
        Ok(status) => std::process::exit(status.code().unwrap_or(1)),
        Err(error) => error,
    }
}
