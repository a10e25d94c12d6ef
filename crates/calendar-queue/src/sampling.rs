//! Estimates of a good width from the times in the queue.

use pes_core::Time;
use pes_core::list::Nodes;

use crate::days::Days;

const MAX_SAMPLES: usize = 25;
const SEPARATIONS_PER_BUCKET: f64 = 3.0;

fn times<T: Time, E>(nodes: &Nodes<T, E>) -> impl Iterator<Item = T> {
    nodes.iter().map(|(_, node)| node.time)
}

/// The `count` earliest of `times`, sorted.
fn earliest<T: Time>(times: impl Iterator<Item = T>, count: usize) -> Vec<T> {
    let mut sample: Vec<T> = Vec::with_capacity(count + 1);
    for time in times {
        if sample.len() < count || sample.last().is_some_and(|&last| time.precedes(last)) {
            sample.insert(sample.partition_point(|&other| !time.precedes(other)), time);
            sample.truncate(count);
        }
    }
    sample
}

/// A time near the head to count days from, chosen to be neither infinite nor a lone outlier.
pub(crate) fn origin<T: Time, E>(nodes: &Nodes<T, E>) -> Option<T> {
    let sample = earliest(times(nodes), MAX_SAMPLES);
    let pairs = sample
        .windows(2)
        .filter(|pair| pair[1].since(pair[0]).is_normal());
    let closest = pairs.min_by(|a, b| a[1].since(a[0]).total_cmp(&b[1].since(b[0])));
    closest
        .map(|pair| pair[0])
        .or(sample.get(sample.len() / 2).copied())
}

/// Three times the mean separation, leaving out those over twice the plain mean.
fn width_of<T: Time>(sample: &[T]) -> Option<f64> {
    let mean_below = |limit: f64| {
        let gaps = sample.windows(2).map(|pair| pair[1].since(pair[0]));
        let (sum, count) = gaps
            .filter(|&gap| gap < limit)
            .fold((0.0, 0.0), |(sum, count), gap| (sum + gap, count + 1.0));
        sum / count
    };
    Some(SEPARATIONS_PER_BUCKET * mean_below(2.0 * mean_below(f64::INFINITY)))
        .filter(|width| width.is_normal())
}

/// For when ties fill the sample: the mean separation of the earlier half of the distinct times.
fn width_despite_ties<T: Time, E>(nodes: &Nodes<T, E>) -> Option<f64> {
    let mut distinct: Vec<T> = times(nodes).collect();
    distinct.sort_unstable_by_key(|time| time.key());
    distinct.dedup_by(|later, earlier| later.since(*earlier) == 0.0);
    // A day for each time, since ties are cheap only at the end of a bucket.
    width_of(distinct.get(..distinct.len() / 2 + 1)?).map(|width| width / SEPARATIONS_PER_BUCKET)
}

fn width_among<T: Time, E>(
    nodes: &Nodes<T, E>,
    candidates: impl Iterator<Item = T>,
) -> Option<f64> {
    let count = (5 + nodes.len() / 10).min(MAX_SAMPLES);
    width_of(&earliest(candidates, count)).or_else(|| width_despite_ties(nodes))
}

/// Brown's width, from the first few events.
pub fn width_at_head<T: Time, E>(nodes: &Nodes<T, E>) -> Option<f64> {
    width_among(nodes, times(nodes))
}

/// Oh and Ahn's width, from the events that follow the middle of the fullest bucket.
pub(crate) fn width_at_fullest<T: Time, E>(days: &Days<T, E>) -> Option<f64> {
    let nodes = &days.nodes;
    let lengths = days
        .buckets()
        .iter()
        .map(|list| (list.links(nodes).count(), list));
    let (length, fullest) = lengths.max_by_key(|&(length, _)| length)?;
    let (start, _) = fullest
        .iter(nodes)
        .nth(length.saturating_sub(MAX_SAMPLES) / 2)?;
    width_among(nodes, times(nodes).filter(|time| !time.precedes(start)))
}
