//! Other crates' queues, each in the fastest form we know, and the floor.
//!
//! All that runs on a clock here is generic or inline, and so are the functions that list them.
//! That has them compiled in the program that races them, exactly as its own queues are.

mod floor;
mod heaps;
mod keyed;
mod ring;
mod slots;
mod timers;

use pes_workloads::mixture::Form;

use super::driver::Order;
use super::{Contender, Family, Queue};
use crate::on_types;
pub(super) use floor::RingBuffer;
pub(crate) use heaps::{DaryHeap, StdHeap};
use heaps::{RankedDaryHeap, RankedStdHeap};
#[cfg(target_feature = "avx2")]
pub(crate) use keyed::QuickHeap;
pub(crate) use keyed::RadixHeap;
use ring::RingOfLists;
use slots::{CachedMap, PlainMap, TimeSlots};
pub(crate) use timers::IndexedHeap;
use timers::{StdHeapWithSet, StdHeapWithStamps, TimerQueue};

pub const STD_HEAP: &str = "std-heap";
pub(crate) const DARY_HEAP: &str = "dary-heap";
pub(crate) const RADIX_HEAP: &str = "radix-heap";
pub(crate) const QUICKHEAP: &str = "quickheap";
const TIME_SLOTS: &str = "time-slots";
const CACHED_SLOTS: &str = "time-slots-cached";
pub const RING_OF_LISTS: &str = "ring-of-lists";
const HASH_SET: &str = "std-heap-hashset";
const STAMPS: &str = "std-heap-stamps";
pub(crate) const INDEXED_HEAP: &str = "indexed-heap";
const TIMER_QUEUE: &str = "timer-queue";
const FLOOR: &str = "ring-buffer";

/// These run the scripts with handles, and no others.
pub const CANCELLING: [&str; 4] = [HASH_SET, STAMPS, INDEXED_HEAP, TIMER_QUEUE];

const ALL: [&str; 12] = [
    STD_HEAP,
    HASH_SET,
    DARY_HEAP,
    RADIX_HEAP,
    QUICKHEAP,
    TIME_SLOTS,
    CACHED_SLOTS,
    RING_OF_LISTS,
    STAMPS,
    INDEXED_HEAP,
    TIMER_QUEUE,
    FLOOR,
];

/// One of them, supporting nothing yet.
fn named(name: &str) -> Contender {
    let (family, order) = match name {
        FLOOR => (Family::Floor, Order::Unordered),
        RADIX_HEAP | QUICKHEAP | STAMPS | INDEXED_HEAP | TIMER_QUEUE => {
            (Family::Peer, Order::TimeOnly)
        }
        _ => (Family::Peer, Order::Fifo),
    };
    let mut contender = Contender::new(name, family);
    contender.order = order;
    contender
}

pub(crate) fn describe(name: &str) -> Queue {
    named(name).describe()
}

pub fn roster() -> Vec<Queue> {
    ALL.map(describe).into()
}

/// On the types of the workloads.
#[inline]
pub fn for_bench() -> Vec<Contender> {
    vec![
        on_types!(named(STD_HEAP), StdHeap, usual wide).on(RankedStdHeap::default),
        on_types!(named(HASH_SET), StdHeapWithSet, cancelling).sitting_out(|_| true),
        on_types!(named(DARY_HEAP), DaryHeap, usual wide).on(RankedDaryHeap::default),
        on_types!(named(RADIX_HEAP), RadixHeap, usual wide),
        quickheap(),
        named(TIME_SLOTS).on(TimeSlots::<PlainMap>::default),
        named(CACHED_SLOTS).on(TimeSlots::<CachedMap>::default),
        named(RING_OF_LISTS).on(RingOfLists::default),
        on_types!(named(STAMPS), StdHeapWithStamps, cancelling),
        on_types!(named(INDEXED_HEAP), IndexedHeap, cancelling),
        named(TIMER_QUEUE).cancelling_on(TimerQueue::<i64>::default),
        on_types!(named(FLOOR), RingBuffer, usual wide),
    ]
}

/// On the types that traces are fitted to, and without the floor.
#[inline]
pub fn for_traces() -> Vec<Contender> {
    vec![
        on_types!(named(STD_HEAP), StdHeap, traces),
        on_types!(named(HASH_SET), StdHeapWithSet, cancelling_traces),
        on_types!(named(DARY_HEAP), DaryHeap, traces),
        on_types!(named(RADIX_HEAP), RadixHeap, traces),
        quickheap(),
        named(TIME_SLOTS).on(TimeSlots::<PlainMap>::default),
        named(CACHED_SLOTS).on(TimeSlots::<CachedMap>::default),
        named(RING_OF_LISTS).on(RingOfLists::default),
        on_types!(named(STAMPS), StdHeapWithStamps, cancelling_traces),
        on_types!(named(INDEXED_HEAP), IndexedHeap, cancelling_traces),
        named(TIMER_QUEUE)
            .cancelling_on(TimerQueue::<i64>::default)
            .cancelling_on(TimerQueue::<f64>::default),
    ]
}

/// The heap that a user would take for mixtures of this form.
#[inline]
pub fn for_mixtures(form: Form) -> Contender {
    match form {
        Form::Handles => named(INDEXED_HEAP)
            .cancelling_on(IndexedHeap::<i64, u64>::default)
            .cancelling_on(IndexedHeap::<f64, u64>::default),
        Form::Ranked => named(STD_HEAP)
            .on(StdHeap::<(i64, i32), u64>::default)
            .on(StdHeap::<(f64, i32), u64>::default),
        _ => named(STD_HEAP)
            .on(StdHeap::<i64, u64>::default)
            .on(StdHeap::<f64, u64>::default),
    }
}

/// It supports nothing in a build without AVX2.
#[inline]
fn quickheap() -> Contender {
    let contender = named(QUICKHEAP);
    #[cfg(target_feature = "avx2")]
    let contender = contender
        .on(QuickHeap::<f64>::default)
        .on(QuickHeap::<i64>::default);
    contender
}
