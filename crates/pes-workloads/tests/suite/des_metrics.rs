//! DES Metrics reads as the table of a sequential simulator.

use std::collections::BTreeMap;
use std::io::{Read, repeat};

use pes_workloads::Increment;
use pes_workloads::trace::{MAX_LINE_BYTES, Notice, Op, Trace};

use crate::trace_errors::assert_refused;
use crate::trace_forms::{content, saved_forms};

const NS3: &str = include_str!("../samples/ns-3.json");
const WARPED: &str = include_str!("../samples/warped.json");
const WARPED_ARRAY: &str = include_str!("../samples/warped-array.json");
const WARPED_CSV: &str = include_str!("../samples/warped.csv");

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
fn all_layouts_are_read_however_they_were_saved() {
    let layouts = [
        NS3.to_owned(),
        NS3.replace("relay --", r"C:\sim\relay --"),
        NS3.replace("\"10\"", "1e1"),
        NS3.replace("\"]\n", "\"],\n"),
        WARPED.to_owned(),
        WARPED.replace(['\n', ' '], ""),
        WARPED.replace(':', "\n:\n\n"),
        WARPED_ARRAY.to_owned(),
        WARPED_ARRAY.replace(['\n', '\t', ' '], ""),
        WARPED_CSV.to_owned(),
        WARPED_CSV
            .replace("# ", "")
            .replace(",Event Size", "")
            .replace(",24", ""),
        WARPED_CSV
            .replace("ination,Send T", ",send_t")
            .replace(',', ";"),
        WARPED_CSV
            .replace("Left", "\"Left, \"\"far\"\"\"")
            .replace("Right", "#2"),
        WARPED_CSV.replace(
            "\nLeft",
            "\n# a \"remark\n#Source,Destination,Send Time\nLeft",
        ),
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
fn a_send_follows_its_senders_pop_whatever_the_files_order() {
    let file = r#"{"events":[["A",0,"B",1],["B",0,"C",1],["C",0,"A",1],
                             ["A",1,"B",2],["C",1,"A",2],["B",1,"C",2]]}"#;
    assert_eq!(ops(file), "+++-+-+-+---");
    // Z's event reaches A without delay. S and T wait for each other.
    let file = r#"{"events":[["Z",0,"Z",1],["A",1,"A",9],["Z",1,"A",1],
                             ["S",2,"T",2],["T",2,"S",2],["T",2,"S",9]]}"#;
    assert_eq!(ops(file), "+-+-++-++---");
}

#[test]
fn a_file_in_the_order_of_a_queue_keeps_it() {
    // A's first event sends nothing.
    let events = r#"["S",0,"A",1],["S",0,"B",1],["S",0,"A",1],["B",1,"S",2],["A",1,"S",3]"#;
    assert_eq!(ops(&format!(r#"{{"events":[{events}]}}"#)), "+++--+-+--");
}

#[test]
fn ties_in_another_order_leave_the_queue_its_size() {
    const PENDING: u32 = 200;
    let mut draws = Increment::UNIFORM.draws(1).map(|draw| (draw * 1e6) as u32);
    let mut draw = |range| draws.next().unwrap() % range;
    // Each event sends one, and ties are popped at random.
    let (mut queue, mut sends) = (BTreeMap::<(u32, u32, u32), u32>::new(), Vec::new());
    for number in 0..20 * PENDING {
        let popped = (number >= PENDING).then(|| queue.pop_first().unwrap());
        let (now, source) = popped.map_or((0, number % 10), |((time, ..), dest)| (time, dest));
        let (time, dest) = (now + 1 + draw(3), draw(10));
        queue.insert((time, draw(1000), number), dest);
        sends.push(format!("{source},{dest},{now},{time}\n"));
    }
    let as_run = sends.concat();
    sends.sort_by_key(|send| send.bytes().next());
    for rows in [as_run, sends.concat()] {
        let ops = ops(&format!(
            "Source,Destination,Send Time,Receive Time\n{rows}"
        ));
        let holds = ops.trim_start_matches('+').trim_end_matches('-');
        // At the last time, some events are left with nothing to send.
        assert!(holds.starts_with(&"-+".repeat(18 * PENDING as usize)));
    }
}

#[test]
fn a_wrong_row_of_a_table_is_named() {
    for (row, cause) in [
        ("A,B,soon,2,24", "the send time `soon` is not a number"),
        ("A,B,1,,24", "the receive time is missing"),
        ("Total,,20,30,120", "the destination is missing"),
        ("A,B,3,2,24", "sent at 3, but received at 2"),
        ("A,B,1,2,24,7", "the header has 5 fields, and this row 6"),
        ("A,B,1,2", "cut off"),
    ] {
        assert_refused(format!("{WARPED_CSV}{row}").as_bytes(), 7, cause);
    }
    let file = WARPED_CSV.replace("Receive", "Arrival");
    assert_refused(file.as_bytes(), 1, "no `Receive Time` column");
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
    for (file, sign) in [
        (NS3, "\"events\" : ["),
        (WARPED, "\"events\": ["),
        (WARPED_ARRAY, "\"send_time\" :"),
    ] {
        for end in file.find(sign).unwrap() + sign.len()..file.trim_end().len() {
            let error = Trace::read(&file.as_bytes()[..end]).unwrap_err();
            assert!(error.cause().contains("cut off"), "{end} bytes: {error}");
        }
    }
}
