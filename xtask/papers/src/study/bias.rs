//! Sections 3.1 and 3.2: the share of the queue that a new event goes behind.

use anyhow::Result;
use pes_workloads::{Increment, Step, build_up, hold};

use super::DISTRIBUTIONS;
use crate::round::Round;

const SIZE: usize = 2000;

/// The bias of each hold, from the first after the build-up.
fn biases(increment: Increment, seed: u64, holds: usize) -> Vec<f64> {
    let setup = build_up(SIZE, increment.draws(seed), seed);
    let (mut latest_first, mut now, mut biases) = (Vec::new(), 0.0, Vec::new());
    for step in setup.chain(hold(increment.draws(!seed).take(holds))) {
        match step {
            Step::Pop => now = latest_first.pop().unwrap_or(now),
            Step::Push(delay) => {
                let later = latest_first.partition_point(|&time| time > now + delay);
                biases.push(1.0 - later as f64 / latest_first.len() as f64);
                latest_first.insert(later, now + delay);
            }
        }
    }
    biases.split_off(biases.len() - holds)
}

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

pub fn measure(round: &mut Round) -> Result<()> {
    for (name, increment) in DISTRIBUTIONS {
        let biases = biases(increment, round.seed, 200 * SIZE);
        let [short, long, settled] =
            [0..5, 0..30, 100..200].map(|part| mean(&biases[part.start * SIZE..part.end * SIZE]));
        // The exponential's bias is 0.5 exactly, so its measured one may fall just short.
        let early = if settled > 0.49 { short } else { long };
        for (figure, value) in [
            ("first 5 holds per event", short),
            ("first 30", long),
            ("holds 100 to 200", settled),
            ("distance", (early - settled).abs()),
        ] {
            round.count(&format!("bias/{name}/{figure}"), value)?;
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_uniform_distribution_has_a_bias_of_two_thirds() {
        let bias = mean(&biases(Increment::UNIFORM, 1, 10 * SIZE));
        assert!((bias - 2.0 / 3.0).abs() < 0.01, "{bias}");
    }
}
