//! `cargo xtask bench-all` in a build with AVX2, when `--queue` names `PortableRadixWheel`.

pes_lab::count_allocations!();

fn main() -> std::process::ExitCode {
    let contenders = xtask_race::with_portable(xtask_race::everyone());
    xtask_race::bench(contenders, xtask_race::racers())
}
