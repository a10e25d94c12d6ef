//! The nodes that a search of the tree reaches, level by level.

use alloc::vec::Vec;
use core::ops::RangeInclusive;

use pes_core::Key;

use super::batch::MAX_BATCH;
use super::capacity_bytes;
use super::kernel::{Block, FAN, Kernel};
use super::tree::MAX_LEVELS;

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

    #[inline(always)]
    pub fn reached(&self, level: usize) -> &[u32] {
        &self.nodes[self.ends[level + 1]..self.ends[level]]
    }

    /// Lists the nodes of the top level that are at most `limit`.
    #[inline(always)]
    pub fn start<K: Key>(
        &mut self,
        top: usize,
        blocks: &[Block<K>],
        wanted: &mut RangeInclusive<K>,
        kernel: impl Kernel,
    ) {
        self.reserve(blocks.len() * FAN);
        let len = kernel.list(
            blocks,
            0..blocks.len() as u32,
            *wanted.end(),
            &mut self.nodes,
        );
        self.ends[top + 1] = 0;
        self.finish(top, len, blocks, wanted);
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
        let len = kernel.list(blocks, above[start..].iter().copied(), *wanted.end(), room);
        self.finish(level, len, blocks, wanted);
    }

    #[inline(always)]
    fn finish<K: Key>(
        &mut self,
        level: usize,
        mut len: usize,
        blocks: &[Block<K>],
        wanted: &mut RangeInclusive<K>,
    ) {
        let start = self.ends[level + 1];
        if len > MAX_BATCH && wanted.start() != wanted.end() {
            (len, *wanted) = narrow(&mut self.nodes[start..][..len], blocks);
        }
        self.ends[level] = start + len;
    }

    #[inline(always)]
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

/// Moves the earliest `nodes` to the start: at most a batch, or all of one key. Returns their
/// number, and a range that admits just them.
#[inline(never)]
fn narrow<K: Key>(mut nodes: &mut [u32], blocks: &[Block<K>]) -> (usize, RangeInclusive<K>) {
    const SAMPLES: usize = 15;
    let key = |node: u32| blocks[node as usize / FAN].0[node as usize % FAN];
    loop {
        let extend = |(least, most): (K, K), &n| (least.min(key(n)), most.max(key(n)));
        let (least, most) = nodes.iter().fold((K::MAX, K::ZERO), extend);
        if least == most {
            return (nodes.len(), least..=least);
        }
        let step = nodes.len() / SAMPLES;
        let mut samples: [K; SAMPLES] = core::array::from_fn(|i| key(nodes[i * step]));
        samples.sort_unstable();
        let limit = samples[SAMPLES * MAX_BATCH / 2 / nodes.len()].min(most - K::from(1));
        let mut len = 0;
        for i in 0..nodes.len() {
            let node = nodes[i];
            nodes[len] = node;
            len += usize::from(key(node) <= limit);
        }
        if len <= MAX_BATCH {
            return (len, least..=limit);
        }
        nodes = &mut nodes[..len];
    }
}
