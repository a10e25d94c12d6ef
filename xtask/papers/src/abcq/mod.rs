//! The width study's Figures 2, 4 and 5, and the thesis's moving load.

mod holds;

use abcq::Abcq;
use anyhow::Result;
use calendar_queue::{CalendarQueue, DynamicCalendarQueue, SnoopyCalendarQueue};
use pes_workloads::{Driver, Increment, drift, jump};

use crate::loads::{Load, label};
use crate::queue::Queue;
use crate::round::Round;
use holds::{Fill, Hold, fixed_width};

/// The power of two nearest the study's 30,000, so that there can be 2N buckets.
const SIZE: usize = 32_768;

/// Table 1. All have a mean of 1.
const DISTRIBUTIONS: [(&str, Increment); 5] = [
    ("exponential", Increment::EXPONENTIAL),
    ("triangular", Increment::TRIANGULAR),
    ("negative triangular", Increment::NEGATIVE_TRIANGULAR),
    ("bimodal a", Increment::ABCQ_BIMODAL_A),
    ("bimodal b", Increment::ABCQ_BIMODAL_B),
];

fn rules() -> [Queue; 4] {
    [
        Queue::new("Brown", CalendarQueue::<f64, u64>::new),
        Queue::new("Dynamic", DynamicCalendarQueue::<f64, u64>::new),
        Queue::new("SNOOPy", SnoopyCalendarQueue::<f64, u64>::new),
        Queue::new("ABCQ", Abcq::<f64, u64>::new),
    ]
}

/// The study's sweep of the width factor.
fn widths(size: usize) -> Result<Vec<Queue>> {
    (-5..=7).map(|power| fixed_width(power, size)).collect()
}

pub fn measure(round: &mut Round) -> Result<()> {
    let (largest, seed) = (widths(SIZE)?, round.seed);
    let hold = |size, increment, fill| Hold {
        size,
        increment,
        fill,
        seed,
    };
    for size in [512, 4096] {
        let script = hold(size, Increment::ABCQ_BIMODAL_A, Fill::Stationary);
        let case = format!("width/stationary/bimodal a/{}", label(size));
        round.race(&case, &widths(size)?, &script.script_for_fixed_widths())?;
    }
    for (fill_name, fill) in [("stationary", Fill::Stationary), ("plain", Fill::Plain)] {
        for (name, increment) in DISTRIBUTIONS {
            let (hold, case) = (hold(SIZE, increment, fill), format!("{fill_name}/{name}"));
            let sweep = format!("width/{case}/{}", label(SIZE));
            round.race(&sweep, &largest, &hold.script_for_fixed_widths())?;
            round.race(&format!("rule/{case}"), &rules(), &hold.script())?;

            let mut brown = CalendarQueue::new();
            Driver::new().run(&mut brown, hold.filling());
            let factor = brown.stats().width * SIZE as f64;
            round.count(&format!("sampled/{case}"), factor)?;
        }
    }
    moving_loads(round)
}

fn moving_loads(round: &mut Round) -> Result<()> {
    let (delays, seed) = (Increment::EXPONENTIAL.draws(round.seed), round.seed);
    // The build-up takes about five pushes per event, and the timed part five more.
    let moves: [(_, &mut dyn Iterator<Item = f64>); 3] = [
        ("drift up", &mut drift(delays.clone(), 1000.0, 11 * SIZE)?),
        ("jump up", &mut jump(delays.clone(), 1000.0, 7 * SIZE)?),
        ("jump down", &mut jump(delays, 0.001, 7 * SIZE)?),
    ];
    for (name, delays) in moves {
        let script = Load::built_up(SIZE, 5 * SIZE, delays, seed).script();
        round.race(&format!("moving/{name}"), &rules(), &script)?;
    }
    Ok(())
}
