//! `for (time, event) in &queue`, which sorts only as far as the loop goes.
#![allow(unsafe_code)]

use pes_core::{Iter, PendingEventSet, Time};

use crate::{CancellableWheel, PortableRadixWheel, RadixWheel};

macro_rules! impl_lazy_iteration {
    ($($queue:ident),*) => {$(
        impl<'queue, T: Time, E> IntoIterator for &'queue $queue<T, E> {
            type Item = (T, &'queue E);
            type IntoIter = Iter<'queue, T, E>;

            fn into_iter(self) -> Self::IntoIter {
                // SAFETY: the function below compiles.
                unsafe { Iter::lazy(self) }
            }
        }

        const _: () = {
            fn _crosses_threads<T: Time + Send + Sync, E: Sync>(
                queue: &$queue<T, E>,
            ) -> impl Send + Sync {
                queue.iter()
            }
        };
    )*};
}
impl_lazy_iteration!(RadixWheel, PortableRadixWheel, CancellableWheel);
