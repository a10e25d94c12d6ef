//! Murray, Rubino and Urquhart's Table 1 and their figures. All timed loads are exponential.

use std::iter::repeat_n;

use anyhow::Result;
use bss::{BssConfig, BssQueue, Shape};
use pes_workloads::{Driver, Increment, Step, fill};
use xtask_queues::LinearList;

use crate::loads::{FEWEST_TIMED_PUSHES, Load, label};
use crate::queue::Queue;
use crate::round::Round;
use crate::watched;

const EXP: Increment = Increment::EXPONENTIAL;
const BOUNDS: [usize; 7] = [2, 4, 8, 16, 32, 64, 128];
const USUAL_BOUND: usize = 8;

/// N, B, the mean span s and the height h.
const TABLE_1: [(usize, usize, f64, f64); 8] = [
    (1000, 2, 1.338, 8.0),
    (1000, 4, 2.678, 6.0),
    (1000, 8, 5.424, 4.0),
    (1000, 16, 10.564, 3.0),
    (10_000, 2, 1.338, 11.0),
    (10_000, 4, 2.677, 7.0),
    (10_000, 8, 5.532, 5.0),
    (10_000, 16, 11.217, 4.0),
];

pub fn measure(round: &mut Round) -> Result<()> {
    table_1(round)?;
    spans(round)?;
    holds(round)?;
    filling_and_emptying(round)
}

fn with_bound(bound: usize) -> Result<BssQueue<f64, u64>> {
    Ok(BssQueue::with_config(BssConfig::with_bound(bound))?)
}

/// A queue for each of `bounds`, named by it.
fn by_bound(bounds: &[usize]) -> Result<Vec<Queue>> {
    let queue = |&bound: &usize| Ok(Queue::copies_of(&label(bound), with_bound(bound)?));
    bounds.iter().map(queue).collect()
}

fn filled_shape(size: usize, bound: usize, seed: u64) -> Result<Shape> {
    let mut queue = with_bound(bound)?;
    Driver::new().run(&mut queue, fill(size, Increment::UNIFORM.draws(seed)));
    Ok(queue.shape())
}

fn table_1(round: &mut Round) -> Result<()> {
    for (size, bound, span, height) in TABLE_1 {
        let shape = filled_shape(size, bound, round.seed)?;
        for (figure, value) in [
            ("mean span", shape.mean_span().unwrap_or(f64::NAN)),
            ("the paper's span", span),
            ("height", shape.height as f64),
            ("the paper's height", height),
            ("levels apart", (shape.height as f64 - height).abs()),
        ] {
            let path = format!("shape/N = {}, B = {bound}/{figure}", label(size));
            round.count(&path, value)?;
        }
    }
    Ok(())
}

/// Figure 6.
fn spans(round: &mut Round) -> Result<()> {
    const BOUND: usize = 16;
    let mut counts = filled_shape(300_000, BOUND, round.seed)?.span_counts;
    counts.resize(BOUND + 1, 0);
    let total = counts.iter().sum::<usize>() as f64;
    for span in BOUND / 2..=BOUND {
        let share = 100.0 * counts[span] as f64 / total;
        round.count(&format!("spans/% of segments/{span}"), share)?;
        if span > BOUND / 2 {
            let step = counts[span] as f64 / counts[span - 1] as f64;
            round.count(&format!("span over shorter/{span}"), step)?;
        }
    }
    Ok(())
}

/// Figures 10 to 12.
fn holds(round: &mut Round) -> Result<()> {
    for size in [5, 10, 20, 50, 100, 1000, 10_000, 100_000] {
        let mut rivals = Vec::from(Queue::heaps());
        if size <= 100 {
            rivals.push(Queue::new("list", LinearList::<f64, u64>::default));
        }
        let bounds = match size {
            100..=10_000 => &BOUNDS[..],
            _ => &[USUAL_BOUND],
        };
        let load = Load::settled_hold(size, FEWEST_TIMED_PUSHES.max(size), round.seed);
        let (size, script) = (label(size), load.script());
        round.race(&format!("bound/{size}"), &by_bound(bounds)?, &script)?;
        let usual = format!("bound/{size}/{USUAL_BOUND}");
        round.share(&usual, &format!("hold/{size}/BSS"))?;
        round.race(&format!("hold/{size}"), &rivals, &script)?;
    }
    let pair = [
        watched::queue::<BssQueue<_, _>>("BSS"),
        watched::textbook_heap(),
    ];
    for size in [100, 1000, 10_000] {
        let load = Load::settled_hold(size, 5000, round.seed);
        watched::measure(round, &label(size), &pair, &load)?;
    }
    Ok(())
}

/// Figures 8, 9 and 15.
fn filling_and_emptying(round: &mut Round) -> Result<()> {
    let (all, usual, seed) = (by_bound(&BOUNDS)?, by_bound(&[USUAL_BOUND])?, round.seed);
    for size in [1000, 10_000, 100_000] {
        let (name, pops) = (label(size), || repeat_n(Step::Pop, size));
        let filling = Load::new([], fill(size, EXP.draws(seed)));
        round.race(&format!("filling/{name}"), &all, &filling.script())?;
        let emptying = Load::new(filling.timed, pops());
        round.race(&format!("emptying/{name}"), &all, &emptying.script())?;
        // Rising times give a list whose order in memory is its pop order.
        let rising = Load::new(fill(size, (0..).map(f64::from)), pops());
        round.race(&format!("rising/{name}"), &usual, &rising.script())?;
        for (load, order) in [("emptying", "at random"), ("rising", "in rising order")] {
            let cell = format!("{load}/{name}/{USUAL_BOUND}");
            round.share(&cell, &format!("pop/filled {order}/{name}"))?;
        }
        let auxiliary = filled_shape(size, USUAL_BOUND, seed)?.auxiliary_nodes;
        let nodes = 1.0 + auxiliary as f64 / size as f64;
        round.count(&format!("nodes per pop/{name}"), nodes)?;
    }
    Ok(())
}
