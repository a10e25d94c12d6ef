//! Section 5.6: the parallel hold.

use anyhow::Result;
use pes_lab::parallel_hold::{self, Racer, Setting, measure, thread_counts};
use pes_lab::race::{Effort, Family};

use crate::grid::{Grid, size_label};
use crate::{Estimate, Findings, Lab};

const SKEW: &str = "ParallelSkewHeap";
const LAZY: &str = "ParallelLazyQueue";
const HEAP: &str = "ParallelBinaryHeap";

fn racers() -> Vec<Racer> {
    macro_rules! racer {
        ($name:literal, $queue:ident, $is_baseline:literal) => {
            Racer::of::<xtask_queues::$queue<u64, u64>>($name, Family::Parallel, $is_baseline)
        };
    }
    let mut racers = xtask::for_each_shared_queue!(racer);
    racers.push(parallel_hold::peer());
    racers
}

#[rustfmt::skip]
pub fn repeat(lab: &Lab, findings: &mut Findings) -> Result<()> {
    let (racers, counts) = (racers(), thread_counts());
    let label = |size, threads| format!("{} on {threads}", size_label(size));
    let effort = Effort { patience: 1.0, ..lab.effort() };
    let mut grid = Grid::new(racers.iter().map(|racer| racer.queue.name.clone()));
    for size in [500, 32_000] {
        for &threads in &counts {
            let setting = Setting { work: 0, size, threads: threads.min(size), seed: lab.seed };
            let entries = measure(&racers, setting, &effort)?.entries;
            grid.add(label(size, threads), entries.into_iter().map(|entry| entry.outcome).collect())?;
        }
    }
    findings.tables.push(grid.by_queue("Parallel hold, by size on so many threads"));

    let most = counts.last().copied().unwrap_or(1);
    let ns = |queue, size, threads| grid.ns(queue, &label(size, threads));
    findings.at_least(
        "The parallel skew heap gains from more threads",
        "its time on one thread / on all, at 32,000",
        1.0, ns(SKEW, 32_000, 1) / ns(SKEW, 32_000, most),
    );
    findings.at_least(
        "It beats the parallel binary heap",
        "binary / skew heap on all threads, at 500",
        1.0, ns(HEAP, 500, most) / ns(SKEW, 500, most),
    );
    let few = counts.iter().filter(|&&threads| threads <= 3);
    findings.at_least(
        "The parallel Lazy Queue beats it on large queues with up to 3 threads",
        "skew heap / Lazy Queue at 32,000, least over those",
        1.0, Estimate::least(few.map(|&threads| ns(SKEW, 32_000, threads) / ns(LAZY, 32_000, threads))),
    );
    findings.at_least(
        "Fine-grained locks pay against a sequential queue",
        "a mutex around the binary heap / the skew heap on all threads, at 32,000",
        1.0, ns("Mutex<BinaryHeap>", 32_000, most) / ns(SKEW, 32_000, most),
    );
    Ok(())
}
