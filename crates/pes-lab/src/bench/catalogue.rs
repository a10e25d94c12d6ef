//! The workloads of `bench-all`, and the sizes they run at.

use anyhow::Result;
use pes_workloads::Increment;

use super::{hostile, scripts, small, timers};
use crate::race::Script;
use crate::results::Group;
use crate::results::topic::kind;
use crate::whole_models::Scenario;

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
const SHORT_SWEEP: Sizes = &[
    &[1000],
    &[10, 100, 30_000],
    &[100_000, 1_000_000, 10_000_000],
];
const MIDDLE: Sizes = &[&[1000], &[30_000], &[1_000_000]];
const CLOCKED: Sizes = &[&[200], &[20, 20_000], &[1_000_000]];
const TIMERS: Sizes = &[&[1000], &[100, 30_000, 1_000_000]];

pub struct Workload {
    pub name: String,
    pub about: &'static str,
    pub group: Group,
    /// Empty if the workload has a size of its own, which no option changes.
    pub sizes: Sizes,
    pub source: Source,
}

pub enum Source {
    /// Takes a size and a seed.
    Script(Box<dyn Fn(usize, u64) -> Result<Script>>),
    WholeModel(Scenario),
}

impl Workload {
    /// The part of the name before the slash, which selects all that share it.
    pub fn kind(&self) -> &str {
        kind(&self.name)
    }

    /// A recorded trace, which has a size of its own.
    pub fn trace(
        name: &str,
        about: &'static str,
        script: impl Fn() -> Result<Script> + 'static,
    ) -> Self {
        Self {
            name: format!("trace/{name}"),
            about,
            group: Group::Core,
            sizes: &[],
            source: Source::Script(Box::new(move |_, _| script())),
        }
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
            |_, seed| small::many_queues(10, seed)),
        ("queue-per-host", "hold on up to 4,000 queues of this size", &[&[40], &[200, 2000]],
            small::queue_per_host),
        ("short-runs", "a new queue, filled, three holds per event, and dropped",
            &[&[40], &[10, 200, 2000]], small::short_runs),
        ("branching-hold", "each event has none to two children",
            &[&[20, 200], &[5, 10, 50, 100, 500]], small::branching),
        ("clocked/period", "hold with one fixed period", CLOCKED, small::period),
        ("clocked/gates", "delays of 0, 1, 2, 3 or 5 ticks", CLOCKED, small::gates),
        ("clocked/cache", "delays of 1, 4, 40 or about 200 cycles", CLOCKED, small::cache),
        ("clocked/uniform", "delays of 1 to 200 ticks", CLOCKED, small::uniform),
        ("clocked/far", "the same, but 1% are of 1,000 to 20,000 ticks", CLOCKED, small::far),
        ("small/hold", "exponential hold between 10 and 100 events", &[&[30], &[20, 50, 70]],
            |size, seed| scripts::hold(Increment::EXPONENTIAL, size, seed)),
        ("small/up-down", "Up/Down between 10 and 100 events", &[&[30], &[70]], scripts::up_down),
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
        ("ranked/rare-ties", "exponential hold with Duration times and u64 ranks", MIDDLE,
            scripts::rarely_tied_ranks),
        ("ranked/mostly-ties", "the same with delays of 1 to 4 ms, so that nearly all times tie", MIDDLE,
            scripts::mostly_tied_ranks),
    ]),
    (Group::LargeEvents, &[
        ("large-events", "exponential hold with 64-byte events", MIDDLE, scripts::large_event_hold),
    ]),
    (Group::Timers, &[
        ("timer-churn", "timers, each cancelled and set again 150 times",
            &[&[1000], &[20_000]], timers::timer_churn),
        ("timers/timeouts", "each packet is sent again and puts off its timeout", TIMERS,
            timers::timeouts),
        ("timers/reactions", "each timer that fires moves three others", TIMERS, timers::reactions),
        ("timers/unused-handles", "a hold that keeps handles and never uses them", TIMERS,
            timers::unused_handles),
        ("timers/coarse-ticks", "timeouts on ticks so coarse that most times tie",
            &[&[1000], &[100, 30_000], &[1_000_000]], timers::coarse_ticks),
    ]),
];

/// They are not among the built-in workloads, since they need [simulators](super::Field::simulators).
pub fn whole_models() -> Vec<Workload> {
    #[rustfmt::skip]
    const MODELS: [(&str, &str, Scenario); 4] = [
        ("network", "a closed network of queues", Scenario::Network),
        ("rush-hours", "the same, with a load that changes over time", Scenario::RushHours),
        ("epidemic", "an epidemic on a contact network, with cancels", Scenario::Epidemic),
        ("agents", "agents of three types, each in its own box", Scenario::Agents),
    ];
    let workload = |(name, about, scenario)| Workload {
        name: format!("whole/{name}"),
        about,
        group: Group::WholeModels,
        sizes: &[&[1000], &[100_000, 1_000_000], &[4_000_000]],
        source: Source::WholeModel(scenario),
    };
    MODELS.map(workload).into()
}

/// Every built-in workload and the `others`, by group.
pub fn with(others: Vec<Workload>) -> Vec<Workload> {
    let mut all = Vec::new();
    for &(group, rows) in TABLE {
        all.extend(rows.iter().map(|&(name, about, sizes, script)| Workload {
            name: name.to_owned(),
            about,
            group,
            sizes,
            source: Source::Script(Box::new(script)),
        }));
    }
    all.extend(others);
    all.sort_by_key(|workload| workload.group);
    all
}
