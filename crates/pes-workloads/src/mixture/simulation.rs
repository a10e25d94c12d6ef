//! Runs a mixture.

use std::ops::Range;

use rand::RngExt;

use super::agenda::{Agenda, Operation};
use super::kind::{Action, Burst, Change, Choice, Delay, Law, Start, Verb, one_of};
use super::{Mixture, Ranks};
use crate::Increment;
use crate::increment::{Random, Stream, random};

/// A burst is left out while the events of this many are pending, which bounds the queue's size.
const MOST_BURSTS_PENDING: usize = 4;

struct Simulation<'a> {
    mixture: &'a Mixture,
    agenda: Agenda,
    random: Random,
    now: f64,
    in_changed_phase: bool,
    /// The timers of each kind. Those of bursts come after them all.
    timers: Vec<Range<u32>>,
    /// For each kind, how many timers it has acted on.
    turns: Vec<u32>,
    idle_burst_timers: Vec<u32>,
    pending_burst_timers: usize,
}

pub(super) fn run(mixture: &Mixture) -> Vec<Operation> {
    let mut simulation = Simulation {
        mixture,
        agenda: Agenda::default(),
        random: random(mixture.seed, Stream::Delays),
        now: 0.0,
        in_changed_phase: false,
        timers: Vec::new(),
        turns: vec![0; mixture.kinds.len()],
        idle_burst_timers: Vec::new(),
        pending_burst_timers: 0,
    };
    (0..mixture.kinds.len()).for_each(|kind| simulation.start(kind));
    for phase in 0..mixture.phases {
        simulation.enter_phase(phase);
        (0..mixture.pops.div_ceil(mixture.phases)).for_each(|_| simulation.fire());
    }
    while mixture.ends_empty && simulation.agenda.pop().is_some() {}
    simulation.agenda.operations
}

impl Simulation<'_> {
    fn start(&mut self, kind: usize) {
        let own = &self.mixture.kinds[kind];
        let first = self.agenda.next_timer();
        self.timers.push(first..first + own.count as u32);
        for timer in self.timers[kind].clone() {
            let time = match own.start {
                Start::AfterOneDelay => self.time_after(own.delay),
                Start::AtOnce => 0.0,
                Start::Staggered => {
                    self.time_after(own.delay) * (1.0 - self.random.random::<f64>())
                }
            };
            self.set_at(kind, timer, time);
        }
    }

    fn enter_phase(&mut self, phase: usize) {
        self.in_changed_phase = phase % 2 == 1;
        for (kind, own) in self.mixture.kinds.iter().enumerate() {
            if own.change == Some(Change::Rests) {
                for timer in self.timers[kind].clone() {
                    if !self.agenda.is_pending(timer) {
                        self.set(kind, timer);
                    }
                }
            }
        }
    }

    fn fire(&mut self) {
        let (now, timer) = self.agenda.pop().expect("the first kind is pending");
        self.now = now;
        let Some(kind) = self.timers.iter().position(|own| own.contains(&timer)) else {
            self.idle_burst_timers.push(timer);
            self.pending_burst_timers -= 1;
            return;
        };
        self.set(kind, timer);
        let own = &self.mixture.kinds[kind];
        if let Some(burst) = own.burst {
            self.burst(kind, burst);
        }
        if let Some(action) = own.action {
            self.act(kind, timer, action);
        }
    }

    fn burst(&mut self, kind: usize, Burst { size, delay }: Burst) {
        if self.pending_burst_timers >= MOST_BURSTS_PENDING * size {
            return;
        }
        self.pending_burst_timers += size;
        for _ in 0..size {
            let idle = self.idle_burst_timers.pop();
            let time = self.time_after(delay);
            self.set_at(kind, idle.unwrap_or(self.agenda.next_timer()), time);
        }
    }

    fn act(&mut self, kind: usize, actor: u32, action: Action) {
        let targets = self.timers[action.target].clone();
        for nth in 0..(action.rate + self.random.random::<f64>()) as u32 {
            self.turns[kind] += 1;
            let number = match action.choice {
                Choice::AtRandom => self.random.random(),
                Choice::InTurn => self.turns[kind],
                Choice::Partner => actor + nth + 1,
            };
            let timer = targets.start + number % targets.len() as u32;
            let cancelled = action.verb != Verb::Moves && self.agenda.cancel(timer);
            if !(cancelled && action.verb == Verb::Toggles) {
                self.set(action.target, timer);
            }
        }
    }

    /// Sets a timer as its kind does in this phase.
    fn set(&mut self, kind: usize, timer: u32) {
        let own = &self.mixture.kinds[kind];
        let time = match own.change.filter(|_| self.in_changed_phase) {
            None => self.time_after(own.delay),
            Some(Change::Delay(delay)) => self.time_after(delay),
            Some(Change::Rests) => return,
        };
        self.set_at(kind, timer, time);
    }

    fn set_at(&mut self, kind: usize, timer: u32, time: f64) {
        let rank = match self.mixture.ranks {
            Ranks::Equal => 0,
            Ranks::ByKind => kind as u16,
            Ranks::ByTimer => timer as u16,
            Ranks::Random => self.random.random(),
        };
        let is_whole = self.mixture.has_whole_times();
        let time = if is_whole { time.round() } else { time };
        self.agenda.set(timer, time, rank);
    }

    fn time_after(&mut self, Delay { law, scale }: Delay) -> f64 {
        let tick = self.mixture.tick.unwrap_or(1.0);
        let (now, random) = (self.now, &mut self.random);
        let after = |scales: f64| now + scales * scale * tick;
        let next_multiple = |time: f64, ticks: f64| {
            let step = ticks * tick;
            // Rounding may put a multiple a little below itself, and it must still lead to the next.
            ((time / step + 1e-6).floor() + 1.0) * step
        };
        let time = match law {
            Law::Fixed => after(1.0),
            Law::Jittered => after(Increment::BIASED.draw(random)),
            Law::Exponential => after(Increment::EXPONENTIAL.draw(random)),
            Law::HeavyTailed => after(Increment::PARETO.draw(random).min(1e5) - 1.0),
            Law::Grid => {
                let time = after(Increment::EXPONENTIAL.draw(random));
                next_multiple(time, self.mixture.grid)
            }
            Law::MostlyZero if random.random_bool(0.9) => now,
            Law::MostlyZero => after(Increment::EXPONENTIAL.draw(random)),
            Law::FewValues => after(one_of(random, [0.25, 1.0, 1.5, 7.0])),
            Law::Deadline => next_multiple(now, self.mixture.deadline),
            Law::Infinite => f64::INFINITY,
        };
        time.max(now)
    }
}
