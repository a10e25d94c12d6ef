//! The wheels, as the queue of a whole model.

use pes_core::{Handle, PendingEventSet};
use pes_lab::race::{Family, Queue};
use pes_lab::whole_models::{Agenda, Plain, Prefetch, Simulator, peers};
use xtask_cli::roster::{CANCELLABLE_WHEEL, WHEEL, with_preview};
use xtask_queues::radix_wheel::{self, CancellableWheel, RadixWheel};

/// The two wheels, each with and without `preview`, and the peers.
#[inline]
pub fn simulators() -> Vec<Simulator> {
    fn wheel<A: Agenda>(name: &str) -> Simulator {
        Simulator::of::<A, Cpu>(Queue::fifo(name, Family::Wheel))
    }
    let mut all = vec![
        wheel::<Plain<RadixWheel<f64, u64>, false>>(WHEEL),
        wheel::<Plain<RadixWheel<f64, u64>, true>>(&with_preview(WHEEL)),
        wheel::<Cancelling<false>>(CANCELLABLE_WHEEL),
        wheel::<Cancelling<true>>(&with_preview(CANCELLABLE_WHEEL)),
    ];
    all.extend(peers::<Cpu>());
    all
}

/// The peers prefetch with the same instruction as the wheels.
struct Cpu;

impl Prefetch for Cpu {
    #[inline(always)]
    fn prefetch<T: ?Sized>(value: &T) {
        radix_wheel::prefetch(value);
    }
}

struct Cancelling<const PREVIEWS: bool>(CancellableWheel<f64, u32>);

impl<const PREVIEWS: bool> Agenda for Cancelling<PREVIEWS> {
    type Handle = Handle;

    const CANCELS: bool = true;

    fn new(_: usize) -> Self {
        Self(CancellableWheel::new())
    }

    #[inline(always)]
    fn schedule(&mut self, time: f64, event: u64) -> Handle {
        self.0.schedule(time, event as u32)
    }

    #[inline(always)]
    fn next(&mut self) -> Option<(f64, u64)> {
        self.0.pop().map(|(time, timer)| (time, timer.into()))
    }

    #[inline(always)]
    fn cancel(&mut self, handle: Handle) {
        self.0.cancel(handle);
    }

    #[inline(always)]
    fn look_ahead(&mut self, mut visit: impl FnMut(u64)) {
        if PREVIEWS {
            self.0.preview(|_, &timer| visit(timer.into()));
        }
    }
}
