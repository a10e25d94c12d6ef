//! The workloads of `bench-all`, and the sizes they run at.

use anyhow::Result;
use pes_workloads::Increment;

use super::{hostile, scripts};
use crate::race::Script;
use crate::results::Group;

/// How much to run.
#[derive(Clone, Copy)]
pub enum Depth {
    Quick,
    Default,
    Full,
}

/// The sizes that each [`Depth`] adds to those before it.
pub type Sizes = &'static [&'static [usize]];

const HUGE: &[usize] = &[100_000, 10_000_000];
pub const SWEEP: Sizes = &[&[1000], &[10, 100, 30_000, 1_000_000], HUGE];
const HEADLINE_SWEEP: Sizes = &[&[10, 100, 1000, 30_000], &[1_000_000], HUGE];
/// A cell at a million takes about a minute, so the default run can afford only five.
const SHORT_SWEEP: Sizes = &[
    &[1000],
    &[10, 100, 30_000],
    &[100_000, 1_000_000, 10_000_000],
];
const MIDDLE: Sizes = &[&[1000], &[30_000], &[1_000_000]];

pub struct Workload {
    pub name: String,
    pub about: &'static str,
    pub group: Group,
    /// Empty if the workload has a size of its own, which no option changes.
    pub sizes: Sizes,
    /// Takes a size and a seed.
    pub script: Box<dyn Fn(usize, u64) -> Result<Script>>,
}

impl Workload {
    /// The part of the name before the slash, which selects all that share it.
    pub fn kind(&self) -> &str {
        self.name.split('/').next().unwrap_or_default()
    }
}

type Row = (
    &'static str,
    &'static str,
    Sizes,
    fn(usize, u64) -> Result<Script>,
);

#[rustfmt::skip]
const TABLE: &[(Group, &[Row])] = &[
    (Group::Core, &[
        ("hold/exponential", "Classic Hold, delays of -ln U", HEADLINE_SWEEP,
            |size, seed| scripts::hold(Increment::EXPONENTIAL, size, seed)),
        ("hold/bimodal", "mostly short delays, one in ten long", SWEEP,
            |size, seed| scripts::hold(Increment::BIMODAL, size, seed)),
        ("hold/camel", "delays in two narrow humps", SWEEP,
            |size, seed| scripts::hold(Increment::CAMEL, size, seed)),
        ("hold/change", "10,000 delays near 1, then 10,000 near 100,000, in turn", SWEEP,
            scripts::change_hold),
        ("hold/pareto", "heavy-tailed delays, shape 1.2", SHORT_SWEEP,
            |size, seed| scripts::hold(Increment::PARETO, size, seed)),
        ("hold/integer", "exponential delays in whole nanoseconds", MIDDLE, scripts::integer_hold),
        ("up-down", "fill with exponential delays, then empty", HEADLINE_SWEEP, scripts::up_down),
    ]),
    (Group::Models, &[
        ("drift", "hold whose mean drifts up a thousandfold and jumps back", MIDDLE,
            scripts::drifting_hold),
        ("markov", "Markov Hold: pushes and pops in random order", MIDDLE, scripts::markov_hold),
        ("rdms", "a message system with most pushes at the head", &[&[2000]],
            scripts::rdms),
        ("broadcast", "each timer schedules about 100 events within a microsecond", MIDDLE,
            scripts::broadcast),
        ("many-queues", "hold on 10,000 queues of 10 events", &[],
            |_, seed| scripts::many_queues(10, seed)),
    ]),
    (Group::Hostile, &[
        ("hostile/falling", "each push earlier than all before", MIDDLE, hostile::falling),
        ("hostile/falling-pops", "the same, with a pop after every second push", MIDDLE,
            hostile::falling_with_pops),
        ("hostile/anywhere", "times anywhere in the key range", MIDDLE, hostile::anywhere),
        ("hostile/equal", "hold with all times equal", MIDDLE, hostile::equal),
        ("hostile/rollback", "hold with bursts of pushes into the past", MIDDLE, hostile::rollback),
        ("hostile/sentinel", "hold after a push at the maximum time", MIDDLE, hostile::sentinel),
    ]),
    (Group::WideKeys, &[
        ("wide/duration", "exponential hold with Duration times", MIDDLE, scripts::duration_hold),
        ("wide/ranked", "exponential hold with (f64, i8) times", MIDDLE, scripts::ranked_hold),
    ]),
    (Group::LargeEvents, &[
        ("large-events", "exponential hold with 64-byte events", MIDDLE, scripts::large_event_hold),
    ]),
    (Group::Timers, &[
        ("timer-churn", "timers, each cancelled and set again 150 times",
            &[&[1000], &[20_000]], scripts::timer_churn),
    ]),
];

/// Every built-in workload and the `others`, by group.
pub fn with(others: Vec<Workload>) -> Vec<Workload> {
    let mut all = Vec::new();
    for &(group, rows) in TABLE {
        all.extend(rows.iter().map(|&(name, about, sizes, script)| Workload {
            name: name.to_owned(),
            about,
            group,
            sizes,
            script: Box::new(script),
        }));
    }
    all.extend(others);
    all.sort_by_key(|workload| workload.group);
    all
}
