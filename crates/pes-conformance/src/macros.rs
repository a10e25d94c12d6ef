//! One line from a queue's type to its tests.

/// Makes a [`Subject`](crate::Subject) of a queue type that is generic over `<T, E>`, at five
/// time types: `f64`, [`Ticks`](crate::Ticks), `i128`, `Duration` and `(f64, i8)`.
///
/// | Form | The queue |
/// |---|---|
/// | `subject!(Queue)` | is made by `Default`, and has the standard traits, `Send` and `Sync` |
/// | `subject!(bare Queue)` | needs only `PendingEventSet` and `Default` |
/// | `subject!(Queue = expression)` | is made by the expression; also with `bare` |
#[macro_export]
macro_rules! subject {
    (@each_time $with:ident, $($queue:ident)::+, $new:expr) => {
        $crate::subject!(@narrow_times $with, $($queue)::+, $new)
            .$with::<$($queue)::+<i128, $crate::Token>>(|| $new)
            .$with::<$($queue)::+<::core::time::Duration, $crate::Token>>(|| $new)
            .$with::<$($queue)::+<(f64, i8), $crate::Token>>(|| $new)
    };
    (@three_times $with:ident, $($queue:ident)::+, $new:expr) => {
        $crate::subject!(@narrow_times $with, $($queue)::+, $new)
            .$with::<$($queue)::+<(f64, i8), $crate::Token>>(|| $new)
    };
    (@narrow_times $with:ident, $($queue:ident)::+, $new:expr) => {{
        fn _events_need_no_bound<T: $crate::pes_core::Time, E>(
            queue: &$($queue)::+<T, E>,
        ) -> &dyn $crate::pes_core::PendingEventSet<Time = T, Event = E> {
            queue
        }
        $crate::Subject::new([$(stringify!($queue)),+].last().unwrap())
            .$with::<$($queue)::+<f64, $crate::Token>>(|| $new)
            .$with::<$($queue)::+<$crate::Ticks, $crate::Token>>(|| $new)
            .with_unit_events(|| ::std::boxed::Box::<$($queue)::+<u64, ()>>::new($new))
    }};
    (bare $($queue:ident)::+ = $new:expr) => {
        $crate::subject!(@each_time with, $($queue)::+, $new)
    };
    // No part of the API. For a queue that only compares times, `(f64, i8)` stands for all three
    // wide types, which builds faster.
    (@comparing $($queue:ident)::+) => {
        $crate::subject!(@with_traits three_times, $($queue)::+, ::core::default::Default::default())
    };
    ($($queue:ident)::+ = $new:expr) => {
        $crate::subject!(@with_traits each_time, $($queue)::+, $new)
    };
    (@with_traits $times:ident, $($queue:ident)::+, $new:expr) => {{
        fn _is_send_and_sync<T: $crate::pes_core::Time + Send + Sync, E: Send + Sync>(
            queue: &$($queue)::+<T, E>,
        ) -> &(dyn Send + Sync) {
            queue
        }
        $crate::subject!(@$times with_clone, $($queue)::+, $new)
            .with_std_traits::<f64, $($queue)::+<f64, $crate::Token>>()
    }};
    (bare $($queue:ident)::+) => {
        $crate::subject!(bare $($queue)::+ = ::core::default::Default::default())
    };
    ($($queue:ident)::+) => {
        $crate::subject!($($queue)::+ = ::core::default::Default::default())
    };
}

/// Defines a module with one `#[test]` for each of [`Check::ALL`](crate::Check::ALL).
///
/// `conformance!(module_name, Queue);` takes after the comma whatever
/// [`subject!`](crate::subject!) takes. `conformance!(strict module_name, Queue);` adds
/// [`Check::Peak`](crate::Check::Peak).
#[macro_export]
macro_rules! conformance {
    (@tests $module:ident: $($test:ident $check:ident),*) => {
        #[cfg(test)]
        mod $module {$(
            #[test]
            fn $test() {
                super::$module().assert_passes($crate::Check::$check);
            }
        )*}
    };
    (@contract_and [$($test:ident $check:ident),*] $module:ident, $($queue:tt)+) => {
        #[cfg(test)]
        fn $module() -> $crate::Subject {
            $crate::subject!($($queue)+)
        }
        $crate::conformance!(@tests $module:
            order Order, extremes Extremes, panics Panics, short_sequences Short,
            long_sequences Long, work Work, memory Memory, stack Stack, traits Traits
            $(, $test $check)*
        );
    };
    ($module:ident, $($queue:tt)+) => {
        $crate::conformance!(@contract_and [] $module, $($queue)+);
    };
    (strict $module:ident, $($queue:tt)+) => {
        $crate::conformance!(@contract_and [peak Peak] $module, $($queue)+);
    };
}
