use pes_conformance::{Subject, subject};
use pes_core::{PendingEventSet, Time};
use pes_lab::race::{Contender, Family};
use pes_workloads::trace::Trace;
use xtask_queues::BinaryHeap;

use super::*;

/// Ties leave last in, first out.
struct Lifo<T: Time, E> {
    heap: BinaryHeap<(T, i64), E>,
    pushed: i64,
}

impl<T: Time, E> Default for Lifo<T, E> {
    fn default() -> Self {
        let heap = BinaryHeap::new();
        Self { heap, pushed: 0 }
    }
}

impl<T: Time, E> PendingEventSet for Lifo<T, E> {
    type Time = T;
    type Event = E;

    fn push(&mut self, time: T, event: E) {
        self.pushed += 1;
        self.heap.push((time, -self.pushed), event);
    }

    fn pop(&mut self) -> Option<(T, E)> {
        self.heap.pop().map(|((time, _), event)| (time, event))
    }

    fn peek(&self) -> Option<(T, &E)> {
        self.heap.peek().map(|((time, _), event)| (time, event))
    }

    fn len(&self) -> usize {
        self.heap.len()
    }

    fn remove(&mut self, _: T, _: impl FnMut(&E) -> bool) -> Option<E> {
        None
    }

    fn retain(&mut self, mut keep: impl FnMut(T, &E) -> bool) {
        self.heap.retain(|(time, _), event| keep(time, event));
    }

    fn iter(&self) -> impl Iterator<Item = (T, &E)> {
        self.heap.iter().map(|((time, _), event)| (time, event))
    }
}

fn outcome(queue: Sequential) -> (Result<()>, String) {
    let trace = "op,time,id\npush,1,a\npop,1,a\npush,2,b\npush,2,c\npop,2,b\npop,2,c\n";
    let recording = Recording::new("ties", Trace::read(trace.as_bytes()).unwrap());
    let mut output = Vec::new();
    let outcome = check(Check::ALL, &[queue], &[], &[recording], 7, &mut output);
    (outcome, String::from_utf8(output).unwrap())
}

#[test]
fn a_failure_shows_its_smallest_sequence_and_how_to_repeat_it() {
    let (outcome, output) = outcome(Sequential {
        name: "Lifo",
        subject: Subject::new("Lifo").with(Lifo::<f64, _>::default),
        contender: || Contender::new("Lifo", Family::Heap).on(Lifo::<i64, u64>::default),
    });
    assert!(outcome.is_err());
    for expected in [
        "Lifo fails `order`",
        "smallest sequence:\n    1  push",
        "ties.csv.gz up to line 6",
        "cargo xtask conformance --queue 'Lifo' --seed 7",
    ] {
        assert!(output.contains(expected), "no {expected:?} in\n{output}");
    }
}

#[test]
fn a_sound_queue_passes() {
    let (outcome, output) = outcome(Sequential {
        name: "Heap",
        subject: subject!(BinaryHeap),
        contender: || Contender::new("Heap", Family::Heap).on(BinaryHeap::<i64, u64>::default),
    });
    assert!(outcome.is_ok() && !output.contains("FAIL"), "{output}");
}

#[test]
fn every_listed_queue_gets_every_check() {
    let mut checks = [Check::ALL, Check::STRICT].concat();
    checks.retain(|check| check.can_run_here());
    for Sequential { name, subject, .. } in subjects::sequential() {
        for &check in &checks {
            assert!(subject.supports(check), "{name} would skip `{check}`");
        }
    }
}

#[test]
fn a_queue_that_would_skip_a_check_fails_it() {
    let (outcome, output) = outcome(Sequential {
        name: "Heap",
        subject: Subject::new("Heap").with(BinaryHeap::<f64, _>::default),
        contender: || Contender::new("Heap", Family::Heap).on(BinaryHeap::<i64, u64>::default),
    });
    assert!(outcome.is_err());
    assert!(
        output.contains("Heap fails `work`: it is listed without"),
        "{output}"
    );
}

#[test]
fn a_check_that_the_system_cannot_run_does_not_count_as_passed() {
    let verdict = verdict(&subject!(BinaryHeap), Check::Instructions, false, 7);
    let rows = vec![("Heap", vec![Verdict::Passed, verdict])];
    let columns = ["order", "instructions"].map(String::from).into();
    let mut output = Vec::new();
    report(&[("Queues", columns, rows)], 7, &mut output).unwrap();
    let output = String::from_utf8(output).unwrap();
    assert!(
        output.contains("skipped") && output.contains("\n1 checks pass"),
        "{output}"
    );
}
