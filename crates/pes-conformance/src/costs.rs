//! The clauses on work, memory and stack. They count, and never read a clock.

use std::thread;

use crate::adaptor::{Entry, Queue, Variant, collect};
use crate::memory::Meter;
use crate::sample::{Clock, Ticks};
use crate::subject::Subject;
use crate::token::{Census, scramble};
use crate::unwind::attempt;
use crate::verdict::{Verdict, agree, at_most};

/// `peek` is O(1), and ties cost no more than in a heap. The variant's time must be [`Ticks`].
pub(crate) fn work(variant: &Variant) -> Verdict {
    const EVENTS: u64 = 4096;
    let clock = variant.clock;

    let mut queue = (variant.new)();
    (0..EVENTS).for_each(|id| queue.push((clock.tick(scramble(id) % 100_000), id)));
    while !queue.is_empty() {
        let looks = Ticks::looks(|| _ = queue.peek());
        at_most("times looked at by one peek", looks, 32)?;
        queue.drain(Some(clock.tick(100_000)), 97);
    }

    let mut queue = (variant.new)();
    let looks = Ticks::looks(|| {
        (0..EVENTS).for_each(|id| queue.push((clock.tick(7), id)));
        for id in 0..EVENTS {
            queue.pop();
            queue.push((clock.tick(7), id));
        }
        (0..EVENTS).for_each(|_| _ = queue.pop());
    });
    at_most("times looked at per tied event", looks / (2 * EVENTS), 250)
}

const PENDING: u64 = 100;

/// One round of a workload that leaves the number of events as it was.
type Round = fn(&mut dyn Queue, Clock, u64);

const WORKLOADS: [(&str, u64, Round); 6] = [
    ("hold", 40_000, |queue, clock, round| {
        queue.pop();
        queue.push((clock.tick(10 * round + scramble(round) % 2000), round));
    }),
    ("hold on ties", 40_000, |queue, clock, round| {
        queue.pop();
        queue.push((clock.tick(5000), round));
    }),
    ("hold with huge gaps", 20_000, |queue, clock, round| {
        queue.pop();
        queue.push((clock.tick((round / 30) << 48 | (round % 30)), round));
    }),
    ("push and remove", 20_000, |queue, clock, round| {
        let time = clock.tick(500 + round);
        queue.push((time, round));
        queue.remove(time, &mut |id| id == round);
    }),
    ("push and retain", 400, |queue, clock, round| {
        (0..PENDING).for_each(|n| queue.push((clock.tick(round * 500 + n * 5), u64::MAX)));
        queue.retain(&mut |(_, id)| id != u64::MAX);
    }),
    ("clear and refill", 400, |queue, clock, round| {
        queue.clear();
        (0..PENDING).for_each(|n| queue.push((clock.tick(round * 500 + n * 37 % 101), n)));
    }),
];

/// Memory follows the number of events: not the operations, and not the gaps between times.
pub(crate) fn memory(variant: &Variant) -> Verdict {
    const KIB: u64 = 1024;
    for (name, rounds, play_round) in WORKLOADS {
        let meter = Meter::start();
        let mut queue = (variant.new)();
        (0..PENDING).for_each(|id| queue.push((variant.clock.tick(id * 10), id)));
        let [early, late] = [0..rounds / 8, rounds / 8..rounds].map(|rounds| {
            rounds.for_each(|round| play_round(&mut *queue, variant.clock, round));
            meter.peak() as u64
        });
        drop(queue);
        let leaked = meter.held() as u64;

        let bytes = |which| format!("bytes {which}, in \"{name}\" at {PENDING} events");
        at_most(&bytes("held after the drop"), leaked, 0)?;
        at_most(&bytes("at the peak"), late, 1024 * KIB)?;
        let growth = format!("at the peak, up from {early} after an eighth of the run");
        at_most(&bytes(&growth), late, 2 * early + 32 * KIB)?;
    }
    Ok(())
}

/// Nothing recurses on the queue's size. A queue that does overflows the stack, which aborts.
pub(crate) fn stack(subject: &Subject, variant: &Variant, events: u64, bytes: usize) -> Verdict {
    type TickOfEvent = fn(u64, u64) -> u64;
    let shapes: [(&str, TickOfEvent); 3] = [
        ("rising", |id, _| id),
        ("falling", |id, events| events - id),
        ("equal", |_, _| 1),
    ];
    shapes.into_iter().try_for_each(|(shape, tick)| {
        let entries = (0..events).map(|id| (variant.clock.tick(tick(id, events)), id));
        let entries: Vec<_> = entries.collect();
        // An overflow prints nothing but the thread's name.
        let name = format!("{} with {events} {shape} times", subject.name());
        let thread = thread::Builder::new().name(name).stack_size(bytes);
        let verdict = thread::scope(|scope| {
            let work = || attempt(|| every_operation(subject, variant, &entries));
            let thread = thread
                .spawn_scoped(scope, work)
                .map_err(|e| e.to_string())?;
            thread.join().expect("`attempt` catches panics")
        });
        verdict.map_err(|cause| format!("with {events} {shape} times: {cause}"))
    })
}

fn every_operation(subject: &Subject, variant: &Variant, entries: &[Entry]) -> Verdict {
    let (census, clock) = (Census::now(), variant.clock);
    let mut queue = (variant.new)();
    entries.iter().for_each(|&entry| queue.push(entry));
    let mut expected = clock.sorted(entries);
    clock.agree_all("iter", &queue.entries(), &expected)?;
    clock.agree_as_sets("iter_unordered", &queue.entries_unordered(), &expected)?;
    queue
        .check_invariants()
        .map_err(|fault| fault.to_string())?;
    drop(queue.try_clone());
    queue.preview();

    for index in [entries.len() - 1, entries.len() / 2] {
        let (time, id) = expected.remove(index);
        agree(
            "remove",
            queue.remove(time, &mut |other| other == id),
            Some(id),
        )?;
    }
    clock.agree_all("the pops", &collect(&mut || queue.pop(), 2), &expected[..2])?;
    queue.retain(&mut |(_, id)| id % 16 != 0);
    let kept: Vec<_> = expected[2..]
        .iter()
        .copied()
        .filter(|(_, id)| id % 16 != 0)
        .collect();
    clock.agree_all("iter after retain", &queue.entries(), &kept)?;
    drop(queue);

    subject.check_std_traits(clock, entries)?;
    census.check_unchanged()
}
