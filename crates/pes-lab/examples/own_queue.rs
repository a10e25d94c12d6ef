//! A queue of one's own, put through the contract's checks and then raced.
//!
//! `cargo run --example own_queue` checks it. To see a failure, change `pop_front` to `pop_back`.
//! With any option of the lab it is raced too: `cargo run --release --example own_queue -- --quick`.

use std::collections::{BTreeMap, VecDeque};
use std::process::ExitCode;

use pes_conformance::{Check, DEFAULT_SEED, Failure, subject};
use pes_core::{KeyOf, PendingEventSet, Time, refuse_nan};
use pes_lab::{Family, Lab, contender};

pes_conformance::count_allocations!();

/// A map from each time to its events, in push order.
struct MapQueue<T: Time, E> {
    /// No list is empty. An event keeps its own time, as `-0.0` and `0.0` share a key.
    ties: BTreeMap<KeyOf<T>, VecDeque<(T, E)>>,
    len: usize,
}

impl<T: Time, E> Default for MapQueue<T, E> {
    fn default() -> Self {
        let ties = BTreeMap::new();
        Self { ties, len: 0 }
    }
}

impl<T: Time, E> MapQueue<T, E> {
    fn take(
        &mut self,
        key: KeyOf<T>,
        pick: impl FnOnce(&mut VecDeque<(T, E)>) -> Option<(T, E)>,
    ) -> Option<(T, E)> {
        let ties = self.ties.get_mut(&key)?;
        let taken = pick(ties)?;
        if ties.is_empty() {
            self.ties.remove(&key);
        }
        self.len -= 1;
        Some(taken)
    }
}

impl<T: Time, E> PendingEventSet for MapQueue<T, E> {
    type Time = T;
    type Event = E;

    fn push(&mut self, time: T, event: E) {
        refuse_nan(time);
        self.ties
            .entry(time.key())
            .or_default()
            .push_back((time, event));
        self.len += 1;
    }

    fn pop(&mut self) -> Option<(T, E)> {
        self.take(self.peek_time()?.key(), VecDeque::pop_front)
    }

    fn peek(&self) -> Option<(T, &E)> {
        self.iter().next()
    }

    fn len(&self) -> usize {
        self.len
    }

    fn remove(&mut self, time: T, mut matches: impl FnMut(&E) -> bool) -> Option<E> {
        let taken = self.take(time.key(), |ties| {
            let place = ties.iter().position(|(_, event)| matches(event))?;
            ties.remove(place)
        });
        taken.map(|(_, event)| event)
    }

    fn retain(&mut self, mut keep: impl FnMut(T, &E) -> bool) {
        // One event at a time, so that the queue is valid whenever `keep` or a drop can panic.
        let lists = self.ties.iter().map(|(&key, ties)| (key, ties.len()));
        for (key, len) in lists.collect::<Vec<_>>() {
            for place in (0..len).rev() {
                self.take(key, |ties| match keep(ties[place].0, &ties[place].1) {
                    true => None,
                    false => ties.remove(place),
                });
            }
        }
    }

    fn iter(&self) -> impl Iterator<Item = (T, &E)> {
        let events = self.ties.values().flatten();
        events.map(|(time, event)| (*time, event))
    }
}

fn main() -> Result<ExitCode, Failure> {
    // `bare` leaves out the standard traits. In a test file, `conformance!` does all of this.
    let subject = subject!(bare MapQueue);
    for &check in Check::ALL {
        subject.run(check, DEFAULT_SEED)?;
        println!("{check:>8}: ok");
    }
    if std::env::args_os().len() == 1 {
        println!("To race it too: cargo run --release --example own_queue -- --quick");
        return Ok(ExitCode::SUCCESS);
    }
    let lab = Lab::new(contender!(MapQueue, Family::Tree))
        .against(contender!(radix_wheel::RadixWheel, Family::Wheel));
    Ok(lab.main())
}
