//! Every heap and tree keeps the contract.

use classic_heaps::*;
use pes_conformance::conformance;

conformance!(binary_heap, BinaryHeap);
conformance!(quaternary_heap, QuaternaryHeap);
