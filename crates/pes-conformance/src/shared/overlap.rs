//! Makes a few calls overlap, many times over, and checks each history.

use std::hint;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Barrier};

use quickcheck::Gen;

use super::threads::on_threads;
use super::{History, Queue};
use crate::Failure;
use crate::generate::below;

const ROUNDS: usize = 400;
const THREADS: u64 = 3;
const CALLS: usize = 10;

struct Round {
    queue: Arc<Queue>,
    history: History,
    awake: AtomicU64,
}

pub(super) fn check(new: &dyn Fn() -> Arc<Queue>, seed: u64) -> Result<(), Failure> {
    let round = |_| Round {
        queue: new(),
        history: History::new(),
        awake: AtomicU64::new(0),
    };
    let rounds: Arc<[Round]> = (0..ROUNDS).map(round).collect();
    let (shared, start) = (rounds.clone(), Barrier::new(THREADS as usize));
    on_threads(THREADS, move |thread| {
        let mut random = Gen::from_size_and_seed(1, seed.wrapping_mul(THREADS) ^ thread);
        for round in &*shared {
            round.play(&mut random, &start);
        }
        Ok(())
    })
    .map_err(|cause| Failure::with_steps("overlapping calls".into(), cause, Vec::new()))?;
    rounds.iter().try_for_each(|round| round.history.check())
}

impl Round {
    fn play(&self, random: &mut Gen, start: &Barrier) {
        let (queue, history) = (&*self.queue, &self.history);
        (0..below(4, random)).for_each(|_| history.push(queue, below(8, random)));
        let calls = [(); CALLS].map(|()| (below(9, random), below(8, random)));

        // Waking takes longer than all the calls, so the first thread waits a little for a second.
        start.wait();
        self.awake.fetch_add(1, Relaxed);
        let alone = (0..5000).take_while(|_| self.awake.load(Relaxed) < 2);
        alone.for_each(|_| hint::spin_loop());
        for (kind, time) in calls {
            match kind {
                0..4 => history.push(queue, time),
                4..8 => _ = history.pop(queue),
                _ => history.len(queue),
            }
        }

        // Damage to the structure may show only in later pops.
        if start.wait().is_leader() {
            history.pop_all(queue);
        }
    }
}
