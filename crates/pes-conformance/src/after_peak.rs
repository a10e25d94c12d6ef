//! Cost follows the events that a queue holds, not those that it once held.
//!
//! Two queues hold the same 50 events. One has never held more; the other was drained from a
//! million. Both then play the same rounds, and their work is compared.

use pes_core::pool::scans;

use crate::adaptor::{Queue, Variant};
use crate::instructions;
use crate::sample::{Clock, Ticks};
use crate::token::{Id, scramble};
use crate::verdict::Verdict;

const PEAK: u64 = 1_000_000;
const PENDING: u64 = 50;
const ALLOWED_RATIO: u64 = 3;
/// The mean distance between events, in ticks.
const GAP: u64 = 10;
/// Rounds that are not counted, since a queue may tidy up once at the expense of its peak.
const SETTLING_ROUNDS: u64 = 4;
/// Rounds in which looks are counted. Instructions are counted in one, as that is slow.
const ROUNDS: u64 = 20;
/// Far more than a round takes in a new queue.
const MAX_INSTRUCTIONS: u64 = 1_000_000;

/// The tick of an event, from its id and the number of events.
type FillOrder = fn(u64, u64) -> u64;

const RISING: FillOrder = |id, _| id * GAP;
const FALLING: FillOrder = |id, events| (events - 1 - id) * GAP;
const TIED: FillOrder = |_, events| (events - 1) * GAP;

/// Leaves [`PENDING`] events, as it found.
type Round = fn(&mut Simulation);

/// Those that might make a queue forget its past come last.
const WORKLOADS: [(&str, Round); 6] = [
    ("iter", |run| _ = run.queue.entries()),
    ("iter_unordered", |run| _ = run.queue.entries_unordered()),
    ("hold", |run| run.hold(10)),
    ("push and remove", |run| {
        let (tick, id) = run.push();
        let time = run.clock.tick(tick);
        run.queue.remove(time, &mut |other| other == id);
    }),
    ("push and retain", |run| {
        let (_, id) = run.push();
        run.queue.retain(&mut |(_, other)| other != id);
    }),
    ("empty and refill", |run| {
        (0..PENDING).for_each(|_| run.pop());
        (0..PENDING).for_each(|_| _ = run.push());
    }),
];

struct Simulation {
    queue: Box<dyn Queue>,
    clock: Clock,
    /// The tick of the last pop.
    now: u64,
    next_id: Id,
}

impl Simulation {
    /// A queue that held `peak` events, and has the last [`PENDING`] left.
    fn after(peak: u64, order: FillOrder, variant: &Variant) -> Self {
        let mut run = Self {
            queue: (variant.new)(),
            clock: variant.clock,
            now: 0,
            next_id: PEAK,
        };
        let start = (PEAK - peak) * GAP;
        for id in 0..peak {
            let time = run.clock.tick(start + order(id, peak));
            run.queue.push((time, id));
        }
        (PENDING..peak).for_each(|_| run.pop());
        run
    }

    fn push(&mut self) -> (u64, Id) {
        let id = self.next_id;
        self.next_id += 1;
        let tick = self.now + scramble(id) % (2 * GAP * PENDING);
        self.queue.push((self.clock.tick(tick), id));
        (tick, id)
    }

    fn pop(&mut self) {
        let (time, _) = self
            .queue
            .pop()
            .expect("pop gave None, with events pending");
        self.now = (time - self.clock.tick(0)) as u64;
    }

    fn hold(&mut self, events: u64) {
        for _ in 0..events {
            self.pop();
            self.push();
        }
    }
}

/// An order in which this queue can afford a million events. A list is quadratic in at least one
/// direction, but ties are cheap by the contract.
fn affordable_order(variant: &Variant) -> FillOrder {
    let scales = |&order: &FillOrder| {
        let looks = |peak| Ticks::looks(|| _ = Simulation::after(peak, order, variant));
        // Per event, log n grows by a fifth over this range, and the root of n doubles.
        looks(4096) as f64 <= 1.4 * 4.0 * looks(1024) as f64
    };
    [RISING, FALLING].into_iter().find(scales).unwrap_or(TIED)
}

/// Counts looks at times and at a pool's places. The variant's time must be [`Ticks`].
pub(crate) fn by_looks(variant: &Variant) -> Verdict {
    let looks = |run: &mut Simulation, round: Round| {
        let before = scans::places();
        let at_times = Ticks::looks(|| (0..ROUNDS).for_each(|_| round(run)));
        (at_times + scans::places() - before) / ROUNDS
    };
    compare(variant, |new, old, round| {
        let (usual, looks) = (looks(new, round), looks(old, round));
        // A few looks for each event are free, since a new queue may need none.
        let limit = ALLOWED_RATIO * usual + 3 * PENDING;
        (looks > limit).then(|| format!("{looks} looks, against {usual}"))
    })
}

/// Counts instructions. The variant's time must be [`Ticks`].
pub(crate) fn by_instructions(variant: &Variant) -> Verdict {
    compare(variant, |new, old, round| {
        let usual = instructions::count(MAX_INSTRUCTIONS, &mut || round(new));
        let limit = ALLOWED_RATIO * usual;
        let counted = instructions::count(limit + 1, &mut || round(old));
        (counted > limit).then(|| format!("over {limit} instructions, against {usual}"))
    })
}

/// `excess` plays a round on the new queue and the old, and says what the old took if too much.
fn compare(
    variant: &Variant,
    excess: impl Fn(&mut Simulation, &mut Simulation, Round) -> Option<String>,
) -> Verdict {
    let order = affordable_order(variant);
    let [mut new, mut old] = [PENDING, PEAK].map(|peak| {
        let mut run = Simulation::after(peak, order, variant);
        run.hold(SETTLING_ROUNDS * PENDING);
        run
    });
    let faults = WORKLOADS.into_iter().filter_map(|(name, round)| {
        for run in [&mut new, &mut old] {
            (0..SETTLING_ROUNDS).for_each(|_| round(run));
        }
        excess(&mut new, &mut old, round).map(|work| format!("\"{name}\" takes {work}"))
    });
    let faults: Vec<_> = faults.collect();
    if faults.is_empty() {
        return Ok(());
    }
    Err(format!(
        "at {PENDING} events, having once held {PEAK} costs more than {ALLOWED_RATIO} times the \
         work: {}",
        faults.join("; ")
    ))
}
