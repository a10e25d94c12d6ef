//! What every command shares: the list of queues, and the way to start another of the programs.

mod queues;
pub mod traces;

use std::io;
use std::path::Path;
use std::process::Command;

/// The top folder of the checkout.
pub fn workspace() -> &'static Path {
    let xtask = Path::new(env!("CARGO_MANIFEST_DIR"));
    xtask.parent().unwrap_or(xtask)
}

/// The cargo that started this program, if one did.
pub fn cargo() -> Command {
    Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()))
}

/// Builds and runs the program `binary` of `package`, with this program's arguments.
pub fn successor(package: &str, binary: &str) -> Command {
    let mut cargo = cargo();
    cargo
        .args(["run", "--release", "--package", package, "--bin", binary])
        .arg("--manifest-path")
        .arg(workspace().join("Cargo.toml"))
        .arg("--")
        .args(std::env::args_os().skip(1));
    cargo
}

/// Leaves no parent behind for Ctrl-C to end early, where the system allows. It returns only if
/// `command` cannot be started.
pub fn become_process(mut command: Command) -> io::Error {
    #[cfg(unix)]
    return std::os::unix::process::CommandExt::exec(&mut command);
    #[cfg(not(unix))]
    match command.status() {
        Ok(status) => std::process::exit(status.code().unwrap_or(1)),
        Err(error) => error,
    }
}
