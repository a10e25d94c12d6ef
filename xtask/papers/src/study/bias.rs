//! Sections 3.1 and 3.2: the share of the queue that a new event goes behind.

use pes_lab::report::table::Table;
use pes_workloads::{Increment, Step, build_up, hold};

use super::DISTRIBUTIONS;
use crate::{Estimate, Findings, Lab};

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

pub fn repeat(lab: &Lab, findings: &mut Findings) {
    let header = [
        "",
        "first 5 holds per event",
        "first 30",
        "holds 100 to 200",
    ];
    let mut table = Table::new("Measured bias at 2,000", &header);
    let mut errors = Vec::new();
    for (name, increment) in DISTRIBUTIONS {
        let biases = biases(increment, lab.seed, 200 * SIZE);
        let means =
            [0..5, 0..30, 100..200].map(|part| mean(&biases[part.start * SIZE..part.end * SIZE]));
        let [short, long, settled] = means;
        table.push_row(name, means.map(|bias| format!("{bias:.3}")));
        // The exponential's bias is 0.5 exactly, so its measured one may fall just short.
        let early = if settled > 0.49 { short } else { long };
        errors.push(Estimate::exact((early - settled).abs()));
    }
    findings.tables.push(table);
    findings.at_most(
        "Mean bias is right after 5 holds per event, or 30 if it is under 0.5",
        "its distance from the settled bias, greatest over the distributions",
        0.03,
        Estimate::greatest(errors),
    );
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
