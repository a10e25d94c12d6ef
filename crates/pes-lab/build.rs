//! Tells the benchmarks how they were compiled.

use std::env::var;
use std::error::Error;
use std::process::Command;

fn main() -> Result<(), Box<dyn Error>> {
    let version = Command::new(var("RUSTC")?).arg("--version").output()?;
    let version = String::from_utf8(version.stdout)?;
    println!("cargo::rustc-env=PES_LAB_COMPILER={}", version.trim());
    println!("cargo::rustc-env=PES_LAB_PROFILE={}", var("PROFILE")?);
    println!(
        "cargo::rustc-env=PES_LAB_RUSTFLAGS={}",
        var("CARGO_ENCODED_RUSTFLAGS")?
    );
    println!("cargo::rerun-if-changed=build.rs");
    Ok(())
}
