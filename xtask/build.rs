//! Tells the launcher the flags that the user has configured, so that it can add to them.

fn main() -> Result<(), std::env::VarError> {
    let flags = std::env::var("CARGO_ENCODED_RUSTFLAGS")?;
    println!("cargo::rustc-env=XTASK_RUSTFLAGS={flags}");
    println!("cargo::rerun-if-changed=build.rs");
    Ok(())
}
