//! Hold on a user's list of delays, the input of ns-3's `bench-scheduler --file`.

use std::path::Path;

use anyhow::{Context, Result};
use pes_workloads::trace::read_delays;
use rand::seq::SliceRandom;

use super::catalogue::{SWEEP, Source, Workload};
use super::scripts::{hold_on, random};
use crate::input;
use crate::results::Group;

pub fn workload(path: &Path) -> Result<Workload> {
    let read = || anyhow::Ok(read_delays(input::open(path)?)?);
    let delays =
        read().with_context(|| format!("cannot read delays from {}", input::name(path)))?;
    Ok(Workload {
        name: format!("increments/{}", input::name(path)),
        about: "hold on your own delays",
        group: Group::Custom,
        sizes: SWEEP,
        source: Source::Script(Box::new(move |size, seed| {
            Ok(hold_on(size, endless(delays.clone(), seed)))
        })),
    })
}

/// The list in its own order, then shuffled anew each time, or a short one would be learnt by the
/// branch predictor.
fn endless(mut delays: Vec<f64>, seed: u64) -> impl Iterator<Item = f64> {
    let mut random = random(seed);
    (0..delays.len()).cycle().map(move |index| {
        let delay = delays[index];
        if index + 1 == delays.len() {
            delays.shuffle(&mut random);
        }
        delay
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_list_comes_in_order_and_then_shuffled() {
        let list: Vec<_> = (0..20).map(f64::from).collect();
        let mut drawn: Vec<_> = endless(list.clone(), 1).take(40).collect();
        let mut again = drawn.split_off(20);
        assert_eq!(drawn, list);
        assert_ne!(again, list);
        again.sort_by(f64::total_cmp);
        assert_eq!(again, list);
    }
}
