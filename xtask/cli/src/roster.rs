//! Who takes part in the races, by name alone.

use pes_lab::results::Queue;
use pes_lab::{Family, parallel_hold, race::peers};
use xtask::{for_each_queue, for_each_shared_queue};

pub const WHEEL: &str = "RadixWheel";
pub const PORTABLE_WHEEL: &str = "PortableRadixWheel";
pub const CANCELLABLE_WHEEL: &str = "CancellableRadixWheel";

/// The workspace's queues, the other forms of the wheel, the peers and the floor, by family.
pub fn sequential() -> Vec<Queue> {
    macro_rules! queue {
        ($krate:ident, $queue:ident, $family:ident) => {
            Queue::fifo(stringify!($queue), Family::$family)
        };
    }
    let mut all = for_each_queue!(queue);
    all.extend([PORTABLE_WHEEL, CANCELLABLE_WHEEL].map(|name| Queue::fifo(name, Family::Wheel)));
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
