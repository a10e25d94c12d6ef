//! The synthetic access patterns of the literature.

use std::iter::from_fn;

use pes_core::ConfigError;
use rand::RngExt;

use crate::increment::{Stream, check_probability, random};
use crate::{Increment, Step};

/// Fills an empty queue with `size` pushes.
pub fn fill(size: usize, delays: impl Iterator<Item = f64>) -> impl Iterator<Item = Step> {
    delays.take(size).map(Step::Push)
}

/// Fills an empty queue to `size` by random pushes and pops, 55% of them pushes, which gives trees
/// and heaps the shape they have in use (Jones 1986). It takes about ten steps per event.
pub fn build_up(
    size: usize,
    mut delays: impl Iterator<Item = f64>,
    seed: u64,
) -> impl Iterator<Item = Step> {
    let mut random = random(seed, Stream::Choices);
    let mut pending = 0;
    from_fn(move || {
        if pending == size {
            None
        } else if pending == 0 || random.random_bool(0.55) {
            pending += 1;
            delays.next().map(Step::Push)
        } else {
            pending -= 1;
            Some(Step::Pop)
        }
    })
}

/// Fills an empty queue with the times that a [`hold`] has pending after about 30 holds per event,
/// by when even distributions of low bias have settled (Rönngren and Ayani 1997).
///
/// It takes only `size` pushes: the events of a hold do not affect each other, so each is advanced
/// by itself.
pub fn settled(size: usize, increment: Increment, seed: u64) -> impl Iterator<Item = Step> {
    settled_times(size, increment, seed).map(Step::Push)
}

pub(crate) fn settled_times(
    size: usize,
    increment: Increment,
    seed: u64,
) -> impl Iterator<Item = f64> {
    let mut random = random(seed, Stream::Settling);
    let present = 30.0 * increment.mean();
    (0..size).map(move |_| {
        let mut time = increment.draw(&mut random);
        while time < present {
            time += increment.draw(&mut random);
        }
        time
    })
}

/// Classic Hold on a filled queue: a pop and then a push, for each delay.
pub fn hold(delays: impl Iterator<Item = f64>) -> impl Iterator<Item = Step> {
    delays.flat_map(|delay| [Step::Pop, Step::Push(delay)])
}

/// A hold in which each pop is followed by none, one or two pushes, on a queue that holds `size`
/// events. Unlike Classic Hold, neither the next operation nor the size can be predicted.
///
/// At `size` events the three are equally likely. Away from it the odds lean back, so that the size
/// has a standard deviation of about √`size` / 2, and the queue is never empty before a pop.
pub fn branching_hold(
    size: usize,
    mut delays: impl Iterator<Item = f64>,
    seed: u64,
) -> impl Iterator<Item = Step> {
    let mut random = random(seed, Stream::Choices);
    let (mut pending, mut children) = (size, usize::from(size == 0));
    from_fn(move || {
        if children > 0 {
            (pending, children) = (pending + 1, children - 1);
            return delays.next().map(Step::Push);
        }
        let excess = 2.0 * (pending as f64 / size.max(1) as f64 - 1.0);
        let thirds = random.random_range(0.0..3.0);
        children = match thirds {
            2.0.. => 1,
            _ if thirds >= 1.0 + excess => 2,
            _ => usize::from(pending == 1),
        };
        pending -= 1;
        Some(Step::Pop)
    })
}

/// Up/Down on an empty queue: `size` pushes and then `size` pops, over and over.
pub fn up_down(size: usize, mut delays: impl Iterator<Item = f64>) -> impl Iterator<Item = Step> {
    let rising = (0..2 * size).map(move |index| index < size).cycle();
    rising.map_while(move |rising| match rising {
        true => delays.next().map(Step::Push),
        false => Some(Step::Pop),
    })
}

/// Markov Hold (Chung, Sang and Rego 1993) on a queue that holds `pending` events; endless.
///
/// A pop follows a pop with probability `alpha`, and a push follows a push with probability
/// `beta`, so that 0 and 0 give Classic Hold. A push after a pop draws from
/// [`Increment::ERLANG`], any other from [`Increment::HYPEREXPONENTIAL`]. An empty queue always
/// gets a push.
pub fn markov_hold(
    mut pending: usize,
    alpha: f64,
    beta: f64,
    seed: u64,
) -> Result<impl Iterator<Item = Step>, ConfigError> {
    check_probability(alpha, "alpha")?;
    check_probability(beta, "beta")?;
    let mut random = random(seed, Stream::Choices);
    let mut popped = false;
    Ok(std::iter::repeat_with(move || {
        let (pop_chance, increment) = match popped {
            true => (alpha, Increment::ERLANG),
            false => (1.0 - beta, Increment::HYPEREXPONENTIAL),
        };
        popped = pending > 0 && random.random_bool(pop_chance);
        if popped {
            pending -= 1;
            Step::Pop
        } else {
            pending += 1;
            Step::Push(increment.draw(&mut random))
        }
    }))
}
