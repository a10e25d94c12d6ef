//! An epidemic without immunity on a random contact network. An infected person has a timer for each
//! contact, which passes the infection on, and one for recovery, which cancels the others.

use std::hint::select_unpredictable;

use super::run::{Dice, Digest, Model};
use super::{Agenda, Prefetch, Setting};

const CONTACTS: usize = 4;
/// A person's timers are numbered from this times the person's number. The last is for recovery.
const TIMERS: usize = CONTACTS + 1;
const MEAN_ILLNESS: f64 = 1.0;
const MEAN_TIME_BETWEEN_MEETINGS: f64 = 2.0;
/// The share of the infected in the steady state.
const PREVALENCE: f64 = 0.4;
/// Never recovers, so that a small epidemic cannot die out.
const CARRIER: usize = 0;

#[repr(align(64))]
struct Person<Handle> {
    dice: Dice,
    /// Odd while infected. It is the high half of each event, which tells a cancelled event from a
    /// live one where the queue cannot cancel.
    changes: u32,
    infected_others: u32,
    meetings: [Option<Handle>; CONTACTS],
}

pub struct Epidemic<A: Agenda> {
    people: Vec<Person<A::Handle>>,
    contacts: Vec<[u32; CONTACTS]>,
}

/// Each person is between two others in each of two rings, both in random order.
fn contact_network(people: usize, dice: &mut Dice) -> Vec<[u32; CONTACTS]> {
    let mut contacts = vec![[0; CONTACTS]; people];
    let mut ring = Vec::from_iter(0..people as u32);
    for side in [0, 2] {
        (1..people).for_each(|last| ring.swap(last, dice.below(last + 1)));
        for (&left, &right) in ring.iter().zip(ring.iter().cycle().skip(1)) {
            contacts[left as usize][side] = right;
            contacts[right as usize][side + 1] = left;
        }
    }
    contacts
}

/// The person, and which of the person's timers.
#[inline(always)]
fn timer_of(event: u64) -> (usize, usize) {
    let timer = event as u32 as usize;
    (timer / TIMERS, timer % TIMERS)
}

impl<A: Agenda> Epidemic<A> {
    #[inline]
    fn set(&mut self, now: f64, number: usize, timer: usize, agenda: &mut A) {
        let person = &mut self.people[number];
        let event = u64::from(person.changes) << 32 | (number * TIMERS + timer) as u64;
        let mean = match timer {
            CONTACTS => MEAN_ILLNESS,
            _ => MEAN_TIME_BETWEEN_MEETINGS,
        };
        let handle = agenda.schedule(now + person.dice.exponential(mean), event);
        if let Some(meeting) = person.meetings.get_mut(timer) {
            *meeting = Some(handle);
        }
    }

    #[inline]
    fn infect(&mut self, now: f64, number: usize, agenda: &mut A) {
        self.people[number].changes += 1;
        let timers = if number == CARRIER { CONTACTS } else { TIMERS };
        (0..timers).for_each(|timer| self.set(now, number, timer, agenda));
    }
}

impl<A: Agenda> Model<A> for Epidemic<A> {
    fn start(Setting { entities, seed, .. }: Setting) -> (Self, A) {
        let person = |number| Person {
            dice: Dice::new(seed, number),
            changes: 0,
            infected_others: 0,
            meetings: [None; CONTACTS],
        };
        let mut dice = Dice::new(seed, entities);
        let mut epidemic = Self {
            people: (0..entities).map(person).collect(),
            contacts: contact_network(entities, &mut dice),
        };
        let mut agenda = A::new(entities * TIMERS);
        for number in 0..entities {
            if number == CARRIER || dice.uniform() < PREVALENCE {
                epidemic.infect(0.0, number, &mut agenda);
            }
        }
        (epidemic, agenda)
    }

    #[inline(always)]
    fn prefetch<P: Prefetch>(&self, event: u64) {
        let (number, timer) = timer_of(event);
        P::prefetch(&self.people[number]);
        // A recovery needs nobody else, but a branch for that would often be mispredicted.
        let other = self.contacts[number][timer % CONTACTS] as usize;
        P::prefetch(&self.people[select_unpredictable(timer == CONTACTS, number, other)]);
    }

    #[inline(always)]
    fn handle(&mut self, now: f64, event: u64, agenda: &mut A) -> bool {
        let (number, timer) = timer_of(event);
        let person = &mut self.people[number];
        if !A::CANCELS && u64::from(person.changes) != event >> 32 {
            return false;
        }
        if timer == CONTACTS {
            person.changes += 1;
            let meetings = person.meetings.into_iter().flatten();
            meetings.for_each(|meeting| agenda.cancel(meeting));
            return true;
        }
        let other = self.contacts[number][timer] as usize;
        self.set(now, number, timer, agenda);
        if self.people[other].changes.is_multiple_of(2) {
            self.people[number].infected_others += 1;
            self.infect(now, other, agenda);
        }
        true
    }

    fn add_state_to(&self, digest: &mut Digest) {
        for person in &self.people {
            digest.add(u64::from(person.changes) << 32 | u64::from(person.infected_others));
        }
    }
}
