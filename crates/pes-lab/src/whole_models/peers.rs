//! The peers, as a model's queue. Those that can peek show their next event.

use orx_priority_queue::{NodeKeyRef, PriorityQueue, PriorityQueueDecKey};

use super::{Agenda, Prefetch, Simulator};
use crate::race::peers::{self, DaryHeap, IndexedHeap, RadixHeap, StdHeap};
use crate::race::{Racer, TimerRacer};

/// The first is the one whose final state the others must reach.
#[inline]
pub fn peers<P: Prefetch>() -> Vec<Simulator> {
    vec![
        Simulator::of::<StdHeap<f64, u64>, P>(peers::describe(peers::STD_HEAP)),
        Simulator::of::<DaryHeap<f64, u64>, P>(peers::describe(peers::DARY_HEAP)),
        Simulator::of::<RadixHeap<f64, u64>, P>(peers::describe(peers::RADIX_HEAP)),
        #[cfg(target_feature = "avx2")]
        Simulator::of::<peers::QuickHeap<f64>, P>(peers::describe(peers::QUICKHEAP)),
        Simulator::of::<IndexedHeap<f64, u64>, P>(peers::describe(peers::INDEXED_HEAP)),
    ]
}

macro_rules! impl_agenda {
    ($queue:ty $(, peeking at $heap:ident)?) => {
        impl Agenda for $queue {
            type Handle = ();

            #[inline]
            fn new(_: usize) -> Self {
                Self::default()
            }

            #[inline(always)]
            fn schedule(&mut self, time: f64, event: u64) {
                Racer::schedule(self, time, event);
            }

            #[inline(always)]
            fn next(&mut self) -> Option<(f64, u64)> {
                Racer::next(self)
            }

            $(
                #[inline(always)]
                fn look_ahead(&mut self, mut visit: impl FnMut(u64)) {
                    if let Some(next) = self.$heap.peek() {
                        visit(next.event);
                    }
                }
            )?
        }
    };
}
impl_agenda!(StdHeap<f64, u64>, peeking at heap);
impl_agenda!(DaryHeap<f64, u64>, peeking at heap);
impl_agenda!(RadixHeap<f64, u64>);
#[cfg(target_feature = "avx2")]
impl_agenda!(peers::QuickHeap<f64>);

impl Agenda for IndexedHeap<f64, u64> {
    /// The timer.
    type Handle = u32;

    const CANCELS: bool = true;

    #[inline]
    fn new(timers: usize) -> Self {
        let mut heap = Self::default();
        heap.expect_timers(timers);
        heap
    }

    #[inline(always)]
    fn schedule(&mut self, time: f64, event: u64) -> u32 {
        self.set(event as u32, time);
        event as u32
    }

    #[inline(always)]
    fn next(&mut self) -> Option<(f64, u64)> {
        self.fire().map(|(time, timer)| (time, timer.into()))
    }

    #[inline(always)]
    fn cancel(&mut self, timer: u32) {
        self.0.remove(&timer);
    }

    #[inline(always)]
    fn look_ahead(&mut self, mut visit: impl FnMut(u64)) {
        if let Some(next) = self.0.peek() {
            visit((*next.node()).into());
        }
    }
}
