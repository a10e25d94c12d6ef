//! The Lazy Queue with three locks.
//!
//! Every operation takes the lock of its part before it lets go of the descriptor, so each part
//! sees operations in the descriptor's order. Only the descriptor's holder waits for a part.

use std::iter;

use classic_heaps::SkewHeap;
use lazy_queue::{LazyConfig, LazySkewQueue};
use pes_core::{ConfigError, KeyOf, PendingEventSet, SharedEventSet, Time, refuse_nan};

use crate::sync::{MutexGuard, PaddedMutex, lock};

/// Says which part an operation goes to. Its counts include operations still under way.
struct Descriptor<T: Time> {
    len: usize,
    near_len: usize,
    /// While the near future has events, it has just those with keys up to this.
    border: Option<KeyOf<T>>,
    /// How many events the near future may hold before it is spread over months again.
    near_limit: usize,
}

struct NearFuture<T, E> {
    /// The month that came from the far future, latest first.
    sorted: Vec<(T, E)>,
    /// What has been pushed since.
    inserted: SkewHeap<T, E>,
}

/// The Lazy Queue with one lock for its descriptor, one for the near future, and one for the far
/// and very far future.
///
/// Pops work in the near future and most pushes in the far, so one of each can overlap, with a
/// third operation at the descriptor. Fetching a month holds up all three.
///
/// Equal times leave in the order in which their pushes locked the descriptor.
pub struct ParallelLazyQueue<T: Time, E> {
    descriptor: PaddedMutex<Descriptor<T>>,
    near: PaddedMutex<NearFuture<T, E>>,
    /// The months, the very far future and their resizes are the sequential queue's.
    far: PaddedMutex<LazySkewQueue<T, E>>,
    config: LazyConfig,
}

impl<T: Time, E> ParallelLazyQueue<T, E> {
    /// An empty queue, tuned like [`LazySkewQueue::new`]. Allocates nothing.
    pub fn new() -> Self {
        Self::around(LazySkewQueue::new())
    }

    /// An empty queue, or an error that names the parameter out of range.
    pub fn with_config(config: LazyConfig) -> Result<Self, ConfigError> {
        LazySkewQueue::with_config(config).map(Self::around)
    }

    /// The queue's tuning.
    pub fn config(&self) -> LazyConfig {
        self.config
    }

    fn around(far: LazySkewQueue<T, E>) -> Self {
        Self {
            descriptor: PaddedMutex::new(Descriptor {
                len: 0,
                near_len: 0,
                border: None,
                near_limit: 0,
            }),
            near: PaddedMutex::new(NearFuture {
                sorted: Vec::new(),
                inserted: SkewHeap::new(),
            }),
            config: far.config(),
            far: PaddedMutex::new(far),
        }
    }

    /// Locks the near future, first moving the next month into it if it is empty.
    #[inline]
    fn filled_near(&self, descriptor: &mut Descriptor<T>) -> MutexGuard<'_, NearFuture<T, E>> {
        let mut near = lock(&self.near);
        if descriptor.near_len == 0 {
            near.sorted = lock(&self.far).take_near_future();
            let month = near.sorted.len();
            descriptor.border = near.sorted.first().map(|(latest, _)| latest.key());
            descriptor.near_len = month;
            // At least as many pushes as the month has events pay for giving it back.
            descriptor.near_limit = month.saturating_add(month.max(self.config.max_elements_in_nf));
        }
        near
    }

    /// Returns an overfull near future to the far future, whose resize criteria then apply to it.
    #[cold]
    fn give_back(&self, descriptor: &mut Descriptor<T>) {
        let mut near = lock(&self.near);
        lock(&self.far).extend(iter::from_fn(|| near.pop()));
        descriptor.near_len = 0;
    }
}

impl<T: Time, E> SharedEventSet for ParallelLazyQueue<T, E> {
    type Time = T;
    type Event = E;

    #[track_caller]
    fn push(&self, time: T, event: E) {
        refuse_nan(time);
        let key = Some(time.key());
        let mut descriptor = lock(&self.descriptor);
        descriptor.len += 1;
        if descriptor.near_len > 0 && key <= descriptor.border {
            if descriptor.near_len < descriptor.near_limit {
                descriptor.near_len += 1;
                let mut near = lock(&self.near);
                drop(descriptor);
                return near.inserted.push(time, event);
            }
            self.give_back(&mut descriptor);
        }
        let mut far = lock(&self.far);
        drop(descriptor);
        far.push(time, event);
    }

    fn pop(&self) -> Option<(T, E)> {
        let mut descriptor = lock(&self.descriptor);
        descriptor.len = descriptor.len.checked_sub(1)?;
        let mut near = self.filled_near(&mut descriptor);
        descriptor.near_len -= 1;
        drop(descriptor);
        near.pop()
    }

    fn len(&self) -> usize {
        lock(&self.descriptor).len
    }
}

impl<T: Time, E> NearFuture<T, E> {
    /// On a tie the month's event goes first, being the older.
    #[inline]
    fn pop(&mut self) -> Option<(T, E)> {
        match (self.inserted.peek_time(), self.sorted.last()) {
            (Some(inserted), Some(&(sorted, _))) if inserted.precedes(sorted) => {
                self.inserted.pop()
            }
            _ => self.sorted.pop().or_else(|| self.inserted.pop()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_outlier_does_not_draw_the_whole_queue_into_the_near_future() {
        loom::model(|| {
            let mut config = LazyConfig::HEAPS;
            config.max_elements_in_nf = 10;
            let mut queue = ParallelLazyQueue::with_config(config).unwrap();
            queue.extend([(0, ()), (u64::MAX, ())]);
            queue.pop();
            queue.extend((0..11).map(|time| (time, ())));
            assert_eq!(lock(&queue.near).inserted.len(), 11);
            queue.push(11, ());
            assert_eq!(lock(&queue.far).len(), 13);
        });
    }
}
