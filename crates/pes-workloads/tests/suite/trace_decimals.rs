//! Decimals are floats, unless floats would merge two of them.

use pes_workloads::trace::{Notice, Number, Trace};

/// Pushes the times in reverse and pops them in order, so that two that were merged would swap.
fn falling(times: &[&str]) -> Trace {
    let pushes = times
        .iter()
        .rev()
        .map(|time| format!("push;{time};{time}\n"));
    let pops = times.iter().map(|time| format!("pop;{time};{time}\n"));
    let rows: String = pushes.chain(pops).collect();
    Trace::read(format!("op;time;id\n{rows}").as_bytes()).unwrap()
}

#[test]
fn times_that_a_float_would_merge_stay_exact() {
    for (times, decimals) in [
        (&["86400.000000000001", "86400.000000000002"][..], 12),
        (&["86400,000000000001", "86400,000000000002"], 12),
        (&["86400", "8.6400000000000001e4"], 12),
        (&["-0.5", "0.1", "0.10000000000000000001", "7"], 20),
        (&["-inf", "86400.5", "86400.500000000001", "inf"], 12),
        (&["0.5", "9.007199254740992e15", "9.007199254740993e15"], 1),
    ] {
        let trace = falling(times);
        assert_eq!((trace.time_decimals(), trace.disorder()), (decimals, None));
    }
}

#[test]
fn exact_times_are_shown_as_written() {
    let trace = falling(&["-0.05", "86400.5", "86400.500000000001", "inf"]);
    assert_eq!(trace.time(1), Number::Integer(86_400_500_000_000_001));
    let summary = trace.summary().to_string();
    assert!(
        summary.contains("exact decimals from -0.05 to inf"),
        "{summary}"
    );
}

#[test]
fn ranks_stay_exact_too() {
    let file = "op,time,id,rank\npush,1,a,0.30000000000000001\npush,1,b,0.3\npop,1,b,\n";
    assert_eq!(Trace::read(file.as_bytes()).unwrap().disorder(), None);
}

#[test]
fn floats_printed_with_spare_digits_stay_floats() {
    let file = "op,time,id\npush,0.10000000000000001,a\npush,0.100000000000000010,b\npop,0.1,a\n";
    let trace = Trace::read(file.as_bytes()).unwrap();
    assert_eq!(
        (trace.time(1), trace.notices()),
        (Number::Float(0.1), &[][..])
    );
}

#[test]
fn rounding_that_cannot_be_avoided_is_owned_up_to() {
    for times in [
        &["86400.000000000001", "86400.000000000002", "1e300"][..],
        &["1e-2000000000", "2e-2000000000"],
    ] {
        let trace = falling(times);
        assert!(matches!(
            trace.notices(),
            [Notice::Rounded { column: "time", .. }]
        ));
    }
}
