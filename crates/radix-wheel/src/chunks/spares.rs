//! Where chunks come from: a stack of emptied ones, and else the unused end of a slab.

use core::alloc::Layout;

use super::chunk::{Block, Chunk};
use crate::slabs::Slabs;

/// Owns the memory of every chunk that it has given out, so it must outlive their lists.
pub(crate) struct Spares<X> {
    /// Blocks without items, linked through their trailers. The latest is taken first, as it is
    /// still in the cache.
    top: Option<Block<X>>,
    slabs: Slabs,
}

impl<X> Spares<X> {
    const BLOCK: Layout = Block::<X>::LAYOUT.0;

    pub const fn new() -> Self {
        Self {
            top: None,
            slabs: Slabs::new(),
        }
    }

    /// With one slab for the first `chunks`.
    pub fn with_chunks(chunks: usize) -> Self {
        let mut spares = Self::new();
        let bytes = chunks.saturating_mul(Self::BLOCK.size());
        spares.slabs.add(Self::BLOCK, bytes);
        spares
    }

    pub fn allocated_bytes(&self) -> usize {
        self.slabs.allocated_bytes()
    }

    #[inline]
    pub(super) fn take(&mut self) -> Block<X> {
        let Some(block) = self.top else {
            return Block(self.slabs.cut(Self::BLOCK).cast());
        };
        // SAFETY: the stack owns the block, and `recycle` wrote its link.
        self.top = unsafe { (*block.trailer()).next };
        block
    }

    /// Keeps a chunk's block for reuse, and drops any items left in it.
    #[inline]
    pub fn recycle(&mut self, chunk: Chunk<X>) {
        let block = chunk.block;
        drop(chunk);
        // SAFETY: the chunk owned the block, which passes to the stack.
        unsafe { (*block.trailer()).next = self.top };
        self.top = Some(block);
    }
}
