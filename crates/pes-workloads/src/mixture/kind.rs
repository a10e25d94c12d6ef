//! One kind of event in a mixture: what it may be, how it is drawn, and how it is described.

use std::fmt;

use rand::RngExt;

use crate::increment::Random;

/// A delay, in ticks, that practically never ends.
pub(super) const FAR: f64 = (1u64 << 40) as f64;
const MOST_EVENTS: f64 = 5000.0;
const LARGEST_BURST: f64 = 500.0;

/// A number of timers that behave alike. Each is set again when it fires.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Kind {
    pub count: usize,
    pub delay: Delay,
    pub start: Start,
    pub change: Option<Change>,
    pub burst: Option<Burst>,
    pub action: Option<Action>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Delay {
    pub law: Law,
    /// In whole ticks.
    pub scale: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Law {
    Fixed,
    /// Within a tenth of the scale.
    Jittered,
    Exponential,
    HeavyTailed,
    /// Exponential, and rounded up to the shared grid.
    Grid,
    /// Zero nine times in ten, and else exponential.
    MostlyZero,
    /// One of four fixed values.
    FewValues,
    /// Until the next shared deadline.
    Deadline,
    Infinite,
}

/// When the timers first fire.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Start {
    AfterOneDelay,
    AtOnce,
    /// Each after a random part of one delay.
    Staggered,
}

/// What is different in every second phase.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Change {
    Delay(Delay),
    /// A timer that fires is not set again until the phase ends.
    Rests,
}

/// Events that a firing timer schedules all at once, and that schedule nothing.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Burst {
    pub size: usize,
    pub delay: Delay,
}

/// What a firing timer does to the timers of the kind `target`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Action {
    pub verb: Verb,
    pub target: usize,
    pub choice: Choice,
    /// The timers acted on. A fraction is a chance.
    pub rate: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Verb {
    Moves,
    /// Cancels it and sets it again.
    Restarts,
    /// Cancels it, or sets it if it is not pending.
    Toggles,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Choice {
    AtRandom,
    InTurn,
    /// Each firing timer has its own.
    Partner,
}

pub(super) fn one_of<T: Copy, const N: usize>(random: &mut Random, choices: [T; N]) -> T {
    choices[random.random_range(0..N)]
}

pub(super) fn log_uniform(random: &mut Random, least: f64, most: f64) -> f64 {
    least * (most / least).powf(random.random())
}

pub(super) fn letter(kind: usize) -> char {
    char::from(b'A' + kind as u8)
}

impl Kind {
    /// One of `kinds` kinds, which is itself the first if `first` is `None`.
    pub fn random(random: &mut Random, first: Option<&Self>, kinds: usize, phased: bool) -> Self {
        let count = log_uniform(random, 1.0, MOST_EVENTS) as usize;
        let delay = |random: &mut Random| match first {
            None => Delay::near(random, 1.0, 1e6),
            Some(first) => Delay::beside(random, first, count),
        };
        let usual = delay(random);
        let change = match random.random_range(0..4) {
            _ if !phased => None,
            0 => None,
            1 if first.is_some() => Some(Change::Rests),
            _ => Some(Change::Delay(delay(random))),
        };
        let burst = random.random_bool(0.15).then(|| Burst {
            size: log_uniform(random, 2.0, LARGEST_BURST) as usize,
            delay: Delay::near(random, 1.0, 2.0 * usual.scale.min(1e6)),
        });
        let acts = random.random_bool(if first.is_none() { 0.75 } else { 0.5 });
        Self {
            count,
            delay: usual,
            start: one_of(
                random,
                [Start::AfterOneDelay, Start::AtOnce, Start::Staggered],
            ),
            change,
            burst,
            action: acts.then(|| Action::random(random, kinds)),
        }
    }

    pub fn describe(&self, f: &mut fmt::Formatter<'_>, grid: f64, deadline: f64) -> fmt::Result {
        let words = |delay: Delay| delay.words(grid, deadline);
        write!(f, "{} {}", self.count, words(self.delay))?;
        f.write_str(match self.start {
            Start::AfterOneDelay => "",
            Start::AtOnce => ", first at once",
            Start::Staggered => ", staggered",
        })?;
        match self.change {
            None => {}
            Some(Change::Rests) => f.write_str(", resting by turns")?,
            Some(Change::Delay(delay)) => write!(f, ", by turns {}", words(delay))?,
        }
        if let Some(Burst { size, delay }) = self.burst {
            write!(f, ", bursts of {size} {}", words(delay))?;
        }
        self.action.map_or(Ok(()), |action| write!(f, ", {action}"))
    }
}

impl Delay {
    /// With a scale from `least` to `most` ticks, and a law that keeps to its scale.
    fn near(random: &mut Random, least: f64, most: f64) -> Self {
        use Law::*;
        let laws = [
            Fixed,
            Fixed,
            Jittered,
            Exponential,
            Exponential,
            HeavyTailed,
            Grid,
            MostlyZero,
            FewValues,
        ];
        Self {
            law: one_of(random, laws),
            scale: log_uniform(random, least, most).round().max(1.0),
        }
    }

    /// For a kind of `count` timers. Scales drawn apart would nearly always leave one kind to do all
    /// the firing, so many are drawn to fire about as often as the `first` kind.
    fn beside(random: &mut Random, first: &Kind, count: usize) -> Self {
        let level = first.delay.scale * count as f64 / first.count as f64;
        let (law, scale) = match random.random_range(0..20) {
            0..8 => return Self::near(random, level / 8.0, level * 8.0),
            8..13 => return Self::near(random, 1.0, 1e9),
            13..16 => return Self::near(random, FAR, FAR),
            16..19 => (Law::Deadline, FAR),
            _ => (Law::Infinite, FAR),
        };
        Self { law, scale }
    }

    fn words(self, grid: f64, deadline: f64) -> String {
        let ticks = |ticks: f64| match ticks == FAR {
            true => "2^40".to_owned(),
            false => ticks.to_string(),
        };
        let scale = ticks(self.scale);
        match self.law {
            Law::Fixed => format!("fixed({scale})"),
            Law::Jittered => format!("jittered({scale})"),
            Law::Exponential => format!("exponential({scale})"),
            Law::HeavyTailed => format!("heavy-tailed({scale})"),
            Law::Grid => format!("exponential({scale}) on a grid of {grid}"),
            Law::MostlyZero => format!("mostly-zero({scale})"),
            Law::FewValues => format!("four-values({scale})"),
            Law::Deadline => format!("at a deadline every {}", ticks(deadline)),
            Law::Infinite => "at infinity".to_owned(),
        }
    }
}

impl Action {
    fn random(random: &mut Random, kinds: usize) -> Self {
        let verb = one_of(random, [Verb::Moves, Verb::Restarts, Verb::Toggles]);
        // The first kind must stay pending.
        let first_target = usize::from(verb == Verb::Toggles);
        Self {
            verb,
            target: random.random_range(first_target..kinds),
            choice: one_of(random, [Choice::AtRandom, Choice::InTurn, Choice::Partner]),
            rate: one_of(random, [0.1, 0.5, 1.0, 1.0, 1.0, 3.0]),
        }
    }
}

impl fmt::Display for Action {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let verb = match self.verb {
            Verb::Moves => "moves",
            Verb::Restarts => "cancels and sets",
            Verb::Toggles => "cancels or sets",
        };
        let choice = match self.choice {
            Choice::AtRandom => "at random",
            Choice::InTurn => "in turn",
            Choice::Partner => "as partners",
        };
        let (rate, target) = (self.rate, letter(self.target));
        write!(f, "{verb} {rate} of {target} {choice}")
    }
}
