//! Finding a new key's place in the front without a branch: count the later keys.

use pes_core::Key;

use crate::cpu::Cpu;

/// The most entries in a front.
pub(crate) const MAX_FRONT: usize = 96;
/// The keys that are compared in one step.
pub(super) const BLOCK: usize = 16;

/// The numbers of the slots, the latest event's first.
#[derive(Clone, Copy)]
#[repr(C, align(16))]
pub(super) struct Order(pub [u8; MAX_FRONT]);

impl Order {
    pub const IDENTITY: Self = {
        let (mut order, mut slot) = ([0; MAX_FRONT], 0);
        while slot < MAX_FRONT {
            order[slot] = slot as u8;
            slot += 1;
        }
        Self(order)
    };
}

/// A key with its low 63 bits inverted. A later 64-bit key is then a lesser signed integer, which is
/// the one comparison that AVX2 can make straight from memory.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub(super) struct StoredKey<K>(K);

impl<K: Key> StoredKey<K> {
    #[inline]
    pub fn new(key: K) -> Self {
        Self(key ^ K::from(u64::MAX >> 1))
    }

    #[inline]
    pub fn least() -> Self {
        Self::new(K::ZERO)
    }

    #[inline]
    pub fn get(self) -> K {
        Self::new(self.0).0
    }
}

type Insert = unsafe fn(&mut Order, *mut i64, usize, i64);

/// Gives the slot at position `len` of the order the key `key`, and moves it to its place among
/// the `len` before it: right after those with later keys.
///
/// It is compiled for each number of blocks and instruction set, and so has no loop or branch.
#[derive(Clone, Copy)]
pub(super) struct Search(Insert);

impl Search {
    /// For a front that has no room.
    pub const NONE: Self = Self(|_, _, _, _| unreachable!());

    /// For `room` slots, at least one.
    #[inline]
    pub fn new(room: usize, cpu: Cpu) -> Self {
        macro_rules! by_keys {
            ($($function:ident)::*) => {
                [
                    $($function)::*::<16>,
                    $($function)::*::<32>,
                    $($function)::*::<48>,
                    $($function)::*::<64>,
                    $($function)::*::<80>,
                    $($function)::*::<96>,
                ]
            };
        }
        static PORTABLE: [Insert; MAX_FRONT / BLOCK] = by_keys!(insert_by_counting);
        #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
        static AVX2: [Insert; MAX_FRONT / BLOCK] = by_keys!(avx2::insert);
        let functions = match cpu {
            Cpu::Portable => &PORTABLE,
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            Cpu::Avx2(_) => &AVX2,
        };
        Self(functions[(room - 1) / BLOCK])
    }

    /// No slot from position `len` on may have a later key.
    ///
    /// # Safety
    /// `keys` are those of the room that this was made for, which the order starts with. `len` is
    /// less than that room.
    #[inline]
    pub unsafe fn insert<K: Key>(
        self,
        order: &mut Order,
        keys: &mut [StoredKey<K>],
        len: usize,
        key: K,
    ) {
        if K::BITS > 64 {
            return insert_by_walking(order, keys, len, key);
        }
        let key = StoredKey::new(key).0.low_u64() as i64;
        // SAFETY: the caller's promise, and `new` chose a function that the CPU can run.
        unsafe { self.0(order, keys.as_mut_ptr().cast(), len, key) }
    }
}

/// Wide keys take too long to count.
#[inline(never)]
fn insert_by_walking<K: Key>(order: &mut Order, keys: &mut [StoredKey<K>], len: usize, key: K) {
    let order = &mut order.0[..=len];
    let (slot, mut hole) = (order[len], len);
    keys[usize::from(slot)] = StoredKey::new(key);
    while hole > 0 && keys[usize::from(order[hole - 1])].get() <= key {
        order[hole] = order[hole - 1];
        hole -= 1;
    }
    order[hole] = slot;
}

/// # Safety
/// That of [`Search::insert`], for a room of `KEYS`.
unsafe fn insert_by_counting<const KEYS: usize>(
    order: &mut Order,
    keys: *mut i64,
    len: usize,
    key: i64,
) {
    // SAFETY: the caller's promise.
    let keys = unsafe { &mut *keys.cast::<[i64; KEYS]>() };
    let place: usize = keys.iter().map(|&own| usize::from(own < key)).sum();
    let slot = order.0[len];
    keys[usize::from(slot)] = key;

    // Eight positions to a word. `below(n)` has the bytes of this word that are before position n.
    let mut carried = 0;
    let words = order.0.as_chunks_mut::<8>().0.iter_mut();
    for (word, start) in words.zip((0..KEYS).step_by(8)) {
        let below = |n: usize| !u64::MAX.unbounded_shl(8 * n.saturating_sub(start) as u32);
        let old = u64::from_le_bytes(*word);
        let (shifted, own) = (old << 8 | carried, u64::from_le_bytes([slot; 8]));
        let moved = shifted ^ (shifted ^ own) & below(place + 1);
        *word = (old ^ (old ^ moved) & below(len + 1) & !below(place)).to_le_bytes();
        carried = old >> 56;
    }
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod avx2 {
    use core::arch::x86_64::*;
    use core::mem::transmute;

    use super::Order;

    /// The order is written in the same whole vectors in which it is read, as a vector that has
    /// just been written in part takes far longer to load.
    ///
    /// # Safety
    /// That of [`Search::insert`](super::Search::insert), for a room of `KEYS`.
    #[target_feature(enable = "avx2")]
    pub unsafe fn insert<const KEYS: usize>(
        order: &mut Order,
        keys: *mut i64,
        len: usize,
        key: i64,
    ) {
        let wanted = _mm256_set1_epi64x(key);
        let mut counts = [_mm256_setzero_si256(); 2];
        // SAFETY: the caller's promise.
        let slot = unsafe {
            for pair in 0..KEYS / 8 {
                for (half, count) in counts.iter_mut().enumerate() {
                    let own = _mm256_loadu_si256(keys.add(8 * pair + 4 * half).cast());
                    // A true comparison is -1 in its lane.
                    *count = _mm256_sub_epi64(*count, _mm256_cmpgt_epi64(wanted, own));
                }
            }
            let slot = *order.0.get_unchecked(len);
            keys.add(slot.into()).write(key);
            slot
        };
        let mut count = _mm256_add_epi64(counts[0], counts[1]);
        count = _mm256_add_epi64(count, _mm256_permute2x128_si256::<1>(count, count));
        count = _mm256_add_epi64(count, _mm256_shuffle_epi32::<0x4e>(count));
        let place = _mm256_shuffle_epi8(count, _mm256_setzero_si256());
        let (slot, len) = (_mm256_set1_epi8(slot as i8), _mm256_set1_epi8(len as i8));

        let mut previous = _mm256_setzero_si256();
        let parts = order.0.as_chunks_mut::<32>().0.iter_mut();
        let parts = parts.zip(Order::IDENTITY.0.as_chunks::<32>().0);
        for (part, positions) in parts.take(KEYS.div_ceil(32)) {
            // SAFETY: both types are 32 bytes of plain integers.
            let [old, positions]: [__m256i; 2] = unsafe { transmute([*part, *positions]) };
            let across = _mm256_permute2x128_si256::<0x21>(previous, old);
            let shifted = _mm256_alignr_epi8::<15>(old, across);
            let shifted = _mm256_blendv_epi8(shifted, old, _mm256_cmpgt_epi8(positions, len));
            let new = _mm256_blendv_epi8(old, shifted, _mm256_cmpgt_epi8(positions, place));
            let new = _mm256_blendv_epi8(new, slot, _mm256_cmpeq_epi8(positions, place));
            // SAFETY: as above.
            *part = unsafe { transmute::<__m256i, [u8; 32]>(new) };
            previous = old;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn inserts_as_sorting_does<K: Key>(cpu: Cpu) {
        for distinct in [1, 3, 1000] {
            let (mut order, mut keys) = (
                Order::IDENTITY,
                [[StoredKey::least(); BLOCK]; MAX_FRONT / BLOCK],
            );
            let key_of = |slot: u8| {
                let step = u64::MAX / distinct;
                K::from((u64::from(slot) + 1) * 7919 % distinct * step)
            };
            for len in 0..MAX_FRONT {
                let (search, keys) = (Search::new(len + 1, cpu), keys.as_flattened_mut());
                // SAFETY: there are keys for any room.
                unsafe { search.insert(&mut order, keys, len, key_of(len as u8)) };
                let mut expected = Order::IDENTITY.0;
                expected[..=len].sort_by_key(|&slot| core::cmp::Reverse((key_of(slot), slot)));
                assert_eq!(order.0, expected, "{len} slots, {distinct} keys");
            }
        }
    }

    #[test]
    fn every_path_inserts_as_sorting_does() {
        inserts_as_sorting_does::<u64>(Cpu::Portable);
        inserts_as_sorting_does::<u64>(Cpu::detect());
        inserts_as_sorting_does::<u128>(Cpu::Portable);
    }
}
