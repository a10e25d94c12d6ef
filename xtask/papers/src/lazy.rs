//! Rönngren, Riboe and Ayani's sections 4.2, 5.4 and 6.

use anyhow::Result;
use lazy_queue::{LazyConfig, LazyListQueue, LazyQueue, Months, PendingEventSet};
use pes_lab::bench::scripts::far_triangular;
use pes_lab::pes_conformance::memory::Meter;
use pes_workloads::{Driver, Increment};
use xtask_queues::SnoopyCalendarQueue;

use crate::loads::{Load, change, label};
use crate::queue::Queue;
use crate::round::Round;

/// The paper's largest.
const SIZE: usize = 20_000;
const SIZES: [usize; 5] = [1000, 2000, 5000, 10_000, SIZE];
const EXP: Increment = Increment::EXPONENTIAL;
const HEAP_FORM: &str = "heap form";
const LIST_FORM: &str = "list form";

/// As the paper measured it.
pub fn published(mut config: LazyConfig) -> LazyConfig {
    config.limit_resizes = false;
    config
}

fn on_heaps(name: &str, config: LazyConfig) -> Result<Queue> {
    Ok(Queue::copies_of(name, LazyQueue::with_config(config)?))
}

fn on_lists(name: &str, config: LazyConfig) -> Result<Queue> {
    Ok(Queue::copies_of(name, LazyListQueue::with_config(config)?))
}

fn forms() -> Result<Vec<Queue>> {
    Ok(vec![
        on_heaps(HEAP_FORM, published(LazyConfig::PAPER))?,
        on_lists(LIST_FORM, published(LazyConfig::LISTS))?,
        on_heaps("our default", LazyConfig::HEAPS)?,
    ])
}

fn with_rivals(mut queues: Vec<Queue>) -> Vec<Queue> {
    queues.push(Queue::calendar());
    queues.extend(Queue::heaps());
    queues
}

fn rect() -> Result<Increment> {
    Ok(Increment::UNIFORM.scaled(500.0)?)
}

fn triang() -> Result<Increment> {
    Ok(Increment::TRIANGULAR.scaled(1000.0 / 1.5)?)
}

fn distributions() -> Result<[(&'static str, Increment); 6]> {
    let negative_triangular = Increment::NEGATIVE_TRIANGULAR.scaled(1000.0 / 3.0)?;
    Ok([
        ("Exp", EXP),
        ("Rect", rect()?),
        ("Triang", triang()?),
        ("NegTriang", negative_triangular),
        ("Camel(0.8, 0.2)", Increment::camel(0.8, 0.2)?),
        ("Camel(0.999, 0.001)", Increment::CAMEL),
    ])
}

fn both_orders(other: Increment) -> [(&'static str, [Increment; 2]); 2] {
    [("Exp first", [EXP, other]), ("Exp second", [other, EXP])]
}

pub fn measure(round: &mut Round) -> Result<()> {
    ordinary(round)?;
    resizes_in_a_fill(round)?;
    compound(round)?;
    elements_per_month(round)?;
    limits(round)?;
    memory(round)
}

/// Section 6.1.
fn ordinary(round: &mut Round) -> Result<()> {
    let (queues, seed) = (with_rivals(forms()?), round.seed);
    let pair = [forms()?.remove(1), Queue::calendar()];
    for (name, increment) in distributions()? {
        let delays = || increment.draws(seed);
        for size in SIZES {
            if size == SIZE || name == "Rect" {
                let case = format!("{name}/{}", label(size));
                let hold = Load::plain_hold(size, delays()).script();
                round.race(&format!("hold/{case}"), &queues, &hold)?;
                let up_down = Load::up_down(size, delays()).script();
                round.race(&format!("up-down/{case}"), &queues, &up_down)?;
            }
        }
        let built_up = Load::built_up(SIZE, 5 * SIZE, delays(), seed).script();
        round.race(&format!("built up/{name}"), &pair, &built_up)?;
    }
    Ok(())
}

/// The heap form's resizes on the way up, and its Up/Down time with fewer of them.
fn resizes_in_a_fill(round: &mut Round) -> Result<()> {
    let mut roomy = published(LazyConfig::PAPER);
    // The greatest in the paper's Table 1.
    roomy.upper_bound_aepm = 4096;
    for (name, config) in [
        (HEAP_FORM, published(LazyConfig::PAPER)),
        ("with the limit", LazyConfig::PAPER),
        ("with fuller months", roomy),
    ] {
        let (mut queue, mut sizes) = (LazyQueue::with_config(config)?, Vec::new());
        for time in rect()?.draws(round.seed).take(SIZE) {
            queue.push(time, 0u64);
            sizes.resize(queue.stats().resizes as usize, queue.len() as f64);
        }
        round.count(&format!("fill/{name}/resizes"), sizes.len() as f64)?;
        let last = sizes.last().copied().unwrap_or(f64::NAN);
        round.count(&format!("fill/{name}/size at the last"), last)?;
    }
    let roomy = [on_heaps("with fuller months", roomy)?];
    for size in SIZES {
        let script = Load::up_down(size, rect()?.draws(round.seed)).script();
        round.race(&format!("up-down/Rect/{}", label(size)), &roomy, &script)?;
    }
    Ok(())
}

/// Section 6.2. The paper's text gives each pair of distributions with one period only.
fn compound(round: &mut Round) -> Result<()> {
    let mut queues = with_rivals(forms()?);
    queues.extend([
        on_heaps("heap form with the limit", LazyConfig::PAPER)?,
        on_lists("list form with the limit", LazyConfig::LISTS)?,
        on_heaps("list form on heaps", published(LazyConfig::LISTS))?,
        Queue::new("SNOOPy calendar", SnoopyCalendarQueue::<f64, u64>::new),
    ]);
    for (kind, other, period) in [
        ("mild", triang()?, 1000),
        ("drastic", far_triangular()?, 10_000),
    ] {
        for (order, pair) in both_orders(other) {
            let hold = Load::plain_hold(SIZE, change(pair, period, round.seed)?);
            let up_down = Load::up_down(SIZE, change(pair, period, round.seed)?);
            for (pattern, load) in [("hold", hold), ("up-down", up_down)] {
                let case = format!("change/{kind}/{pattern}, {order}");
                round.race(&case, &queues, &load.script())?;
            }
        }
    }
    Ok(())
}

/// Figure 3: without resizes, on Rect.
fn elements_per_month(round: &mut Round) -> Result<()> {
    let mut queues = Vec::new();
    for elements in (2..=10).map(|power| 1 << power) {
        let (mut config, count) = (LazyConfig::LISTS, SIZE.div_ceil(elements));
        let length = 1000.0 / count as f64;
        config.elements_per_month = elements;
        config.fixed_months = Some(Months { length, count });
        queues.push(on_lists(&label(elements), config)?);
    }
    let script = Load::plain_hold(SIZE, rect()?.draws(round.seed)).script();
    round.race("month/list form", &queues, &script)
}

/// Figures 4 and 5.
fn limits(round: &mut Round) -> Result<()> {
    type Parameter = fn(&mut LazyConfig) -> &mut usize;
    let parameters: [(&str, Parameter); 2] = [
        ("near limit", |config| &mut config.max_elements_in_nf),
        ("very far limit", |config| &mut config.max_elements_in_vff),
    ];
    let usual = published(LazyConfig::LISTS);
    for size in [1000, 5000, SIZE] {
        for (order, pair) in both_orders(triang()?) {
            let script = Load::plain_hold(size, change(pair, 1000, round.seed)?).script();
            let case = format!("{}, {order}", label(size));
            let mut base = format!("change/mild/hold, {order}");
            if size != SIZE {
                base = format!("usual limits/{case}");
                round.race(&base, &[on_lists(LIST_FORM, usual)?], &script)?;
            }
            for (name, parameter) in parameters {
                for limit in [128, 256, 512, 1024, 2048] {
                    let (mut config, load) = (usual, format!("{name}/{case}"));
                    *parameter(&mut config) = limit;
                    if config == usual {
                        let alias = format!("{load}/{}", label(limit));
                        round.share(&format!("{base}/{LIST_FORM}"), &alias)?;
                    } else {
                        round.race(&load, &[on_lists(&label(limit), config)?], &script)?;
                    }
                }
            }
        }
    }
    Ok(())
}

/// Section 4.2: memory in a fill and a hold, in multiples of the events' own size.
fn memory(round: &mut Round) -> Result<()> {
    for (name, increment) in distributions()? {
        let load = Load::plain_hold(SIZE, increment.draws(round.seed));
        let heaps = LazyQueue::with_config(published(LazyConfig::PAPER))?;
        let lists = LazyListQueue::with_config(published(LazyConfig::LISTS))?;
        for (form, multiples) in [
            (HEAP_FORM, weigh(heaps, &load)),
            (LIST_FORM, weigh(lists, &load)),
            ("our default", weigh(LazyQueue::new(), &load)),
        ] {
            let moments = ["at the end", "most between operations", "peak"];
            for (moment, multiple) in moments.into_iter().zip(multiples) {
                round.count(&format!("memory/{form}/{moment}/{name}"), multiple)?;
            }
        }
    }
    Ok(())
}

/// What `queue` holds at the end, the most after any operation, and the most at any moment.
fn weigh(mut queue: impl PendingEventSet<Time = f64, Event = u64>, load: &Load) -> [f64; 3] {
    let (meter, mut driver, mut most) = (Meter::start(), Driver::new(), 0);
    for &step in load.setup.iter().chain(&load.timed) {
        driver.step(&mut queue, step);
        most = meter.held().max(most);
    }
    let own_size = SIZE * size_of::<(f64, u64)>();
    [meter.held(), most, meter.peak()].map(|bytes| bytes as f64 / own_size as f64)
}
