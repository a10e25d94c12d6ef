//! The contenders of `bench-all` and `replay`. The functions are inline, so that each program
//! compiles only the queues and types that it races.

use pes_core::{Cancellable, Handle, PendingEventSet, Slot, Time};
use pes_lab::race::{Racer, Script, ScriptEvent, ScriptTime, peers};
use pes_lab::{Contender, Family, on_bench_types, on_trace_types, on_usual_types};
use xtask::for_each_queue;
use xtask_cli::roster::{CANCELLABLE_WHEEL, PORTABLE_WHEEL};
use xtask_queues::{RadixWheel, radix_wheel};

/// The workspace's queues, the other forms of the wheel, the peers and the floor.
#[inline]
pub fn for_bench() -> Vec<Contender> {
    macro_rules! contender {
        ($krate:ident, $queue:ident, LinkedHeap) => { contender!(on_usual_types, $queue: LinkedHeap) };
        ($krate:ident, $queue:ident, Tree) => { contender!(on_usual_types, $queue: Tree) };
        ($krate:ident, $queue:ident, List) => { contender!(on_usual_types, $queue: List) };
        ($krate:ident, $queue:ident, $family:ident) => { contender!(on_bench_types, $queue: $family) };
        ($on:ident, $queue:ident: $family:ident) => {
            $on!(Contender::new(stringify!($queue), Family::$family), xtask_queues::$queue)
        };
    }
    let mut all = for_each_queue!(contender);
    all.extend([
        on_bench_types!(
            Contender::new(PORTABLE_WHEEL, Family::Wheel),
            radix_wheel::PortableRadixWheel
        ),
        on_bench_types!(
            Contender::new(CANCELLABLE_WHEEL, Family::Wheel),
            WheelWithHandles
        ),
    ]);
    all.extend(peers::for_bench());
    all.sort_by_key(|contender| contender.family);
    all
}

/// Those that a user's trace is raced on.
#[inline]
pub fn for_replay() -> Vec<Contender> {
    macro_rules! contender {
        ($krate:ident, $queue:ident, $family:ident) => {
            on_trace_types!(
                Contender::new(stringify!($queue), Family::$family),
                xtask_queues::$queue
            )
        };
    }
    let mut all = for_each_queue!(contender);
    all.push(on_trace_types!(
        Contender::new(CANCELLABLE_WHEEL, Family::Wheel),
        WheelWithHandles
    ));
    all.extend(peers::for_traces());
    all.sort_by_key(|contender| contender.family);
    all
}

/// `Cancellable<RadixWheel>`, cancelling by handle. It runs where it has something to offer.
#[derive(Default)]
struct WheelWithHandles<T: Time, E>(Cancellable<RadixWheel<T, Slot>, E>);

impl<T: ScriptTime, E: ScriptEvent> Racer for WheelWithHandles<T, E> {
    type Time = T;
    type Event = E;
    type Ticket = Handle;

    fn takes(script: &Script) -> bool {
        script.cancels() || script.has_large_events()
    }

    #[inline(always)]
    fn schedule(&mut self, time: T, event: E) -> Handle {
        self.0.schedule(time, event)
    }

    #[inline(always)]
    fn next(&mut self) -> Option<(T, E)> {
        self.0.pop()
    }

    fn cancel(&mut self, handle: Handle) {
        self.0.cancel(handle);
    }
}
