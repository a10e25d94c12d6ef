//! The queues that can cancel. `E` stands only for the macros that name them; an event is a timer.

use std::collections::{BinaryHeap, HashSet};
use std::marker::PhantomData;

use orx_priority_queue::{PriorityQueue, PriorityQueueDecKey, QuaternaryHeapOfIndices};
use pes_core::{KeyOf, Time};

use super::heaps::{Entry, StdHeap};
use crate::race::driver::Order;
use crate::race::{Racer, Script, ScriptTime, TimerRacer};

/// The usual hand-made way to cancel: skip an event when it surfaces.
#[derive(Default)]
pub struct StdHeapWithSet<T: Time, E> {
    heap: StdHeap<T, E>,
    cancelled: HashSet<u64>,
}

impl<T: ScriptTime> TimerRacer for StdHeapWithSet<T, u64> {
    type Time = T;
    /// The entry's sequence number.
    type Handle = u64;

    #[inline(always)]
    fn set(&mut self, timer: u32, time: T) -> u64 {
        self.heap.schedule(time, timer.into());
        self.heap.pushed - 1
    }

    #[inline(always)]
    fn fire(&mut self) -> Option<(T, u32)> {
        let mut entries = std::iter::from_fn(|| self.heap.heap.pop());
        let entry = entries.find(|entry| !self.cancelled.remove(&entry.sequence))?;
        Some((T::from_ordinal(entry.key.into()), entry.event as u32))
    }

    #[inline(always)]
    fn cancel(&mut self, _: u32, sequence: u64) {
        self.cancelled.insert(sequence);
    }
}

/// The better hand-made way: an entry is dead once its timer's stamp has moved on, and the dead
/// are swept out when they are the majority.
#[derive(Default)]
pub struct StdHeapWithStamps<T: Time, E> {
    /// The stamp and the timer take the sequence number's place, which saves a third of an entry.
    heap: BinaryHeap<Entry<T, ()>>,
    stamps: Vec<u32>,
    dead: usize,
    event: PhantomData<E>,
}

impl<T: Time> StdHeapWithStamps<T, u64> {
    #[inline(always)]
    fn is_live(stamps: &[u32], entry: &Entry<T, ()>) -> bool {
        stamps[entry.sequence as u32 as usize] == (entry.sequence >> 32) as u32
    }

    #[inline(never)]
    fn sweep(&mut self) {
        self.heap.retain(|entry| Self::is_live(&self.stamps, entry));
        self.dead = 0;
    }
}

impl<T: ScriptTime> TimerRacer for StdHeapWithStamps<T, u64> {
    type Time = T;
    type Handle = ();

    const ORDER: Order = Order::TimeOnly;

    fn expect_timers(&mut self, count: usize) {
        self.stamps = vec![0; count];
    }

    #[inline(always)]
    fn set(&mut self, timer: u32, time: T) {
        let sequence = u64::from(self.stamps[timer as usize]) << 32 | u64::from(timer);
        self.heap.push(Entry {
            key: time.key(),
            sequence,
            event: (),
        });
    }

    #[inline(always)]
    fn fire(&mut self) -> Option<(T, u32)> {
        loop {
            let entry = self.heap.pop()?;
            if Self::is_live(&self.stamps, &entry) {
                return Some((T::from_ordinal(entry.key.into()), entry.sequence as u32));
            }
            self.dead -= 1;
        }
    }

    #[inline(always)]
    fn cancel(&mut self, timer: u32, (): ()) {
        /// Keeps a small heap from being swept all the time.
        const SLACK: usize = 64;
        let stamp = &mut self.stamps[timer as usize];
        *stamp = stamp.wrapping_add(1);
        self.dead += 1;
        if 2 * self.dead > self.heap.len() + SLACK {
            self.sweep();
        }
    }
}

/// A timer's number is its index and its event, so it needs no handles and carries nothing else.
pub struct IndexedHeap<T: Time, E>(
    pub(crate) QuaternaryHeapOfIndices<u32, KeyOf<T>>,
    PhantomData<E>,
);

impl<T: Time, E> Default for IndexedHeap<T, E> {
    fn default() -> Self {
        Self(QuaternaryHeapOfIndices::with_index_bound(0), PhantomData)
    }
}

impl<T: ScriptTime> TimerRacer for IndexedHeap<T, u64> {
    type Time = T;
    type Handle = ();

    const ORDER: Order = Order::TimeOnly;

    fn expect_timers(&mut self, count: usize) {
        self.0 = QuaternaryHeapOfIndices::with_index_bound(count);
    }

    #[inline(always)]
    fn set(&mut self, timer: u32, time: T) {
        self.0.push(timer, time.key());
    }

    #[inline(always)]
    fn fire(&mut self) -> Option<(T, u32)> {
        let (timer, key) = self.0.pop()?;
        Some((T::from_ordinal(key.into()), timer))
    }

    #[inline(always)]
    fn cancel(&mut self, timer: u32, (): ()) {
        self.0.remove(&timer);
    }

    #[inline(always)]
    fn reschedule(&mut self, timer: u32, (): &mut (), time: T) {
        self.0.update_key(&timer, time.key());
    }
}

/// A hierarchical timing wheel. It does not tell when a timer was due, so the value holds that too.
#[derive(Default)]
pub struct TimerQueue<T>(timer_queue::TimerQueue<(T, u32)>);

impl<T: ScriptTime<Ordinal = u64>> TimerRacer for TimerQueue<T> {
    type Time = T;
    type Handle = timer_queue::Timer;

    const ORDER: Order = Order::TimeOnly;

    fn takes(script: &Script) -> bool {
        !script.pushes_into_past
    }

    #[inline(always)]
    fn set(&mut self, timer: u32, time: T) -> Self::Handle {
        self.0.insert(time.ordinal(), (time, timer))
    }

    /// It moves on no further than the timer that it returns.
    #[inline(always)]
    fn fire(&mut self) -> Option<(T, u32)> {
        self.0.poll(u64::MAX)
    }

    #[inline(always)]
    fn cancel(&mut self, _: u32, handle: Self::Handle) {
        self.0.remove(handle);
    }

    #[inline(always)]
    fn reschedule(&mut self, _: u32, &mut handle: &mut Self::Handle, time: T) {
        self.0.get_mut(handle).0 = time;
        self.0.reset(handle, time.ordinal());
    }
}
