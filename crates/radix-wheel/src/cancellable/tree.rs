//! The keys behind the horizon, by place, under a tree of lower bounds.
//!
//! ```text
//! level 1  |  3      |  9      | ...   a bound is at most the least key of its block below
//! level 0  | 7 3 8 4 | 9 - 9 - | ...   the key of each place; `-` is `K::MAX`, for none
//! ```
//!
//! Raising or removing a key leaves the bounds as they are. A search mends those that it passes.

use alloc::vec::Vec;
use core::ops::Range;

use pes_core::Key;

use super::capacity_bytes;
use super::kernel::{Block, FAN, Kernel, keys_mut};
use super::trail::Trail;
use crate::prefetch::prefetch_at;

/// The top level is scanned whole, and has at most this many blocks.
const MAX_TOP_BLOCKS: usize = 40;
/// Enough for 2³² places.
pub(super) const MAX_LEVELS: usize = 9;

#[derive(Clone)]
pub(super) struct Tree<K> {
    /// The levels from 0 up, and a last block that starts with the bound of the whole tree.
    blocks: Vec<Block<K>>,
    /// The block at which each level starts, and then the last block.
    starts: [u32; MAX_LEVELS + 1],
    levels: usize,
    /// The size of level 0.
    places: usize,
    /// The first two bounds over a place. Above the top level they are that of the whole tree.
    parent: Ancestor,
    grandparent: Ancestor,
    trail: Trail,
}

#[derive(Clone, Copy)]
struct Ancestor {
    first_node: usize,
    shift: u32,
}

impl Ancestor {
    const NONE: Self = Self {
        first_node: 0,
        shift: 0,
    };

    #[inline(always)]
    fn of(self, place: u32) -> usize {
        self.first_node + (u64::from(place) >> self.shift) as usize
    }
}

impl<K: Key> Tree<K> {
    pub const fn new() -> Self {
        Self {
            blocks: Vec::new(),
            starts: [0; MAX_LEVELS + 1],
            levels: 1,
            places: 0,
            parent: Ancestor::NONE,
            grandparent: Ancestor::NONE,
            trail: Trail::new(),
        }
    }

    /// No key is before it.
    #[inline(always)]
    pub fn earliest(&self) -> K {
        self.blocks.last().map_or(K::MAX, |root| root.0[0])
    }

    /// From the leaves up.
    pub fn levels(&self) -> impl Iterator<Item = &[Block<K>]> {
        (0..self.levels).map(|level| &self.blocks[self.range(level)])
    }

    pub fn allocated_bytes(&self) -> usize {
        capacity_bytes(&self.blocks) + self.trail.allocated_bytes()
    }

    #[inline(always)]
    fn range(&self, level: usize) -> Range<usize> {
        self.starts[level] as usize..self.starts[level + 1] as usize
    }

    fn ancestor(&self, level: usize) -> Ancestor {
        Ancestor {
            first_node: self.starts[level.min(self.levels)] as usize * FAN,
            shift: match level < self.levels {
                true => level as u32 * FAN.ilog2(),
                false => u32::BITS,
            },
        }
    }

    #[inline(always)]
    #[allow(unsafe_code)]
    pub fn set(&mut self, place: u32, key: K) {
        if place as usize >= self.places {
            return self.set_slowly(place, key);
        }
        let nodes = keys_mut(&mut self.blocks);
        prefetch_at(nodes.as_ptr().wrapping_add(place as usize));
        // SAFETY: `grow_to` gives each place below `places` a leaf and all its ancestors.
        unsafe {
            // A key lowers the bound of its block too often for a branch, but seldom the next.
            if key < *nodes.get_unchecked(self.grandparent.of(place)) {
                return self.set_slowly(place, key);
            }
            *nodes.get_unchecked_mut(place as usize) = key;
            let bound = nodes.get_unchecked_mut(self.parent.of(place));
            *bound = key.min(*bound);
        }
    }

    #[cold]
    fn set_slowly(&mut self, place: u32, key: K) {
        if place as usize >= self.places {
            self.grow_to(place as usize / FAN + 1);
        }
        let nodes = keys_mut(&mut self.blocks);
        let mut node = place as usize;
        nodes[node] = key;
        for &start in &self.starts[1..self.levels] {
            node /= FAN;
            let bound = &mut nodes[start as usize * FAN + node];
            *bound = key.min(*bound);
        }
        let root = &mut nodes[nodes.len() - FAN];
        *root = key.min(*root);
    }

    #[inline(always)]
    pub fn unset(&mut self, place: u32) {
        if (place as usize) < self.places {
            keys_mut(&mut self.blocks)[place as usize] = K::MAX;
        }
    }

    #[cold]
    fn grow_to(&mut self, leaf_blocks: usize) {
        let mut grown = Self::new();
        let mut len = (leaf_blocks + leaf_blocks / 4 + 1).min(1 << (u32::BITS - FAN.ilog2()));
        grown.places = len * FAN;
        grown.starts[1] = len as u32;
        while len > MAX_TOP_BLOCKS {
            len = len.div_ceil(FAN);
            grown.levels += 1;
            grown.starts[grown.levels] = grown.starts[grown.levels - 1] + len as u32;
        }
        (grown.parent, grown.grandparent) = (grown.ancestor(1), grown.ancestor(2));

        let blocks = grown.starts[grown.levels] as usize + 1;
        grown.blocks.reserve_exact(blocks);
        grown.blocks.extend_from_slice(&self.blocks[self.range(0)]);
        grown.blocks.resize(blocks, Block([K::MAX; FAN]));
        for level in 1..grown.levels {
            let first_node = grown.starts[level] as usize * FAN;
            for (node, block) in (first_node..).zip(grown.range(level - 1)) {
                keys_mut(&mut grown.blocks)[node] = grown.blocks[block].least();
            }
        }
        grown.blocks[blocks - 1].0[0] = self.earliest();
        *self = grown;
    }

    /// Finds the places of the earliest keys, up to `limit` or, if those are too many, a lower one,
    /// which it returns. If it finds more than a batch, all their keys equal that limit.
    ///
    /// It goes down a level at a time, so the cache misses of a whole batch overlap.
    #[inline(always)]
    pub fn search(&mut self, limit: K, kernel: impl Kernel) -> K {
        let mut wanted = self.earliest()..=limit;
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
    #[inline(always)]
    pub fn found(&self) -> &[u32] {
        self.trail.reached(0)
    }

    /// Removes the keys that the last search found, and shows each to `visit`.
    #[inline(always)]
    pub fn take_found(&mut self, mut visit: impl FnMut(usize, u32, K), kernel: impl Kernel) {
        let leaves = keys_mut(&mut self.blocks);
        for (i, &place) in self.trail.reached(0).iter().enumerate() {
            visit(
                i,
                place,
                core::mem::replace(&mut leaves[place as usize], K::MAX),
            );
        }
        self.tighten(kernel);
    }

    /// Raises the bounds that the last search passed as far as the level below allows.
    #[inline(always)]
    fn tighten(&mut self, kernel: impl Kernel) {
        for level in 1..self.levels {
            let range = self.range(level - 1);
            let (below, above) = self.blocks[range.start..].split_at_mut(range.len());
            let bounds = &mut keys_mut(above)[..below.len()];
            kernel.tighten(below, self.trail.reached(level), bounds);
        }
        let earliest = kernel.least(&self.blocks[self.range(self.levels - 1)]);
        if let Some(root) = self.blocks.last_mut() {
            root.0[0] = earliest;
        }
    }
}
