//! Every heap and tree keeps the contract, also with a million events on a small stack.

pes_conformance::count_allocations!();

macro_rules! check {
    ($($name:ident: $queue:ident),* $(,)?) => {
        $(pes_conformance::conformance!($name, classic_heaps::$queue);)*

        mod a_million_events_on_a_256_kib_stack {
            $(#[test]
            fn $name() {
                let subject = pes_conformance::subject!(classic_heaps::$queue);
                subject.run_on_stack(1_000_000, 256 << 10).unwrap();
            })*
        }
    };
}

check! {
    binary_heap: BinaryHeap,
    quaternary_heap: QuaternaryHeap,
    skew_heap: SkewHeap,
    bottom_up_skew_heap: BottomUpSkewHeap,
    leftist_tree: LeftistTree,
    pairing_heap: PairingHeap,
    binomial_queue: BinomialQueue,
    pagoda: Pagoda,
    splay_tree: SplayTree,
}
