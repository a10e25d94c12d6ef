//! Section 5.6: the parallel hold.

use std::hint::black_box;
use std::sync::Mutex;
use std::time::Instant;

use anyhow::Result;
use pes_lab::parallel_hold::{Racer, Setting, measure, thread_counts};
use pes_lab::race::{Effort, Family};
use pes_workloads::Increment;
use xtask_queues::{ParallelBinaryHeap, ParallelLazyQueue, ParallelList, ParallelSkewHeap};

use crate::grid::{Grid, queues, size_label, sizes};
use crate::{Estimate, Findings, Lab};

const SKEW: &str = "ParallelSkewHeap";
const LAZY: &str = "ParallelLazyQueue";
const HEAP: &str = "ParallelBinaryHeap";
const SIZES: [usize; 2] = [500, 32_000];

fn label(size: usize, threads: usize) -> String {
    format!("{} on {threads}", size_label(size))
}

#[rustfmt::skip]
fn race(lab: &Lab, counts: &[usize]) -> Result<Grid> {
    let racers = [
        Racer::of::<ParallelBinaryHeap<_, _>>(HEAP, Family::Parallel, false),
        Racer::of::<ParallelSkewHeap<_, _>>(SKEW, Family::Parallel, false),
        Racer::of::<ParallelLazyQueue<_, _>>(LAZY, Family::Parallel, false),
        Racer::of::<ParallelList<_, _>>("ParallelList", Family::Parallel, false),
    ];
    let effort = Effort { patience: 1.0, ..lab.effort() };
    let mut grid = Grid::new(racers.iter().map(|racer| racer.queue.name.clone()));
    for size in SIZES {
        for &threads in counts {
            let setting = Setting { work: 0, size, threads: threads.min(size), seed: lab.seed };
            let entries = measure(&racers, setting, &effort)?.entries;
            grid.add(label(size, threads), entries.into_iter().map(|entry| entry.outcome).collect())?;
        }
    }
    Ok(grid)
}

/// Nanoseconds to take and release a free lock. It differs severalfold between processors, and the
/// parallel queues' times with it.
fn lock_cost(lab: &Lab) -> Estimate {
    const LOCKINGS: u32 = 100_000;
    let lock = Mutex::new(());
    let round = |_| {
        let began = Instant::now();
        (0..LOCKINGS).for_each(|_| drop(black_box(&lock).lock()));
        began.elapsed().as_nanos() as f64 / f64::from(LOCKINGS)
    };
    Estimate::of_rounds(&lab.seeds().map(round).collect::<Vec<_>>())
}

#[rustfmt::skip]
pub fn repeat(lab: &Lab, findings: &mut Findings) -> Result<()> {
    let counts = thread_counts();
    let (grid, lock_cost) = (race(lab, &counts)?, lock_cost(lab));
    let unlocked = queues(&[super::SKEW, super::SPLAY])?;
    let unlocked = lab.race_seeds(&unlocked, sizes(SIZES), |lab, &size| Ok(lab.hold(size, Increment::UNIFORM.draws(lab.seed))))?;
    findings.tables.extend([
        grid.by_queue(&format!("Parallel hold, by size on so many threads, where a free lock costs {lock_cost} ns")),
        unlocked.by_queue("The same hold without locks or threads"),
    ]);
    findings.plots.push(grid.plot_queues("Parallel hold (Figures 26 to 29)", "pending events, on so many threads"));

    let most = counts.last().copied().unwrap_or(1);
    let ns = |queue, size, threads| grid.ns(queue, &label(size, threads));
    let on_all = |queue, size| if most > 1 { ns(queue, size, most) } else { Estimate::MISSING };
    findings.at_least(
        "The parallel skew heap gains from more threads",
        "its time on one thread / on all, at 32,000",
        1.0, ns(SKEW, 32_000, 1) / on_all(SKEW, 32_000),
    ).because(format!(
        "Every operation locks the root, whose cache line must then move between cores. At 500 events, where \
         little work lies below the root, a hold goes from {} ns on one thread to {} ns on {most}.",
        ns(SKEW, 500, 1), on_all(SKEW, 500),
    ));
    findings.at_least(
        "It beats the parallel binary heap",
        "binary / skew heap on all threads, at 500",
        1.0, on_all(HEAP, 500) / on_all(SKEW, 500),
    );
    let few = counts.iter().filter(|&&threads| threads <= 3);
    findings.at_least(
        "The parallel Lazy Queue beats it on large queues with up to 3 threads",
        "skew heap / Lazy Queue at 32,000, least over those",
        1.0, Estimate::least(few.map(|&threads| ns(SKEW, 32_000, threads) / ns(LAZY, 32_000, threads))),
    );
    let splay = unlocked.ns(super::SPLAY, "32,000");
    findings.at_least(
        "The parallel skew heap beats the sequential splay tree (the study had ten processors)",
        "splay tree without locks / skew heap on all threads, at 32,000",
        1.0, splay / on_all(SKEW, 32_000),
    ).because(format!(
        "This is Figure 30 at {most} threads only, so it does not refute the study. With a lock in each node the skew \
         heap takes {} times the splay tree's time on one thread, and {most} threads speed it up {} times.",
        ns(SKEW, 32_000, 1) / splay, ns(SKEW, 32_000, 1) / on_all(SKEW, 32_000),
    ));
    Ok(())
}
