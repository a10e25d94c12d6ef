//! Agents of three types, each in a box of its own, as in a framework for agent-based models. An
//! event is the number of the agent that wakes.

use super::run::{Dice, Digest, Model};
use super::{Agenda, Prefetch, Setting};

trait Agent {
    /// Acts, and returns the time until it next does.
    fn wake(&mut self, now: f64) -> f64;
    fn state(&self) -> [f64; 3];
}

/// Walks at an even pace to one random point of a square after another.
#[repr(align(64))]
struct Walker {
    dice: Dice,
    place: [f64; 2],
    walked: f64,
}

impl Agent for Walker {
    fn wake(&mut self, _: f64) -> f64 {
        let [x, y] = self.place;
        self.place = [2.0 * self.dice.uniform(), 2.0 * self.dice.uniform()];
        let distance = ((self.place[0] - x).powi(2) + (self.place[1] - y).powi(2)).sqrt();
        self.walked += distance;
        distance
    }

    fn state(&self) -> [f64; 3] {
        [self.place[0], self.place[1], self.walked]
    }
}

/// Does job after job, and is overhauled when it is worn.
#[repr(align(64))]
struct Machine {
    dice: Dice,
    wear: f64,
    jobs: f64,
    overhauled: f64,
}

impl Agent for Machine {
    fn wake(&mut self, now: f64) -> f64 {
        const LIFE: f64 = 20.0;
        if self.wear > LIFE {
            (self.wear, self.overhauled) = (0.0, now);
            return self.dice.exponential(5.0);
        }
        let duration = self.dice.exponential(1.0);
        self.wear += duration;
        self.jobs += 1.0;
        duration
    }

    fn state(&self) -> [f64; 3] {
        [self.wear, self.jobs, self.overhauled]
    }
}

/// Takes a reading at nearly even intervals.
#[repr(align(64))]
struct Sensor {
    dice: Dice,
    average: f64,
    highest: f64,
    last_read: f64,
}

impl Agent for Sensor {
    fn wake(&mut self, now: f64) -> f64 {
        let reading = self.dice.uniform();
        self.average += 0.1 * (reading - self.average);
        self.highest = self.highest.max(reading);
        self.last_read = now;
        0.9 + 0.2 * self.dice.uniform()
    }

    fn state(&self) -> [f64; 3] {
        [self.average, self.highest, self.last_read]
    }
}

pub struct Agents(Vec<Box<dyn Agent>>);

fn random_agent(mut dice: Dice) -> Box<dyn Agent> {
    match dice.below(3) {
        0 => Box::new(Walker {
            dice,
            place: [1.0; 2],
            walked: 0.0,
        }),
        1 => Box::new(Machine {
            dice,
            wear: 0.0,
            jobs: 0.0,
            overhauled: 0.0,
        }),
        _ => Box::new(Sensor {
            dice,
            average: 0.0,
            highest: 0.0,
            last_read: 0.0,
        }),
    }
}

impl<A: Agenda> Model<A> for Agents {
    fn start(Setting { entities, seed, .. }: Setting) -> (Self, A) {
        let agents = (0..entities).map(|number| random_agent(Dice::new(seed, number)));
        let agents = Self(agents.collect());
        let (mut agenda, mut dice) = (A::new(0), Dice::new(seed, entities));
        for number in 0..entities as u64 {
            agenda.schedule(dice.uniform(), number);
        }
        (agents, agenda)
    }

    #[inline(always)]
    fn prefetch<P: Prefetch>(&self, event: u64) {
        P::prefetch(&*self.0[event as usize]);
    }

    #[inline(always)]
    fn handle(&mut self, now: f64, event: u64, agenda: &mut A) -> bool {
        agenda.schedule(now + self.0[event as usize].wake(now), event);
        true
    }

    fn add_state_to(&self, digest: &mut Digest) {
        let figures = self.0.iter().flat_map(|agent| agent.state());
        figures.for_each(|figure| digest.add(figure.to_bits()));
    }
}
