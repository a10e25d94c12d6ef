//! The contenders of `bench-all`, `mixtures` and `replay`. The functions are inline, so that each program
//! compiles only the queues and types that it races.

mod wheels;
mod whole_models;

use std::process::ExitCode;

use pes_lab::bench::{self, Field};
use pes_lab::mixtures::{Duel, Form};
use pes_lab::parallel_hold::{self, Racer};
use pes_lab::race::{LargeEvent, Script, peers};
use pes_lab::{Contender, Family, contender, on_types};
use xtask::for_each_queue;
use xtask_cli::BenchArgs;
use xtask_cli::roster::{self, CANCELLABLE_WHEEL, RANKED_WHEEL, WHEEL, WRAPPED_WHEEL};
use xtask_queues::radix_wheel::{PortableRadixWheel, RadixWheel};

pub use whole_models::simulators;

/// The contenders of the listed queues. `$others` is a macro for those that are not wheels.
macro_rules! listed {
    ($others:ident) => {{
        macro_rules! entry {
            ($krate:ident, $queue:ident, Wheel) => {
                Some(
                    contender!(xtask_queues::$queue, Family::Wheel)
                        .sitting_out(Script::uses_handles),
                )
            };
            ($krate:ident, $queue:ident, $family:ident) => {
                $others!($queue, $family)
            };
        }
        for_each_queue!(entry).into_iter().flatten().collect()
    }};
}

/// The workspace's queues, the other forms of the wheel, the peers and the floor.
#[inline]
pub fn everyone() -> Vec<Contender> {
    // Linked structures never move an event, and the ranked workloads already give them wide keys,
    // so the wide types would add build time and tell nothing new.
    macro_rules! other {
        ($queue:ident, LinkedHeap) => { other!($queue, LinkedHeap, usual cancelling) };
        ($queue:ident, Tree) => { other!($queue, Tree, usual cancelling) };
        ($queue:ident, List) => { other!($queue, List, usual cancelling) };
        ($queue:ident, $family:ident) => { other!($queue, $family, usual wide cancelling) };
        ($queue:ident, $family:ident, $($sets:ident)+) => {{
            let contender = Contender::new(stringify!($queue), Family::$family);
            // The runner-up of most cells stays, for comparison.
            let contender = match stringify!($queue) {
                "LadderQueue" => contender.sitting_out(Script::uses_handles),
                _ => contender.sitting_out(|_| true),
            };
            Some(on_types!(contender, xtask_queues::$queue, $($sets)+))
        }};
    }
    with_wheels_and_peers(listed!(other))
}

/// Every form of the wheel, the peers and the floor.
#[inline]
pub fn wheels_and_peers() -> Vec<Contender> {
    macro_rules! other {
        ($queue:ident, $family:ident) => {
            None
        };
    }
    with_wheels_and_peers(listed!(other))
}

#[inline]
fn with_wheels_and_peers(mut all: Vec<Contender>) -> Vec<Contender> {
    let wheel = |name| Contender::new(name, Family::Wheel);
    all.extend([
        on_types!(wheel(WRAPPED_WHEEL), wheels::Wrapped, cancelling)
            .on(wheels::Wrapped::<f64, LargeEvent>::default),
        on_types!(wheel(CANCELLABLE_WHEEL), wheels::WithHandles, cancelling),
        wheel(RANKED_WHEEL).on(wheels::Ranked::<u64>::default),
    ]);
    all.extend(peers::for_bench());
    all.sort_by_key(|contender| contender.family);
    match roster::PORTABLE_IS_DISTINCT {
        true => with_portable(all),
        false => all,
    }
}

/// Adds `PortableRadixWheel`, unless it is there.
#[inline]
pub fn with_portable(mut all: Vec<Contender>) -> Vec<Contender> {
    all.retain(|own| own.name != roster::PORTABLE_WHEEL);
    all.push(contender!(PortableRadixWheel, Family::Wheel).sitting_out(Script::uses_handles));
    all.sort_by_key(|contender| contender.family);
    all
}

/// The queues that threads share, and their peer.
#[inline]
pub fn racers() -> Vec<Racer> {
    macro_rules! racer {
        ($name:literal, $queue:ident, $is_baseline:literal) => {
            Racer::of::<xtask_queues::$queue<u64, u64>>($name, Family::Parallel, $is_baseline)
        };
    }
    let mut racers = xtask::for_each_shared_queue!(racer);
    racers.push(parallel_hold::peer());
    racers
}

/// Those that a user's trace is raced on.
#[inline]
pub fn for_replay() -> Vec<Contender> {
    macro_rules! entry {
        ($krate:ident, $queue:ident, $family:ident) => {{
            let contender = Contender::new(stringify!($queue), Family::$family);
            on_types!(contender, xtask_queues::$queue, traces cancelling_traces)
        }};
    }
    let wheel = |name| Contender::new(name, Family::Wheel);
    let mut all = for_each_queue!(entry);
    all.extend([
        on_types!(wheel(WRAPPED_WHEEL), wheels::Wrapped, cancelling_traces),
        on_types!(
            wheel(CANCELLABLE_WHEEL),
            wheels::WithHandles,
            cancelling_traces
        ),
    ]);
    all.extend(peers::for_traces());
    all.sort_by_key(|contender| contender.family);
    all
}

/// The three wheels, each against its heap.
#[inline]
pub fn duels() -> Vec<Duel> {
    let wheel = |name| Contender::new(name, Family::Wheel);
    let plain = wheel(WHEEL)
        .on(RadixWheel::<i64, u64>::default)
        .on(RadixWheel::<f64, u64>::default);
    let ranked = wheel(RANKED_WHEEL)
        .on(wheels::RankedPairs::<i64>::default)
        .on(wheels::RankedPairs::<f64>::default);
    let with_handles = wheel(CANCELLABLE_WHEEL)
        .cancelling_on(wheels::WithHandles::<i64, u64>::default)
        .cancelling_on(wheels::WithHandles::<f64, u64>::default);
    let duel = |queue, form| Duel {
        queue,
        heap: peers::for_mixtures(form),
        form,
    };
    vec![
        duel(plain, Form::Plain),
        duel(ranked, Form::Ranked),
        duel(with_handles, Form::Handles),
    ]
}

/// Carries out `bench-all` with these sequential and shared queues.
#[inline]
pub fn bench(contenders: Vec<Contender>, racers: Vec<Racer>) -> ExitCode {
    let args: BenchArgs = xtask_cli::args("bench-all");
    let field = Field {
        contenders,
        simulators: simulators(),
        racers,
        workloads: xtask_cli::workloads(),
        focus: roster::focus(),
    };
    xtask_cli::exit_code(bench::run(args.lab, field, xtask::workspace()))
}
