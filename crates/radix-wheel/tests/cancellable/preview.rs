//! Most events are previewed exactly once.

use radix_wheel::{CancellableWheel, PendingEventSet};

use crate::program::Random;

/// The share of the popped events that were shown exactly once, in a hold with delays of 1 to
/// `ticks` in which every fourth pop also cancels a timer and sets it again.
fn shown_once(timers: usize, ticks: u64) -> f64 {
    const POPS: usize = 20_000;
    let (mut queue, mut random) = (CancellableWheel::new(), Random(ticks));
    let mut handles = Vec::from_iter((0..timers).map(|id| queue.schedule(random.below(ticks), id)));
    let (mut shown, mut once, mut pops, mut limit) = (vec![0; timers], 0, 0, 0);
    while pops < POPS {
        let Some((now, id)) = queue.pop_until(limit) else {
            limit += ticks.div_ceil(10);
            continue;
        };
        queue.preview(|_, &id| shown[id] += 1);
        (once, pops) = (once + usize::from(shown[id] == 1), pops + 1);
        (handles[id], shown[id]) = (queue.schedule(now + 1 + random.below(ticks), id), 0);
        if pops % 4 == 0 {
            let id = queue
                .cancel(handles[random.below(timers as u64) as usize])
                .unwrap();
            (handles[id], shown[id]) = (queue.schedule(now + 1 + random.below(ticks), id), 0);
        }
    }
    once as f64 / POPS as f64
}

#[test]
fn most_events_are_shown_exactly_once() {
    for timers in [10, 100, 3000] {
        for ticks in [1, 8, 300, 1 << 30] {
            let share = shown_once(timers, ticks);
            assert!(share > 0.75, "{share} of {timers} timers on {ticks} ticks");
        }
    }
}
