//! Writes a trace from a running simulation.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use pes_core::{Cancellable, Handle, PendingEventSet, Slot, Violation, refuse_nan};

use super::TraceTime;

/// An event and its id in the trace: what the queue inside a [`Recorder`] holds.
#[derive(Clone, Debug)]
pub struct Tagged<E> {
    id: u64,
    event: E,
}

/// A queue that writes a trace of what is asked of it.
///
/// `Q` is any queue of [`Tagged`] events. Events taken out by `remove`, `retain` or `clear` are
/// written as cancels. Over a [`Cancellable`] it also has `schedule`, `cancel` and `reschedule`.
///
/// ```
/// use pes_workloads::trace::{Recorder, Tagged};
/// use radix_wheel::{PendingEventSet, RadixWheel};
///
/// let mut queue = Recorder::<RadixWheel<f64, Tagged<&str>>, _>::new(Vec::new());
/// queue.push(0.5, "arrive");
/// assert_eq!(queue.pop(), Some((0.5, "arrive")));
/// assert_eq!(queue.finish()?, b"op,time,id\npush,0.5,0\npop,0.5,0\n");
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Debug)]
pub struct Recorder<Q, W: Write = File> {
    queue: Q,
    pushed: u64,
    log: Log<W>,
}

#[derive(Debug)]
struct Log<W: Write> {
    output: BufWriter<W>,
    /// Nothing is written after the first error, so the trace has no gap.
    status: io::Result<()>,
}

impl<W: Write> Log<W> {
    fn write<T: TraceTime>(&mut self, op: &str, at: T, id: u64) {
        if self.status.is_ok() {
            self.status = match T::HAS_RANK {
                true => writeln!(self.output, "{op},{},{id},{}", at.time(), at.rank()),
                false => writeln!(self.output, "{op},{},{id}", at.time()),
            };
        }
    }
}

impl<Q: PendingEventSet<Time: TraceTime> + Default> Recorder<Q> {
    /// An empty queue that writes to a file, replacing any that is there.
    pub fn create(path: impl AsRef<Path>) -> io::Result<Self> {
        Ok(Self::new(File::create(path)?))
    }
}

impl<Q: PendingEventSet<Time: TraceTime>, W: Write> Recorder<Q, W> {
    /// An empty queue that writes to `output`, through a buffer.
    pub fn new(output: W) -> Self
    where
        Q: Default,
    {
        Self::with_queue(Q::default(), output)
    }

    /// The same, on top of a queue that you have configured. Any events in it are discarded.
    pub fn with_queue(mut queue: Q, output: W) -> Self {
        queue.clear();
        let mut output = BufWriter::new(output);
        let rank = if Q::Time::HAS_RANK { ",rank" } else { "" };
        let status = writeln!(output, "op,time,id{rank}");
        Self {
            queue,
            pushed: 0,
            log: Log { output, status },
        }
    }

    /// Ends the trace, and returns the output or the first error in writing to it. A failed write
    /// never disturbs the queue. Dropping a recorder also ends the trace, but hides errors.
    pub fn finish(self) -> io::Result<W> {
        let Log { mut output, status } = self.log;
        status.and_then(|()| output.flush())?;
        Ok(output.into_inner()?)
    }

    fn record_push(&mut self, time: Q::Time) -> u64 {
        refuse_nan(time);
        self.log.write("push", time, self.pushed);
        self.pushed += 1;
        self.pushed - 1
    }
}

impl<Q, E, W> Recorder<Cancellable<Q, Tagged<E>>, W>
where
    Q: PendingEventSet<Time: TraceTime, Event = Slot>,
    W: Write,
{
    /// [`Cancellable::schedule`].
    pub fn schedule(&mut self, time: Q::Time, event: E) -> Handle {
        let id = self.record_push(time);
        self.queue.schedule(time, Tagged { id, event })
    }

    /// [`Cancellable::cancel`].
    pub fn cancel(&mut self, handle: Handle) -> Option<E> {
        self.record_cancel(handle)?;
        Some(self.queue.cancel(handle)?.event)
    }

    /// [`Cancellable::reschedule`], which is written as a cancel and a push of the same id.
    pub fn reschedule(&mut self, handle: Handle, time: Q::Time) -> bool {
        refuse_nan(time);
        if let Some(id) = self.record_cancel(handle) {
            self.log.write("push", time, id);
        }
        self.queue.reschedule(handle, time)
    }

    /// [`Cancellable::get`].
    pub fn get(&self, handle: Handle) -> Option<(Q::Time, &E)> {
        self.queue
            .get(handle)
            .map(|(time, tagged)| (time, &tagged.event))
    }

    fn record_cancel(&mut self, handle: Handle) -> Option<u64> {
        let (time, tagged) = self.queue.get(handle)?;
        self.log.write("cancel", time, tagged.id);
        Some(tagged.id)
    }
}

/// Names the event inside a [`Tagged`], so that `Recorder` needs no parameter for it.
/// With a plain `Event = Tagged<E>` bound, `iter` could not show that `E` outlives the queue's borrow.
mod sealed {
    pub trait Wraps: Sized {
        type Inner;

        fn new(id: u64, event: Self::Inner) -> Self;
        fn id(&self) -> u64;
        fn event(&self) -> &Self::Inner;
        fn into_event(self) -> Self::Inner;
    }
}
use sealed::Wraps;

impl<E> Wraps for Tagged<E> {
    type Inner = E;

    fn new(id: u64, event: E) -> Self {
        Self { id, event }
    }

    fn id(&self) -> u64 {
        self.id
    }

    fn event(&self) -> &E {
        &self.event
    }

    fn into_event(self) -> E {
        self.event
    }
}

impl<Q: PendingEventSet<Time: TraceTime, Event: Wraps>, W: Write> PendingEventSet
    for Recorder<Q, W>
{
    type Time = Q::Time;
    type Event = <Q::Event as Wraps>::Inner;

    fn push(&mut self, time: Q::Time, event: Self::Event) {
        let id = self.record_push(time);
        self.queue.push(time, Wraps::new(id, event));
    }

    fn pop(&mut self) -> Option<(Q::Time, Self::Event)> {
        let (time, tagged) = self.queue.pop()?;
        self.log.write("pop", time, tagged.id());
        Some((time, tagged.into_event()))
    }

    fn peek(&self) -> Option<(Q::Time, &Self::Event)> {
        self.queue
            .peek()
            .map(|(time, tagged)| (time, tagged.event()))
    }

    fn len(&self) -> usize {
        self.queue.len()
    }

    fn remove(
        &mut self,
        time: Q::Time,
        mut matches: impl FnMut(&Self::Event) -> bool,
    ) -> Option<Self::Event> {
        let tagged = self.queue.remove(time, |tagged| matches(tagged.event()))?;
        self.log.write("cancel", time, tagged.id());
        Some(tagged.into_event())
    }

    fn retain(&mut self, mut keep: impl FnMut(Q::Time, &Self::Event) -> bool) {
        self.queue.retain(|time, tagged| {
            let is_kept = keep(time, tagged.event());
            if !is_kept {
                self.log.write("cancel", time, tagged.id());
            }
            is_kept
        });
    }

    fn iter(&self) -> impl Iterator<Item = (Q::Time, &Self::Event)> {
        self.queue
            .iter()
            .map(|(time, tagged)| (time, tagged.event()))
    }

    fn iter_unordered(&self) -> impl Iterator<Item = (Q::Time, &Self::Event)> {
        let events = self.queue.iter_unordered();
        events.map(|(time, tagged)| (time, tagged.event()))
    }

    fn clear(&mut self) {
        self.retain(|_, _| false);
    }

    fn check_invariants(&self) -> Result<(), Violation> {
        self.queue.check_invariants()
    }
}
