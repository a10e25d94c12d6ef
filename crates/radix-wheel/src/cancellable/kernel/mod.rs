//! The inner loops of a refill, in plain Rust and for AVX2.

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod avx2;

use pes_core::Key;

use super::SEATS;

pub(super) const FAN: usize = 8;

/// What a batch is sorted by. Zero beyond the batch.
pub(super) type Words = [i32; SEATS];

/// The children of one node.
#[derive(Clone, Copy)]
#[repr(C, align(64))]
pub(super) struct Block<K>(pub [K; FAN]);

impl<K: Key> Block<K> {
    #[inline(always)]
    pub fn least(&self) -> K {
        let [a, b, c, d, e, f, g, h] = self.0;
        (a.min(b).min(c.min(d))).min(e.min(f).min(g.min(h)))
    }
}

#[inline(always)]
#[allow(unsafe_code)]
pub(super) fn keys_mut<K: Key>(blocks: &mut [Block<K>]) -> &mut [K] {
    // SAFETY: a key is `u64` or `u128`, so a block is `FAN` keys with no padding.
    unsafe { core::slice::from_raw_parts_mut(blocks.as_mut_ptr().cast(), blocks.len() * FAN) }
}

pub(super) trait Kernel: Copy {
    /// Puts the numbers of the keys up to `limit` in the blocks `chosen` at the start of `nodes`,
    /// in any order, and returns how many they are. `nodes` must have room for all their keys.
    fn list<K: Key>(
        self,
        blocks: &[Block<K>],
        chosen: impl Iterator<Item = u32>,
        limit: K,
        nodes: &mut [u32],
    ) -> usize;

    /// Sets the bound of each block in `chosen` to its least key.
    fn tighten<K: Key>(self, blocks: &[Block<K>], chosen: &[u32], bounds: &mut [K]);

    /// The least key, or `K::MAX`.
    fn least<K: Key>(self, blocks: &[Block<K>]) -> K;

    /// For each of the first `len` words, which are at most a batch, counts the greater ones. The
    /// other words must be greater than none.
    fn rank(self, words: &Words, len: usize, ranks: &mut Words);
}

/// Work that is compiled once per instruction set. `run` must be `#[inline(always)]`.
pub(super) trait Task {
    fn run(self, kernel: impl Kernel);
}

/// Runs `task` with the best kernel that the CPU has.
#[inline(always)]
pub(super) fn run(task: impl Task) {
    #[inline(never)]
    fn run_portable(task: impl Task) {
        task.run(Portable)
    }
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    if let Some(avx2) = crate::cpu::Avx2::detect() {
        return avx2.enable(
            #[inline(always)]
            move || task.run(avx2),
        );
    }
    run_portable(task)
}

#[derive(Clone, Copy)]
struct Portable;

impl Kernel for Portable {
    #[inline(always)]
    fn list<K: Key>(
        self,
        blocks: &[Block<K>],
        chosen: impl Iterator<Item = u32>,
        limit: K,
        nodes: &mut [u32],
    ) -> usize {
        let mut len = 0;
        for number in chosen {
            let (room, mut found) = (&mut nodes[len..][..FAN], 0);
            for (key, lane) in blocks[number as usize].0.into_iter().zip(0..) {
                room[found % FAN] = number * FAN as u32 + lane;
                found += usize::from(key <= limit);
            }
            len += found;
        }
        len
    }

    #[inline(always)]
    fn tighten<K: Key>(self, blocks: &[Block<K>], chosen: &[u32], bounds: &mut [K]) {
        for &number in chosen {
            bounds[number as usize] = blocks[number as usize].least();
        }
    }

    #[inline(always)]
    fn least<K: Key>(self, blocks: &[Block<K>]) -> K {
        blocks.iter().map(Block::least).fold(K::MAX, K::min)
    }

    #[inline(always)]
    fn rank(self, words: &Words, len: usize, ranks: &mut Words) {
        const LANES: usize = 16;
        let (own, ranks) = (words.as_chunks::<LANES>().0, ranks.as_chunks_mut().0);
        for (own, ranks) in own.iter().zip(ranks).take(len.div_ceil(LANES)) {
            let mut counts = [0; LANES];
            for &word in &words[..len] {
                for lane in 0..LANES {
                    counts[lane] += i32::from(word > own[lane]);
                }
            }
            *ranks = counts;
        }
    }
}
