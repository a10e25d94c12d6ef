//! The standard traits that follow from [`PendingEventSet`](crate::PendingEventSet).

/// Implements `Debug`, `Extend`, `FromIterator` and `IntoIterator` for a queue that implements
/// [`PendingEventSet`](crate::PendingEventSet) and `Default`. When this crate's `serde` feature is
/// on, it also implements `Serialize` and `Deserialize`.
///
/// `impl_queue_traits!(MyQueue)` covers `MyQueue<T, E>`. With more parameters, name them and their
/// bounds after `T` and `E`: `impl_queue_traits!(Calendar<T, E, R: WidthRule>)`.
///
/// After a semicolon, list the optional parts that you want, as in
/// `impl_queue_traits!(MyQueue; checkpoints, by_reference)`:
///
/// | Part | Implements |
/// |---|---|
/// | `checkpoints` | `Serialize` and `Deserialize`, if the `serde` feature is on |
/// | `by_reference` | `IntoIterator` for `&MyQueue`, in pop order |
///
/// A queue with its own `Serialize` leaves out `checkpoints`. The list may be empty.
#[macro_export]
macro_rules! impl_queue_traits {
    ($queue:ident $(<$T:ident, $E:ident $(, $param:ident: $bound:path)*>)?) => {
        $crate::impl_queue_traits!($queue $(<$T, $E $(, $param: $bound)*>)?; checkpoints);
    };
    ($queue:ident; $($part:ident),*) => {
        $crate::impl_queue_traits!($queue<T, E>; $($part),*);
    };
    ($queue:ident<$T:ident, $E:ident $(, $param:ident: $bound:path)*>; $($part:ident),*) => {
        $crate::impl_queue_traits!(
            @each [std $($part)*]
            [$T: $crate::Time, $E $(, $param: $bound)*] $queue<$T, $E $(, $param)*>, $T, $E
        );
    };
    (@each [$($part:ident)*] $generics:tt $queue:ty, $T:ty, $E:ty) => {
        $($crate::impl_queue_traits!(@$part $generics $queue, $T, $E);)*
    };
    (@checkpoints $generics:tt $queue:ty, $T:ty, $E:ty) => {
        $crate::impl_checkpoints!($generics $queue, $T, $E);
    };
    (@by_reference [$($generics:tt)*] $queue:ty, $T:ty, $E:ty) => {
        impl<'queue, $($generics)*> ::core::iter::IntoIterator for &'queue $queue {
            type Item = ($T, &'queue $E);
            type IntoIter = $crate::Iter<'queue, $T, $E>;

            fn into_iter(self) -> Self::IntoIter {
                $crate::Iter::new(self)
            }
        }
    };
    (@std [$($generics:tt)*] $queue:ty, $T:ty, $E:ty) => {
        impl<$($generics)*> ::core::fmt::Debug for $queue
        where
            $E: ::core::fmt::Debug,
        {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                f.debug_list().entries($crate::PendingEventSet::iter(self)).finish()
            }
        }

        impl<$($generics)*> ::core::iter::Extend<($T, $E)> for $queue {
            fn extend<I: ::core::iter::IntoIterator<Item = ($T, $E)>>(&mut self, events: I) {
                for (time, event) in events {
                    $crate::PendingEventSet::push(self, time, event);
                }
            }
        }

        impl<$($generics)*> ::core::iter::FromIterator<($T, $E)> for $queue
        where
            Self: ::core::default::Default,
        {
            fn from_iter<I: ::core::iter::IntoIterator<Item = ($T, $E)>>(events: I) -> Self {
                let mut queue = <Self as ::core::default::Default>::default();
                ::core::iter::Extend::extend(&mut queue, events);
                queue
            }
        }

        impl<$($generics)*> ::core::iter::IntoIterator for $queue {
            type Item = ($T, $E);
            type IntoIter = $crate::IntoIter<Self>;

            fn into_iter(self) -> Self::IntoIter {
                $crate::IntoIter::new(self)
            }
        }
    };
}

// A `cfg` inside an exported macro would test the caller's features, so there are two macros.
#[cfg(feature = "serde")]
#[doc(hidden)]
#[macro_export]
macro_rules! impl_checkpoints {
    ([$($generics:tt)*] $queue:ty, $T:ty, $E:ty) => {
        const _: () = {
            use $crate::checkpoint::{self, serde};

            impl<$($generics)*> serde::Serialize for $queue
            where
                $T: serde::Serialize,
                $E: serde::Serialize,
            {
                fn serialize<Format: serde::Serializer>(
                    &self,
                    format: Format,
                ) -> ::core::result::Result<Format::Ok, Format::Error> {
                    checkpoint::serialize(self, format)
                }
            }

            impl<'de, $($generics)*> serde::Deserialize<'de> for $queue
            where
                $T: serde::Deserialize<'de>,
                $E: serde::Deserialize<'de>,
                Self: ::core::default::Default,
            {
                fn deserialize<Format: serde::Deserializer<'de>>(
                    format: Format,
                ) -> ::core::result::Result<Self, Format::Error> {
                    checkpoint::deserialize(format)
                }
            }
        };
    };
}

#[cfg(not(feature = "serde"))]
#[doc(hidden)]
#[macro_export]
macro_rules! impl_checkpoints {
    ($($unused:tt)*) => {};
}
