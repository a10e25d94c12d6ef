//! Tables IV and V: the spread of single operations.

use std::time::Instant;

use anyhow::Result;
use pes_lab::race::Racer;
use pes_workloads::Step;

use super::EXP;
use crate::loads::Load;
use crate::queue::Queue;
use crate::round::Round;

pub const SIZE: usize = 1000;
const PUSHES: usize = 20 * SIZE;
const PASSES: usize = 3;

/// Shows what reading the clock adds to every operation.
struct Nothing;

impl Racer for Nothing {
    type Time = f64;
    type Event = u64;

    fn schedule(&mut self, _: f64, _: u64) {}

    fn next(&mut self) -> Option<(f64, u64)> {
        None
    }
}

pub fn measure(round: &mut Round, mut queues: Vec<Queue>) -> Result<()> {
    queues.push(Queue::new("the clock alone", || Nothing));
    let hold = Load::built_up(SIZE, PUSHES, EXP.draws(round.seed), round.seed);
    let mut up_down = Load::up_down(SIZE, EXP.draws(round.seed));
    up_down.timed.truncate(2 * PUSHES);
    for (pattern, load) in [("hold", hold), ("up-down", up_down)] {
        for queue in &queues {
            let timed = Vec::from_iter(load.timed.iter().zip(times(queue, &load)));
            let (pops, pushes): (Vec<_>, _) = timed.iter().partition(|own| *own.0 == Step::Pop);
            for (operation, timed) in [("push", pushes), ("pop", pops)] {
                let times = Vec::from_iter(timed.into_iter().map(|&(_, ns)| ns));
                for (figure, ns) in describe(&times) {
                    let name = queue.name();
                    round.time(&format!("single/{pattern}/{name}/{operation} {figure}"), ns)?;
                }
            }
        }
    }
    Ok(())
}

/// Each operation counts at its fastest pass. A resize comes at the same operation every time and
/// stays, while an interruption by the system does not.
fn times(queue: &Queue, load: &Load) -> Vec<f64> {
    let mut fastest = vec![f64::INFINITY; load.timed.len()];
    for _ in 0..PASSES {
        let mut player = queue.after(&load.setup);
        for (&step, fastest) in load.timed.iter().zip(&mut fastest) {
            let began = Instant::now();
            player(step);
            *fastest = fastest.min(began.elapsed().as_nanos() as f64);
        }
    }
    fastest
}

fn describe(times: &[f64]) -> [(&'static str, f64); 4] {
    let (all, count) = (|| times.iter().copied(), times.len() as f64);
    let mean = all().sum::<f64>() / count;
    let variance = all().map(|ns| (ns - mean).powi(2)).sum::<f64>() / count;
    [
        ("mean", mean),
        ("s.d.", variance.sqrt()),
        ("min", all().fold(f64::INFINITY, f64::min)),
        ("max", all().fold(0.0, f64::max)),
    ]
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_four_figures_are_right() {
        let figures = super::describe(&[2.0, 4.0, 4.0, 4.0, 5.0, 5.0, 7.0, 9.0]);
        assert_eq!(figures.map(|(_, figure)| figure), [5.0, 2.0, 2.0, 9.0]);
    }
}
