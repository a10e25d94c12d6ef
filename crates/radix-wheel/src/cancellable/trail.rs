//! The nodes that a search of the tree reaches, level by level.

use alloc::vec::Vec;
use core::ops::RangeInclusive;

use pes_core::Key;

use super::kernel::{Block, FAN, Kernel};
use super::{MAX_BATCH, capacity_bytes, spend};

/// Enough for 2³² places.
pub(super) const MAX_LEVELS: usize = 9;
/// The keys from which a lower limit is chosen.
const SAMPLES: usize = 7;

#[derive(Clone)]
pub(super) struct Trail {
    /// The lists from the top level down, and room for more.
    nodes: Vec<u32>,
    /// Where the list of each level ends, and that of the level below it starts.
    ends: [usize; MAX_LEVELS + 1],
}

impl Trail {
    pub const fn new() -> Self {
        Self {
            nodes: Vec::new(),
            ends: [0; MAX_LEVELS + 1],
        }
    }

    pub fn allocated_bytes(&self) -> usize {
        capacity_bytes(&self.nodes)
    }

    #[inline]
    pub fn reached(&self, level: usize) -> &[u32] {
        &self.nodes[self.ends[level + 1]..self.ends[level]]
    }

    /// Lists the `wanted` nodes of the top level.
    #[inline(always)]
    pub fn start<K: Key>(
        &mut self,
        top: usize,
        blocks: &[Block<K>],
        wanted: &mut RangeInclusive<K>,
        kernel: impl Kernel,
    ) {
        self.reserve(blocks.len() * FAN);
        self.ends[top] = list(
            blocks,
            0..blocks.len() as u32,
            wanted,
            &mut self.nodes,
            kernel,
        );
    }

    /// The same for the children of the nodes that were reached on the level above.
    #[inline(always)]
    pub fn descend<K: Key>(
        &mut self,
        level: usize,
        blocks: &[Block<K>],
        wanted: &mut RangeInclusive<K>,
        kernel: impl Kernel,
    ) {
        let (start, end) = (self.ends[level + 2], self.ends[level + 1]);
        self.reserve(end + (end - start) * FAN);
        let (above, room) = self.nodes.split_at_mut(end);
        let chosen = above[start..].iter().copied();
        self.ends[level] = end + list(blocks, chosen, wanted, room, kernel);
    }

    #[inline]
    fn reserve(&mut self, len: usize) {
        #[cold]
        fn grow(nodes: &mut Vec<u32>, len: usize) {
            nodes.reserve_exact(len + len / 8 - nodes.len());
            nodes.resize(len + len / 8, 0);
        }
        if self.nodes.len() < len {
            grow(&mut self.nodes, len);
        }
    }
}

/// Puts the `wanted` nodes of the `chosen` blocks in `room`, and returns their number. It narrows
/// the range, which no key is before, until they are at most a batch or all have one key.
#[inline(always)]
fn list<K: Key>(
    blocks: &[Block<K>],
    chosen: impl ExactSizeIterator<Item = u32> + Clone,
    wanted: &mut RangeInclusive<K>,
    room: &mut [u32],
    kernel: impl Kernel,
) -> usize {
    let mut known_key = None;
    loop {
        spend(chosen.len());
        let (start, limit) = (*wanted.start(), *wanted.end());
        let len = kernel.list(blocks, chosen.clone(), limit, room);
        if len > MAX_BATCH && start < limit {
            let (pivot, is_last) = pivot(&room[..len], blocks);
            // The pivot may have many ties. If so, what is before them goes first.
            let limit = if is_last && start < pivot {
                pivot - K::from(1)
            } else {
                pivot
            };
            (*wanted, known_key) = (start..=limit, Some(pivot));
        } else if len == 0
            && let Some(least) = known_key.take()
        {
            *wanted = least..=least;
        } else {
            return len;
        }
    }
}

/// A key that about half a batch of `nodes` are before, and whether no sample is later.
#[cold]
fn pivot<K: Key>(nodes: &[u32], blocks: &[Block<K>]) -> (K, bool) {
    let mut samples: [K; SAMPLES] = core::array::from_fn(|i| {
        let node = nodes[i * (nodes.len() / SAMPLES)] as usize;
        blocks[node / FAN].0[node % FAN]
    });
    samples.sort_unstable();
    let pivot = samples[SAMPLES * MAX_BATCH / 2 / nodes.len()];
    (pivot, pivot == samples[SAMPLES - 1])
}
