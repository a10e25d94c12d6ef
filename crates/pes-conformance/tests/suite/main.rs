//! The checks pass a correct queue, and catch each kind of broken one.

mod flawed;
mod shared;

use flawed::{Flaw, List};
use pes_conformance::{Check, DEFAULT_SEED, Subject, Ticks, Token, conformance};

pes_conformance::count_allocations!();

conformance!(strict sound_list, List);

/// Asserts that `check` catches the flaw, for this cause, in a sequence of so many steps.
macro_rules! caught {
    ($($(#[$only:meta])? $test:ident: $flaw:ident at $time:ty, by $check:ident, in $steps:expr, $cause:expr;)*) => {$(
        #[test]
        $(#[$only])?
        fn $test() {
            let subject = Subject::new("List").with(|| List::<$time, Token>::new(Some(Flaw::$flaw)));
            let failure = subject.run(Check::$check, DEFAULT_SEED).unwrap_err();
            assert!(failure.cause().contains($cause), "{failure}");
            assert!($steps.contains(&failure.steps().len()), "{failure}");
        }
    )*};
}

caught! {
    lifo_ties_in_a_known_case: LifoTies at f64, by Order, in 2..=2, "peek gave";
    lifo_ties_at_random: LifoTies at f64, by Short, in 2..=2, "peek gave";
    a_lost_event: LosesAnEventWhenLarge at f64, by Long, in 701..=800, "len gave 700, expected 701";
    a_leak: LeaksRejectedEvents at f64, by Short, in 2..=2, "never dropped: 1";
    a_stale_peek: StalePeek at f64, by Short, in 2..=2, "peek gave";
    nan_let_in: AcceptsNan at f64, by Extremes, in 1..=1, "must panic";
    the_wrong_match_removed: RemovesLastMatch at f64, by Order, in 3..=3, "remove gave";
    events_lost_in_a_panic: EmptiedByPanic at f64, by Panics, in 2..=2, "after the panic";
    order_lost_in_a_panic: DisorderedByPanic at f64, by Panics, in 3..=7, "after the panic";
    slow_ties: ScansTies at Ticks, by Work, in 0..=0, "per tied event";
    a_slow_peek: ScansOnPeek at Ticks, by Work, in 0..=0, "one peek";
    memory_that_follows_operations: HoardsMemory at f64, by Memory, in 0..=0, "at the peak";
    a_broken_invariant: BreaksInvariant at f64, by Short, in 3..=3, "the list is short";
    an_event_left_out_of_iter_unordered: UnorderedSkipsLast at f64, by Short, in 2..=2, "iter_unordered";
    looks_that_follow_the_peak: ScansOldTimes at Ticks, by Peak, in 0..=0, "retain";
    a_removed_event_previewed_in_a_known_case: PreviewsRemovedEvents at f64, by Order, in 3..=3, "not pending";
    a_removed_event_previewed_at_random: PreviewsRemovedEvents at f64, by Short, in 3..=3, "not pending";
    a_wrong_time_previewed: PreviewsWrongTime at f64, by Short, in 3..=3, "not pending";
    order_changed_by_a_preview: PreviewSwapsTies at f64, by Short, in 4..=4, "peek gave";
    #[cfg_attr(not(all(target_os = "linux", target_arch = "x86_64")), ignore)]
    a_scan_that_looks_at_no_time: ScansCapacity at Ticks, by Instructions, in 0..=0, "work: \"push and retain\" takes over";
}

#[test]
fn the_contract_does_not_include_the_strict_checks() {
    assert!(
        Check::STRICT
            .iter()
            .all(|check| !Check::ALL.contains(check))
    );
}
