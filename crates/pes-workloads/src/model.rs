//! Small simulations, in which what is scheduled depends on which event fired.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use rand::RngExt;

use crate::increment::{Stream, random};
use crate::pattern::settled_times;
use crate::{Increment, Step};

/// A simulation's own event list, which notes down what is asked of it.
struct Agenda<Event> {
    /// Times are never negative, so their bits are in order.
    pending: BinaryHeap<Reverse<(u64, u64, Event)>>,
    now: f64,
    pushed: u64,
    steps: VecDeque<Step>,
}

impl<Event: Ord> Agenda<Event> {
    fn starting_with(events: impl Iterator<Item = (f64, Event)>) -> Self {
        let mut agenda = Self {
            pending: BinaryHeap::new(),
            now: 0.0,
            pushed: 0,
            steps: VecDeque::new(),
        };
        events.for_each(|(delay, event)| agenda.schedule(delay, event));
        agenda
    }

    fn schedule(&mut self, delay: f64, event: Event) {
        let time = (self.now + delay).to_bits();
        self.pending.push(Reverse((time, self.pushed, event)));
        self.pushed += 1;
        self.steps.push_back(Step::Push(delay));
    }

    fn run(mut self, mut fire: impl FnMut(&mut Self, Event)) -> impl Iterator<Item = Step> {
        std::iter::from_fn(move || {
            self.steps.pop_front().or_else(|| {
                let Reverse((time, _, event)) = self.pending.pop()?;
                self.now = f64::from_bits(time);
                fire(&mut self, event);
                Some(Step::Pop)
            })
        })
    }
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Rdms {
    StartUp,
    MessageStarts,
    ByteArrives { left: u8 },
    InterruptEnds,
    ProcessorSteps { left: u8 },
}

/// The Range Data Measurement System that the Smart Priority Queue was designed for, where most
/// pushes land at the head of the queue. The paper has 2,000 `players`.
///
/// Each player starts a message about every 5,000 ms. Its 28 bytes arrive about 2.5 ms apart, each
/// with an interrupt of 0.04 ms, and then it takes 75 processor steps of 0.0002 ms. "About" is
/// within 10%. Messages do not contend for channels, which the paper does not specify.
///
/// The paper queues up to 120 more events before the clock moves. They take a calendar past 2,048
/// events, so it fixes its width before it has seen a message. It does not say what they are: ours
/// are one for every 20 players, spread like the first messages, and they schedule nothing.
///
/// The first steps push the players and those events, and the rest are endless.
pub fn rdms(players: usize, seed: u64) -> impl Iterator<Item = Step> {
    const PLAYERS_PER_START_UP_EVENT: usize = 20;
    const MESSAGE_PERIOD: f64 = 5000.0;
    const BYTE_TIME: f64 = 2.5;
    const INTERRUPT_TIME: f64 = 0.04;
    const STEP_TIME: f64 = 0.0002;

    let mut random = random(seed, Stream::Choices);
    let starts = (0..players).map(|_| random.random_range(0.0..MESSAGE_PERIOD));
    let mut agenda = Agenda::starting_with(starts.map(|delay| (delay, Rdms::MessageStarts)));
    for _ in 0..players / PLAYERS_PER_START_UP_EVENT {
        agenda.schedule(random.random_range(0.0..MESSAGE_PERIOD), Rdms::StartUp);
    }
    let mut about = move |mean: f64| mean * Increment::BIASED.draw(&mut random);
    agenda.run(move |agenda, event| match event {
        Rdms::MessageStarts => {
            agenda.schedule(about(MESSAGE_PERIOD), Rdms::MessageStarts);
            agenda.schedule(about(BYTE_TIME), Rdms::ByteArrives { left: 27 });
        }
        Rdms::ByteArrives { left } => {
            agenda.schedule(INTERRUPT_TIME, Rdms::InterruptEnds);
            match left.checked_sub(1) {
                Some(left) => agenda.schedule(about(BYTE_TIME), Rdms::ByteArrives { left }),
                None => agenda.schedule(STEP_TIME, Rdms::ProcessorSteps { left: 74 }),
            }
        }
        Rdms::StartUp | Rdms::InterruptEnds | Rdms::ProcessorSteps { left: 0 } => {}
        Rdms::ProcessorSteps { left } => {
            agenda.schedule(STEP_TIME, Rdms::ProcessorSteps { left: left - 1 });
        }
    })
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Radio {
    Transmits,
    Receives,
}

/// A radio network. When one of the `timers` fires, 90 to 110 receivers get its frame within the
/// next microsecond, and the timer is set again, from a microsecond to a second away.
///
/// The first `timers` steps fill an empty queue, and the rest are endless.
pub fn broadcast(timers: usize, seed: u64) -> impl Iterator<Item = Step> {
    let timer = Increment::MICROSECONDS_TO_SECONDS;
    let mut random = random(seed, Stream::Choices);
    let starts = settled_times(timers, timer, seed).map(|delay| (delay, Radio::Transmits));
    Agenda::starting_with(starts).run(move |agenda, event| {
        if event == Radio::Transmits {
            for _ in 0..random.random_range(90..=110) {
                agenda.schedule(random.random_range(0.0..1e-6), Radio::Receives);
            }
            agenda.schedule(timer.draw(&mut random), Radio::Transmits);
        }
    })
}
