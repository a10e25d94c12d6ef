//! Other crates' queues, each in the fastest form we know, and the floor.

use std::cmp::{Ordering, Reverse};
use std::collections::{BinaryHeap, HashSet};

use pes_core::{Key, KeyOf, Time};
use radix_heap::{Radix, RadixHeapMap};

use super::driver::{Order, Racer};
use super::types::{ScriptEvent, ScriptTime};
use super::{Contender, Family, Script};
use crate::results::Queue;

/// An entry of a max-heap, greater if it leaves sooner. It holds the key in place of the time, and
/// the sequence number beside it, since a `u128` field would pad 24 bytes to 32.
pub struct Entry<T: Time, E> {
    key: KeyOf<T>,
    sequence: u64,
    event: E,
}

impl<T: Time, E> Entry<T, E> {
    #[inline]
    fn leaves_before(&self, other: &Self) -> bool {
        if KeyOf::<T>::BITS == 64 {
            let joined = |entry: &Self| entry.key.into() << 64 | u128::from(entry.sequence);
            joined(self) < joined(other)
        } else {
            // No short circuit, which lets a heap choose a child without a branch.
            (self.key < other.key) | (self.key == other.key) & (self.sequence < other.sequence)
        }
    }
}

impl<T: Time, E> Ord for Entry<T, E> {
    fn cmp(&self, other: &Self) -> Ordering {
        (other.key, other.sequence).cmp(&(self.key, self.sequence))
    }
}

impl<T: Time, E> PartialOrd for Entry<T, E> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }

    #[inline]
    fn lt(&self, other: &Self) -> bool {
        other.leaves_before(self)
    }

    #[inline]
    fn le(&self, other: &Self) -> bool {
        !self.leaves_before(other)
    }

    #[inline]
    fn gt(&self, other: &Self) -> bool {
        self.leaves_before(other)
    }

    #[inline]
    fn ge(&self, other: &Self) -> bool {
        !other.leaves_before(self)
    }
}

impl<T: Time, E> PartialEq for Entry<T, E> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<T: Time, E> Eq for Entry<T, E> {}

/// A heap made stable by a sequence number.
#[derive(Default)]
pub struct Sequenced<Heap> {
    heap: Heap,
    pushed: u64,
}

pub type StdHeap<T, E> = Sequenced<BinaryHeap<Entry<T, E>>>;
pub type DaryHeap<T, E> = Sequenced<dary_heap::QuaternaryHeap<Entry<T, E>>>;

macro_rules! impl_racer_for_heaps {
    ($($heap:ident),*) => {$(
        impl<T: ScriptTime, E: ScriptEvent> Racer for $heap<T, E> {
            type Time = T;
            type Event = E;
            type Ticket = ();

            #[inline(always)]
            fn schedule(&mut self, time: T, event: E) {
                self.heap.push(Entry { key: time.key(), sequence: self.pushed, event });
                self.pushed += 1;
            }

            #[inline(always)]
            fn next(&mut self) -> Option<(T, E)> {
                let entry = self.heap.pop()?;
                Some((T::from_ordinal(entry.key.into()), entry.event))
            }
        }
    )*};
}
impl_racer_for_heaps!(StdHeap, DaryHeap);

/// The usual hand-made way to cancel: skip an event when it surfaces.
#[derive(Default)]
pub struct StdHeapWithSet<T: Time, E> {
    heap: StdHeap<T, E>,
    cancelled: HashSet<u64>,
}

impl<T: ScriptTime, E: ScriptEvent> Racer for StdHeapWithSet<T, E> {
    type Time = T;
    type Event = E;
    type Ticket = u64;

    fn takes(script: &Script) -> bool {
        script.cancels()
    }

    #[inline(always)]
    fn schedule(&mut self, time: T, event: E) -> u64 {
        let id = event.id();
        self.heap.schedule(time, event);
        id
    }

    #[inline(always)]
    fn next(&mut self) -> Option<(T, E)> {
        std::iter::from_fn(|| self.heap.next())
            .find(|(_, event)| !self.cancelled.remove(&event.id()))
    }

    fn cancel(&mut self, id: u64) {
        self.cancelled.insert(id);
    }
}

pub type RadixHeap<T, E> = ByKey<RadixHeapMap<Reverse<KeyOf<T>>, E>, T>;

/// A queue of keys that stand for times of type `T`.
#[derive(Default)]
pub struct ByKey<Queue, T>(Queue, std::marker::PhantomData<T>);

impl<T: ScriptTime, E: ScriptEvent> Racer for RadixHeap<T, E>
where
    KeyOf<T>: Radix,
{
    type Time = T;
    type Event = E;
    type Ticket = ();

    const ORDER: Order = Order::TimeOnly;

    fn takes(script: &Script) -> bool {
        !script.cancels() && !script.pushes_into_past
    }

    #[inline(always)]
    fn schedule(&mut self, time: T, event: E) {
        self.0.push(Reverse(time.key()), event);
    }

    #[inline(always)]
    fn next(&mut self) -> Option<(T, E)> {
        let (Reverse(key), event) = self.0.pop()?;
        Some((T::from_ordinal(key.into()), event))
    }
}

#[cfg(target_feature = "avx2")]
pub type QuickHeap<T> = ByKey<quickheap::KvSimdQuickHeap<u64>, T>;

#[cfg(target_feature = "avx2")]
impl<T: ScriptTime<Ordinal = u64>> Racer for QuickHeap<T> {
    type Time = T;
    type Event = u64;
    type Ticket = ();

    const ORDER: Order = Order::TimeOnly;

    #[inline(always)]
    fn schedule(&mut self, time: T, event: u64) {
        self.0.push(time.ordinal(), event);
    }

    #[inline(always)]
    fn next(&mut self) -> Option<(T, u64)> {
        let (key, event) = self.0.pop()?;
        Some((T::from_ordinal(key.into()), event))
    }
}

/// Orders nothing, so it shows what the driver and moving the data cost. It relies on scripts never
/// popping an empty queue.
#[derive(Default)]
pub struct RingBuffer<T, E> {
    /// Their number is zero or a power of two, which `VecDeque` cannot count on.
    slots: Vec<(T, E)>,
    popped: usize,
    pushed: usize,
}

impl<T: Copy, E: Copy> RingBuffer<T, E> {
    /// A second copy of the slots has every event wherever the longer mask looks for it.
    #[cold]
    fn grow(&mut self, filler: (T, E)) {
        match self.slots.is_empty() {
            true => self.slots = vec![filler],
            false => self.slots.extend_from_within(..),
        }
    }
}

impl<T: ScriptTime, E: ScriptEvent> Racer for RingBuffer<T, E> {
    type Time = T;
    type Event = E;
    type Ticket = ();

    const ORDER: Order = Order::Unordered;

    #[inline(always)]
    fn schedule(&mut self, time: T, event: E) {
        if self.pushed - self.popped == self.slots.len() {
            self.grow((time, event));
        }
        let mask = self.slots.len() - 1;
        self.slots[self.pushed & mask] = (time, event);
        self.pushed += 1;
    }

    #[inline(always)]
    fn next(&mut self) -> Option<(T, E)> {
        let slot = self.slots[self.popped & (self.slots.len() - 1)];
        self.popped += 1;
        Some(slot)
    }
}

/// The peers and the floor, by name.
pub fn roster() -> Vec<Queue> {
    let peers = [
        ("std-heap", true),
        ("std-heap-hashset", true),
        ("dary-heap", true),
        ("radix-heap", false),
        ("quickheap", false),
    ];
    let peers = peers.map(|(name, fifo)| Queue {
        fifo,
        ..Queue::fifo(name, Family::Peer)
    });
    let floor = Queue {
        fifo: false,
        ..Queue::fifo("ring-buffer", Family::Floor)
    };
    peers.into_iter().chain([floor]).collect()
}

macro_rules! peers {
    ($on:ident) => {{
        let peer = |name| Contender::new(name, Family::Peer);
        vec![
            crate::$on!(peer("std-heap"), StdHeap),
            crate::on_trace_types!(peer("std-heap-hashset"), StdHeapWithSet),
            crate::$on!(peer("dary-heap"), DaryHeap),
            crate::$on!(peer("radix-heap"), RadixHeap),
            quickheap(),
            crate::$on!(Contender::new("ring-buffer", Family::Floor), RingBuffer),
        ]
    }};
}

/// Inline, so that they are optimised as the caller's queues are.
#[inline]
pub fn for_bench() -> Vec<Contender> {
    peers!(on_bench_types)
}

#[inline]
pub fn for_traces() -> Vec<Contender> {
    peers!(on_trace_types)
}

/// Supports nothing in a build without AVX2.
#[inline]
fn quickheap() -> Contender {
    let mut contender = Contender::new("quickheap", Family::Peer);
    contender.order = Order::TimeOnly;
    #[cfg(target_feature = "avx2")]
    let contender = contender
        .on(QuickHeap::<f64>::default)
        .on(QuickHeap::<i64>::default);
    contender
}
