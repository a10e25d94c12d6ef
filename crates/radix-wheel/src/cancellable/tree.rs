//! The keys behind the horizon, by place, under a tree of lower bounds.
//!
//! ```text
//! level 1  |  3      |  9      | ...   a bound is at most the least key of its block below
//! level 0  | 7 3 8 4 | 9 - 9 - | ...   the key of each place; `-` is `K::MAX`, for none
//! ```
//!
//! Raising or removing a key leaves the bounds as they are. A search mends those that it passes.

use alloc::vec::Vec;
use core::ops::{Range, RangeInclusive};

use pes_core::Key;

use super::capacity_bytes;
use super::kernel::{Block, FAN, Kernel, keys_mut};
use super::trail::{MAX_LEVELS, Trail};
use crate::prefetch::prefetch_at;

/// The top level is scanned whole, and has at most this many blocks.
const MAX_TOP_BLOCKS: usize = 40;

/// The levels that `set` touches without asking how many there are.
const QUICK_LEVELS: usize = 3;

#[derive(Clone)]
pub(super) struct Tree<K> {
    /// The levels from 0 up. At least `QUICK_LEVELS` have room; those above the top are all zero.
    blocks: Vec<Block<K>>,
    /// The node at which each level starts, and the last one ends.
    starts: [usize; MAX_LEVELS + 1],
    levels: usize,
    trail: Trail,
}

impl<K: Key> Tree<K> {
    pub const fn new() -> Self {
        Self {
            blocks: Vec::new(),
            starts: [0; MAX_LEVELS + 1],
            levels: 1,
            trail: Trail::new(),
        }
    }

    pub fn levels(&self) -> usize {
        self.levels
    }

    /// The leaves are level 0.
    pub fn level(&self, level: usize) -> &[Block<K>] {
        &self.blocks[self.range(level)]
    }

    pub fn allocated_bytes(&self) -> usize {
        capacity_bytes(&self.blocks) + self.trail.allocated_bytes()
    }

    #[inline]
    fn range(&self, level: usize) -> Range<usize> {
        self.starts[level] / FAN..self.starts[level + 1] / FAN
    }

    /// The size of level 0.
    #[inline]
    fn places(&self) -> usize {
        self.starts[1]
    }

    #[inline(always)]
    #[allow(unsafe_code)]
    pub fn set(&mut self, place: u32, key: K) {
        let leaf = place as usize;
        if leaf >= self.places() {
            return self.set_slowly(leaf, key);
        }
        let (parent, grandparent) = (
            self.starts[1] + leaf / FAN,
            self.starts[2] + leaf / FAN / FAN,
        );
        let nodes = keys_mut(&mut self.blocks);
        prefetch_at(nodes.as_ptr().wrapping_add(leaf));
        // SAFETY: `grow_to` gives each place a node on each of the `QUICK_LEVELS`.
        unsafe {
            // A key lowers the bound of its block too often for a branch, but seldom the next.
            if key < *nodes.get_unchecked(grandparent) {
                return self.set_slowly(leaf, key);
            }
            *nodes.get_unchecked_mut(leaf) = key;
            let bound = nodes.get_unchecked_mut(parent);
            *bound = key.min(*bound);
        }
    }

    #[cold]
    fn set_slowly(&mut self, mut node: usize, key: K) {
        if node >= self.places() {
            self.grow_to(node / FAN + 1);
        }
        let nodes = keys_mut(&mut self.blocks);
        nodes[node] = key;
        for &start in &self.starts[1..self.levels] {
            node /= FAN;
            nodes[start + node] = key.min(nodes[start + node]);
        }
    }

    #[inline]
    pub fn unset(&mut self, place: u32) {
        keys_mut(&mut self.blocks)[place as usize] = K::MAX;
    }

    #[inline]
    pub fn has(&self, place: u32) -> bool {
        let leaf = place as usize;
        leaf < self.places() && self.blocks[leaf / FAN].0[leaf % FAN] != K::MAX
    }

    #[cold]
    fn grow_to(&mut self, leaf_blocks: usize) {
        let mut grown = Self::new();
        let mut len = (leaf_blocks + leaf_blocks / 4 + 1).min(1 << (u32::BITS - FAN.ilog2()));
        for level in 1..=MAX_LEVELS {
            grown.starts[level] = grown.starts[level - 1] + len * FAN;
            grown.levels += usize::from(len > MAX_TOP_BLOCKS);
            len = len.div_ceil(FAN);
        }
        let blocks = |levels: usize| grown.starts[levels] / FAN;
        let (used, all) = (blocks(grown.levels), blocks(grown.levels.max(QUICK_LEVELS)));
        grown.blocks.reserve_exact(all);
        grown.blocks.extend_from_slice(&self.blocks[self.range(0)]);
        grown.blocks.resize(used, Block([K::MAX; FAN]));
        grown.blocks.resize(all, Block([K::ZERO; FAN]));
        for level in 1..grown.levels {
            for (node, block) in (grown.starts[level]..).zip(grown.range(level - 1)) {
                keys_mut(&mut grown.blocks)[node] = grown.blocks[block].least();
            }
        }
        *self = grown;
    }

    /// Finds the places of the earliest keys, up to `limit` or, if those are too many, a lower one,
    /// which it returns. If it finds more than a batch, all their keys equal that limit.
    ///
    /// It goes down a level at a time, so the cache misses of a whole batch overlap.
    #[inline(always)]
    pub fn search(&mut self, mut wanted: RangeInclusive<K>, kernel: impl Kernel) -> K {
        let top = self.levels - 1;
        let blocks = &self.blocks[self.range(top)];
        self.trail.start(top, blocks, &mut wanted, kernel);
        for level in (0..top).rev() {
            let blocks = &self.blocks[self.range(level)];
            self.trail.descend(level, blocks, &mut wanted, kernel);
        }
        *wanted.end()
    }

    /// The places that the last search found.
    #[inline]
    pub fn found(&self) -> &[u32] {
        self.trail.reached(0)
    }

    /// Removes the keys that the last search found, and shows each to `visit`. Returns a bound
    /// of the keys that are left.
    #[inline(always)]
    pub fn take_found(&mut self, mut visit: impl FnMut(usize, u32, K), kernel: impl Kernel) -> K {
        let leaves = keys_mut(&mut self.blocks);
        for (i, &place) in self.trail.reached(0).iter().enumerate() {
            visit(
                i,
                place,
                core::mem::replace(&mut leaves[place as usize], K::MAX),
            );
        }
        self.tighten(kernel)
    }

    /// Raises the bounds that the last search passed as far as the level below allows.
    #[inline(always)]
    fn tighten(&mut self, kernel: impl Kernel) -> K {
        for level in 1..self.levels {
            let range = self.range(level - 1);
            let (below, above) = self.blocks[range.start..].split_at_mut(range.len());
            let bounds = &mut keys_mut(above)[..below.len()];
            kernel.tighten(below, self.trail.reached(level), bounds);
        }
        kernel.least(&self.blocks[self.range(self.levels - 1)])
    }
}
