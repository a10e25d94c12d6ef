//! An OMNeT++ event log reads as the table of what its queue did.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::io::{Read, repeat};

use pes_workloads::Increment;
use pes_workloads::trace::{MAX_LINE_BYTES, Notice, Op, Trace};

use crate::trace_errors::assert_refused;
use crate::trace_forms::{content, saved_forms};

const RELEASE_5: &str = include_str!("../samples/omnet-5.elog");
const RELEASE_6: &str = include_str!("../samples/omnet-6.elog");
const ACTIVITY: &str = include_str!("../samples/omnet-6-activity.elog");

const TABLE: &str = "op,time,id,rank
push,86400.5,0
push,86400.000000000002,1
push,86400.000000000001,2
pop,,2
push,86400.000000000002,2,-1
pop,,2
push,86401.000000000002,4
pop,,1
cancel,,0
cancel,,4
";

#[test]
fn both_layouts_are_read_however_they_were_saved() {
    for file in [RELEASE_5, RELEASE_6].into_iter().flat_map(saved_forms) {
        assert_eq!(content(&file), content(TABLE.as_bytes()));
    }
}

#[test]
fn picoseconds_stay_exact_and_are_shown_as_seconds() {
    let trace = Trace::read(RELEASE_6.as_bytes()).unwrap();
    assert_eq!((trace.time_decimals(), trace.disorder()), (12, None));
    assert_eq!(trace.notices(), []);
    let summary = trace.summary().to_string();
    let times = "exact decimals from 86400.000000000001 to 86401.000000000002";
    assert!(summary.contains(times), "{summary}");
    assert!(summary.contains("least 1e-12,"), "{summary}");
}

#[test]
fn a_push_without_a_time_takes_that_of_its_pop() {
    let table = "op,time,id,rank\npush,0,0\npush,0,1\npop,,0\npush,150,0\npop,,1\npop,,0\n\
                 push,175,2,4\npush,300,0\npop,,2\npop,,0\n";
    for file in saved_forms(ACTIVITY) {
        assert_eq!(content(&file), content(table.as_bytes()));
    }
    // One timeout is cancelled, and one is pending at the end.
    let trace = Trace::read(ACTIVITY.as_bytes()).unwrap();
    assert_eq!((trace.time_decimals(), trace.disorder()), (2, None));
    let summary = trace.summary().to_string();
    assert!(
        summary.starts_with("note    left out 2 events"),
        "{summary}"
    );
}

#[test]
fn a_pop_out_of_order_is_reported() {
    let file = RELEASE_6.replace("p -1", "p 1");
    let disorder = Trace::read(file.as_bytes()).unwrap().disorder().unwrap();
    assert_eq!(disorder.line(), 28);
    let text = disorder.to_string();
    assert!(text.contains("time 86400.000000000002"), "{text}");
}

/// Twenty timers, of which each event sets its own and moves another. Gives each event's lines.
fn simulate(events: usize) -> Vec<String> {
    let mut draws = Increment::UNIFORM.draws(1).map(|draw| (draw * 10.0) as u32);
    let mut draw = || draws.next().unwrap();
    let (mut queue, mut pushes) = (BTreeMap::<(u32, u32, Option<u32>), i32>::new(), 0..);
    let mut log = Vec::new();
    for number in 0..events {
        let popped = queue.pop_first().map(|((time, ..), id)| (time, id));
        let (now, message) = popped.unwrap_or((0, -1));
        let mut lines = format!("E # {number} t {now} m 2 ce 0 msg {message}\n");
        let mut timers: Vec<i32> = (0..20).filter(|&id| number == 0 || id == message).collect();
        let moved = draw() as i32;
        if !timers.contains(&moved) {
            queue.retain(|_, id| *id != moved);
            writeln!(lines, "CE id {moved}").unwrap();
            timers.push(moved);
        }
        for id in timers {
            let (time, priority) = (now + draw(), draw() % 2);
            queue.insert((time, priority, pushes.next()), id);
            writeln!(lines, "ES id {id} p {priority} at {time}").unwrap();
        }
        log.push(lines);
    }
    log
}

fn count(trace: &Trace, op: Op) -> usize {
    trace.rows().iter().filter(|row| row.op == op).count()
}

#[test]
fn a_log_from_mid_run_skips_what_it_never_saw_pushed() {
    let trace = Trace::read(simulate(400)[100..].concat().as_bytes()).unwrap();
    let &[Notice::Skipped { pops, cancels, .. }] = trace.notices() else {
        panic!("{:?}", trace.notices());
    };
    assert_eq!((pops + cancels, pops + count(&trace, Op::Pop)), (20, 300));
    assert_eq!(trace.disorder(), None);
    let note = format!("note    skipped {pops} pops and {cancels} cancels of events");
    assert!(trace.summary().to_string().starts_with(&note));
}

#[test]
fn gaps_in_a_log_are_not_blamed_on_the_simulator() {
    let timed = simulate(600);
    let untimed = timed
        .iter()
        .map(|lines| lines.replace("p 0 at", "p 0 l"))
        .collect();
    for log in [timed, untimed] {
        for (period, recorded) in [(200, 150), (50, 45), (7, 6), (2, 1)] {
            let kept = log
                .chunks(period)
                .flat_map(|chunk| chunk.iter().take(recorded));
            let trace = Trace::read(kept.cloned().collect::<String>().as_bytes()).unwrap();
            assert_eq!(trace.disorder(), None, "{recorded} of {period}");
            assert!(trace.summary().peak_size <= 20);
            assert!(matches!(
                trace.notices(),
                [_, Notice::LeftInGaps { .. }, ..]
            ));
        }
    }
}

#[test]
fn a_wrong_entry_is_named() {
    for (entry, cause) in [
        ("ES id 2 at soon", "`soon` of `at` is not a time"),
        ("ES id 2 at 1e-19", "up to 18 decimals"),
        ("ES id 2 at 1e30", "not a time"),
        ("ES id 2 at", "the key `at` has no value"),
        ("ES id 2 n \"x at 2", "a quote is never closed"),
        ("ES id 2 p high at 2", "`high` of `p`"),
        ("ES t 2", "follows no `BS`"),
        ("ES id 1 at 2", "pending since line 3"),
        ("E # 1 t 2 msg 1", "at time 2, but line 3 sent it for 1.5"),
        ("E # 1 t 1.5", "has no `msg`"),
        ("CE pe 1", "has no `id`"),
        ("SB ov 1537 ev 2 rid B", "a second run"),
    ] {
        let start = "SB ov 1537 ev 2 rid A\nE # 0 t 0 msg -1\nES id 1 at 1.5\n\n";
        assert_refused(format!("{start}{entry}\n").as_bytes(), 5, cause);
        assert_refused(format!("{start}{entry}").as_bytes(), 5, "may be cut off");
    }
    assert_refused(&b"E # 5 t 1 msg 3\n"[..], 1, "no `ES` entry");
    assert_refused(&b"BS id 1 tid 1\nES is 1\n"[..], 2, "has no `t`");
    assert_refused(&b"ES id 1 tid 1\n"[..], 1, "no `ES` entry has a time");
    let endless = b"E # 5 t 1 msg 3\n- ".chain(repeat(b'x'));
    assert_refused(endless, 2, &MAX_LINE_BYTES.to_string());
}
