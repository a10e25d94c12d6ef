//! Writes a script, and plays it on a model to learn the right order.

use std::any::TypeId;
use std::collections::BTreeSet;

use pes_core::{KeyOf, Time};
use pes_workloads::Step;

use super::script::{
    CANCEL, Checkpoint, OPERATIONS, POP, PUSH, RENEW, RESCHEDULE, SWITCH, Script, Turn,
};
use super::types::ScriptTime;

/// Few enough that a linear list is stopped promptly, and enough to hide reading the clock.
const TURNS_PER_STRETCH: usize = 512;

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
}

/// An event's key, and the number of the push or reschedule that gave it that key.
type Place<T> = (KeyOf<T>, u64);

/// What one queue should hold, in a structure that shares no code with any contender.
struct Model<T: Time> {
    pending: BTreeSet<Place<T>>,
    last_popped: Option<T>,
}

impl<T: Time> Model<T> {
    fn new() -> Self {
        Self {
            pending: BTreeSet::new(),
            last_popped: None,
        }
    }
}

/// Which timer is where in the model.
struct Timers<T: Time> {
    places: Vec<Place<T>>,
    /// The timer of each push and reschedule.
    by_number: Vec<u32>,
    idle: Vec<u32>,
}

pub struct ScriptBuilder<T: Time> {
    script: Script,
    delays: Vec<T>,
    models: Vec<Model<T>>,
    timers: Option<Timers<T>>,
    current: usize,
    now: T,
    pending: usize,
    reached: Checkpoint,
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
            indices: Vec::new(),
            timers: 0,
            popped_timers: Vec::new(),
            queues: 1,
            relative,
            pushes_into_past: false,
            reach: 0,
            steady: false,
            peak_pending: 0,
            checkpoints: vec![Checkpoint::default()],
            timed_from: 0,
        };
        Self {
            script,
            delays: Vec::new(),
            models: vec![Model::new()],
            timers: None,
            current: 0,
            now: T::ZERO,
            pending: 0,
            reached: Checkpoint::default(),
        }
    }

    /// Makes every event a timer with a handle, on one queue. An event's id is then its timer's
    /// number: that of the timer which was last popped or cancelled, or else the next new one.
    pub fn with_handles(mut self) -> Self {
        self.timers = Some(Timers {
            places: Vec::new(),
            by_number: Vec::new(),
            idle: Vec::new(),
        });
        self
    }

    /// Leaves everything so far off the clock.
    pub fn start_clock(&mut self) {
        self.end_stretch();
        self.script.timed_from = self.script.checkpoints.len() - 1;
    }

    /// Pushes, pops, cancels and reschedules so far.
    pub fn operations(&self) -> usize {
        self.reached.operations
    }

    /// Sends what follows to another queue. They are numbered from 0.
    pub fn switch_to(&mut self, queue: u32) {
        self.record(SWITCH);
        self.script.indices.push(queue);
        self.current = queue as usize;
        self.script.queues = self.script.queues.max(self.current + 1);
        self.models.resize_with(self.script.queues, Model::new);
    }

    /// Drops the queue with all that it holds, and starts again at time zero on a new one.
    pub fn renew(&mut self) {
        self.record(RENEW);
        self.pending -= std::mem::replace(self.model(), Model::new()).pending.len();
        self.now = T::ZERO;
    }

    /// Returns the event's id, which without handles counts the pushes from 0.
    pub fn push(&mut self, delay: T) -> u64 {
        self.record(PUSH);
        let place = self.insert(delay);
        self.pending += 1;
        self.script.peak_pending = self.script.peak_pending.max(self.pending);
        let Some(timers) = &mut self.timers else {
            return place.1;
        };
        let timer = timers.idle.pop().unwrap_or_else(|| {
            timers.places.push(place);
            timers.places.len() as u32 - 1
        });
        self.assign(timer, place);
        timer.into()
    }

    /// Returns the time and id that a queue must pop. Panics if nothing is pending.
    pub fn pop(&mut self) -> (T, u64) {
        self.record(POP);
        let model = self.model();
        let (key, mut id) = model.pending.pop_first().expect("an event to pop");
        let time = T::from_ordinal(key.into());
        model.last_popped = Some(time);
        if self.script.relative {
            self.now = time;
        }
        if let Some(timers) = &mut self.timers {
            let timer = timers.by_number[id as usize];
            timers.idle.push(timer);
            self.script.popped_timers.push(timer);
            id = timer.into();
        }
        self.pending -= 1;
        self.reached.times_and_events.add(time, id);
        self.reached.times.add(time, 0);
        (time, id)
    }

    /// Panics unless the script has handles and the timer is pending.
    pub fn cancel(&mut self, timer: u64) {
        self.record(CANCEL);
        self.withdraw(timer);
        self.timers().idle.push(timer as u32);
        self.script.indices.push(timer as u32);
        self.pending -= 1;
    }

    /// Moves a timer behind the events at its new time. Panics as [`cancel`](Self::cancel) does.
    pub fn reschedule(&mut self, timer: u64, delay: T) {
        self.record(RESCHEDULE);
        self.withdraw(timer);
        let place = self.insert(delay);
        self.assign(timer as u32, place);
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
        self.script.timers = self.timers.map_or(0, |timers| timers.places.len());
        self.script.delays = Box::new(self.delays);
        self.script
    }

    fn model(&mut self) -> &mut Model<T> {
        &mut self.models[self.current]
    }

    fn timers(&mut self) -> &mut Timers<T> {
        self.timers.as_mut().expect("a script with handles")
    }

    fn insert(&mut self, delay: T) -> Place<T> {
        let time = self.now.plus(delay);
        let place = (time.key(), self.delays.len() as u64);
        self.delays.push(delay);
        let model = self.model();
        model.pending.insert(place);
        let last = model.last_popped;
        self.script.pushes_into_past |= last.is_some_and(|last| time.precedes(last));
        let [key, present]: [u128; 2] = [time, last.unwrap_or(T::ZERO)].map(|at| at.key().into());
        self.script.reach = self.script.reach.max(key.wrapping_sub(present));
        place
    }

    fn assign(&mut self, timer: u32, place: Place<T>) {
        self.timers().places[timer as usize] = place;
        self.timers().by_number.push(timer);
        self.script.indices.push(timer);
    }

    fn withdraw(&mut self, timer: u64) {
        let place = self.timers().places[timer as usize];
        assert!(
            self.model().pending.remove(&place),
            "the timer is not pending"
        );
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
        self.reached.operations += usize::from(flag & OPERATIONS != 0);
    }

    fn end_stretch(&mut self) {
        self.reached.turns = self.script.turns.len();
        self.script.checkpoints.push(self.reached);
    }
}
