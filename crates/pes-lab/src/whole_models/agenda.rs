//! What a model asks of its queue.

use pes_core::PendingEventSet;

/// A way to ask the CPU for a value's first cache line. The racing program supplies it, since this
/// crate has no `unsafe` code and knows no queue.
pub trait Prefetch {
    fn prefetch<T: ?Sized>(value: &T);
}

/// A simulation's queue.
pub trait Agenda {
    type Handle: Copy;

    /// Whether `cancel` takes an event out. If not, the model skips the event when it comes up.
    ///
    /// A queue that cancels need keep only the low 32 bits of an event, which number its timer.
    const CANCELS: bool = false;

    /// An empty queue, for timers with numbers below `timers`.
    fn new(timers: usize) -> Self;
    fn schedule(&mut self, time: f64, event: u64) -> Self::Handle;
    fn next(&mut self) -> Option<(f64, u64)>;

    /// Only pending events are ever cancelled.
    #[inline(always)]
    fn cancel(&mut self, _: Self::Handle) {}

    /// Shows what it can of the events that will leave soon.
    #[inline(always)]
    fn look_ahead(&mut self, _visit: impl FnMut(u64)) {}
}

/// Any `PendingEventSet`, with or without calls of its `preview`.
pub struct Plain<Q, const PREVIEWS: bool>(Q);

impl<Q, const PREVIEWS: bool> Agenda for Plain<Q, PREVIEWS>
where
    Q: PendingEventSet<Time = f64, Event = u64> + Default,
{
    type Handle = ();

    fn new(_: usize) -> Self {
        Self(Q::default())
    }

    #[inline(always)]
    fn schedule(&mut self, time: f64, event: u64) {
        self.0.push(time, event);
    }

    #[inline(always)]
    fn next(&mut self) -> Option<(f64, u64)> {
        self.0.pop()
    }

    #[inline(always)]
    fn look_ahead(&mut self, mut visit: impl FnMut(u64)) {
        if PREVIEWS {
            self.0.preview(|_, &event| visit(event));
        }
    }
}
