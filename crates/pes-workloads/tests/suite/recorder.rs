//! A recorder is still a queue, and writes what the reader reads.

use std::io::{ErrorKind, Sink, sink};
use std::time::Duration;

use pes_conformance::{Subject, Token};
use pes_workloads::trace::{Number, Recorder, Tagged, Trace};
use pes_workloads::{Driver, Increment, fill, hold};
use radix_wheel::{Cancellable, PendingEventSet, RadixWheel, Slot};

type Recorded<T, E, W = Vec<u8>> = Recorder<RadixWheel<T, Tagged<E>>, W>;

#[test]
fn it_keeps_the_contract() {
    let new = || Recorded::<(f64, i8), Token, Sink>::new(sink());
    Subject::new("Recorder").with(new).assert_conforms();
}

#[test]
fn floats_come_back_exactly_and_in_order() {
    let mut delays = Increment::PARETO.draws(1);
    let (mut driver, mut queue) = (Driver::new(), Recorded::new(Vec::new()));
    driver.run(&mut queue, fill(100, delays.by_ref()));
    driver.run(&mut queue, hold(delays.take(2000)));
    let pending: Vec<_> = queue.iter().map(|(time, &event)| (time, event)).collect();

    let trace = Trace::read(&queue.finish().unwrap()[..]).unwrap();
    assert_eq!((trace.rows().len(), trace.disorder()), (4100, None));
    for (time, event) in pending {
        assert_eq!(trace.time(event as u32), Number::Float(time));
    }
}

#[test]
fn every_way_out_but_a_pop_is_a_cancel() {
    let mut queue = Recorded::new(Vec::new());
    let at = |rank: u8| (Duration::from_micros(1), rank);
    (0..3).for_each(|rank| queue.push(at(rank), rank));
    queue.remove(at(2), |_| true);
    queue.retain(|_, &event| event != 1);
    queue.clear();
    let expected = "op,time,id,rank\npush,1000,0,0\npush,1000,1,1\npush,1000,2,2\n\
                    cancel,1000,2,2\ncancel,1000,1,1\ncancel,1000,0,0\n";
    assert_eq!(
        String::from_utf8(queue.finish().unwrap()).unwrap(),
        expected
    );
}

#[test]
fn handles_are_recorded() {
    let mut queue =
        Recorder::<Cancellable<RadixWheel<i32, Slot>, Tagged<char>>, _>::new(Vec::new());
    let [a, b] = [(1, 'a'), (2, 'b')].map(|(time, event)| queue.schedule(time, event));
    assert!(queue.reschedule(a, 3));
    assert_eq!((queue.cancel(b), queue.cancel(b)), (Some('b'), None));
    assert!(!queue.reschedule(b, 9));
    assert_eq!(queue.get(a), Some((3, &'a')));
    let expected = "op,time,id\npush,1,0\npush,2,1\ncancel,1,0\npush,3,0\ncancel,2,1\n";
    assert_eq!(
        String::from_utf8(queue.finish().unwrap()).unwrap(),
        expected
    );
}

#[test]
fn a_full_disk_spares_the_queue_and_is_reported() {
    let mut disk = [0; 100];
    let mut queue = Recorded::new(&mut disk[..]);
    (0..5000).for_each(|time| queue.push(time, ()));
    assert_eq!(queue.len(), 5000);
    assert_eq!(queue.finish().unwrap_err().kind(), ErrorKind::WriteZero);
}
