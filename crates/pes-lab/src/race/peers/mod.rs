//! Other crates' queues, each in the fastest form we know, and the floor.
//!
//! All that runs on a clock here is generic or inline, and so are the functions that list them.
//! That has them compiled in the program that races them, exactly as its own queues are.

mod floor;
mod heaps;
mod keyed;
mod slots;
mod timers;

use pes_workloads::mixture::Form;

use super::driver::Order;
use super::{Contender, Family};
use crate::on_types;
use crate::results::Queue;
pub(super) use floor::RingBuffer;
use heaps::{DaryHeap, RankedDaryHeap, RankedStdHeap, StdHeap};
use keyed::RadixHeap;
use slots::{CachedMap, PlainMap, TimeSlots};
use timers::{IndexedHeap, StdHeapWithSet, StdHeapWithStamps, TimerQueue};

pub const STD_HEAP: &str = "std-heap";
/// These run the scripts with handles, and no others.
pub const CANCELLING: [&str; 4] = [
    "std-heap-hashset",
    "std-heap-stamps",
    "indexed-heap",
    "timer-queue",
];

/// Each of them, supporting nothing yet.
fn named() -> [Contender; 11] {
    let [hash_set, stamps, indexed, timer_queue] = CANCELLING;
    [
        (STD_HEAP, Family::Peer, Order::Fifo),
        (hash_set, Family::Peer, Order::Fifo),
        ("dary-heap", Family::Peer, Order::Fifo),
        ("radix-heap", Family::Peer, Order::TimeOnly),
        ("quickheap", Family::Peer, Order::TimeOnly),
        ("time-slots", Family::Peer, Order::Fifo),
        ("time-slots-cached", Family::Peer, Order::Fifo),
        (stamps, Family::Peer, Order::TimeOnly),
        (indexed, Family::Peer, Order::TimeOnly),
        (timer_queue, Family::Peer, Order::TimeOnly),
        ("ring-buffer", Family::Floor, Order::Unordered),
    ]
    .map(|(name, family, order)| {
        let mut contender = Contender::new(name, family);
        contender.order = order;
        contender
    })
}

pub fn roster() -> Vec<Queue> {
    named().iter().map(Contender::describe).collect()
}

/// On the types of the workloads.
#[inline]
pub fn for_bench() -> Vec<Contender> {
    let [
        std,
        hash_set,
        dary,
        radix,
        quick,
        slots,
        cached_slots,
        stamps,
        indexed,
        timer_queue,
        ring,
    ] = named();
    vec![
        on_types!(std, StdHeap, usual wide).on(RankedStdHeap::default),
        on_types!(hash_set, StdHeapWithSet, cancelling).sitting_out(|_| true),
        on_types!(dary, DaryHeap, usual wide).on(RankedDaryHeap::default),
        on_types!(radix, RadixHeap, usual wide),
        with_quickheap(quick),
        slots.on(TimeSlots::<PlainMap>::default),
        cached_slots.on(TimeSlots::<CachedMap>::default),
        on_types!(stamps, StdHeapWithStamps, cancelling),
        on_types!(indexed, IndexedHeap, cancelling),
        timer_queue.cancelling_on(TimerQueue::<i64>::default),
        on_types!(ring, RingBuffer, usual wide),
    ]
}

/// On the types that traces are fitted to, and without the floor.
#[inline]
pub fn for_traces() -> Vec<Contender> {
    let [
        std,
        hash_set,
        dary,
        radix,
        quick,
        slots,
        cached_slots,
        stamps,
        indexed,
        timer_queue,
        _,
    ] = named();
    vec![
        on_types!(std, StdHeap, traces),
        on_types!(hash_set, StdHeapWithSet, cancelling_traces),
        on_types!(dary, DaryHeap, traces),
        on_types!(radix, RadixHeap, traces),
        with_quickheap(quick),
        slots.on(TimeSlots::<PlainMap>::default),
        cached_slots.on(TimeSlots::<CachedMap>::default),
        on_types!(stamps, StdHeapWithStamps, cancelling_traces),
        on_types!(indexed, IndexedHeap, cancelling_traces),
        timer_queue
            .cancelling_on(TimerQueue::<i64>::default)
            .cancelling_on(TimerQueue::<f64>::default),
    ]
}

/// The heap that a user would take for mixtures of this form.
#[inline]
pub fn for_mixtures(form: Form) -> Contender {
    let [std, .., indexed, _, _] = named();
    match form {
        Form::Handles => indexed
            .cancelling_on(IndexedHeap::<i64, u64>::default)
            .cancelling_on(IndexedHeap::<f64, u64>::default),
        Form::Ranked => std
            .on(StdHeap::<(i64, i32), u64>::default)
            .on(StdHeap::<(f64, i32), u64>::default),
        _ => std
            .on(StdHeap::<i64, u64>::default)
            .on(StdHeap::<f64, u64>::default),
    }
}

/// Adds nothing in a build without AVX2.
#[inline]
fn with_quickheap(contender: Contender) -> Contender {
    #[cfg(target_feature = "avx2")]
    let contender = contender
        .on(keyed::QuickHeap::<f64>::default)
        .on(keyed::QuickHeap::<i64>::default);
    contender
}
