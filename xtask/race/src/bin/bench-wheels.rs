//! `cargo xtask bench-all`, when `--queue` names only wheels and peers. It builds far sooner.

pes_lab::count_allocations!();

fn main() -> std::process::ExitCode {
    xtask_race::bench(xtask_race::wheels_and_peers(), Vec::new())
}
