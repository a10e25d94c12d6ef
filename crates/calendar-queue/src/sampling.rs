//! Estimates of a good width from the times in the queue.

use pes_core::Time;
use pes_core::list::List;

use crate::bucket::Bucket;
use crate::days::Days;

const MAX_SAMPLES: usize = 25;
const SEPARATIONS_PER_BUCKET: f64 = 3.0;

/// The times of as many consecutive events as Brown samples, sorted.
pub struct Sample<T> {
    times: Vec<T>,
    /// The owner's list of the events that precede those in the buckets.
    held: List,
}

impl<T: Time> Sample<T> {
    /// The earliest events, given that those of `held` come first.
    pub fn at_head<E, B: Bucket>(days: &Days<T, E, B>, held: List) -> Self {
        Self::read(days, held, days.today(), |_| true)
    }

    /// Reads the calendar as pops would, from `first_day` on.
    fn read<E, B: Bucket>(
        days: &Days<T, E, B>,
        held: List,
        first_day: i64,
        is_wanted: impl Fn(T) -> bool,
    ) -> Self {
        let size = days.nodes.len();
        let wanted = (5 + size / 10).min(size).min(MAX_SAMPLES);
        let mut times = Vec::with_capacity(wanted + 1);
        times.extend(held.iter(&days.nodes).take(wanted).map(|(time, _)| time));
        let (scale, year) = (days.scale(), days.buckets().len() as i64);
        for day in first_day..=first_day.saturating_add(year - 1) {
            for (time, _) in days.list(day).iter(&days.nodes) {
                if times.len() == wanted || scale.day(time) > day {
                    break;
                } else if is_wanted(time) {
                    times.push(time);
                }
            }
            if times.len() == wanted {
                return Self { times, held };
            }
        }
        // A year is not enough. One pass over all events does for any number of direct searches.
        times.clear();
        for time in all_times(days, held).filter(|&time| is_wanted(time)) {
            if times.len() < wanted || time.precedes(times[wanted - 1]) {
                times.insert(times.partition_point(|&other| !time.precedes(other)), time);
                times.truncate(wanted);
            }
        }
        Self { times, held }
    }

    /// A time to count days from, chosen to be neither infinite nor a lone outlier.
    pub fn origin(&self) -> Option<T> {
        let gaps = self.times.windows(2);
        let gaps = gaps.map(|pair| (pair[1].since(pair[0]), pair[0]));
        let closest = gaps
            .filter(|(gap, _)| gap.is_normal())
            .min_by(|a, b| a.0.total_cmp(&b.0));
        let middle = self.times.get(self.times.len() / 2).copied();
        closest.map(|(_, time)| time).or(middle)
    }

    /// Brown's width for the calendar that was sampled.
    pub fn width<E, B: Bucket>(&self, days: &Days<T, E, B>) -> Option<f64> {
        width_of(&self.times).or_else(|| width_despite_ties(all_times(days, self.held)))
    }
}

fn all_times<T: Time, E, B: Bucket>(days: &Days<T, E, B>, held: List) -> impl Iterator<Item = T> {
    let events = held.iter(&days.nodes).chain(days.events());
    events.map(|(time, _)| time)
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
fn width_despite_ties<T: Time>(times: impl Iterator<Item = T>) -> Option<f64> {
    let mut distinct: Vec<T> = times.collect();
    distinct.sort_unstable_by_key(|time| time.key());
    distinct.dedup_by(|later, earlier| later.since(*earlier) == 0.0);
    // A day for each time, since ties are cheap only at the end of a bucket.
    width_of(distinct.get(..distinct.len() / 2 + 1)?).map(|width| width / SEPARATIONS_PER_BUCKET)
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
    let follows = |time: T| !time.precedes(start);
    Sample::read(days, List::default(), days.scale().day(start), follows).width(days)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_sample_is_the_earliest_25_whether_or_not_a_year_holds_them() {
        for width in [0.001, 0.02, 3.0, 1e6] {
            let mut days = Days::<u32, ()>::default();
            for time in (0..1000).map(|step| step * 7 % 1000) {
                let link = days.allocate(time, ());
                days.insert(link, days.scale().day(time));
            }
            days.resize(Some(width), Some(500), List::default());
            let sample = Sample::at_head(&days, List::default());
            assert_eq!(sample.times, Vec::from_iter(0..25), "width {width}");
        }
    }
}
