//! What is wrong with a trace is reported with its line and cause.

use std::io::{Read, repeat};

use pes_workloads::trace::{MAX_LINE_BYTES, MAX_LINES, Trace, read_delays};

use crate::trace_forms::{gzip, utf16};

#[track_caller]
pub fn assert_refused(file: impl Read, line: u32, cause: &str) {
    let error = Trace::read(file).unwrap_err();
    assert!(
        error.line() == line && error.cause().contains(cause),
        "{error}"
    );
}

#[test]
fn a_wrong_row_is_named() {
    for (row, cause) in [
        ("push,NaN,b", "is NaN"),
        ("pop,nan,a", "is NaN"),
        ("push,soon,b", "`soon` is not a number"),
        ("push,12:30,b", "is not a number"),
        ("push,1 2,b", "is not a number"),
        ("push,\x1b[2J,b", "`\u{fffd}[2J` is not a number"),
        ("push,1e999,b", "too large"),
        ("push,\"2,5\",b", "another decimal mark"),
        ("push,9007199254740993,b", "no one type holds both"),
        ("push,340282366920938463463374607431768211455,b", "127 bits"),
        ("push,,b", "the time is missing"),
        ("push,2", "the id is missing"),
        ("push,2,5,b", "the header has 3 fields, and this row 4"),
        ("peek,2,b", "the op `peek`"),
        ("push,2,a", "repeated: it is pending since line 3"),
        ("pop,1.5,b", "unknown id `b`"),
        ("cancel,1.5,b", "unknown id `b`"),
        ("pop,2,a", "line 3 pushed the id `a` for 1.5"),
        ("push,2,\"b", "a quote is never closed"),
    ] {
        for line_end in ["\n", "\r\n", "\r"] {
            let file = format!("title\nop,time,id\npush,1.5,a\n\n{row}\n\npush,9,z\n");
            assert_refused(file.replace('\n', line_end).as_bytes(), 5, cause);
        }
    }
}

#[test]
fn a_wrong_file_is_named() {
    for (file, line, cause) in [
        ("", 1, "empty"),
        ("op,time,id\n", 2, "no row"),
        ("push,1,a\n", 1, "no header"),
        ("\nop,when,id\n", 2, "no `time` column"),
        (
            "op,time,id,Time\n",
            1,
            "more than one column is named `time`",
        ),
        ("PK\x03\x04", 1, "save the table as CSV"),
        ("op,time,id\npop,1,a\n", 2, "from an empty queue"),
        ("op,time,id,x\npush,1,a,\"\n\"\npop,1,b,\n", 4, "unknown id"),
        ("op,time,id,rank\npush,1,a,high\n", 2, "the rank `high`"),
        (
            "op,time,id\npush,9007199254740993,a\npush,0.5,b\n",
            3,
            "on line 2 is an integer",
        ),
        (
            "op,time,id\npush,7,a\npush,\"1,250\",b\n",
            3,
            "name the decimal mark",
        ),
        ("op;time;id\npush;1.250;a\n", 2, "name the decimal mark"),
    ] {
        assert_refused(file.as_bytes(), line, cause);
    }
}

#[test]
fn any_other_file_is_told_the_formats() {
    let binary = vec![0x7f; 2 * MAX_LINE_BYTES];
    for file in [
        &b"+ 0.1 0 1 cbr 210\n"[..],
        b"time,id,node\n1,2,3\n",
        b"{\"traceEvents\": [{\"ts\": 1}]}\n",
        b"{\"events\": [{\"ts\": 1}]}\n",
        b"{\"events\": []}\n",
        b"[{\"ts\": 1}]\n",
        b"PK\x03\x04",
        &binary,
    ] {
        let error = Trace::read(file).unwrap_err();
        for part in ["CSV", "OMNeT++", "DES Metrics", "docs/traces.md"] {
            assert!(error.cause().contains(part), "{error}");
        }
    }
}

#[test]
fn a_file_that_is_packed_otherwise_is_told_so() {
    let tar = [
        &b"trace.csv"[..],
        &[0; 248],
        b"ustar",
        &[0; 250],
        b"\nop,time,id\n",
    ]
    .concat();
    for (file, cause) in [
        (&b"\x5d\0\0\x80\0\xff\xff"[..], "with lzma; unpack it first"),
        (b"\x5d\0\0\0\x04\xff\xff\xff", "with lzma; unpack it first"),
        (b"\xfd7zXZ\0", "with xz; unpack it first"),
        (b"\x04\x22\x4d\x18\x64", "with lz4; unpack it first"),
        (&gzip(&gzip(b"op,time,id\n")), "gzip twice; unpack it first"),
        (&gzip(&tar), "tar archive; unpack it first"),
        // lzma with rare settings, and a compressor with no signature.
        (b"\x5a\0\0\0\x04\xff\xff\xff", "unpack it first"),
        (b"\x1b\x93\x02\xe0\x07", "unpack it first"),
    ] {
        assert_refused(file, 1, cause);
    }
}

#[test]
fn rows_after_a_gzip_stream_are_not_lost_in_silence() {
    let file = [gzip(b"op,time,id\npush,1,a\n"), b"\npop,1,a\n".into()].concat();
    assert_refused(&file[..], 3, "follows the gzip stream");
}

#[test]
fn a_cut_off_file_is_refused() {
    let file = "op,time,id,rank\npush,10,17,0\npop,10,17,0\n";
    for end in file.rfind("pop").unwrap() + 1..file.len() - 2 {
        assert_refused(&file.as_bytes()[..end], 3, "cut off");
    }
    let packed = gzip(file.as_bytes());
    for end in 2..packed.len() {
        let error = Trace::read(&packed[..end]).unwrap_err();
        assert!(error.cause().contains("cut off"), "{end} bytes: {error}");
    }
    let wide = utf16(file, u16::to_le_bytes);
    assert_refused(&wide[..wide.len() - 1], 3, "cut off");
}

#[test]
fn endless_input_is_refused_at_a_limit() {
    let header = || &b"op,time,id\n"[..];
    let limit = MAX_LINE_BYTES.to_string();
    assert_refused(repeat(b'x'), 1, &limit);
    assert_refused(header().chain(repeat(b',')), 2, &limit);
    assert_refused(repeat(b'\n'), 1, "no header");
    let swallowed = "push,1,a\n".repeat(MAX_LINE_BYTES / 2);
    assert_refused(
        header().chain(&b"\""[..]).chain(swallowed.as_bytes()),
        2,
        "quote",
    );
}

#[test]
fn the_limit_on_lines_is_enforced() {
    let endless = b"op,time,id".chain(repeat(b'\n'));
    assert_refused(endless, MAX_LINES + 1, &MAX_LINES.to_string());
}

#[test]
fn a_simulator_that_orders_differently_is_told_where_and_how() {
    for (second, how) in [
        ("2,b,0", "has the earlier time 1"),
        ("1,b,5", "a lower rank, 0 against 5"),
        ("1,b,0", "was pushed first"),
    ] {
        let file = format!("op,time,id,rank\npush,1,a,0\npush,{second}\npop,{second}\npop,1,a,0\n");
        let disorder = Trace::read(file.as_bytes()).unwrap().disorder().unwrap();
        assert_eq!((disorder.line(), disorder.pops()), (4, 1));
        assert!(disorder.to_string().contains(how), "{disorder}");
    }
}

#[test]
fn what_is_no_delay_is_refused_with_its_line() {
    for word in ["NaN", "inf", "-1", "soon", "1e999", "1,250", "1,2,3"] {
        let error = read_delays(format!("1\n2 {word}\n").as_bytes()).unwrap_err();
        assert!(error.line() == 2 && error.cause().contains(word), "{error}");
    }
    assert!(read_delays(&b"# nothing\n"[..]).is_err());
}
