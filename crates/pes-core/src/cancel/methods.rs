//! The public face that the queues with handles share.

/// Implements the handle methods, `PendingEventSet`, the standard traits and checkpoints for a
/// struct whose field `timers` is a `Timers<$T, E, $order>`.
#[doc(hidden)]
#[macro_export]
macro_rules! impl_timers {
    ([$($generics:tt)*] $queue:ty, $T:ty, $order:ty) => {
        impl<$($generics)*> $queue {
            /// Adds an event behind all others at the same time, and returns its handle.
            ///
            /// # Panics
            ///
            /// If `time` is NaN; see [`try_schedule`](Self::try_schedule).
            #[inline(always)]
            #[track_caller]
            pub fn schedule(&mut self, time: $T, event: E) -> $crate::Handle {
                let () = <$T as $crate::Time>::FITS_A_KEY;
                $crate::refuse_nan(time);
                self.timers.schedule(time, event)
            }

            /// Like [`schedule`](Self::schedule), but gives the event back if `time` is NaN.
            #[inline]
            pub fn try_schedule(
                &mut self,
                time: $T,
                event: E,
            ) -> Result<$crate::Handle, $crate::PushError<E>> {
                self.timers.try_schedule(time, event)
            }

            /// Takes an event out. `None` if it has fired or was cancelled.
            #[inline(always)]
            pub fn cancel(&mut self, handle: $crate::Handle) -> Option<E> {
                self.timers.cancel(handle)
            }

            /// Moves an event to `time`, earlier or later, behind all others at that time. The
            /// handle stays valid. `false` if the event has fired or was cancelled.
            ///
            /// # Panics
            ///
            /// If `time` is NaN. The event stays where it was.
            #[inline(always)]
            #[track_caller]
            pub fn reschedule(&mut self, handle: $crate::Handle, time: $T) -> bool {
                $crate::refuse_nan(time);
                self.timers.reschedule(handle, time)
            }

            /// Whether an event is still pending.
            #[inline]
            pub fn contains(&self, handle: $crate::Handle) -> bool {
                self.get(handle).is_some()
            }

            /// A pending event and its time.
            #[inline]
            pub fn get(&self, handle: $crate::Handle) -> Option<($T, &E)> {
                self.timers.get(handle)
            }

            /// A pending event and its time, to change the event in place.
            #[inline]
            pub fn get_mut(&mut self, handle: $crate::Handle) -> Option<($T, &mut E)> {
                self.timers.get_mut(handle)
            }

            /// The time of a pending event.
            #[inline]
            pub fn time_of(&self, handle: $crate::Handle) -> Option<$T> {
                self.get(handle).map(|(time, _)| time)
            }

            /// The handle of the event that `pop` would return.
            #[inline]
            pub fn peek_handle(&self) -> Option<$crate::Handle> {
                self.timers.peek_handle()
            }

            /// Every pending event with its handle, in any order. Neither sorts nor allocates.
            pub fn iter_with_handles(&self) -> impl Iterator<Item = ($crate::Handle, $T, &E)> {
                self.timers.iter_with_handles()
            }

            /// Every pending event, in any order, to change in place.
            pub fn iter_mut(&mut self) -> impl Iterator<Item = ($T, &mut E)> {
                self.timers.iter_mut()
            }

            /// Gives back the memory that the pending events do not need, in O(n log n) time. Live
            /// handles stay live, and stale ones stale.
            pub fn shrink_to_fit(&mut self) {
                self.timers.shrink_to_fit();
            }
        }

        impl<$($generics)*> $crate::PendingEventSet for $queue {
            type Time = $T;
            type Event = E;

            #[inline(always)]
            #[track_caller]
            fn push(&mut self, time: $T, event: E) {
                self.schedule(time, event);
            }

            #[inline(always)]
            fn pop(&mut self) -> Option<($T, E)> {
                self.timers.pop()
            }

            #[inline]
            fn peek(&self) -> Option<($T, &E)> {
                self.timers.peek()
            }

            #[inline]
            fn len(&self) -> usize {
                self.timers.table().len()
            }

            fn remove(&mut self, time: $T, matches: impl FnMut(&E) -> bool) -> Option<E> {
                self.timers.remove(time, matches)
            }

            fn retain(&mut self, keep: impl FnMut($T, &E) -> bool) {
                self.timers.retain(keep);
            }

            fn iter(&self) -> impl Iterator<Item = ($T, &E)> {
                self.timers.iter()
            }

            fn iter_unordered(&self) -> impl Iterator<Item = ($T, &E)> {
                self.timers.iter_unordered()
            }

            #[inline]
            fn preview(&mut self, visit: impl FnMut($T, &E)) {
                self.timers.preview(visit);
            }

            fn clear(&mut self) {
                self.timers.clear();
            }

            fn check_invariants(&self) -> Result<(), $crate::Violation> {
                self.timers.check_invariants()
            }
        }

        $crate::impl_queue_traits!(@each [std] [$($generics)*] $queue, $T, E);
        $crate::impl_timer_checkpoints!([$($generics)*] $queue, $T, $order);
    };
}

// A `cfg` inside an exported macro would test the caller's features, so there are two macros.
#[cfg(feature = "serde")]
#[doc(hidden)]
#[macro_export]
macro_rules! impl_timer_checkpoints {
    ([$($generics:tt)*] $queue:ty, $T:ty, $order:ty) => {
        const _: () = {
            use $crate::checkpoint::serde::{Deserialize, Deserializer, Serialize, Serializer};

            impl<$($generics)*> Serialize for $queue
            where
                $T: Serialize,
                E: Serialize,
            {
                fn serialize<S: Serializer>(&self, format: S) -> Result<S::Ok, S::Error> {
                    self.timers.serialize(format)
                }
            }

            impl<'de, $($generics)*> Deserialize<'de> for $queue
            where
                $T: Deserialize<'de>,
                E: Deserialize<'de>,
                $order: Default,
            {
                fn deserialize<D: Deserializer<'de>>(format: D) -> Result<Self, D::Error> {
                    Deserialize::deserialize(format).map(|timers| Self { timers })
                }
            }
        };
    };
}

#[cfg(not(feature = "serde"))]
#[doc(hidden)]
#[macro_export]
macro_rules! impl_timer_checkpoints {
    ($($unused:tt)*) => {};
}
