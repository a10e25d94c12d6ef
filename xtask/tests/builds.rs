//! Checks what each command has to wait for.

use std::collections::BTreeSet;

/// The packages that `package` is built from, each with its features.
fn dependencies(package: &str) -> BTreeSet<String> {
    let output = xtask::cargo()
        .args([
            "tree",
            "--package",
            package,
            "--edges",
            "no-dev",
            "--no-dedupe",
        ])
        .args(["--prefix", "none", "--format", "{p} {f}"])
        .current_dir(xtask::workspace())
        .output()
        .unwrap();
    assert!(output.status.success(), "{output:?}");
    let text = String::from_utf8(output.stdout).unwrap();
    text.lines().map(String::from).collect()
}

#[test]
fn the_launcher_needs_nothing_and_the_options_no_queue() {
    macro_rules! home {
        ($krate:ident, $queue:ident, $family:ident) => {
            stringify!($krate).replace('_', "-") + " "
        };
    }
    assert_eq!(dependencies("xtask").len(), 1);
    let built = dependencies("xtask-cli");
    for home in xtask::for_each_queue!(home) {
        assert!(!built.iter().any(|line| line.starts_with(&home)), "{home}");
    }
}

#[test]
fn no_command_builds_a_package_again_with_other_features() {
    let first = dependencies("xtask-cli");
    for program in ["xtask-race", "xtask-conformance", "xtask-papers"] {
        let second = dependencies(program);
        let again: Vec<_> = first.difference(&second).collect();
        assert!(
            again.is_empty(),
            "{program} adds features to {again:?}; add them in xtask/cli/Cargo.toml"
        );
    }
}
