//! Rönngren and Ayani's section 5, on the nine queues that they compare.

mod bias;
mod parallel;
mod single;

use std::iter::repeat_n;

use anyhow::Result;
use lazy_queue::LazyConfig;
use pes_lab::bench::scripts::far_triangular;
use pes_workloads::{Increment, Step, build_up, fill, markov_hold};
use xtask_queues::{
    Henriksen, LazySkewQueue, MedianList, SkewHeap, SkipList, SpeedesQueue, SplayTree,
};

use crate::loads::{FEWEST_TIMED_PUSHES, Load, change, label};
use crate::queue::Queue;
use crate::round::Round;
use crate::{lazy, watched};

const EXP: Increment = Increment::EXPONENTIAL;
const SIZES: [usize; 5] = [25, 100, 1000, 5000, 50_000];
/// Beyond this size the median list would take most of the run's time.
const LONGEST_LIST: usize = 1000;

/// The study's Table I.
const DISTRIBUTIONS: [(&str, Increment); 8] = [
    ("exponential", EXP),
    ("uniform", Increment::UNIFORM),
    ("biased", Increment::BIASED),
    ("bimodal", Increment::BIMODAL),
    ("triangular", Increment::TRIANGULAR),
    ("negative triangular", Increment::NEGATIVE_TRIANGULAR),
    ("camel", Increment::CAMEL),
    ("exponential mix", Increment::EXPONENTIAL_MIX),
];

/// The queues for an experiment at `size`. The last are SPEEDES and, if it fits, the median list.
fn queues(size: usize) -> Result<Vec<Queue>> {
    let lazy = LazySkewQueue::with_config(lazy::published(LazyConfig::PAPER))?;
    let mut all = Vec::from(Queue::heaps());
    all.extend([
        Queue::new("skew heap", SkewHeap::<f64, u64>::default),
        Queue::new("splay tree", SplayTree::<f64, u64>::default),
        Queue::new("Henriksen", Henriksen::<f64, u64>::default),
        Queue::new("skip list", SkipList::<f64, u64>::default),
        Queue::calendar(),
        Queue::copies_of("Lazy Queue", lazy),
        Queue::new("SPEEDES", SpeedesQueue::<f64, u64>::default),
    ]);
    if size <= LONGEST_LIST {
        all.push(Queue::new("median list", MedianList::<f64, u64>::default));
    }
    Ok(all)
}

pub fn measure(round: &mut Round) -> Result<()> {
    classic(round)?;
    dear_comparisons(round)?;
    compound(round)?;
    markov(round)?;
    efficiency(round)?;
    single::measure(round, queues(single::SIZE)?)?;
    bias::measure(round)?;
    parallel::measure(round)
}

/// Classic Hold with the 30 holds per event that a low bias needs, as far as time allows.
fn hold(
    round: &mut Round,
    (name, increment): (&str, Increment),
    size: usize,
    queues: &[Queue],
) -> Result<()> {
    let holds = (30 * size).clamp(FEWEST_TIMED_PUSHES, 150_000);
    let load = Load::built_up(size, holds, increment.draws(round.seed), round.seed);
    let case = format!("hold/{name}/{}", label(size));
    round.race(&case, queues, &load.script().steady())
}

/// Section 5.1.
fn classic(round: &mut Round) -> Result<()> {
    for distribution @ (name, _) in DISTRIBUTIONS {
        let sizes = match name {
            "exponential" => &SIZES[..],
            // Figures 22 and 23.
            "bimodal" | "exponential mix" => &SIZES[..4],
            _ => &[5000],
        };
        for &size in sizes {
            let mut queues = queues(size)?;
            if sizes.len() == 1 {
                queues.retain(|queue| queue.name() != "SPEEDES");
            }
            hold(round, distribution, size, &queues)?;
        }
        if matches!(name, "exponential" | "camel") {
            hold(round, distribution, 20_000, &[Queue::calendar()])?;
        }
    }
    for size in SIZES {
        let script = Load::up_down(size, EXP.draws(round.seed)).script();
        round.race(&format!("up-down/{}", label(size)), &queues(size)?, &script)?;
    }
    Ok(())
}

fn dear_comparisons(round: &mut Round) -> Result<()> {
    let queues = [
        watched::textbook_heap(),
        watched::queue::<SkewHeap<_, _>>("skew heap"),
        watched::queue::<SplayTree<_, _>>("splay tree"),
        watched::queue::<Henriksen<_, _>>("Henriksen"),
    ];
    for size in [25, 100, 1000] {
        let load = Load::built_up(size, 5000, EXP.draws(round.seed), round.seed);
        watched::measure(round, &label(size), &queues, &load)?;
    }
    Ok(())
}

/// Section 5.3: a drastic change of distribution while the clock runs.
fn compound(round: &mut Round) -> Result<()> {
    // The runs are short enough for the median list at every size.
    let (far, queues) = (far_triangular()?, queues(LONGEST_LIST)?);
    for (order, pair) in [("Triang first", [far, EXP]), ("Exp first", [EXP, far])] {
        for size in [300, 500, 1000, 2000, 5000] {
            let script = Load::plain_hold(size, change(pair, 2000, round.seed)?).script();
            round.race(&format!("change/{order}/{}", label(size)), &queues, &script)?;
        }
    }
    Ok(())
}

/// Tables VI to IX.
fn markov(round: &mut Round) -> Result<()> {
    const START: usize = 1000;
    const OPERATIONS: usize = 100_000;
    for (alpha, beta) in [(0.5, 0.5), (0.0, 0.0), (0.8, 0.8), (0.3, 0.7)] {
        let setup = build_up(START, Increment::ERLANG.draws(round.seed), round.seed);
        let timed = markov_hold(START, alpha, beta, round.seed)?.take(OPERATIONS);
        let queues = queues(if beta > alpha { OPERATIONS } else { START })?;
        let case = format!("markov/α {alpha}, β {beta}");
        round.race(&case, &queues, &Load::new(setup, timed).script())?;
    }
    Ok(())
}

/// Tables X and XI.
fn efficiency(round: &mut Round) -> Result<()> {
    const START: usize = 8192;
    let (queues, seed) = (queues(START)?, round.seed);
    let pushes = |count, seed| fill(count, Increment::HYPEREXPONENTIAL.draws(seed));
    for count in [START / 2, START] {
        let growth = Load::new(pushes(START, seed), pushes(count, !seed));
        let shrink = Load::new(pushes(START, seed), repeat_n(Step::Pop, count));
        for (kind, load) in [("growth", growth), ("shrink", shrink)] {
            let case = format!("efficiency/{}/{kind}", label(count));
            round.race(&case, &queues, &load.script())?;
        }
    }
    Ok(())
}
