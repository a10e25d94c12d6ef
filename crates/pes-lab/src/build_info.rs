//! How and where this binary was built.

use std::path::Path;
use std::process::Command;

use crate::results::Conditions;

const RUSTFLAGS: &str = env!("PES_LAB_RUSTFLAGS");
/// What separates flags in `CARGO_ENCODED_RUSTFLAGS`.
const SEPARATOR: &str = "\x1f";

fn rustflags() -> impl Iterator<Item = &'static str> {
    RUSTFLAGS.split_terminator(SEPARATOR)
}

/// What a run with this binary on this machine records beside its results.
pub fn conditions(seed: u64, checkout: &Path) -> Conditions {
    let flags: Vec<_> = [env!("PES_LAB_PROFILE")]
        .into_iter()
        .chain(rustflags())
        .collect();
    let commit = ["describe", "--always", "--dirty", "--exclude=*"];
    let unknown = || "unknown".to_owned();
    Conditions {
        seed,
        busy_cells: 0,
        cpu: cpu().unwrap_or_else(unknown),
        compiler: env!("PES_LAB_COMPILER").to_owned(),
        flags: flags.join(" "),
        commit: output_of("git", &commit, checkout).unwrap_or_else(unknown),
    }
}

fn cpu() -> Option<String> {
    let linux = || {
        let info = std::fs::read_to_string("/proc/cpuinfo").ok()?;
        let line = info.lines().find(|line| line.starts_with("model name"))?;
        Some(line.split_once(':')?.1.trim().to_owned())
    };
    let mac = || {
        output_of(
            "sysctl",
            &["-n", "machdep.cpu.brand_string"],
            Path::new("."),
        )
    };
    let windows = || std::env::var("PROCESSOR_IDENTIFIER").ok();
    linux().or_else(mac).or_else(windows)
}

fn output_of(program: &str, args: &[&str], folder: &Path) -> Option<String> {
    let output = Command::new(program)
        .args(args)
        .current_dir(folder)
        .output()
        .ok()?;
    let text = String::from_utf8(output.stdout).ok()?;
    output.status.success().then(|| text.trim().to_owned())
}
