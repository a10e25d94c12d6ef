//! The sets of time and event types that a generic queue is compiled for.

/// A [`Contender`](crate::Contender) in every workload that a `PendingEventSet` can run.
///
/// It takes the path of a type `Queue<T, E>` that implements `Default`, and its
/// [`Family`](crate::Family).
#[macro_export]
macro_rules! contender {
    ($($queue:ident)::+, $family:expr) => {{
        let [.., name] = [$(stringify!($queue)),+];
        $crate::on_types!($crate::Contender::new(name, $family), $($queue)::+, usual wide cancelling)
    }};
}

/// Adds the named sets of types to a contender.
#[macro_export]
#[doc(hidden)]
macro_rules! on_types {
    ($contender:expr, $($queue:ident)::+,) => { $contender };
    ($contender:expr, $($queue:ident)::+, $set:ident $($rest:ident)*) => {
        $crate::on_types!($crate::on_types!(@$set $contender, $($queue)::+), $($queue)::+, $($rest)*)
    };
    // Those of the workloads in which every queue takes part.
    (@usual $contender:expr, $($queue:ident)::+) => {
        $contender
            .on($($queue)::+::<f64, u64>::default)
            .on($($queue)::+::<i64, u64>::default)
            .on($($queue)::+::<(f64, i8), u64>::default)
    };
    (@wide $contender:expr, $($queue:ident)::+) => {
        $contender
            .on($($queue)::+::<::std::time::Duration, u64>::default)
            .on($($queue)::+::<f64, $crate::race::LargeEvent>::default)
    };
    (@cancelling $contender:expr, $($queue:ident)::+) => {
        $contender.cancelling_on($($queue)::+::<i64, u64>::default)
    };
    // All that a trace may be fitted to.
    (@traces $contender:expr, $($queue:ident)::+) => {
        $crate::on_types!(@usual $contender, $($queue)::+).on($($queue)::+::<(i64, i32), u64>::default)
    };
    (@cancelling_traces $contender:expr, $($queue:ident)::+) => {
        $crate::on_types!(@cancelling $contender, $($queue)::+)
            .cancelling_on($($queue)::+::<f64, u64>::default)
            .cancelling_on($($queue)::+::<(f64, i8), u64>::default)
            .cancelling_on($($queue)::+::<(i64, i32), u64>::default)
    };
}
