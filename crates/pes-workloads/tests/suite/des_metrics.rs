//! DES Metrics JSON reads as the table of a sequential simulator.

use std::io::{Read, repeat};

use pes_workloads::trace::{MAX_LINE_BYTES, Notice, Op, Trace};

use crate::trace_errors::assert_refused;
use crate::trace_forms::{content, saved_forms};

const NS3: &str = include_str!("../samples/ns-3.json");
const WARPED: &str = include_str!("../samples/warped.json");

/// Of the events at 10, each is popped only when its receiver sends.
const TABLE: &str = "op,time,id
push,10,a
push,10,b
pop,,a
push,9007199254740993,c
pop,,b
push,10,d
push,9007199254740992,e
pop,,d
pop,,e
pop,,c
";

fn ops(file: &str) -> String {
    let sign = |(op, ..): &(Op, _, _, _)| if *op == Op::Push { '+' } else { '-' };
    content(file.as_bytes()).iter().map(sign).collect()
}

#[test]
fn both_layouts_are_read_however_they_were_saved() {
    let layouts = [
        NS3.to_owned(),
        NS3.replace("relay --", r"C:\sim\relay --"),
        NS3.replace("\"10\"", "1e1"),
        NS3.replace("\"]\n", "\"],\n"),
        WARPED.to_owned(),
        WARPED.replace(['\n', ' '], ""),
        WARPED.replace(':', "\n:\n\n"),
    ];
    for file in layouts.iter().flat_map(|layout| saved_forms(layout)) {
        assert_eq!(content(&file), content(TABLE.as_bytes()));
    }
}

#[test]
fn the_summary_says_that_pops_are_inferred() {
    let trace = Trace::read(WARPED.as_bytes()).unwrap();
    assert_eq!(trace.notices(), [Notice::PopsInferred]);
    assert!(trace.summary().to_string().contains("pops are inferred"));
    let pushes = trace.rows().iter().filter(|row| row.op == Op::Push);
    let lines: Vec<_> = pushes.map(|row| row.line).collect();
    assert_eq!(lines, [6, 13, 7, 14, 15]);
}

#[test]
fn setting_up_pops_nothing() {
    let file = r#"{"events": [[-1,0,-1,0], [-1,0,0,0], [0,0,0,5]]}"#;
    assert_eq!(ops(file), "++--+-");
}

#[test]
fn decimals_that_a_float_would_merge_keep_their_order() {
    let file = r#"{"events": [[0,0,0,86400.000000000002], [0,0,0,86400.000000000001]]}"#;
    let events: Vec<_> = content(file.as_bytes()).iter().map(|row| row.1).collect();
    assert_eq!(events, [0, 1, 1, 0]);
}

#[test]
fn several_runs_of_ns3_are_not_mixed() {
    let run = "[-1,0,0,5], [0,5,0,9]";
    let file = format!(r#"{{"simulator_name": "ns-3", "events": [{run}, {run}]}}"#);
    assert_eq!(ops(&file), "+-+-+-+-");
    let trace = Trace::read(file.as_bytes()).unwrap();
    assert!(matches!(
        trace.notices(),
        [_, Notice::SeveralRuns { runs: 2, .. }]
    ));
}

#[test]
fn a_wrong_event_is_named() {
    let nested = format!("[0, 1, 0, 2, {}", "[".repeat(100_000));
    for (event, cause) in [
        (r#"["0", "soon", "0", "2"]"#, "`soon` is not a number"),
        ("[0, 1, 0, NaN]", "is NaN"),
        ("[0, 1, 0]", "no `receive_time`"),
        (r#"{"receive_time": 2}"#, "no `send_time`"),
        ("[0, 3, 0, 2]", "sent at 3, but received at 2"),
        ("[0, 1 0, 2]", "expected `,`, and found `0, 2]`"),
        ("[0, [1], 0, 2]", "expected a string or a number"),
        (r#"["0, 1, 0, 2]"#, "a quote is never closed"),
        ("7", "expected `[`"),
        ("[0, 1, 0, 2]]} {", "expected the end of the file"),
        (&nested, "nested"),
    ] {
        let file = format!("{{\n\n\"events\": [[0, 0, 0, 1],\n\n{event}\n]}}\n");
        assert_refused(file.as_bytes(), 5, cause);
    }
    let endless = b"{\"events\": [\n\"".chain(repeat(b'x'));
    assert_refused(endless, 2, &MAX_LINE_BYTES.to_string());
}

#[test]
fn a_cut_off_file_is_refused() {
    for file in [NS3, WARPED] {
        let events = file.find("\"events\"").unwrap() + "\"events\" : [".len();
        for end in events..file.trim_end().len() {
            let error = Trace::read(&file.as_bytes()[..end]).unwrap_err();
            assert!(error.cause().contains("cut off"), "{end} bytes: {error}");
        }
    }
}
