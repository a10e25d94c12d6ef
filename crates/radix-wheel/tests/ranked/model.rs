//! Random programs, run on the queue and on std's heap over `(time, rank, sequence)`.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::fmt::Debug;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Duration;

use radix_wheel::{RankedWheel, Time};

use crate::noise;

struct Pair<T: Time, R> {
    queue: RankedWheel<T, R, u64>,
    heap: BinaryHeap<Reverse<(T, R, u64)>>,
}

impl<T: Time + Ord, R: Ord + Clone + Debug> Pair<T, R> {
    fn push(&mut self, time: T, rank: R, sequence: u64) {
        self.queue.push(time, rank.clone(), sequence);
        self.heap.push(Reverse((time, rank, sequence)));
    }

    fn pop(&mut self) {
        let next = self.heap.peek().map(|Reverse((t, r, e))| (*t, r, e));
        assert_eq!(self.queue.peek(), next);
        assert_eq!(self.queue.pop(), self.heap.pop().map(|next| next.0));
        assert_eq!(self.queue.len(), self.heap.len());
        assert_eq!(self.queue.is_empty(), self.heap.is_empty());
    }

    fn drop_multiples_of(&mut self, divisor: u64) {
        self.queue.retain(|_, _, id| id % divisor != 0);
        self.heap.retain(|Reverse((_, _, id))| id % divisor != 0);
    }

    fn compare_all(&self) {
        assert_eq!(self.queue.check_invariants(), Ok(()));
        let mut expected = Vec::from_iter(self.heap.iter().map(|Reverse((t, r, e))| (*t, r, e)));
        expected.sort();
        assert_eq!(Vec::from_iter(&self.queue), expected);
        let mut unordered = Vec::from_iter(self.queue.iter_unordered());
        unordered.sort();
        assert_eq!(unordered, expected);
    }
}

/// Phases that each have their own share of pops, spread of times, reach into the past, and ranks.
fn run<T: Time + Ord, R: Ord + Clone + Debug>(seed: u64, time: fn(u64) -> T, rank: fn(u64) -> R) {
    let mut random = noise(seed);
    let mut pair = Pair {
        queue: RankedWheel::new(),
        heap: BinaryHeap::new(),
    };
    let mut ticks = Vec::new();
    for _ in 0..12 {
        let pops_in_ten = [0, 3, 5, 5, 8][random(5) as usize];
        let times = [1, 1, 2, 5, 40, 1 << 20][random(6) as usize];
        let past = [0, 0, 1, times / 2][random(4) as usize];
        let ranks = [1, 3, 100, 1 << 30][random(4) as usize];
        let rank_drift = random(2);
        for _ in 0..random(500) {
            if random(10) < pops_in_ten {
                pair.pop();
                continue;
            }
            let next = pair.queue.peek();
            let now = next.map_or(1 << 40, |(_, _, &id)| ticks[id as usize]);
            let (tick, id) = (now + random(times + past) - past, ticks.len() as u64);
            ticks.push(tick);
            pair.push(time(tick), rank(rank_drift * id + random(ranks)), id);
        }
        match random(8) {
            0 => pair.drop_multiples_of(1 + random(4)),
            1 => pair.queue = pair.queue.clone(),
            2 => pair.queue.shrink_to_fit(),
            _ => {}
        }
        pair.compare_all();
    }
    (0..=pair.heap.len()).for_each(|_| pair.pop());
}

fn agrees<T: Time + Ord, R: Ord + Clone + Debug>(time: fn(u64) -> T, rank: fn(u64) -> R) {
    for seed in 0..100 {
        let outcome = catch_unwind(AssertUnwindSafe(|| run(seed, time, rank)));
        assert!(outcome.is_ok(), "to repeat, call `run` with seed {seed}");
    }
}

#[test]
fn wide_ranks_agree_with_the_heap() {
    agrees(Duration::from_millis, |n| (n / 7, u128::from(n % 7) << 100));
}

#[test]
fn string_ranks_agree_with_the_heap() {
    agrees(|tick| tick, |n| n.to_string());
}
