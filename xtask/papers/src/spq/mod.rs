//! Bahr and DeMara's measurements on the RDMS model, and the general claims of their section 6.

mod loads;

use std::process::Stdio;

use anyhow::{Context, Result, ensure};
use spq::{SmartConfig, SmartQueue};
use xtask_queues::LinearList;

use crate::loads::{FEWEST_TIMED_PUSHES, Load, label};
use crate::queue::Queue;
use crate::round::Round;

pub fn measure(round: &mut Round) -> Result<()> {
    let mut config = SmartConfig::default();
    config.steer_bins = false;
    let mut queues = vec![
        Queue::copies_of("width only", SmartQueue::with_config(config)?),
        Queue::new("SPQ", SmartQueue::<f64, u64>::new),
        Queue::calendar(),
    ];
    queues.extend(Queue::heaps());
    queues.push(Queue::new("list", LinearList::<f64, u64>::default));

    for (name, steps) in loads::for_feedback(round.seed) {
        let queues = if name == "RDMS" {
            &queues
        } else {
            &queues[..2]
        };
        let script = Load::new([], steps.into_iter()).script();
        round.race(&format!("time/{name}"), queues, &script)?;
    }
    for size in loads::SIZES {
        let script = Load::settled_hold(size, FEWEST_TIMED_PUSHES, round.seed).script();
        round.race(&format!("hold/{}", label(size)), &queues[1..], &script)?;
    }
    count(round)
}

/// Builds the queues with their counters, and records the cells that `rdms-counts` prints.
fn count(round: &mut Round) -> Result<()> {
    let output = xtask::cargo()
        .args(["run", "--quiet", "--release", "--package", "xtask-papers"])
        .args(["--features", "stats", "--bin", "rdms-counts", "--"])
        .arg(round.seed.to_string())
        .current_dir(xtask::workspace())
        .stderr(Stdio::inherit())
        .output()
        .context("cannot run cargo to build the queues with counters")?;
    ensure!(output.status.success(), "rdms-counts failed");
    for line in String::from_utf8(output.stdout)?.lines() {
        let (path, value) = line.split_once('\t').context("a count lacks its tab")?;
        round.count(path, value.parse()?)?;
    }
    Ok(())
}
