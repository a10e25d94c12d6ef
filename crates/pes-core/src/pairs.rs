//! Sorting `(rank, item)` pairs; outside the stable API.
//!
//! A sort with a closure of the caller's is compiled anew for each queue that calls it. This one is
//! shared by all whose pairs have the same type.

/// Sorts pairs whose first parts are distinct.
pub fn sort_by_first<Rank: Ord + Copy, X>(pairs: &mut [(Rank, X)]) {
    pairs.sort_unstable_by_key(|pair| pair.0);
}
