//! Who takes part in the races, by name alone.

use pes_lab::report::Focus;
use pes_lab::results::Queue;
use pes_lab::results::topic::Topic;
use pes_lab::{Family, names, parallel_hold, race::peers};
use xtask::{for_each_queue, for_each_shared_queue};

pub const WHEEL: &str = "RadixWheel";
pub const PORTABLE_WHEEL: &str = "PortableRadixWheel";
pub const CANCELLABLE_WHEEL: &str = "CancellableWheel";
/// `Cancellable<RadixWheel>`.
pub const WRAPPED_WHEEL: &str = "CancellableRadixWheel";
pub const RANKED_WHEEL: &str = "RankedWheel";

/// The wheel's three types, each where we recommend it.
pub fn focus() -> Focus {
    let named = |(topic, name): (Topic, &str)| (topic, name.to_owned());
    let specialists = [
        (Topic::Timers, CANCELLABLE_WHEEL),
        // For results that are older than `CancellableWheel`.
        (Topic::Timers, WRAPPED_WHEEL),
        (Topic::WideRanks, RANKED_WHEEL),
    ];
    let other_forms = [
        (Topic::Core, PORTABLE_WHEEL),
        (Topic::Timers, WRAPPED_WHEEL),
        (Topic::LargeEvents, WRAPPED_WHEEL),
    ];
    Focus {
        title: "The radix wheel".to_owned(),
        plain: WHEEL.to_owned(),
        specialists: specialists.map(named).into(),
        other_forms: other_forms.map(named).into(),
        roster: names(),
    }
}

/// Whether a run of the queues named `wanted` needs none but the wheels and the sequential peers.
pub fn needs_only_wheels(wanted: &[String]) -> bool {
    let mut light = sequential();
    light.retain(|queue| queue.family == Family::Wheel || queue.family.is_yardstick());
    let is_light = |name: &String| light.iter().any(|queue| names::same(name, &queue.name));
    !wanted.is_empty() && wanted.iter().all(is_light)
}

/// The workspace's queues, the other forms of the wheel, the peers and the floor, by family.
pub fn sequential() -> Vec<Queue> {
    macro_rules! queue {
        ($krate:ident, $queue:ident, $family:ident) => {
            Queue::fifo(stringify!($queue), Family::$family)
        };
    }
    let mut all = for_each_queue!(queue);
    all.extend(
        [
            PORTABLE_WHEEL,
            WRAPPED_WHEEL,
            CANCELLABLE_WHEEL,
            RANKED_WHEEL,
        ]
        .map(|name| Queue::fifo(name, Family::Wheel)),
    );
    all.extend(peers::roster());
    all.sort_by_key(|queue| queue.family);
    all
}

/// The sequential queues, and then those that threads share.
pub fn all() -> Vec<Queue> {
    macro_rules! queue {
        ($name:literal, $queue:ident, $is_baseline:literal) => {
            Queue::fifo($name, Family::Parallel)
        };
    }
    let mut all = sequential();
    all.extend(for_each_shared_queue!(queue));
    all.push(Queue::fifo(parallel_hold::PEER, Family::Peer));
    all
}

pub fn names() -> Vec<String> {
    all().into_iter().map(|queue| queue.name).collect()
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use pes_lab::report::style::Styles;
    use pes_lab::results::Results;

    use super::*;

    #[test]
    fn queues_in_one_family_differ_in_marker() {
        let styles = Styles::new(&Results::default(), &focus());
        let mut markers = BTreeSet::new();
        for queue in sequential() {
            let style = styles.of(&queue);
            let marker = format!("{:?}", (style.filled, Vec::from_iter(style.outline())));
            assert!(markers.insert((queue.family, marker)), "{}", queue.name);
        }
    }

    #[test]
    fn only_a_run_of_named_wheels_and_peers_gets_the_small_build() {
        let small = |line: &str| {
            needs_only_wheels(&Vec::from_iter(line.split_whitespace().map(String::from)))
        };
        assert!(small("radix-wheel cancellable_wheel std-heap"));
        assert!(!small("") && !small("radix-wheel SkewHeap") && !small("crossbeam-skiplist"));
    }
}
