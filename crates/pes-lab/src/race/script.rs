//! A workload written out in full before any clock starts, with the pop order it must give.

use std::any::{Any, TypeId};
use std::collections::{BTreeSet, HashMap};

use pes_core::{KeyOf, Time};
use pes_workloads::Step;

use super::types::{LargeEvent, ScriptTime};

/// One turn of a driver's loop: a set of the flags below, done in rising order. At a byte a turn,
/// a script takes little of the cache away from the queue.
pub(super) type Turn = u8;
/// Go over to the queue named by the next of [`Script::switches`].
pub(super) const SWITCH: Turn = 1;
/// Cancel the event whose ticket is at the next of [`Script::tickets`].
pub(super) const CANCEL: Turn = 2;
pub(super) const POP: Turn = 4;
/// Push at the present plus the next of [`Script::delays`].
pub(super) const PUSH: Turn = 8;
/// Keep the ticket of that push at the next of [`Script::tickets`].
pub(super) const KEEP: Turn = 16;

/// Few enough that a linear list is stopped promptly, and enough to hide reading the clock.
const TURNS_PER_STRETCH: usize = 512;

/// A digest of everything popped so far.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Checksum(u64);

impl Checksum {
    #[inline]
    pub fn add(&mut self, time: impl ScriptTime, id: u64) {
        let mixed = (self.0.rotate_left(23) ^ time.digest()).wrapping_mul(-0x61c8_8647_i64 as u64);
        self.0 = mixed.wrapping_add(id);
    }
}

/// Where a run stands at the end of a stretch of turns.
#[derive(Clone, Copy, Default)]
pub(super) struct Checkpoint {
    pub turns: usize,
    /// Pushes, pops and cancels.
    pub operations: usize,
    pub times_and_events: Checksum,
    /// With every id taken as 0, for queues that do not keep ties in order.
    pub times: Checksum,
}

/// The operations of a workload, and checksums of what they must pop.
pub struct Script {
    pub(super) turns: Vec<Turn>,
    /// A `Vec` of the script's time type.
    pub(super) delays: Box<dyn Any + Send + Sync>,
    pub(super) event_type: TypeId,
    pub(super) switches: Vec<u32>,
    /// Places in the driver's table of tickets, which it fills from 0 up.
    pub(super) tickets: Vec<u32>,
    pub(super) queues: usize,
    /// Whether a pop moves the present. If not, it stays at zero and the delays are plain times.
    pub(super) relative: bool,
    pub(super) pushes_into_past: bool,
    pub(super) steady: bool,
    pub(super) peak_pending: usize,
    /// The first is at the start and the last at the end.
    pub(super) checkpoints: Vec<Checkpoint>,
    /// The checkpoint at which the clock starts.
    pub(super) timed_from: usize,
}

impl Script {
    /// A script with `f64` times, of which only `timed` is on the clock.
    pub fn from_steps(
        setup: impl Iterator<Item = Step>,
        timed: impl Iterator<Item = Step>,
    ) -> Self {
        let mut builder = ScriptBuilder::relative();
        builder.steps(setup, |delay| delay);
        builder.start_clock();
        builder.steps(timed, |delay| delay);
        builder.finish()
    }

    /// Declares the timed part alike throughout, so that a slow queue need not run all of it.
    pub fn steady(mut self) -> Self {
        self.steady = true;
        self
    }

    /// Makes the events 64 bytes instead of 8.
    pub fn with_large_events(mut self) -> Self {
        self.event_type = TypeId::of::<LargeEvent>();
        self
    }

    /// The most events pending at once.
    pub fn peak_pending(&self) -> usize {
        self.peak_pending
    }

    pub fn has_large_events(&self) -> bool {
        self.event_type == TypeId::of::<LargeEvent>()
    }

    pub fn cancels(&self) -> bool {
        !self.tickets.is_empty()
    }

    /// Pushes, pops and cancels.
    pub fn operations(&self) -> usize {
        self.checkpoints.last().map_or(0, |end| end.operations)
    }
}

/// What one queue should hold, in a structure that shares no code with any contender.
struct Model<T: Time> {
    pending: BTreeSet<(KeyOf<T>, u64)>,
    last_popped: Option<T>,
}

/// Writes a [`Script`], and plays it on a model to learn the right order.
pub struct ScriptBuilder<T: Time> {
    script: Script,
    delays: Vec<T>,
    models: Vec<Model<T>>,
    current: usize,
    now: T,
    pending: usize,
    reached: Checkpoint,
    cancelled: Vec<u64>,
}

impl<T: ScriptTime> ScriptBuilder<T> {
    /// [`push`](Self::push) takes a delay after the last pop, so that each push waits for the pop
    /// before it, as in a simulator.
    pub fn relative() -> Self {
        Self::new(true)
    }

    /// [`push`](Self::push) takes the time itself.
    pub fn absolute() -> Self {
        Self::new(false)
    }

    fn new(relative: bool) -> Self {
        let script = Script {
            turns: Vec::new(),
            delays: Box::new(()),
            event_type: TypeId::of::<u64>(),
            switches: Vec::new(),
            tickets: Vec::new(),
            queues: 1,
            relative,
            pushes_into_past: false,
            steady: false,
            peak_pending: 0,
            checkpoints: vec![Checkpoint::default()],
            timed_from: 0,
        };
        Self {
            script,
            delays: Vec::new(),
            models: Vec::new(),
            current: 0,
            now: T::ZERO,
            pending: 0,
            reached: Checkpoint::default(),
            cancelled: Vec::new(),
        }
    }

    /// Leaves everything so far off the clock.
    pub fn start_clock(&mut self) {
        self.end_stretch();
        self.script.timed_from = self.script.checkpoints.len() - 1;
    }

    /// Sends what follows to another queue. They are numbered from 0.
    pub fn switch_to(&mut self, queue: u32) {
        self.record(SWITCH);
        self.script.switches.push(queue);
        self.current = queue as usize;
        self.script.queues = self.script.queues.max(self.current + 1);
    }

    /// Returns the event's id, which counts the pushes from 0.
    pub fn push(&mut self, delay: T) -> u64 {
        self.record(PUSH);
        let (time, id) = (self.now.plus(delay), self.delays.len() as u64);
        self.delays.push(delay);
        let model = self.model();
        model.pending.insert((time.key(), id));
        self.script.pushes_into_past |= model.last_popped.is_some_and(|last| time.precedes(last));
        self.pending += 1;
        self.script.peak_pending = self.script.peak_pending.max(self.pending);
        id
    }

    /// Returns the time and id that a queue must pop. Panics if nothing is pending.
    pub fn pop(&mut self) -> (T, u64) {
        self.record(POP);
        let model = self.model();
        let (key, id) = model.pending.pop_first().expect("an event to pop");
        let time = T::from_ordinal(key.into());
        model.last_popped = Some(time);
        if self.script.relative {
            self.now = time;
        }
        self.pending -= 1;
        self.reached.times_and_events.add(time, id);
        self.reached.times.add(time, 0);
        (time, id)
    }

    /// Panics unless the event is pending and the script is [`absolute`](Self::absolute).
    pub fn cancel(&mut self, id: u64) {
        self.record(CANCEL);
        let entry = (self.delays[id as usize].key(), id);
        assert!(self.model().pending.remove(&entry), "no event to cancel");
        self.cancelled.push(id);
        self.pending -= 1;
    }

    /// Adds `steps`, turning each delay into this script's type.
    pub fn steps(&mut self, steps: impl Iterator<Item = Step>, mut convert: impl FnMut(f64) -> T) {
        for step in steps {
            match step {
                Step::Push(delay) => _ = self.push(convert(delay)),
                Step::Pop => _ = self.pop(),
            }
        }
    }

    pub fn finish(mut self) -> Script {
        self.end_stretch();
        if !self.cancelled.is_empty() {
            self.assign_tickets();
        }
        self.script.delays = Box::new(self.delays);
        self.script
    }

    fn model(&mut self) -> &mut Model<T> {
        self.models.resize_with(self.script.queues, || Model {
            pending: BTreeSet::new(),
            last_popped: None,
        });
        &mut self.models[self.current]
    }

    /// Adds `flag` to the last turn if it comes after all that turn does, else starts another.
    fn record(&mut self, flag: Turn) {
        let in_stretch = self.script.turns.len() - self.reached.turns;
        match self.script.turns.last_mut() {
            Some(last) if in_stretch > 0 && *last < flag => *last |= flag,
            _ => {
                if in_stretch == TURNS_PER_STRETCH {
                    self.end_stretch();
                }
                self.script.turns.push(flag);
            }
        }
        self.reached.operations += usize::from(flag != SWITCH);
    }

    fn end_stretch(&mut self) {
        self.reached.turns = self.script.turns.len();
        self.script.checkpoints.push(self.reached);
    }

    /// Gives each event that will be cancelled a place for its ticket, and reuses the places, as a
    /// simulator keeps one handle per timer.
    fn assign_tickets(&mut self) {
        let mut will_be_cancelled = vec![false; self.delays.len()];
        for &id in &self.cancelled {
            will_be_cancelled[id as usize] = true;
        }
        let mut pushes = (0u64..).zip(will_be_cancelled);
        let mut cancelled = self.cancelled.iter();
        let (mut places, mut free) = (HashMap::new(), Vec::new());
        for turn in &mut self.script.turns {
            if *turn & CANCEL != 0 {
                let place = cancelled.next().and_then(|id| places.remove(id));
                self.script.tickets.extend(place);
                free.extend(place);
            }
            if *turn & PUSH != 0
                && let Some((id, true)) = pushes.next()
            {
                let place = free.pop().unwrap_or(places.len() as u32);
                places.insert(id, place);
                self.script.tickets.push(place);
                *turn |= KEEP;
            }
        }
    }
}
