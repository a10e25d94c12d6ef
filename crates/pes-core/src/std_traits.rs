//! The standard traits that follow from [`PendingEventSet`](crate::PendingEventSet).

/// Implements `Debug`, `Extend`, `FromIterator` and `IntoIterator` for a queue that implements
/// [`PendingEventSet`](crate::PendingEventSet) and `Default`.
///
/// `impl_queue_traits!(MyQueue)` covers `MyQueue<T, E>`. With more parameters, name them and their
/// bounds after `T` and `E`: `impl_queue_traits!(Calendar<T, E, R: WidthRule>)`.
#[macro_export]
macro_rules! impl_queue_traits {
    ($queue:ident) => {
        $crate::impl_queue_traits!($queue<T, E>);
    };
    ($queue:ident<$T:ident, $E:ident $(, $param:ident: $bound:path)*>) => {
        impl<$T: $crate::Time, $E: ::core::fmt::Debug $(, $param: $bound)*> ::core::fmt::Debug
            for $queue<$T, $E $(, $param)*>
        {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                f.debug_list().entries($crate::PendingEventSet::iter(self)).finish()
            }
        }

        impl<$T: $crate::Time, $E $(, $param: $bound)*> ::core::iter::Extend<($T, $E)>
            for $queue<$T, $E $(, $param)*>
        {
            fn extend<I: ::core::iter::IntoIterator<Item = ($T, $E)>>(&mut self, events: I) {
                for (time, event) in events {
                    $crate::PendingEventSet::push(self, time, event);
                }
            }
        }

        impl<$T: $crate::Time, $E $(, $param: $bound)*> ::core::iter::FromIterator<($T, $E)>
            for $queue<$T, $E $(, $param)*>
        {
            fn from_iter<I: ::core::iter::IntoIterator<Item = ($T, $E)>>(events: I) -> Self {
                let mut queue = <Self as ::core::default::Default>::default();
                ::core::iter::Extend::extend(&mut queue, events);
                queue
            }
        }

        impl<$T: $crate::Time, $E $(, $param: $bound)*> ::core::iter::IntoIterator
            for $queue<$T, $E $(, $param)*>
        {
            type Item = ($T, $E);
            type IntoIter = $crate::IntoIter<Self>;

            fn into_iter(self) -> Self::IntoIter {
                $crate::IntoIter::new(self)
            }
        }
    };
}
