//! The standard traits of the four queues.

use std::fmt;

use pes_core::{SharedEventSet, Time};

macro_rules! impl_std_traits {
    ($($queue:ident),*) => {$(
        impl<T: Time, E> Default for crate::$queue<T, E> {
            fn default() -> Self {
                Self::new()
            }
        }

        /// Shows only the length, since other threads may be moving the events.
        impl<T: Time, E> fmt::Debug for crate::$queue<T, E> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                let mut fields = f.debug_struct(stringify!($queue));
                fields.field("len", &self.len()).finish_non_exhaustive()
            }
        }

        impl<T: Time, E> Extend<(T, E)> for crate::$queue<T, E> {
            fn extend<I: IntoIterator<Item = (T, E)>>(&mut self, events: I) {
                events.into_iter().for_each(|(time, event)| self.push(time, event));
            }
        }

        impl<T: Time, E> FromIterator<(T, E)> for crate::$queue<T, E> {
            fn from_iter<I: IntoIterator<Item = (T, E)>>(events: I) -> Self {
                let mut queue = Self::new();
                queue.extend(events);
                queue
            }
        }
    )*};
}

impl_std_traits!(
    ParallelBinaryHeap,
    ParallelLazyQueue,
    ParallelList,
    ParallelSkewHeap
);
