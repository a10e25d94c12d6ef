//! Every heap and tree keeps the contract.

use classic_heaps::*;
use pes_conformance::conformance;

pes_conformance::count_allocations!();

conformance!(binary_heap, BinaryHeap);
conformance!(quaternary_heap, QuaternaryHeap);
