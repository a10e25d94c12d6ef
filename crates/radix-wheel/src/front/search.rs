//! Finding a new key's place in the front without a branch. With AVX2, by counting the later keys.

use pes_core::Key;

use crate::cpu::Cpu;

/// The most entries in a front.
pub(crate) const MAX_FRONT: usize = 96;
/// The keys that are compared in one step.
pub(super) const BLOCK: usize = 16;

/// The numbers of the slots, the latest event's first. The one beyond the front only pads.
#[derive(Clone, Copy)]
#[repr(C, align(16))]
pub(super) struct Order(pub [u8; MAX_FRONT + 1]);

impl Order {
    pub const IDENTITY: Self = {
        let (mut order, mut slot) = ([0; _], 0);
        while slot < MAX_FRONT {
            order[slot] = slot as u8;
            slot += 1;
        }
        Self(order)
    };
}

/// A key with all but the top bit of each 64 inverted. A later key is then made of lesser signed
/// integers, which is the one comparison that AVX2 can make straight from memory.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub(super) struct StoredKey<K>(K);

impl<K: Key> StoredKey<K> {
    #[inline]
    pub fn new(key: K) -> Self {
        let low_bits = K::from(u64::MAX >> 1);
        Self(key ^ (low_bits | low_bits << (K::BITS - 64)))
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

/// Gives the slot at position `len` of the order a key, and moves it to its place among the `len`
/// before it: right after those with later keys. No slot from position `len` on may have a later key.
///
/// There is one for each number of blocks and instruction set, so none has a loop or a branch.
///
/// # Safety
/// The keys are those of the room that it was chosen for, whose slots the order starts with. `len`
/// is less than that room.
pub(super) type Search<K> = unsafe fn(&mut Order, *mut StoredKey<K>, usize, K);

/// The search for `room` slots, at least one.
#[inline]
pub(super) fn choose<K: Key>(room: usize, cpu: Cpu) -> Search<K> {
    macro_rules! by_blocks {
        ($($search:ident)::*) => {
            &[
                $($search)::*::<K, 16>,
                $($search)::*::<K, 32>,
                $($search)::*::<K, 48>,
                $($search)::*::<K, 64>,
                $($search)::*::<K, 80>,
                $($search)::*::<K, 96>,
            ]
        };
    }
    let searches: &[Search<K>; MAX_FRONT / BLOCK] = match cpu {
        Cpu::Portable => by_blocks!(portable),
        #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
        Cpu::Avx2(_) => by_blocks!(avx2::search),
    };
    searches[(room - 1) / BLOCK]
}

/// # Safety
/// That of a [`Search`], for a room of `KEYS`.
unsafe fn portable<K: Key, const KEYS: usize>(
    order: &mut Order,
    keys: *mut StoredKey<K>,
    len: usize,
    key: K,
) {
    // SAFETY: the caller's promise.
    let keys = unsafe { &mut *keys.cast::<[StoredKey<K>; KEYS]>() };
    // SAFETY: the position is in the room's blocks, and so is its slot.
    let is_later = |position: usize| unsafe {
        let slot = *order.0.get_unchecked(position);
        usize::from(keys.get_unchecked(slot as usize).get() > key)
    };
    let (mut place, mut size) = (0, KEYS);
    if KEYS == BLOCK {
        (place, size) = (keys.iter().map(|own| usize::from(own.get() > key)).sum(), 1);
    }
    // Without wide vectors, more keys take too long to count. Each step keeps a quarter of them.
    while size > 1 {
        let (step, probes) = ((size / 4).max(1), size.min(4) - 1);
        place += step
            * (1..probes + 1)
                .map(|i| is_later(place + i * step - 1))
                .sum::<usize>();
        size -= probes * step;
    }
    let slot = order.0[len];
    keys[usize::from(slot)] = StoredKey::new(key);

    // Masks from a table leave only bitwise steps, which any compiler turns into vectors.
    static RAMP: [[u8; MAX_FRONT]; 2] = [[u8::MAX; _], [0; _]];
    let before = |position: usize| &RAMP.as_flattened()[MAX_FRONT - position..][..KEYS];
    let (before_place, before_len) = (before(place), before(len));
    let (below, own) = (&order.0[..KEYS], &order.0[1..=KEYS]);
    let mut moved = [0; KEYS];
    for i in 0..KEYS {
        moved[i] = own[i] ^ (own[i] ^ below[i]) & (before_place[i] ^ before_len[i]);
    }
    order.0[1..=KEYS].copy_from_slice(&moved);
    order.0[place] = slot;
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod avx2 {
    use core::arch::x86_64::*;
    use core::mem::transmute;

    use pes_core::Key;

    use super::{Order, StoredKey};

    /// For each of four keys, in any order: -1 if it is later than `key`, and else 0.
    #[inline]
    #[target_feature(enable = "avx2")]
    fn later<K: Key>(keys: &[StoredKey<K>; 4], key: StoredKey<K>) -> __m256i {
        // SAFETY: the keys are plain integers, and fill one vector for each 64 bits that they have.
        let load = |i| unsafe { _mm256_loadu_si256(keys.as_ptr().cast::<__m256i>().add(i)) };
        let low = _mm256_set1_epi64x(key.0.low_u64() as i64);
        if K::BITS == 64 {
            return _mm256_cmpgt_epi64(low, load(0));
        }
        let high = _mm256_set1_epi64x((key.0.into() >> 64) as i64);
        let lows = _mm256_unpacklo_epi64(load(0), load(1));
        let highs = _mm256_unpackhi_epi64(load(0), load(1));
        let by_low = _mm256_and_si256(
            _mm256_cmpeq_epi64(high, highs),
            _mm256_cmpgt_epi64(low, lows),
        );
        _mm256_or_si256(_mm256_cmpgt_epi64(high, highs), by_low)
    }

    /// The order is written in the same whole vectors in which it is read, as a vector that has
    /// just been written in part takes far longer to load.
    ///
    /// # Safety
    /// That of a [`Search`](super::Search), for a room of `KEYS`.
    #[target_feature(enable = "avx2")]
    pub unsafe fn search<K: Key, const KEYS: usize>(
        order: &mut Order,
        keys: *mut StoredKey<K>,
        len: usize,
        key: K,
    ) {
        // SAFETY: the caller's promise.
        let (keys, slot) = unsafe {
            (
                &mut *keys.cast::<[StoredKey<K>; KEYS]>(),
                *order.0.get_unchecked(len),
            )
        };
        let key = StoredKey::new(key);
        let mut count = _mm256_setzero_si256();
        for [a, b] in keys.as_chunks::<4>().0.as_chunks::<2>().0 {
            count = _mm256_sub_epi64(count, _mm256_add_epi64(later(a, key), later(b, key)));
        }
        // SAFETY: the slot is in the room.
        *unsafe { keys.get_unchecked_mut(usize::from(slot)) } = key;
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
        for distinct in [1, 3, 10, 1000] {
            let (mut order, mut keys) = (Order::IDENTITY, [StoredKey::<K>::least(); MAX_FRONT]);
            let key_of = |slot: u8| {
                let step = u64::MAX / distinct;
                let half = |prime| K::from((u64::from(slot) + 1) * prime % distinct * step);
                half(7919) << (K::BITS - 64) | half(1009) >> (128 - K::BITS).min(63)
            };
            for len in 0..MAX_FRONT {
                let (search, keys) = (choose(len + 1, cpu), keys.as_mut_ptr());
                // SAFETY: there are keys for any room.
                unsafe { search(&mut order, keys, len, key_of(len as u8)) };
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
        inserts_as_sorting_does::<u128>(Cpu::detect());
    }
}
