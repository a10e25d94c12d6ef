//! That `preview` shows most events once, and shortly before they leave.

use radix_wheel::{PendingEventSet, RadixWheel};

use crate::random_programs::next;

/// A hold with delays of 1 to `ticks`. Returns the share of the popped events that were shown exactly
/// once, and the mean number of pops from showing an event to its own.
fn hold(size: usize, ticks: u64, until: bool) -> (f64, f64) {
    let (mut state, holds) = (ticks, 4 * size + 20_000);
    let mut delay = || 1 + (next(&mut state) >> 24) % ticks;
    let mut queue: RadixWheel<u64, usize> = (0..size).map(|id| (delay(), id)).collect();
    let mut shown_at = vec![Vec::new(); size + holds];
    let (mut once, mut lead, mut limit) = (0, 0, 0);
    for step in 0..holds {
        let (now, id) = loop {
            match if until {
                queue.pop_until(limit)
            } else {
                queue.pop()
            } {
                Some(next) => break next,
                None => limit += 1 + ticks / 10,
            }
        };
        if let [at] = shown_at[id][..] {
            (once, lead) = (once + 1, lead + step - at);
        }
        queue.preview(|_, &id| shown_at[id].push(step));
        queue.push(now + delay(), size + step);
    }
    (once as f64 / holds as f64, lead as f64 / once as f64)
}

#[test]
fn most_events_are_shown_once_and_a_few_dozen_pops_ahead() {
    for size in [50, 300, 20_000] {
        for ticks in [1, 3, 100, 1 << 30] {
            for until in [false, true] {
                let (once, lead) = hold(size, ticks, until);
                assert!(
                    once > 0.9 && (8.0..70.0).contains(&lead),
                    "{size} events, {ticks} ticks: {once} shown once, {lead} pops ahead"
                );
            }
        }
    }
}
