//! Who takes part in the races, by name alone.

use pes_lab::race::WITH_PREVIEW;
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
pub const TICK_WHEEL: &str = "TickWheel";

/// The name of a wheel in a whole model that calls `preview`.
pub fn with_preview(wheel: &str) -> String {
    format!("{wheel}{WITH_PREVIEW}")
}

/// The wheels, each where we recommend it.
pub fn focus() -> Focus {
    let named = |(topic, name): (Topic, &str)| (topic, name.to_owned());
    let specialists = [
        (Topic::Timers, CANCELLABLE_WHEEL),
        // For results that are older than `CancellableWheel`.
        (Topic::Timers, WRAPPED_WHEEL),
        (Topic::WideRanks, RANKED_WHEEL),
        (Topic::FewTicks, TICK_WHEEL),
        // For results that are older than `TickWheel`, and runs without it.
        (Topic::FewTicks, WHEEL),
        (Topic::WholeModels, &with_preview(CANCELLABLE_WHEEL)),
        (Topic::WholeModels, &with_preview(WHEEL)),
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

/// Whether `PortableRadixWheel` races without being named. With AVX2 enabled the compiler vectorises
/// it too, and it is nearly the same code as `RadixWheel`.
pub const PORTABLE_IS_DISTINCT: bool = !cfg!(target_feature = "avx2");

/// The program that builds soonest, of those that have the queues named `wanted`.
pub fn program_for(wanted: &[String]) -> &'static str {
    let mut light = sequential();
    light.retain(|queue| queue.family == Family::Wheel || queue.family.is_yardstick());
    let is_light = |name: &String| light.iter().any(|queue| names::same(name, &queue.name));
    if wanted.is_empty() {
        "bench-all"
    } else if !PORTABLE_IS_DISTINCT && names::is_wanted(wanted, PORTABLE_WHEEL) {
        "bench-portable"
    } else if wanted.iter().all(is_light) {
        "bench-wheels"
    } else {
        "bench-all"
    }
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
            WRAPPED_WHEEL,
            CANCELLABLE_WHEEL,
            RANKED_WHEEL,
            PORTABLE_WHEEL,
            &with_preview(WHEEL),
            &with_preview(CANCELLABLE_WHEEL),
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

    use pes_lab::race::Outcome;
    use pes_lab::report::style::Styles;
    use pes_lab::results::{Cell, Entry, Group, Results};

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
    fn the_kind_of_workload_decides_which_wheel_counts() {
        let counted = |workload: &str, queues: &[&str]| {
            let entry = |name: &&str| Entry {
                queue: Queue::fifo(name, Family::Wheel),
                outcome: Outcome::OverBudget,
            };
            let cell = Cell {
                workload: workload.to_owned(),
                group: Group::Models,
                size: 200,
                threads: 1,
                entries: queues.iter().map(entry).collect(),
            };
            focus().queue_in(&cell).unwrap().to_owned()
        };
        assert_eq!(counted("clocked/far", &[WHEEL, TICK_WHEEL]), TICK_WHEEL);
        assert_eq!(counted("clocked/period", &[WHEEL, TICK_WHEEL]), WHEEL);
        assert_eq!(counted("clocked/gates", &[WHEEL]), WHEEL);
    }

    #[test]
    fn only_a_run_of_named_wheels_and_peers_gets_the_small_build() {
        let small = |line: &str| {
            program_for(&Vec::from_iter(line.split_whitespace().map(String::from)))
                == "bench-wheels"
        };
        assert!(small("radix-wheel cancellable_wheel std-heap"));
        assert!(!small("") && !small("radix-wheel SkewHeap") && !small("crossbeam-skiplist"));
    }
}
