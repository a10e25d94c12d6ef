//! Queues of bare integer keys, which do not keep ties in order.

use std::cmp::Reverse;

use pes_core::KeyOf;
use radix_heap::{Radix, RadixHeapMap};

use crate::race::driver::Order;
use crate::race::{Racer, Script, ScriptEvent, ScriptTime};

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

    const ORDER: Order = Order::TimeOnly;

    fn takes(script: &Script) -> bool {
        !script.pushes_into_past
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
